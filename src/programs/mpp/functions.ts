import { column, optional } from "../../core/tables/columns.js";
import { type Call, defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { money, number, percent, year } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { SHARE_OR_ALL } from "../../core/calculation/program.js";
import { minus, step } from "../../core/calculation/terms.js";
import type { Term } from "../../core/tables/term.js";
import { plural } from "../../core/values/text.js";
import { onePeriod, pounds, productionHistory } from "../dairy/columns.js";
import { FEED_RULE, feedCost, FEEDS, MARGIN_RULE, milkPrice } from "../dairy/feed-cost.js";
import { historyFunction } from "../dairy/tiers.js";
import { coverage, electionOf, level, periodMargin, periodPayments, premium } from "./calculation.js";
import { dissolution, dissolutionDate, type Dissolution } from "./dissolution.js";
import { herdHistory, HISTORY_RULE, increasedHistory, seasonalHistory } from "./history.js";

const paymentPeriod = onePeriod("The payment period: 1 to 6, or the month in 2018.");
const monthPounds = column("marketings_lb", "Marketings, month", pounds, "Pounds marketed in each full month.", {
  neverZero: true,
});
const seasonalIndex = column(
  "seasonal_index",
  "Seasonal index, month",
  percent(),
  "Each of those months' share of a year's national production.",
  { neverZero: true },
);
const cows = column("cows", "Cows", number({ places: 0 }), "Cows in the herd, dry ones included.", { neverZero: true });
const herdAverage = column(
  "herd_average_lb",
  "National herd average",
  pounds,
  "The national rolling herd average, in pounds per cow.",
  { neverZero: true },
);
const firstYear = column("first_year", "First year", year, "The coverage year for which the history was established.");
const yearPremium = column("premium", "Premium", money(2), "The premium for the whole year.");
const premiumPaid = optional(
  column("premium_paid", "Premium paid", money(2), "How much of the year's premium has been paid."),
);

function feedCostOf({ args, figures }: Call): Term {
  const cost = feedCost(figures, (feed) => args.term(feed));
  return step("Feed cost", cost, FEED_RULE);
}

function dissolutionFunction(result: keyof Dissolution, description: string, paid: string): FunctionSpec {
  return defineFunction({
    id: `MPP.${result.toUpperCase()}`,
    description,
    parameters: [programYear, { ...dissolutionDate, need: "input" }, yearPremium, premiumPaid],
    example: `2016, "05/10/2016", 7660, ${paid}`,
    run({ args }) {
      const [year, ended] = [Number(args.get(programYear)), args.get(dissolutionDate)];
      return dissolution(year, ended, args.term(yearPremium), args.maybeTerm(premiumPaid))[result];
    },
  });
}

export const mppFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "MPP.FEEDCOST",
    description: "MPP-Dairy feed cost for a hundredweight of milk, unrounded.",
    parameters: FEEDS,
    example: "3.57, 276.22, 144",
    run: feedCostOf,
  }),
  defineFunction({
    id: "MPP.MONTHMARGIN",
    description: "MPP-Dairy margin for one month from its four prices, unrounded.",
    parameters: [milkPrice, ...FEEDS],
    example: "15.30, 3.57, 276.22, 144",
    run: (call) => step("Margin", minus(call.args.term(milkPrice), feedCostOf(call)), MARGIN_RULE),
  }),
  defineFunction({
    id: "MPP.MARGIN",
    description: "The national MPP-Dairy margin of a payment period, to 5 places.",
    parameters: [programYear, paymentPeriod],
    example: "2016, 2",
    run: ({ args, figures }) => periodMargin(figures, Number(args.get(programYear)), args.get(paymentPeriod)),
  }),
  defineFunction({
    id: "MPP.PREMIUM",
    description: "An operation's MPP-Dairy premium for the year, over both tiers and without the fee.",
    parameters: [programYear, productionHistory, coverage, level],
    example: "2016, 6000000, 90%, 6.50",
    run: ({ args, figures }) => premium(figures, electionOf(args)),
  }),
  defineFunction({
    id: "MPP.PAYMENT",
    description: "The MPP-Dairy gross payment for one period, in whole dollars.",
    parameters: [programYear, paymentPeriod, productionHistory, coverage, level, SHARE_OR_ALL],
    example: "2016, 3, 6000000, 90%, 6.50, 50%",
    run: ({ args, figures }) =>
      periodPayments(figures, electionOf(args), args.maybeTerm(SHARE_OR_ALL))(args.get(paymentPeriod)),
  }),
  historyFunction(
    "MPP.HISTORY",
    "An established operation's MPP-Dairy production history: the best of 2011 to 2013.",
    2011,
    HISTORY_RULE,
  ),
  defineFunction({
    id: "MPP.SEASONALHISTORY",
    description: "A new operation's production history, from its actual months scaled to a year by a seasonal index.",
    parameters: [
      { column: monthPounds, shape: "list" },
      { column: seasonalIndex, shape: "list" },
    ],
    example: "{200000,210000}, {0.08,0.084}",
    run({ args, list }) {
      const [months, index] = [list(monthPounds), list(seasonalIndex)];
      if (months.length !== index.length)
        throw args.error(
          seasonalIndex,
          `The range has ${plural(index.length, "value")} for ${plural(months.length, "month")}.`,
          "Select one seasonal index for each month.",
        );
      return seasonalHistory(months, index);
    },
  }),
  defineFunction({
    id: "MPP.HERDHISTORY",
    description: "A new operation's production history, from its herd and the national rolling herd average.",
    parameters: [cows, herdAverage],
    example: "120, 22000",
    run: ({ args }) => herdHistory(args.term(cows), args.term(herdAverage)),
  }),
  defineFunction({
    id: "MPP.INCREASEDHISTORY",
    description: "A production history after each yearly increase since its first year, in whole pounds.",
    parameters: [programYear, productionHistory, firstYear],
    example: "2016, 6000000, 2015",
    run({ args, figures }) {
      const [first, last] = [Number(args.get(firstYear)), Number(args.get(programYear))];
      if (first > last)
        throw args.error(
          firstYear,
          `The first year, ${first}, is after the program year, ${last}.`,
          "Enter the coverage year for which the history was established.",
        );
      return increasedHistory(figures, args.term(productionHistory), first, last);
    },
  }),
  dissolutionFunction(
    "waiver",
    "The unpaid premium that is waived when a dissolved operation ends its coverage.",
    "1915",
  ),
  dissolutionFunction(
    "refund",
    "The paid premium that is refunded when a dissolved operation ends its coverage.",
    "7660",
  ),
  dissolutionFunction("balance", "The premium still due after a dissolved operation ends its coverage.", "1915"),
];
