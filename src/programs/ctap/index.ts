import { defineFunction } from "../../core/calculation/functions.js";
import { DETERMINATIONS } from "../../core/calculation/payment-terms.js";
import { approvalDate, croplandReported, type Program, share, SHARE_OR_ALL } from "../../core/calculation/program.js";
import { dollars, step, times } from "../../core/calculation/terms.js";
import { asLastYear, seldomOver } from "../../core/cautions/numbers.js";
import { column, type Column } from "../../core/tables/columns.js";
import { type Figures, figureTable } from "../../core/tables/figures.js";
import { choice, number, percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { inItsUnit } from "../crops/cautions.js";
import { coveredCrop } from "../crops/crops.js";
import { sampleFarms, farmProgram } from "../crops/farm-program.js";
import { baseAcres, yieldColumn } from "../crops/farm.js";
import { UPLAND_COTTON } from "../dcp/crops.js";

const YEARS = [2014, 2015] as const;

const crop = {
  ...coveredCrop,
  kind: choice([UPLAND_COTTON.name], { [UPLAND_COTTON.name]: UPLAND_COTTON.spellings }, "a CTAP crop"),
  help: "Upland Cotton, the only crop that CTAP pays.",
};
export const paymentYield: Column<Decimal> = {
  ...yieldColumn(
    "payment_yield",
    "Payment yield",
    "The farm's direct payment yield on September 30, 2013, in pounds per acre.",
    ["cotton yield", "upland cotton yield"],
  ),
  cautions: [asLastYear(1.05), inItsUnit(() => "pound"), seldomOver(2500)],
};

const acresPaid = column(
  "ctap_acres_percent",
  "CTAP share of base acres",
  percent(),
  "The percentage of base acres that is paid on.",
);
const rate = column("ctap_rate", "CTAP rate", number(), "The payment rate in dollars per pound.");
const ctapTerms = figureTable({
  id: "ctap_terms",
  title: "CTAP terms",
  keys: [programYear],
  values: [acresPaid, rate],
  rows: () =>
    ["60%", "36.5%"].map((paid, index) => ({
      key: [YEARS[0] + index],
      values: { [acresPaid.name]: paid, [rate.name]: "0.09" },
      source: "7 CFR 1412.86; 1-CTAP 700 E",
    })),
});

function payment(row: Row, figures: Figures): Term {
  const year = row.get(programYear);
  const acres = step(
    "Payment acres",
    times(row.term(baseAcres), figures.get(ctapTerms, acresPaid, year)),
    "7 CFR 1412.86",
  );
  const earned = times(acres, row.term(paymentYield), row.maybeTerm(share) ?? 1, figures.get(ctapTerms, rate, year));
  return step("Gross payment", dollars(earned), "1-CTAP 701 C");
}

export const ctap: Program = {
  id: "ctap",
  name: "CTAP",
  code: "2440",
  summary: "Cotton Transition Assistance: a row for each producer on a farm",
  years: YEARS,
  ...farmProgram(crop, [baseAcres, paymentYield, approvalDate, croplandReported]),
  facts: [{ per: [crop], columns: [baseAcres, paymentYield] }],
  terms: {
    // 1-CTAP 652 B.
    determinations: DETERMINATIONS.filter((name) => name !== "foreign_person"),
    limit: () => "CTAP",
    limits: [{ name: "CTAP", years: YEARS, dollars: "40000", source: "7 CFR 1400.1(f)" }],
    sequestration: { by: "approval" },
    commodityOf: () => UPLAND_COTTON,
  },
  tables: [ctapTerms],
  functions: [
    defineFunction({
      id: "CTAP.PAYMENT",
      description: "The CTAP gross payment for one producer on one farm, in whole dollars.",
      parameters: [programYear, baseAcres, paymentYield, SHARE_OR_ALL],
      example: "2014, 500, 800, 50%",
      run: ({ args, figures }) => payment(args, figures),
    }),
  ],
  sample: sampleFarms(
    2014,
    [baseAcres, paymentYield],
    ["7101 1 100% 500 800", "7102 4 60% 318.4 655", "7102 5 40% 318.4 655", "7103 6 100% 1250 910"],
    { crop: UPLAND_COTTON.name, original_approval_date: "2014-09-15" },
  ),
  calculate: ([row], { figures }) => [{ row, item: row.get(crop), term: payment(row, figures) }],
};
