import { column, type Column } from "../../core/tables/columns.js";
import { figureTable, type FigureTable } from "../../core/tables/figures.js";
import { number, percent } from "../../core/tables/kinds.js";
import type { Decimal } from "../../core/values/decimal.js";
import { marginMonth, pounds } from "../dairy/columns.js";
import { price } from "../dairy/feed-cost.js";

export const publishedRate: Column<Decimal> = column(
  "rate_usd_cwt",
  "MILC rate",
  number(),
  "The amount in dollars per hundredweight.",
);
export const bostonPrice: Column<Decimal> = price("boston_class1_usd_cwt", "Boston Class I price");
export const rationCost: Column<Decimal> = price("ration_cost_usd_cwt", "Ration cost");

const RATES: string = `
Source: FSA, MILC payment rates
month   | rate_usd_cwt
2005-10 | 0
2005-11 | 0
2005-12 | 0.0408
2006-01 | 0.1054
2006-02 | 0.1054
2006-03 | 0.4080
2006-04 | 0.8398
2006-05 | 0.9248
2006-06 | 0.9996
`;

export const milcRates: FigureTable = figureTable({
  id: "milc_rates",
  title: "MILC rates",
  keys: [marginMonth],
  values: [publishedRate, bostonPrice, rationCost],
  remedy:
    'Have the rate, or the Boston Class I price and from 2008 the ration cost, loaded into "MILC rates" under Figures.',
  rows: RATES,
});

export const basePrice: Column<Decimal> = price("base_price_usd_cwt", "Base price");
export const paidPercent: Column<Decimal> = column(
  "shortfall_percent",
  "Share of the shortfall",
  percent(),
  "The percentage paid of the amount by which the Boston Class I price falls below the base price.",
);
export const cap: Column<Decimal> = column(
  "cap_lb",
  "Production cap",
  pounds,
  "The most pounds that an operation is paid for in a fiscal year.",
);
export const feedThreshold: Column<Decimal> = price("feed_threshold_usd_cwt", "Feed threshold");
export const feedPercent: Column<Decimal> = column(
  "feed_adjustment_percent",
  "Feed adjustment",
  percent(),
  "The percentage of the ration cost's rise above the threshold by which the base price is raised.",
);

const TERMS: string = `
Source: 7 CFR 1430 subpart B
month              | base_price_usd_cwt | shortfall_percent | cap_lb  | feed_threshold_usd_cwt | feed_adjustment_percent
2001-12 to 2005-09 | 16.94              | 45%               | 2400000 |                        |
2005-10 to 2007-12 | 16.94              | 34%               | 2400000 |                        |
2008-01 to 2008-09 | 16.94              | 34%               | 2400000 | 7.35                   | 45%
2008-10 to 2013-08 | 16.94              | 45%               | 2985000 | 7.35                   | 45%
2013-09 to 2014-01 | 16.94              | 34%               | 2400000 | 9.50                   | 45%
2014-02 to 2014-08 | 16.94              | 45%               | 2985000 | 7.35                   | 45%
`;

export const milcTerms: FigureTable = figureTable({
  id: "milc_terms",
  title: "MILC terms",
  keys: [marginMonth],
  values: [basePrice, paidPercent, cap, feedThreshold, feedPercent],
  rows: TERMS,
});
