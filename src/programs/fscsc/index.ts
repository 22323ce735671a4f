import type { Program } from "../../core/calculation/program.js";
import { readBuiltIn } from "../../core/tables/built-in.js";
import { column, optional } from "../../core/tables/columns.js";
import { type Figures, figureTable } from "../../core/tables/figures.js";
import { choice, money, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { categoryColumn, expenses, pairs, reimbursement, underserved } from "../pandemic/columns.js";
import { costSharePayment } from "../pandemic/cost-share.js";
import { pandemicProgram } from "../pandemic/program.js";

const YEARS = [2022, 2025] as const;
const EXAMPLE = "2-PDAP 96 D";

/** A category with a cap here needs one in every year. */
const RATES = `
Source: ${EXAMPLE}
program_year | category                    | rate_class | fscsc_percent | fscsc_cap | fscsc_factor_percent
2022         | Food safety certification   | Standard   | 50%           | 2000      | 100%
2022         | Plan development (1st time) | Standard   | 50%           |           | 100%
2022         | Maintain or update plan     | Standard   | 50%           | 250       | 100%
2022         | Certification upload fees   | Standard   | 50%           | 250       | 100%
2022         | Testing - products          | Standard   | 50%           |           | 100%
2022         | Testing - soil amendments   | Standard   | 50%           |           | 100%
2022         | Testing - water             | Standard   | 50%           |           | 100%
2022         | Training                    | Standard   |               | 200       | 100%
`;
const KNOWN = new Map(readBuiltIn(RATES, 3).map(({ key, values }) => [String(key[1]), values]));

const category = categoryColumn([...KNOWN.keys()]);
const rateClass = column(
  "rate_class",
  "Rate class",
  choice(["Standard", "Underserved"]),
  "Whether the rate is for underserved producers or for all others.",
  {
    need: "key",
    width: 13,
  },
);
const percentage = column(
  "fscsc_percent",
  "FSCSC payment percentage",
  percent(),
  "The percentage of the category's expenses that is paid.",
);
const cap = column(
  "fscsc_cap",
  "FSCSC payment cap",
  money(2),
  "The most that the category pays. Leave it blank for a first plan or for testing.",
);
const factor = column(
  "fscsc_factor_percent",
  "FSCSC payment factor",
  percent(),
  "The percentage of the determined payment that is paid. Enter 100% if payments are not factored.",
);
const fscscRates = figureTable({
  id: "fscsc_rates",
  title: "FSCSC rates",
  keys: [programYear, category, rateClass],
  values: [percentage, cap, factor],
  rows: RATES,
});

function payment(row: Row, figures: Figures): Term {
  const key = [row.get(programYear), row.get(category), row.maybe(underserved) === "Yes" ? "Underserved" : "Standard"];
  const isCapped = KNOWN.get(row.get(category))?.[cap.name];
  return costSharePayment(row, {
    percentage: figures.get(fscscRates, percentage, ...key),
    cap: isCapped ? figures.get(fscscRates, cap, ...key) : figures.maybe(fscscRates, cap, ...key),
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
    {
      text: "The program's factor is applied to this amount when the net payment is calculated.",
      applies: (_, isPayment) => isPayment,
    },
  ],
  tables: [fscscRates],
  paymentFunction: {
    description: "The FSCSC gross payment for one category of expenses, before the program's factor.",
    parameters: [programYear, category, expenses.own, reimbursement.own, optional(underserved), expenses.coc],
    example: '2022, "Food safety certification", 1000, 200',
    run: ({ args, figures }) => payment(args, figures),
  },
  sample: {
    columns: [category, ...pairs(expenses), reimbursement.own],
    lines: [
      "301 1 Food_safety_certification 2600 - 200",
      "301 1 Maintain_or_update_plan 780 - -",
      "301 1 Testing_-_water 345.25 310.25 -",
      "302 2 Plan_development_(1st_time) 1900 - 1200",
    ],
    shared: { underserved: "No" },
  },
  payment: ([row], { figures }) => payment(row, figures),
});
