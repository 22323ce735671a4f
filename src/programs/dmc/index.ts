import { unitFact } from "../../core/calculation/context.js";
import {
  approvalDate,
  type Context,
  customerNumber,
  leadingColumns,
  type Program,
  share,
} from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import { type Column, optional } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { countyCode } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import { operationClaims } from "../dairy/claims.js";
import { operationNumber, period, periodsUpTo, productionHistory, tractNumber } from "../dairy/columns.js";
import { DAIRY_TABLES } from "../dairy/figures.js";
import { dairyLayout } from "../dairy/layout.js";
import { payPeriods } from "../dairy/periods.js";
import { DAIRY_TERMS } from "../dairy/terms.js";
import type { Election } from "../dairy/tiers.js";
import { DMC_YEARS, electionOf, monthPayments, SUPPLEMENTAL_YEARS, supplementalElectionOf } from "./calculation.js";
import { collectionStudy, unpaidPremium } from "./collection.js";
import { BILLING, coverage, fromPayments, level, lockedIn, marketings2019, tier2Level } from "./columns.js";
import { dmcFunctions, supplementalFunctions } from "./functions.js";
import { levelsStudy } from "./levels-study.js";

const MONTHS = periodsUpTo(12);
const WHO = [operationNumber, tractNumber, customerNumber];

type Coverage = Omit<Program, "id" | "name" | "code" | "summary" | "years" | "functions" | "sample">;

/** What is the same for established and supplemental history. */
function monthlyCoverage(inputs: readonly Column[], elect: (figures: Figures, row: Row) => Election): Coverage {
  const operation = [...inputs, lockedIn, fromPayments, ...BILLING];
  return {
    places: 2,
    unit: tractNumber,
    item: period,
    periods: () => MONTHS,
    columns: [...leadingColumns(operationNumber, tractNumber), share, ...operation, approvalDate, period],
    group: [countyCode, tractNumber],
    layout: dairyLayout,
    facts: [{ per: [], columns: operation }],
    lasting: [operationNumber, productionHistory, marketings2019],
    recordsZero: true,
    terms: { ...DAIRY_TERMS, sequestration: { by: "program year or later approval" } },
    added: [approvalDate],
    tables: DAIRY_TABLES,
    calculate: (rows, context) =>
      rows.flatMap((row) => {
        requireSameBlanks(row, context, operation);
        const payments = monthPayments(context.figures, elect(context.figures, row), row.term(share));
        return payPeriods(row, MONTHS, context, payments);
      }),
  };
}

/** A credit or discount missing from one producer's row would give that producer another premium. */
function requireSameBlanks(row: Row, context: Context, columns: readonly Column[]): void {
  for (const column of columns) {
    const other = row.isFilled(column) ? undefined : unitFact(row, context, column);
    if (other)
      throw row.error(
        column,
        `It is blank, but row ${other.number} gives it for the same operation.`,
        "Make the two rows agree.",
      );
  }
}

export const dmc: Program = {
  id: "dmc",
  name: "DMC",
  code: "8053",
  summary: "Dairy Margin Coverage: gross payments by month",
  years: DMC_YEARS,
  ...monthlyCoverage(
    [productionHistory, coverage, level, optional(tier2Level), optional(marketings2019, { rare: true })],
    electionOf,
  ),
  claims: operationClaims("dmc"),
  owed: unpaidPremium("premium"),
  studies: [levelsStudy, collectionStudy],
  functions: dmcFunctions,
  sample: sampleRows(
    2023,
    [...WHO, share, productionHistory, coverage, level, tier2Level, lockedIn, fromPayments],
    [
      "21 2201 1 100% 3500000 95% 9.50 4.00 Yes -",
      "22 2202 2 60% 12000000 50% 9.50 5.00 No Yes",
      "22 2202 3 40% 12000000 50% 9.50 5.00 No Yes",
      "23 2203 4 100% 2100000 95% 4.00 4.00 No -",
    ],
  ),
};

export const supplementalDmc: Program = {
  id: "dmc-supplemental",
  name: "Supplemental DMC",
  code: "8055",
  summary: "Dairy Margin Coverage on supplemental production history",
  years: SUPPLEMENTAL_YEARS,
  ...monthlyCoverage([productionHistory, marketings2019, coverage, level], supplementalElectionOf),
  claims: operationClaims("dmc-supplemental"),
  owed: unpaidPremium("supplemental"),
  studies: [collectionStudy],
  functions: supplementalFunctions,
  sample: sampleRows(
    2023,
    [...WHO, share, productionHistory, marketings2019, coverage, level],
    ["21 2201 1 100% 3500000 5000000 95% 9.50", "24 2204 5 100% 1800000 2200000 80% 8.00"],
  ),
};
