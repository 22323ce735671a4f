// What some contracts' bills are worked out from: their operations' files, the figures, and premium deducted.
import { groupBy, range } from "../../../core/values/collections.js";
import { total, ZERO, type Decimal } from "../../../core/values/decimal.js";
import type { Figures } from "../../../core/tables/figures.js";
import { toDollars } from "../../../core/values/money.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { ENDED } from "../../agreements/rules/agreement.js";
import { billsOf, type Bills } from "../rules/bills.js";
import { CONTRACT } from "../rules/contracts.js";
import { coverageOf, type Filed, type OperationFile } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import { follows, type Tenure } from "../rules/tracts.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { outstandingPremium, tractNumber } from "../../../programs/dairy/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { MPP_YEARS } from "../../../programs/mpp/calculation.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { overChunks, type Db } from "../../../server/platform/store.js";
import { filesOf } from "./files.js";
import { neighboursOf } from "./tracts.js";

export interface Books {
  readonly figures: Figures;
  fileOf(row: Row): OperationFile;
  tenureOf(row: Row): Tenure;
  /** Other operations' contracts on its tract. */
  neighboursOf(row: Row): Tenure[];
  billsOf(contract: Filed): Bills;
}

/** Premium that came out of signed payments, by program, unit and the contract that it was taken for, if any. */
async function deductionsOn(db: Db, contracts: readonly Row[]): Promise<Map<string, Decimal>> {
  const taken = new Map<string, Decimal>();
  for (const own of groupBy(contracts, (row) => row.get(programYear) + ownPlace(row)).values()) {
    const signed = db
      .selectFrom("accounts")
      .innerJoin("payments", "payments.account_id", "accounts.id")
      .select(["program", "year", "accounts.county", "unit", "paid_to"])
      .where("accounts.county", "=", ownPlace(own[0]))
      .where("year", "=", Number(own[0].get(programYear)))
      .where("status", "=", "signed");
    const tracts = own.map((row) => row.get(tractNumber));
    for (const one of await overChunks(tracts, (some) => signed.where("unit", "in", some).execute())) {
      const parts = (JSON.parse(one.paid_to ?? "[]") as Disbursement[]).filter(
        ({ debt, to }) => debt && to === outstandingPremium.label,
      );
      for (const { cents, document = "" } of parts) {
        const key = [one.program, one.year, one.county, one.unit, document].join();
        taken.set(key, toDollars(cents).plus(taken.get(key) ?? ZERO));
      }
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
          [row.key(CONTRACT), ...(yields ? [] : [""])].map(
            (document) =>
              taken.get([program, row.get(programYear), ownPlace(row), row.get(tractNumber), document].join()) ?? ZERO,
          ),
        );
      const deducted = { fee: ZERO, premium: from(dmc.id), supplemental: from(supplementalDmc.id) };
      return billsOf(figures, fileOf(row), contract, deducted);
    },
  };
}
