import { defineFunction } from "../../core/calculation/functions.js";
import { customerNumber, type Program } from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import { column } from "../../core/tables/columns.js";
import { type Figures, figureTable } from "../../core/tables/figures.js";
import { money, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { range } from "../../core/values/collections.js";
import { applicationNumber, categoryColumn, expenses, pairs, reimbursement } from "../pandemic/columns.js";
import { costSharePayment } from "../pandemic/cost-share.js";
import { pandemicProgram } from "../pandemic/program.js";

const YEARS = [2020, 2022] as const;
const RULE = "FSA's OTECP program terms";

/** Every category has a cap; two are in no source, and are loaded. Each scope of certification has its own. */
const KNOWN: Readonly<Record<string, readonly [share: string, cap?: string]>> = {
  "Certification - crops": ["25%", "250"],
  "Certification - livestock": ["25%", "250"],
  "Certification - wild crops": ["25%", "250"],
  "Certification - handling": ["25%", "250"],
  "State organic program fees": ["25%"],
  Transition: ["75%", "750"],
  "Educational events": ["75%", "200"],
  "Soil testing": ["75%"],
};

const category = categoryColumn(Object.keys(KNOWN));
const percentage = column("otecp_percent", "OTECP payment percentage", percent(), "Of the category's expenses.");
const cap = column("otecp_cap", "OTECP payment cap", money(2), "The most that the category pays in a year.");
const otecpRates = figureTable({
  id: "otecp_rates",
  title: "OTECP rates",
  keys: [programYear, category],
  values: [percentage, cap],
  rows: () =>
    range(...YEARS).flatMap((year) =>
      Object.entries(KNOWN).map(([name, [part, most]]) => ({
        key: [year, name],
        values: { [percentage.name]: part, ...(most && { [cap.name]: most }) },
        source: RULE,
      })),
    ),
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
  functions: [
    defineFunction({
      id: "OTECP.PAYMENT",
      description: "The OTECP gross payment for one category of expenses.",
      parameters: [programYear, category, expenses.own, reimbursement.own, expenses.coc],
      example: '2021, "Transition", 840',
      run: ({ args, figures }) => payment(args, figures),
    }),
  ],
  sample: sampleRows(
    2021,
    [applicationNumber, customerNumber, category, ...pairs(expenses), reimbursement.own],
    [
      "401 1 Certification_-_crops 1400 - -",
      "401 1 Certification_-_livestock 650.50 - -",
      "401 1 Educational_events 180 120 -",
      "402 2 Transition 840 - 300",
    ],
  ),
  payment: ([row], { figures }) => payment(row, figures),
});
