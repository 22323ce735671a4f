import { range } from "../../core/values/collections.js";
import { column, type Column } from "../../core/tables/columns.js";
import type { Decimal } from "../../core/values/decimal.js";
import { figureTable, lineValues, type FigureTable } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import { marginMonth, periodsUpTo, pounds } from "../dairy/columns.js";

function price(name: string, label: string): Column<Decimal> {
  return column(name, label, number({ sign: "positive" }), "Dollars a hundredweight.", { neverZero: true });
}

export const publishedRate: Column<Decimal> = column("rate_usd_cwt", "MILC rate", number(), "Dollars a hundredweight.");
export const bostonPrice: Column<Decimal> = price("boston_class1_usd_cwt", "Boston Class I price");
export const rationCost: Column<Decimal> = price("ration_cost_usd_cwt", "Ration cost");

const RATES = {
  "2005-10": "0",
  "2005-11": "0",
  "2005-12": "0.0408",
  "2006-01": "0.1054",
  "2006-02": "0.1054",
  "2006-03": "0.4080",
  "2006-04": "0.8398",
  "2006-05": "0.9248",
  "2006-06": "0.9996",
};

export const milcRates: FigureTable = figureTable({
  id: "milc_rates",
  title: "MILC rates",
  keys: [marginMonth],
  values: [publishedRate, bostonPrice, rationCost],
  remedy:
    'Have the rate, or the Boston Class I price and from 2008 the ration cost, loaded into "MILC rates" under Figures.',
  rows: () =>
    Object.entries(RATES).map(([month, rate]) => ({
      key: [month],
      values: { [publishedRate.name]: rate },
      source: "FSA, MILC payment rates",
    })),
});

export const basePrice: Column<Decimal> = price("base_price_usd_cwt", "Base price");
export const paidPercent: Column<Decimal> = column(
  "shortfall_percent",
  "Share of the shortfall",
  percent(),
  "Of the base price less the Boston Class I price.",
);
export const cap: Column<Decimal> = column("cap_lb", "Production cap", pounds, "Pounds an operation in a fiscal year.");
export const feedThreshold: Column<Decimal> = price("feed_threshold_usd_cwt", "Feed threshold");
export const feedPercent: Column<Decimal> = column(
  "feed_adjustment_percent",
  "Feed adjustment",
  percent(),
  "Of the ration cost's rise above the threshold.",
);

const TERM_COLUMNS = [basePrice, paidPercent, cap, feedThreshold, feedPercent];
const TERMS = [
  ["2001-12", "2005-09", "16.94 45% 2400000"],
  ["2005-10", "2007-12", "16.94 34% 2400000"],
  ["2008-01", "2008-09", "16.94 34% 2400000 7.35 45%"],
  ["2008-10", "2013-08", "16.94 45% 2985000 7.35 45%"],
  ["2013-09", "2014-01", "16.94 34% 2400000 9.50 45%"],
  ["2014-02", "2014-08", "16.94 45% 2985000 7.35 45%"],
] as const;

export const milcTerms: FigureTable = figureTable({
  id: "milc_terms",
  title: "MILC terms",
  keys: [marginMonth],
  values: TERM_COLUMNS,
  rows: () =>
    TERMS.flatMap(([first, last, line]) =>
      range(parseInt(first), parseInt(last))
        .flatMap((year) => periodsUpTo(12).map((month) => `${year}-${month}`))
        .filter((month) => month >= first && month <= last)
        .map((month) => ({
          key: [month],
          values: lineValues(TERM_COLUMNS.slice(0, line.split(" ").length), line),
          source: "7 CFR 1430 subpart B",
        })),
    ),
});
