import { placeName } from "../../core/tables/places.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { addCents, asCents } from "../../core/values/money.js";
import type { Deduction } from "../../payments/disbursement.js";
import { accountName } from "../ledger/accounts.js";
import type { Offsets, Transfers } from "../platform/feature.js";
import type { OwnedPayment } from "../platform/schema.js";
import { type Db, overChunks, type Tx } from "../platform/store.js";

// What is deducted from a payment for debts. The server itself knows only of pending overpayments.

/** A pending overpayment, which the producer's next payment makes good before anyone is paid. */
type Transfer = Pick<
  OwnedPayment,
  "id" | "account_id" | "status" | "cents" | "program" | "year" | "county" | "unit" | "customer"
>;

export function pendingOverpayments(db: Db, customers: readonly string[]): Promise<Transfer[]> {
  const pending = db
    .selectFrom("accounts")
    .innerJoin("payments", "payments.account_id", "accounts.id")
    .select(["payments.id", "account_id", "status", "cents", "program", "year", "accounts.county", "unit", "customer"])
    .where("status", "=", "pending")
    .orderBy("payments.id");
  return overChunks(customers, (some) => pending.where("customer", "in", some).execute());
}

export function overpaymentKey(id: number | string): string {
  return `overpayment ${id}`;
}

function transferName(from: Transfer, to: OwnedPayment): string {
  const where = from.county === to.county ? `on ${from.year} ${accountName(from)}` : `in ${placeName(from.county)}`;
  return `Transfer from overpayment ${from.id} ${where}`;
}

function transfersOf(overpayments: readonly Transfer[]): Transfers {
  const [byProducer, taken] = [groupBy(overpayments, ({ customer }) => customer), new Map<Transfer, number>()];
  const of: Transfers["of"] = (payment) =>
    (byProducer.get(payment.customer) ?? []).map((one) => {
      const to = transferName(one, payment);
      const take = (left: number): Deduction => {
        const earlier = taken.get(one) ?? 0;
        const open = asCents(Math.max(0, Math.min(left, -one.cents - earlier)));
        taken.set(one, earlier + open);
        return { debt: overpaymentKey(one.id), to, open };
      };
      return { id: one.id, to, isPending: one.status === "pending", take };
    });
  return {
    of,
    against: (payment) => of(payment).map(({ id }) => overpaymentKey(id)),
    take(payment, own) {
      const parts: Deduction[] = [];
      for (const { take } of of(payment)) parts.push(take(payment.cents - addCents(pluck(parts, "open"))));
      return [...parts, ...own];
    },
  };
}

/** Without `signing`, it shows what signing would take. `sent` are the overpayments that the signing has just closed. */
export async function offsetsFor(
  db: Db,
  payments: readonly OwnedPayment[],
  signing?: { tx: Tx; sent: readonly Transfer[] },
): Promise<Offsets> {
  const customers = pluck(payments, "customer");
  const transfers = transfersOf(signing?.sent ?? (await pendingOverpayments(db, customers)));
  return db.features.find(({ offsets }) => offsets)?.offsets?.open(db, customers, transfers, signing?.tx) ?? transfers;
}
