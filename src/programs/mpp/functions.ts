import { defineFunction, type FunctionSpec } from "../../core/functions.js";
import { programYear } from "../../core/places.js";
import { SHARE_OR_ALL } from "../../core/program.js";
import { minus, step } from "../../core/terms.js";
import { period, productionHistory } from "../dairy/columns.js";
import { FEED_RULE, feedCost, FEEDS, MARGIN_RULE, milkPrice } from "../dairy/feed-cost.js";
import { coverage, level, periodMargin, periodPayments, premium } from "./calculation.js";

const onePeriod = { ...period, need: "input", help: "The payment period: 1 to 6, or the month in 2018." } as const;

export const mppFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "MPP.FEEDCOST",
    description: "MPP-Dairy feed cost for a hundredweight of milk, unrounded.",
    parameters: FEEDS,
    example: "3.57, 276.22, 144",
    run: ({ args, figures }) =>
      step(
        "Feed cost",
        feedCost(figures, (feed) => args.term(feed)),
        FEED_RULE,
      ),
  }),
  defineFunction({
    id: "MPP.MONTHMARGIN",
    description: "MPP-Dairy margin for one month from its four prices, unrounded.",
    parameters: [milkPrice, ...FEEDS],
    example: "15.30, 3.57, 276.22, 144",
    run({ args, figures }) {
      const feed = step(
        "Feed cost",
        feedCost(figures, (one) => args.term(one)),
        FEED_RULE,
      );
      return step("Margin", minus(args.term(milkPrice), feed), MARGIN_RULE);
    },
  }),
  defineFunction({
    id: "MPP.MARGIN",
    description: "The national MPP-Dairy margin of a payment period, to 5 places.",
    parameters: [programYear, onePeriod],
    example: "2016, 2",
    run: ({ args, figures }) => periodMargin(figures, Number(args.get(programYear)), args.get(onePeriod)),
  }),
  defineFunction({
    id: "MPP.PREMIUM",
    description: "An operation's MPP-Dairy premium for the year, over both tiers and without the fee.",
    parameters: [programYear, productionHistory, coverage, level],
    example: "2016, 6000000, 90%, 6.50",
    run: ({ args, figures }) => premium(figures, args),
  }),
  defineFunction({
    id: "MPP.PAYMENT",
    description: "The MPP-Dairy gross payment for one period, in whole dollars.",
    parameters: [programYear, onePeriod, productionHistory, coverage, level, SHARE_OR_ALL],
    example: "2016, 3, 6000000, 90%, 6.50, 50%",
    run: ({ args, figures }) => periodPayments(figures, args)(args.get(onePeriod)),
  }),
];
