import { groupBy } from "../../core/collections.js";
import type { Agreement } from "../../payments/agreements/agreement.js";
import { findRecords, rowOf } from "../registers/records.js";
import type { Db } from "../store/store.js";
import type { Document } from "./source.js";

export async function documentsOf(db: Db, agreement: Agreement, keys: Iterable<string>): Promise<Document[]> {
  const records = (await findRecords(db, agreement, "together", keys)).sort((a, b) => a.id - b.id);
  return Array.from(
    groupBy(records, ({ together }) => together),
    ([key, [first, ...others]]) => ({
      key,
      status: first.status,
      rows: [rowOf(agreement, first), ...others.map((record) => rowOf(agreement, record))],
    }),
  );
}
