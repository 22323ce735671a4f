import { groupBy, pluck } from "../../../core/values/collections.js";
import { InputError } from "../../../core/values/problems.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { type Agreement, STATUS } from "../rules/agreement.js";
import type { Document, PaymentSource, ProgramRows } from "./source.js";

export function documentOf(agreement: Agreement, [first, ...others]: readonly [RecordRow, ...RecordRow[]]): Document {
  const rows = others.map((record) => rowOf(agreement, record));
  const { together: key, status, place, changed_at: changedAt } = first;
  return { key, status, place, changedAt, rows: [rowOf(agreement, first), ...rows] };
}

export function documentsIn(agreement: Agreement, records: readonly RecordRow[]): Document[] {
  const inOrder = records.toSorted((a, b) => a.id - b.id);
  return Array.from(groupBy(inOrder, ({ together }) => together).values(), (own) => documentOf(agreement, own));
}

export async function documentsOf(db: Db, agreement: Agreement, keys: Iterable<string>): Promise<Document[]> {
  return documentsIn(agreement, await findRecords(db, agreement, "together", keys));
}

/** An approved document as its programs' rows, or the reason that it gives none yet. */
export async function rowsOrReason(
  db: Db,
  source: PaymentSource,
  document: Document,
): Promise<ProgramRows[] | InputError> {
  try {
    return await source.rowsOf(db, document);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The document and all that are calculated with it, however indirectly. */
export async function withCompanions(db: Db, source: PaymentSource, key: string): Promise<Document[]> {
  const documents: Document[] = [];
  for (let keys = [key]; keys.length > 0;) {
    const found = await documentsOf(db, source.agreement, keys);
    documents.push(...found);
    const next: string[] = [];
    for (const document of found) next.push(...((await source.companions?.(db, document)) ?? []));
    keys = next.filter((other) => !documents.some((known) => known.key === other) && !keys.includes(other));
  }
  return documents;
}

/** Which of these documents the committee has ever disapproved. Reopening one clears the date of that decision. */
export async function everDisapproved(db: Db, { id }: Agreement, keys: readonly string[]): Promise<Set<string>> {
  const disapproved = db
    .selectFrom("records")
    .innerJoin("record_versions", "record_id", "records.id")
    .select("together")
    .where("register", "=", id)
    .where("record_versions.status", "=", STATUS.disapproved);
  const found = await overChunks(keys, (some) => disapproved.where("together", "in", some).execute());
  return new Set(pluck(found, "together"));
}
