import { type Column, column } from "../../../core/tables/columns.js";
import { type FigureTable, figureTable } from "../../../core/tables/figures.js";
import { code, month, percent } from "../../../core/tables/kinds.js";
import { Decimal } from "../../../core/values/decimal.js";
import { APPLICATION } from "./columns.js";

export const loanRateFigure: Column<Decimal> = column(
  "loan_rate_percent",
  "Storage loan rate",
  percent({ format: "0.000%" }),
  "A year, for a loan that is approved in that month.",
);

const RATES = `
Source: FSA's monthly lending rates (second-hand)
month   | term_years | loan_rate_percent
2026-01 | 3          | 3.5%
2026-01 | 5          | 3.625%
2026-01 | 7          | 3.875%
2026-01 | 10         | 4.125%
2026-01 | 12         | 4.25%
2026-01 | 15         | 4.5%
`;

export const loanRates: FigureTable = figureTable({
  id: "storage_loan_rates",
  title: "Storage loan rates",
  keys: [
    column("month", "Month", month, "The month, such as 2026-01.", { need: "key" }),
    column("term_years", "Term in years", code(2, "bare"), "3, 5, 7, 10 or 12, or 15 for sugar.", { need: "key" }),
  ],
  values: [loanRateFigure],
  renewal: {
    neededOn: (day) => APPLICATION.term.kind.choices?.map((term) => [day.slice(0, 7), term.toString()]) ?? [],
    waits: "A loan that is approved in that month needs its rate typed in, and nothing checks it.",
    published: "FSA announces its lending rates on the first of each month, at fsa.usda.gov.",
  },
  rows: RATES,
});
