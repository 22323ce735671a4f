// Reads all that is on file for some operations.
import { sql } from "kysely";
import { groupBy, range } from "../../../core/collections.js";
import { total, ZERO, type Decimal } from "../../../core/decimal.js";
import type { Figures } from "../../../core/figures.js";
import { toDollars } from "../../../core/money.js";
import { programYear } from "../../../core/places.js";
import { ownPlace, type Register } from "../../../core/register.js";
import type { Row } from "../../../core/row.js";
import { STATUS } from "../../../payments/agreements/agreement.js";
import { billsOf, type Bills } from "../../../payments/agreements/dairy/bills.js";
import { dairyChanges, effectiveDate, mergedInto } from "../../../payments/agreements/dairy/changes.js";
import { dairyContracts } from "../../../payments/agreements/dairy/contracts.js";
import type { Filed, OperationFile } from "../../../payments/agreements/dairy/coverage.js";
import { dairyOperations, operation } from "../../../payments/agreements/dairy/operations.js";
import { dairyRemittances, RECORDED } from "../../../payments/agreements/dairy/remittances.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { outstandingPremium, tractNumber } from "../../../programs/dairy/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { MPP_YEARS } from "../../../programs/mpp/calculation.js";
import { figuresFor } from "../../figures/in-force.js";
import { rowOf, type RecordRow } from "../../registers/records.js";
import { overChunks, type Db } from "../../store/store.js";

export async function recordsOfOperations(
  db: Db,
  register: Register,
  numbers: readonly string[],
): Promise<RecordRow[]> {
  const own = db.selectFrom("records").selectAll().where("register", "=", register.id).where("removed", "=", 0);
  const found: RecordRow[][] = [];
  for (const [length, same] of groupBy(new Set(numbers), (number) => number.length)) {
    const start = sql<string>`substr(${sql.ref("key")}, 1, ${sql.lit(length + 1)})`;
    const starts = same.map((number) => `${number}|`);
    found.push(await overChunks(starts, (some) => own.where(start, "in", some).execute()));
  }
  return found.flat().sort((a, b) => a.id - b.id);
}

function operationOf({ key }: RecordRow): string {
  return key.slice(0, key.indexOf("|"));
}

function filed(register: Register, records: readonly RecordRow[] = []): Filed[] {
  return Array.from(groupBy(records, ({ together }) => together).values(), ([first, ...others]) => ({
    status: first.status,
    rows: [rowOf(register, first), ...others.map((record) => rowOf(register, record))],
  }));
}

function rowsIn(register: Register, status: string, records: readonly RecordRow[] = []): Row[] {
  return records.filter((record) => record.status === status).map((record) => rowOf(register, record));
}

/** Gives the file of any of these operations. */
export async function filesOf(db: Db, numbers: readonly string[]): Promise<(number: string) => OperationFile> {
  const read = async (register: Register): Promise<Map<string, RecordRow[]>> =>
    groupBy(await recordsOfOperations(db, register, numbers), operationOf);
  const [histories, contracts] = [await read(dairyOperations), await read(dairyContracts)];
  const [changes, remittances] = [await read(dairyChanges), await read(dairyRemittances)];
  const merging = await db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", dairyChanges.id)
    .where("key", "like", "%|Merger|%")
    .execute();
  const mergers = groupBy(rowsIn(dairyChanges, STATUS.approved, merging), (row) => row.get(mergedInto));
  return (number) => ({
    histories: filed(dairyOperations, histories.get(number)),
    contracts: filed(dairyContracts, contracts.get(number)),
    changes: rowsIn(dairyChanges, STATUS.approved, changes.get(number)).sort((a, b) =>
      a.get(effectiveDate).localeCompare(b.get(effectiveDate)),
    ),
    mergers: mergers.get(number) ?? [],
    remittances: rowsIn(dairyRemittances, RECORDED, remittances.get(number)),
  });
}

export interface Books {
  readonly figures: Figures;
  fileOf(row: Row): OperationFile;
  billsOf(contract: Filed): Bills;
}

/** Premium that came out of signed payments, by program and unit. */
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
      const key = [one.program, one.year, one.county, one.unit].join();
      const parts = (JSON.parse(one.paid_to ?? "[]") as Disbursement[]).filter(
        ({ debt, to }) => debt && to === outstandingPremium.label,
      );
      taken.set(key, total([taken.get(key) ?? ZERO, ...parts.map(({ cents }) => toDollars(cents))]));
    }
  }
  return taken;
}

/** The files, figures and bills of the contracts that these rows name. */
export async function booksOf(db: Db, contracts: readonly Row[]): Promise<Books> {
  const files = await filesOf(
    db,
    contracts.map((row) => row.get(operation)),
  );
  // A history is increased through MPP-Dairy's years, so those are needed too.
  const years = [...range(...MPP_YEARS), ...contracts.map((row) => Number(row.get(programYear)))];
  const figures = await figuresFor(db, [], [...new Set(years)]);
  const taken = await deductionsOn(db, contracts);
  const fileOf = (row: Row): OperationFile => files(row.get(operation));
  return {
    figures,
    fileOf,
    billsOf(contract) {
      const [row] = contract.rows;
      const from = (program: string): Decimal =>
        taken.get([program, row.get(programYear), ownPlace(row), row.get(tractNumber)].join()) ?? ZERO;
      const deducted = { fee: ZERO, premium: from(dmc.id), supplemental: from(supplementalDmc.id) };
      return billsOf(figures, fileOf(row), contract, deducted);
    },
  };
}

export function contractOf(file: OperationFile, row: Row): Filed | undefined {
  const { by } = dairyContracts.together;
  return file.contracts.find(({ rows }) => rows[0].key(by) === row.key(by));
}
