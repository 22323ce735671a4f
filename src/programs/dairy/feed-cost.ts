import { plus, times } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import { type Figures, figureTable, type FigureTable } from "../../core/tables/figures.js";
import { number } from "../../core/tables/kinds.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";

export function price(name: string, label: string, unit: string = "hundredweight"): Column<Decimal> {
  return column(name, label, number({ sign: "positive" }), `The amount in dollars per ${unit}.`, { neverZero: true });
}

export const cornPrice: Column<Decimal> = price("corn_usd_bu", "Corn price", "bushel");
export const mealPrice: Column<Decimal> = price("soybean_meal_usd_ton", "Soybean meal price", "ton");
export const alfalfaPrice: Column<Decimal> = price("alfalfa_usd_ton", "Alfalfa price", "ton");
export const milkPrice: Column<Decimal> = price("all_milk_usd_cwt", "All-milk price");
export const publishedFeedCost: Column<Decimal> = price("feed_cost_usd_cwt", "Feed cost");
export const margin: Column<Decimal> = { ...price("margin_usd_cwt", "Margin"), kind: number({ sign: "any" }) };

export const FEEDS: readonly Column<Decimal>[] = [cornPrice, mealPrice, alfalfaPrice];

export const FEED_RULE = "7 U.S.C. 9051(3)";
export const MARGIN_RULE = "7 U.S.C. 9052(b)";

const FACTORS = [
  { feed: cornPrice, factor: column("corn_factor", "Corn factor", number(), "Bushels fed per hundredweight of milk.") },
  {
    feed: mealPrice,
    factor: column("soybean_meal_factor", "Soybean meal factor", number(), "Tons fed per hundredweight of milk."),
  },
  {
    feed: alfalfaPrice,
    factor: column("alfalfa_factor", "Alfalfa factor", number(), "Tons fed per hundredweight of milk."),
  },
];

export const feedFactors: FigureTable = figureTable({
  id: "feed_factors",
  title: "Dairy feed cost factors",
  keys: [],
  values: FACTORS.map(({ factor }) => factor),
  rows: () => [
    {
      key: [],
      values: { corn_factor: "1.0728", soybean_meal_factor: "0.00735", alfalfa_factor: "0.0137" },
      source: "7 U.S.C. 9051",
    },
  ],
});

/** Dollars a hundredweight of milk, unrounded. */
export function feedCost(figures: Figures, priceOf: (feed: Column<Decimal>) => Term): Term {
  return plus(...FACTORS.map(({ feed, factor }) => times(figures.get(feedFactors, factor), priceOf(feed))));
}
