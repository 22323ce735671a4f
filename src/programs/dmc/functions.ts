import { optional } from "../../core/tables/columns.js";
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { programYear } from "../../core/tables/places.js";
import { SHARE_OR_ALL } from "../../core/calculation/program.js";
import { cents, step } from "../../core/calculation/terms.js";
import { onePeriod, productionHistory } from "../dairy/columns.js";
import { FEED_RULE, feedCost, FEEDS } from "../dairy/feed-cost.js";
import { historyFunction } from "../dairy/tiers.js";
import {
  dmcMargin,
  electionOf,
  monthPayments,
  premium,
  SUPPLEMENTAL_YEARS,
  supplementalElectionOf,
  supplementalHistory,
} from "./calculation.js";
import { COLLECTION_HEADER, collectionLines, collectionOf } from "./collection.js";
import { BILLING, coverage, level, lockedIn, marketings2019, tier2Level } from "./columns.js";

const month = onePeriod("The month, 1 to 12.");
const ELECTION = [
  productionHistory,
  coverage,
  level,
  optional(tier2Level, { help: "Tier 2's own level, $4.00 to $8.00, where the coverage level is above $8.00." }),
];
const SUPPLEMENTAL_ELECTION = [productionHistory, marketings2019, coverage, level];

export const dmcFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "DMC.FEEDCOST",
    description: "DMC feed cost for a hundredweight of milk, to the cent.",
    parameters: FEEDS,
    example: "6.67, 484.40, 314",
    run: ({ args, figures }) => step("Feed cost", cents(feedCost(figures, (feed) => args.term(feed))), FEED_RULE),
  }),
  defineFunction({
    id: "DMC.MARGIN",
    description: "The national DMC margin of a month, to the cent.",
    parameters: [programYear, month],
    example: "2023, 7",
    run: ({ args, figures }) => dmcMargin(figures, Number(args.get(programYear)), args.get(month)),
  }),
  historyFunction(
    "DMC.HISTORY",
    "An established operation's DMC production history from 2026: the best of 2021 to 2023.",
    2021,
    "7 U.S.C. 9055, as amended in 2025",
  ),
  defineFunction({
    id: "DMC.PREMIUM",
    description:
      "An operation's DMC premium for the year, over both tiers, after any lock-in discount and without the fee.",
    parameters: [programYear, ...ELECTION, lockedIn],
    example: '2022, 3500000, 95%, 9.50, 4.00, "Yes"',
    run: ({ args, figures }) => premium(figures, electionOf(figures, args), args.maybe(lockedIn) === "Yes"),
  }),
  defineFunction({
    id: "DMC.PAYMENT",
    description: "The DMC gross payment for one month, over both tiers and with the catastrophic top-up.",
    parameters: [programYear, month, ...ELECTION, SHARE_OR_ALL],
    example: "2023, 7, 12000000, 50%, 9.50, 5.00, 50%",
    run: ({ args, figures }) =>
      monthPayments(figures, electionOf(figures, args), args.maybeTerm(SHARE_OR_ALL))(args.get(month)),
  }),
  defineFunction({
    id: "DMC.COLLECTION",
    description: "A table of a contract's fee and premiums, with what is waived, credited, billed, paid and due.",
    parameters: [programYear, ...ELECTION, lockedIn, optional(marketings2019), ...BILLING],
    example: '2022, 3500000, 95%, 9.50, 4.00, "Yes", 5000000, "Yes", 5000',
    run({ args, figures }) {
      const collection = collectionOf(figures, args);
      const blanks = COLLECTION_HEADER.slice(2).map(() => "");
      return [
        [...COLLECTION_HEADER],
        ...collectionLines(collection),
        ["Remaining premium credit", collection.creditLeft.toNumber(), ...blanks],
      ];
    },
  }),
];

export const supplementalFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "DMC.SUPPLEMENTALHISTORY",
    description: "An operation's supplemental DMC production history, in whole pounds.",
    parameters: [productionHistory, marketings2019],
    example: "3500000, 5000000",
    run: ({ args, figures }) =>
      supplementalHistory(figures, SUPPLEMENTAL_YEARS[0], args.term(productionHistory), args.term(marketings2019)),
  }),
  defineFunction({
    id: "DMC.SUPPLEMENTALPREMIUM",
    description: "The premium on supplemental history, which has no discount from 2021 to 2023.",
    parameters: [programYear, ...SUPPLEMENTAL_ELECTION],
    example: "2022, 3500000, 5000000, 95%, 9.50",
    run: ({ args, figures }) => premium(figures, supplementalElectionOf(figures, args), false),
  }),
  defineFunction({
    id: "DMC.SUPPLEMENTALPAYMENT",
    description: "The gross payment on supplemental history for one month of 2021 to 2023.",
    parameters: [programYear, month, ...SUPPLEMENTAL_ELECTION, SHARE_OR_ALL],
    example: "2022, 8, 3500000, 5000000, 95%, 9.50",
    run: ({ args, figures }) =>
      monthPayments(figures, supplementalElectionOf(figures, args), args.maybeTerm(SHARE_OR_ALL))(args.get(month)),
  }),
];
