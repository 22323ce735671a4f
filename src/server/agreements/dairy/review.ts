// What a change to an operation does to its contracts: recalculation, or "review required" (2-DMC 32 to 34).
import { groupBy } from "../../../core/collections.js";
import type { Row } from "../../../core/row.js";
import { STATUS } from "../../../payments/agreements/agreement.js";
import { dairyContracts, reviewRequired } from "../../../payments/agreements/dairy/contracts.js";
import { rowOf, saveRevisions, type RecordRow, type Revision } from "../../registers/records.js";
import type { Stamp } from "../../services.js";
import type { Db, Tx } from "../../store/store.js";
import { queuePayment } from "../obligations.js";
import { recordsOfOperations } from "./files.js";

/** A revision that keeps a contract's status. */
export function noted(before: RecordRow, row: Row, action: string): Revision {
  return { register: dairyContracts, before, row, place: before.place, status: before.status, action };
}

/** Recalculates the operations' contracts, after marking those for which `reasonFor` gives a reason. */
export async function requireReview(
  tx: Tx,
  operations: readonly Row[],
  reasonFor: (contract: Row) => string | undefined,
  stamp: Stamp,
): Promise<void> {
  const records = await recordsOfOperations(tx.db, dairyContracts, operations);
  const revisions = Array.from(groupBy(records, ({ together }) => together).values()).flatMap((own) => {
    const rows = own.map((before) => ({ before, row: rowOf(dairyContracts, before) }));
    const reason = rows.map(({ row }) => !row.isFilled(reviewRequired) && reasonFor(row)).find(Boolean);
    if (!reason) return [];
    for (const { row } of rows) row.set(reviewRequired, reason);
    return rows.map(({ before, row }) => noted(before, row, reviewRequired.label));
  });
  await saveRevisions(tx.db, revisions, stamp);
  await recalculateContracts(tx.db, operations);
}

export async function recalculateContracts(db: Db, operations: readonly Row[]): Promise<void> {
  const records = await recordsOfOperations(db, dairyContracts, operations);
  await queuePayment(
    db,
    dairyContracts,
    records.filter(({ status }) => status === STATUS.approved).map(({ together, year }) => ({ key: together, year })),
  );
}
