// MPP-Dairy ends where DMC starts, so one table of each kind serves both and a loaded file cannot land in the wrong one.
import { minus, step } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import {
  type Figures,
  figureTable,
  type FigureTable,
  figureTerm,
  forYears,
  lineValues,
} from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import { range } from "../../core/values/collections.js";
import type { Decimal } from "../../core/values/decimal.js";
import { levelKey, levelsUpTo, marginMonth, pounds } from "./columns.js";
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
import { DMC_PRICES, MPP_CENT_MARGINS, MPP_PRICES, PREMIUMS } from "./figures.data.js";

export const dairyMonths: FigureTable = figureTable({
  id: "dairy_months",
  title: "Dairy margins by month",
  keys: [marginMonth],
  values: [...FEEDS, milkPrice, publishedFeedCost, margin],
  rows: () => [
    ...Object.entries(MPP_PRICES).map(([month, line]) => ({
      key: [month],
      values: lineValues([...FEEDS, milkPrice], line),
      source: "FSA, MPP-Dairy margin tables",
    })),
    ...Object.entries(MPP_CENT_MARGINS).map(([month, value]) => ({
      key: [month],
      values: { [margin.name]: value },
      source: "Trade press",
      note: `The margin for ${month} is known only to the cent.`,
    })),
    ...Object.entries(DMC_PRICES).map(([month, line]) => ({
      key: [month],
      values: lineValues([milkPrice, publishedFeedCost], line),
      source: "FSA, DMC margin tables",
    })),
  ],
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
  return column(name, label, number(), "Dollars a hundredweight.");
}

export const tier1Limit: Column<Decimal> = column(
  "tier1_limit_lb",
  "Tier 1 limit",
  pounds,
  "Covered pounds at the tier 1 premium.",
);
export const annualFee: Column<Decimal> = column("fee", "Administrative fee", number(), "Dollars a year.");
export const tier1Floor: Column<Decimal> = perCwt("tier1_catastrophic_level", "Tier 1 catastrophic level");
export const catastrophicLevel: Column<Decimal> = perCwt("catastrophic_level", "Catastrophic level");
export const catastrophicPercent: Column<Decimal> = column(
  "catastrophic_percent",
  "Catastrophic percentage",
  percent(),
  "Of the production history.",
);
export const lockInDiscount: Column<Decimal> = column(
  "lock_in_discount_percent",
  "Lock-in discount",
  percent(),
  "Of the premium.",
);
export const supplementalPercent: Column<Decimal> = column(
  "supplemental_percent",
  "Supplemental percentage",
  percent(),
  "Of 2019 marketings above the production history.",
);
export const supplementalLimit: Column<Decimal> = column(
  "supplemental_limit_lb",
  "Supplemental limit",
  pounds,
  "Established and supplemental history together.",
);

const DMC = { fee: "100", catastrophic_level: "4.00", catastrophic_percent: "95%", lock_in_discount_percent: "25%" };
const DMC_SOURCE = "7 U.S.C. 9054 to 9057; 7 CFR 1430";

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
  rows: () => [
    ...forYears(2014, 2017, { tier1_limit_lb: "4000000", fee: "100" }, "7 U.S.C. 9054 and 9057"),
    ...forYears(
      2018,
      2018,
      { tier1_limit_lb: "5000000", fee: "100", tier1_catastrophic_level: "5.00" },
      "7 U.S.C. 9054 and 9057, as amended in 2018",
    ),
    ...forYears(2019, 2020, { ...DMC, tier1_limit_lb: "5000000" }, DMC_SOURCE),
    ...forYears(
      2021,
      2025,
      { ...DMC, tier1_limit_lb: "5000000", supplemental_percent: "75%", supplemental_limit_lb: "5000000" },
      DMC_SOURCE,
    ),
    ...forYears(2026, 2031, { ...DMC, tier1_limit_lb: "6000000" }, "7 U.S.C. 9054 to 9057, as amended in 2025"),
  ],
});

export const tier1Premium: Column<Decimal> = perCwt("tier1_premium", "Tier 1 premium rate");
export const tier2Premium: Column<Decimal> = perCwt("tier2_premium", "Tier 2 premium rate");

export const dairyPremiums: FigureTable = figureTable({
  id: "dairy_premiums",
  title: "MPP-Dairy and DMC premiums",
  keys: [programYear, levelKey],
  values: [tier1Premium, tier2Premium],
  rows: () =>
    PREMIUMS.flatMap(({ years, tier1, tier2 }) =>
      range(...years).flatMap((year) =>
        tier1.split(" ").map((first, index) => {
          const second = tier2.split(" ")[index];
          return {
            key: [year, levelsUpTo("9.50")[index] ?? ""],
            values: { [tier1Premium.name]: first, ...(second && { [tier2Premium.name]: second }) },
            source: "7 U.S.C. 9057",
          };
        }),
      ),
    ),
});

export const DAIRY_TABLES: readonly FigureTable[] = [dairyMonths, dairyTerms, dairyPremiums, feedFactors];
