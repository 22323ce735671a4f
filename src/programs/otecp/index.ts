import type { Program } from "../../core/calculation/program.js";
import { readBuiltIn } from "../../core/tables/built-in.js";
import { column } from "../../core/tables/columns.js";
import { type Figures, figureTable } from "../../core/tables/figures.js";
import { money, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { categoryColumn, expenses, pairs, reimbursement } from "../pandemic/columns.js";
import { costSharePayment } from "../pandemic/cost-share.js";
import { pandemicProgram } from "../pandemic/program.js";

const YEARS = [2020, 2022] as const;
const RULE = "FSA's OTECP program terms";

/** Every category has a cap; two are in no source, and are loaded. Each scope of certification has its own. */
const RATES = `
Source: ${RULE}
program_year | category                   | otecp_percent | otecp_cap
2020 to 2022 | Certification - crops      | 25%           | 250
2020 to 2022 | Certification - livestock  | 25%           | 250
2020 to 2022 | Certification - wild crops | 25%           | 250
2020 to 2022 | Certification - handling   | 25%           | 250
2020 to 2022 | State organic program fees | 25%           |
2020 to 2022 | Transition                 | 75%           | 750
2020 to 2022 | Educational events         | 75%           | 200
2020 to 2022 | Soil testing               | 75%           |
`;

const category = categoryColumn([...new Set(readBuiltIn(RATES, 2).map(({ key }) => String(key[1])))]);
const percentage = column(
  "otecp_percent",
  "OTECP payment percentage",
  percent(),
  "The percentage of the category's expenses that is paid.",
);
const cap = column("otecp_cap", "OTECP payment cap", money(2), "The most that the category pays in a year.");
const otecpRates = figureTable({
  id: "otecp_rates",
  title: "OTECP rates",
  keys: [programYear, category],
  values: [percentage, cap],
  rows: RATES,
});

function payment(row: Row, figures: Figures): Term {
  const key = [row.get(programYear), row.get(category)];
  return costSharePayment(row, {
    percentage: figures.get(otecpRates, percentage, ...key),
    cap: figures.get(otecpRates, cap, ...key),
    rule: RULE,
  });
}

export const otecp: Program = pandemicProgram({
  id: "otecp",
  name: "OTECP",
  code: "8291",
  summary: "Organic and Transitional Education and Certification Program: a row for each category",
  years: YEARS,
  item: category,
  inputs: pairs(expenses, reimbursement),
  oneApplication: "2-PDAP 122 C",
  tables: [otecpRates],
  paymentFunction: {
    description: "The OTECP gross payment for one category of expenses.",
    parameters: [programYear, category, expenses.own, reimbursement.own, expenses.coc],
    example: '2021, "Transition", 840',
    run: ({ args, figures }) => payment(args, figures),
  },
  sample: {
    year: 2021,
    columns: [category, ...pairs(expenses), reimbursement.own],
    lines: [
      "401 1 Certification_-_crops 1400 - -",
      "401 1 Certification_-_livestock 650.50 - -",
      "401 1 Educational_events 180 120 -",
      "402 2 Transition 840 - 300",
    ],
  },
  payment: ([row], { figures }) => payment(row, figures),
});
