import { defineFunction } from "../../core/calculation/functions.js";
import { customerNumber, type Program } from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import { column, optional } from "../../core/tables/columns.js";
import { type Figures, figureTable } from "../../core/tables/figures.js";
import { choice, money, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { applicationNumber, categoryColumn, expenses, pairs, reimbursement, underserved } from "../pandemic/columns.js";
import { costSharePayment } from "../pandemic/cost-share.js";
import { pandemicProgram } from "../pandemic/program.js";

const YEARS = [2022, 2025] as const;
const EXAMPLE = "2-PDAP 96 D";

/** 2022, for a producer who is not underserved. A category with a cap here needs one in every year. */
const KNOWN: Readonly<Record<string, { readonly share?: string; readonly cap?: string }>> = {
  "Food safety certification": { share: "50%", cap: "2000" },
  "Plan development (1st time)": { share: "50%" },
  "Maintain or update plan": { share: "50%", cap: "250" },
  "Certification upload fees": { share: "50%", cap: "250" },
  "Testing - products": { share: "50%" },
  "Testing - soil amendments": { share: "50%" },
  "Testing - water": { share: "50%" },
  Training: { cap: "200" },
};

const category = categoryColumn(Object.keys(KNOWN));
const rateClass = column("rate_class", "Rate class", choice(["Standard", "Underserved"]), "Whose rate it is.", {
  need: "key",
  width: 13,
});
const percentage = column("fscsc_percent", "FSCSC payment percentage", percent(), "Of the category's expenses.");
const cap = column(
  "fscsc_cap",
  "FSCSC payment cap",
  money(2),
  "The most that the category pays; a first plan and tests need none.",
);
const factor = column(
  "fscsc_factor_percent",
  "FSCSC payment factor",
  percent(),
  "Of the determined payment; 100% for no cut.",
);
const fscscRates = figureTable({
  id: "fscsc_rates",
  title: "FSCSC rates",
  keys: [programYear, category, rateClass],
  values: [percentage, cap, factor],
  rows: () =>
    Object.entries(KNOWN).map(([name, known]) => ({
      key: [YEARS[0], name, "Standard"],
      values: {
        ...(known.share && { [percentage.name]: known.share }),
        ...(known.cap && { [cap.name]: known.cap }),
        [factor.name]: "100%",
      },
      source: EXAMPLE,
    })),
});

function payment(row: Row, figures: Figures): Term {
  const key = [row.get(programYear), row.get(category), row.maybe(underserved) === "Yes" ? "Underserved" : "Standard"];
  return costSharePayment(row, {
    percentage: figures.get(fscscRates, percentage, ...key),
    cap: KNOWN[row.get(category)]?.cap ? figures.get(fscscRates, cap, ...key) : figures.maybe(fscscRates, cap, ...key),
    factor: figures.get(fscscRates, factor, ...key),
    rule: "2-PDAP 96 E",
  });
}

export const fscsc: Program = pandemicProgram({
  id: "fscsc",
  name: "FSCSC",
  code: "8293",
  summary: "Food Safety Certification for Specialty Crops: a row for each category",
  years: YEARS,
  item: category,
  inputs: [underserved, ...pairs(expenses, reimbursement)],
  whole: [underserved],
  oneApplication: "2-PDAP 92 C",
  factor: { year: YEARS[0], percent: "100%", source: EXAMPLE },
  footnotes: [
    { text: "The program's factor is applied to this amount on the way to net.", applies: (_, isPayment) => isPayment },
  ],
  tables: [fscscRates],
  functions: [
    defineFunction({
      id: "FSCSC.PAYMENT",
      description: "The FSCSC gross payment for one category of expenses, before the program's factor.",
      parameters: [programYear, category, expenses.own, reimbursement.own, optional(underserved), expenses.coc],
      example: '2022, "Food safety certification", 1000, 200',
      run: ({ args, figures }) => payment(args, figures),
    }),
  ],
  sample: sampleRows(
    YEARS[0],
    [applicationNumber, customerNumber, category, ...pairs(expenses), reimbursement.own],
    [
      "301 1 Food_safety_certification 2600 - 200",
      "301 1 Maintain_or_update_plan 780 - -",
      "301 1 Testing_-_water 345.25 310.25 -",
      "302 2 Plan_development_(1st_time) 1900 - 1200",
    ],
    { underserved: "No" },
  ),
  payment: ([row], { figures }) => payment(row, figures),
});
