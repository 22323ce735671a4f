import { unitFact } from "../../core/calculation/context.js";
import { customerNumber, leadingColumns, type Program, share } from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import { countyCode } from "../../core/tables/places.js";
import { flattened } from "../../core/values/collections.js";
import { operationClaims } from "../dairy/claims.js";
import { operationNumber, outstandingPremium, period, productionHistory, tractNumber } from "../dairy/columns.js";
import { DAIRY_TABLES } from "../dairy/figures.js";
import { dairyLayout } from "../dairy/layout.js";
import { payPeriods } from "../dairy/periods.js";
import { DAIRY_TERMS } from "../dairy/terms.js";
import { coverage, electionOf, level, MPP_YEARS, periodPayments, periodsOf } from "./calculation.js";
import { dissolutionDate, untilDissolved } from "./dissolution.js";
import { mppFunctions } from "./functions.js";
import { historyIncreases } from "./history.js";

const ELECTION = [productionHistory, coverage, level];

export const mpp: Program = {
  id: "mpp",
  name: "MPP-Dairy",
  code: "8025",
  summary: "Margin Protection Program for Dairy: gross payments by period",
  years: MPP_YEARS,
  places: 0,
  unit: tractNumber,
  item: period,
  periods: periodsOf,
  columns: [
    ...leadingColumns(operationNumber, tractNumber),
    share,
    ...ELECTION,
    period,
    outstandingPremium,
    dissolutionDate,
  ],
  group: [countyCode, tractNumber],
  // In 2018 a level under $5.00 is raised for tier 1, and that formula holds for any level.
  layout: { ...dairyLayout, general: { coverage_level: "4.00" } },
  facts: [{ per: [], columns: [...ELECTION, dissolutionDate] }],
  claims: operationClaims("mpp"),
  // The production history is raised each year, so it is not carried over.
  lasting: [operationNumber],
  deletable: true,
  owed: {
    label: outstandingPremium.label,
    of(row) {
      const part = row.peek(outstandingPremium);
      return part && { part };
    },
  },
  reportName: "Gross Payment Report",
  terms: { ...DAIRY_TERMS, countyFunds: [2015] },
  tables: [...DAIRY_TABLES, historyIncreases],
  functions: mppFunctions,
  sample: sampleRows(
    2016,
    [operationNumber, tractNumber, customerNumber, share, ...ELECTION],
    [
      "11 2101 1 100% 6000000 90% 6.50",
      "12 2102 2 60% 3250000 75% 8.00",
      "12 2102 3 40% 3250000 75% 8.00",
      "13 2103 4 100% 14800000 50% 7.50",
      "14 2104 5 100% 2100000 90% 4.00",
    ],
  ),
  calculate: (rows, context) =>
    flattened(
      rows.map((row) => {
        const election = electionOf(row);
        const payments = periodPayments(context.figures, election, row.maybeTerm(share));
        const ended = unitFact(row, context, dissolutionDate);
        return payPeriods(row, periodsOf(election.year), context, ended ? untilDissolved(ended, payments) : payments);
      }),
    ),
};
