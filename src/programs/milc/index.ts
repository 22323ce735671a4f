import { customerNumber, leadingColumns, type Program, share } from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import { countyCode } from "../../core/tables/places.js";
import { period } from "../dairy/columns.js";
import { DAIRY_TERMS } from "../dairy/terms.js";
import { fiscalYearPayments, PERIODS } from "./calculation.js";
import { contractClaims } from "./claims.js";
import { contractNumber, MONTHS, shareColumn, startMonth } from "./columns.js";
import { milcRates, milcTerms } from "./figures.js";
import { milcFunctions } from "./functions.js";
import { milcLayout } from "./layout.js";

const POUNDS = MONTHS.map(({ pounds }) => pounds);
const CONTRACT = [share, startMonth, ...POUNDS, ...MONTHS.map((month) => month.share)];

export const milc: Program = {
  id: "milc",
  name: "MILC-X",
  code: "8020",
  summary: "Milk Income Loss Contract: gross payments by month of a fiscal year",
  years: [2002, 2014],
  places: 2,
  unit: contractNumber,
  item: period,
  periods: () => PERIODS,
  columns: [...leadingColumns(contractNumber), ...CONTRACT, period],
  group: [countyCode, contractNumber],
  layout: milcLayout,
  facts: [{ per: [], columns: [startMonth, ...POUNDS] }],
  claims: contractClaims,
  shareColumn,
  terms: { ...DAIRY_TERMS, determinations: [...DAIRY_TERMS.determinations, "agi"], keepsWhatWasPaid: true },
  tables: [milcRates, milcTerms],
  functions: milcFunctions,
  sample: sampleRows(
    2006,
    [contractNumber, customerNumber, share, startMonth, ...POUNDS.slice(2, 9)],
    [
      "31 1 100% December 82000 84000 79000 88000 90000 93000 91000",
      "32 2 50% March 690000 700000 650000 720000 730000 760000 740000",
      "32 3 50% March - - - - - - -",
    ],
  ),
  calculate: (rows, context) => rows.flatMap((row) => fiscalYearPayments(row, context)),
};
