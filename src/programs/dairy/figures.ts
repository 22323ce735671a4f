// MPP-Dairy ends where DMC starts, so one table of each kind serves both and a loaded file cannot land in the wrong one.
import { minus, step } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import { type Figures, figureTable, type FigureTable, figureTerm } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import { addDays } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { levelKey, marginMonth, pounds } from "./columns.js";
import {
  FEED_RULE,
  feedCost,
  feedFactors,
  FEEDS,
  margin,
  MARGIN_RULE,
  milkPrice,
  publishedFeedCost,
} from "./feed-cost.js";
import { DAIRY_MONTHS, DAIRY_PREMIUMS, YEARLY_TERMS } from "./figures.data.js";

export const dairyMonths: FigureTable = figureTable({
  id: "dairy_months",
  title: "Dairy margins by month",
  keys: [marginMonth],
  values: [...FEEDS, milkPrice, publishedFeedCost, margin],
  renewal: {
    // A month's prices are published at the end of the next.
    neededOn: (day) => [[addDays(day, -62).slice(0, 7)]],
    column: milkPrice,
    waits: "That month's DMC payments wait for its margin.",
    published: "FSA publishes it monthly, on the Dairy Margin Coverage page of fsa.usda.gov.",
  },
  rows: DAIRY_MONTHS,
});

/** The margin as loaded, or else from the feed cost, or else from the feed prices; `rounded` is for that feed cost. */
export function monthMargin(figures: Figures, month: string, rounded: (feed: Term) => Term = (feed) => feed): Term {
  const row = figures.row(dairyMonths, [month]);
  if (!row || margin.name in row.values) return figures.get(dairyMonths, margin, month);
  const priceOf = (price: Column<Decimal>): Term => figureTerm(dairyMonths, price, row);
  const feed =
    publishedFeedCost.name in row.values
      ? priceOf(publishedFeedCost)
      : step(`Feed cost, ${month}`, rounded(feedCost(figures, priceOf)), FEED_RULE);
  return step(`Margin, ${month}`, minus(priceOf(milkPrice), feed), MARGIN_RULE);
}

function perCwt(name: string, label: string): Column<Decimal> {
  return column(name, label, number(), "The amount in dollars per hundredweight.");
}

export const tier1Limit: Column<Decimal> = column(
  "tier1_limit_lb",
  "Tier 1 limit",
  pounds,
  "The most covered pounds that are charged the tier 1 premium.",
);
export const annualFee: Column<Decimal> = column(
  "fee",
  "Administrative fee",
  number(),
  "The operation's yearly fee, in dollars.",
);
export const tier1Floor: Column<Decimal> = perCwt("tier1_catastrophic_level", "Tier 1 catastrophic level");
export const catastrophicLevel: Column<Decimal> = perCwt("catastrophic_level", "Catastrophic level");
export const catastrophicPercent: Column<Decimal> = column(
  "catastrophic_percent",
  "Catastrophic percentage",
  percent(),
  "The percentage of the production history that catastrophic coverage protects.",
);
export const lockInDiscount: Column<Decimal> = column(
  "lock_in_discount_percent",
  "Lock-in discount",
  percent(),
  "The percentage taken off the premium of an operation that locked in its election.",
);
export const supplementalPercent: Column<Decimal> = column(
  "supplemental_percent",
  "Supplemental percentage",
  percent(),
  "The percentage of 2019 marketings above the production history that becomes supplemental history.",
);
export const supplementalLimit: Column<Decimal> = column(
  "supplemental_limit_lb",
  "Supplemental limit",
  pounds,
  "The most pounds of established and supplemental history together.",
);

export const dairyTerms: FigureTable = figureTable({
  id: "dairy_terms",
  title: "MPP-Dairy and DMC terms",
  keys: [programYear],
  values: [
    tier1Limit,
    annualFee,
    tier1Floor,
    catastrophicLevel,
    catastrophicPercent,
    lockInDiscount,
    supplementalPercent,
    supplementalLimit,
  ],
  rows: YEARLY_TERMS,
});

export const tier1Premium: Column<Decimal> = perCwt("tier1_premium", "Tier 1 premium rate");
export const tier2Premium: Column<Decimal> = perCwt("tier2_premium", "Tier 2 premium rate");

export const dairyPremiums: FigureTable = figureTable({
  id: "dairy_premiums",
  title: "MPP-Dairy and DMC premiums",
  keys: [programYear, levelKey],
  values: [tier1Premium, tier2Premium],
  rows: DAIRY_PREMIUMS,
});

export const DAIRY_TABLES: readonly FigureTable[] = [dairyMonths, dairyTerms, dairyPremiums, feedFactors];
