// What some contracts' bills are worked out from: their operations' files, the figures, and premium deducted.
import { sql } from "kysely";
import { groupBy, range } from "../../../core/values/collections.js";
import { total, ZERO, type Decimal } from "../../../core/values/decimal.js";
import type { Figures } from "../../../core/tables/figures.js";
import { toDollars } from "../../../core/values/money.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { ENDED } from "../../agreements/rules/agreement.js";
import { billsOf, type Bills } from "../rules/bills.js";
import { coverageOf, type Filed, type OperationFile } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import { follows, type Tenure } from "../rules/tracts.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { MPP_YEARS } from "../../../programs/mpp/calculation.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { type Db, isAnyOf } from "../../../server/platform/store.js";
import { filesOf } from "./files.js";
import { neighboursOf } from "./tracts.js";
import { withheldFrom } from "./withheld.js";

export interface Books {
  readonly figures: Figures;
  fileOf(row: Row): OperationFile;
  tenureOf(row: Row): Tenure;
  /** Other operations' contracts on its tract. */
  neighboursOf(row: Row): Tenure[];
  billsOf(contract: Filed): Bills;
}

/** Premium that came out of signed payments, by program, unit and the operation that it was taken for, if any. */
async function deductionsOn(db: Db, contracts: readonly Row[]): Promise<Map<string, Decimal>> {
  const taken = new Map<string, Decimal>();
  for (const own of groupBy(contracts, (row) => row.get(programYear) + ownPlace(row)).values()) {
    const tracts = own.map((row) => row.get(tractNumber));
    const onTracts = sql<boolean>`accounts.county = ${ownPlace(own[0])} and year = ${Number(own[0].get(programYear))}
      and ${isAnyOf(db, "unit", tracts)}`;
    for (const one of await withheldFrom(db, onTracts)) {
      const key = [one.program, one.year, one.county, one.unit, one.operation].join();
      taken.set(key, toDollars(one.cents).plus(taken.get(key) ?? ZERO));
    }
  }
  return taken;
}

/** `unsaved` are contracts that are being saved, and will stand. */
export async function booksOf(db: Db, contracts: readonly Row[], unsaved: readonly Row[] = []): Promise<Books> {
  const files = await filesOf(db, contracts);
  // A history is increased through MPP-Dairy's years, so those are needed too.
  const years = [...range(...MPP_YEARS), ...contracts.map((row) => Number(row.get(programYear)))];
  const figures = await figuresFor(db, [], [...new Set(years)]);
  const taken = await deductionsOn(db, contracts);
  const neighbours = await neighboursOf(db, contracts, unsaved);
  const fileOf = (row: Row): OperationFile => files(row.get(operation));
  const tenureOf = (contract: Row): Tenure => ({ contract, periods: coverageOf(fileOf(contract), contract).periods });
  return {
    figures,
    fileOf,
    tenureOf,
    neighboursOf: neighbours,
    billsOf(contract) {
      const [row] = contract.rows;
      // What was deducted from a sheet's payments counts once, for the first contract that stands on the tract.
      const yields = neighbours(row).some((other) => ENDED.includes(contract.status) || follows(tenureOf(row), other));
      const from = (program: string): Decimal =>
        total(
          [row.get(operation), ...(yields ? [] : [""])].map(
            (named) =>
              taken.get([program, row.get(programYear), ownPlace(row), row.get(tractNumber), named].join()) ?? ZERO,
          ),
        );
      const deducted = { fee: ZERO, premium: from(dmc.id), supplemental: from(supplementalDmc.id) };
      return billsOf(figures, fileOf(row), contract, deducted);
    },
  };
}
