// Reads all that is on file for some operations.
import { sql } from "kysely";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { documentsIn } from "../../agreements/server/documents.js";
import { type ChangeKind, dairyChanges, effectiveDate, mergedInto } from "../rules/changes.js";
import { CONTRACT, dairyContracts } from "../rules/contracts.js";
import type { Filed, OperationFile } from "../rules/coverage.js";
import { dairyOperations, operation } from "../rules/operations.js";
import { dairyRemittances, RECORDED } from "../rules/remittances.js";

/** Of the operations that these rows name, a merger's resulting one included. */
export async function recordsOfOperations(db: Db, register: Register, rows: readonly Row[]): Promise<RecordRow[]> {
  const numbers = rows.flatMap((row) => [row.get(operation), row.peek(mergedInto) ?? []].flat());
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

function rowsIn(register: Register, status: string, records: readonly RecordRow[] = []): Row[] {
  return records.filter((record) => record.status === status).map((record) => rowOf(register, record));
}

export async function approvedChanges(db: Db, kind: ChangeKind): Promise<Row[]> {
  const records = await db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", dairyChanges.id)
    .where("key", "like", `%|${kind}|%`)
    .orderBy("id")
    .execute();
  return rowsIn(dairyChanges, STATUS.approved, records);
}

/** Gives the file of any operation that these rows name. */
export async function filesOf(db: Db, rows: readonly Row[]): Promise<(number: string) => OperationFile> {
  const read = async (register: Register): Promise<Map<string, RecordRow[]>> =>
    groupBy(await recordsOfOperations(db, register, rows), operationOf);
  const [histories, contracts] = [await read(dairyOperations), await read(dairyContracts)];
  const [changes, remittances] = [await read(dairyChanges), await read(dairyRemittances)];
  const mergers = groupBy(rows.length > 0 ? await approvedChanges(db, "Merger") : [], (row) => row.get(mergedInto));
  return (number) => ({
    histories: documentsIn(dairyOperations, histories.get(number) ?? []),
    contracts: documentsIn(dairyContracts, contracts.get(number) ?? []),
    changes: rowsIn(dairyChanges, STATUS.approved, changes.get(number)).sort((a, b) =>
      a.get(effectiveDate).localeCompare(b.get(effectiveDate)),
    ),
    mergers: mergers.get(number) ?? [],
    remittances: rowsIn(dairyRemittances, RECORDED, remittances.get(number)),
  });
}

export function contractOf(file: OperationFile, row: Row): Filed | undefined {
  return file.contracts.find(({ rows }) => rows[0].key(CONTRACT) === row.key(CONTRACT));
}
