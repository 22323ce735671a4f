// An overpayment's remarks are its payment's reason, which can name determinations that another county keeps.
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { shownTo } from "../../../server/ledger/privacy.js";
import type { OwnedPayment } from "../../../server/platform/schema.js";
import { SYSTEM } from "../../../server/platform/services.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { ownedPayments } from "../../../server/sign/disbursement-details.js";
import { debtRemarks, overpaymentId } from "../rules/columns.js";
import { remarksOf } from "./establish.js";

type Overpayment = Pick<OwnedPayment, "id" | "county" | "customer" | "lines" | "reason">;

/** By payment: its reason as its own county may read it. That county reads the debt's list, history and exports. */
export async function readableReasons(db: Db, payments: readonly Overpayment[]): Promise<Map<number, string>> {
  const reasons = new Map<number, string>();
  for (const [county, own] of groupBy(payments, (payment) => payment.county))
    for (const { id, reason } of await shownTo(db, { ...SYSTEM, roles: [], places: [county] }, own))
      reasons.set(id, reason);
  return reasons;
}

/** The first release stored the whole reason. Remarks that someone has typed since are left alone. */
export async function concealRemarks(db: Db, rows: readonly Row[]): Promise<void> {
  const own = groupBy(
    rows.filter((row) => row.isFilled(overpaymentId) && row.isFilled(debtRemarks)),
    (row) => Number(row.get(overpaymentId)),
  );
  const payments = await overChunks(own.keys(), (ids) => ownedPayments(db).where("payments.id", "in", ids).execute());
  const readable = await readableReasons(db, payments);
  for (const { id, reason } of payments)
    for (const row of own.get(id) ?? [])
      if (row.get(debtRemarks) === remarksOf(reason)) row.set(debtRemarks, remarksOf(readable.get(id)));
}
