// What a change to an operation does to its contracts: recalculation, or "review required" (2-DMC 32 to 34).
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { rowOf, saveRevisions } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { queuePayment } from "../../agreements/server/obligations.js";
import { dairyContracts, reviewRequired } from "../rules/contracts.js";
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
