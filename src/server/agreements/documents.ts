import { groupBy } from "../../core/collections.js";
import type { Agreement } from "../../payments/agreements/agreement.js";
import { findRecords, rowOf, type RecordRow } from "../registers/records.js";
import type { Db } from "../store/store.js";
import type { Document } from "./source.js";

export function documentOf(agreement: Agreement, [first, ...others]: readonly [RecordRow, ...RecordRow[]]): Document {
  const rows = others.map((record) => rowOf(agreement, record));
  return { key: first.together, status: first.status, rows: [rowOf(agreement, first), ...rows] };
}

export function documentsIn(agreement: Agreement, records: readonly RecordRow[]): Document[] {
  const inOrder = records.toSorted((a, b) => a.id - b.id);
  return Array.from(groupBy(inOrder, ({ together }) => together).values(), (own) => documentOf(agreement, own));
}

export async function documentsOf(db: Db, agreement: Agreement, keys: Iterable<string>): Promise<Document[]> {
  return documentsIn(agreement, await findRecords(db, agreement, "together", keys));
}
