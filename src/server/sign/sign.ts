import { placeName } from "../../core/tables/places.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import type { User } from "../../core/values/users.js";
import { producers } from "../../payments/registers/producers.js";
import { lockAccounts } from "../ledger/accounts.js";
import { notify } from "../ledger/notify.js";
import { Postings } from "../ledger/postings.js";
import type { AccountRow, OwnedPayment } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { overChunks, type Tx } from "../platform/store.js";
import { offsetsFor, pendingOverpayments } from "../run/offsets.js";
import { restingStatus } from "../run/run.js";
import { ownedPayments, type DisbursementDetails, disbursementDetailsOf } from "./disbursement-details.js";
import { type Chosen, type Objections, signingObjections } from "./objections.js";

// Step 4 of a payment: a second person signs it, and it enters the payment file.

function close(
  postings: Postings,
  { account, payment }: Chosen,
  status: "signed" | "receivable",
  detail?: object,
): void {
  postings.move(account, payment, status, detail);
  postings.update(account, { standing: restingStatus(account) });
}

export async function send(tx: Tx, chosen: readonly Chosen[], now: Stamp, detail?: object): Promise<Objections> {
  const postings = new Postings(now);
  for (const one of chosen) close(postings, one, "receivable", detail);
  await postings.save(tx.db);
  return new Map();
}

/** Reads payments afresh, with their accounts locked. */
export async function lockPayments(
  tx: Tx,
  payments: readonly Pick<OwnedPayment, "id" | "account_id">[],
): Promise<Chosen[]> {
  const locked = await lockAccounts(tx, pluck(payments, "account_id"));
  const accounts = new Map(locked.map((account) => [account.id, account]));
  const fresh = await overChunks(pluck(payments, "id"), (ids) =>
    ownedPayments(tx.db).where("payments.id", "in", ids).execute(),
  );
  return fresh.map((payment) => ({ payment, account: accounts.get(payment.account_id) as AccountRow }));
}

/** Sends the producers' pending overpayments to receivables, for these payments to make good. Another county is told. */
async function transferOverpayments(tx: Tx, payments: readonly OwnedPayment[], now: Stamp): Promise<OwnedPayment[]> {
  const byProducer = groupBy(payments, ({ customer }) => customer);
  const found = await lockPayments(tx, await pendingOverpayments(tx.db, [...byProducer.keys()]));
  const pending = found.filter(({ payment }) => payment.status === "pending");
  await send(tx, pending, now, { reason: "Set against the producer's new payment" });
  const register = tx.db.features.find(({ offsets }) => offsets)?.offsets?.register ?? producers;
  const notices = pending.flatMap(({ payment: { id, county, customer } }) => {
    const other = byProducer.get(customer)?.[0].county ?? county;
    const text = `Overpayment ${id} of customer ${customer} was set against a payment that ${placeName(other)} signed.`;
    return other === county ? [] : { place: county, register, text };
  });
  await notify(tx, notices, now);
  return pluck(pending, "payment");
}

export async function sign(tx: Tx, chosen: readonly Chosen[], user: User, now: Stamp): Promise<Objections> {
  const objections = await signingObjections(tx.db, chosen, user);
  const ready = chosen.filter(({ payment }) => !objections.has(payment.id));
  const payments = pluck(ready, "payment");
  const transfers = await transferOverpayments(tx, payments, now);
  const offsets = await offsetsFor(tx.db, payments, { tx, sent: transfers });
  const details = await disbursementDetailsOf(tx.db, payments, now.at, offsets);
  const postings = new Postings(now);
  for (const one of ready) {
    const { paidTo, interest } = details.get(one.payment) as DisbursementDetails;
    Object.assign(one.payment, { paid_to: JSON.stringify(paidTo), interest: interest ?? null });
    close(postings, one, "signed", { paidTo, interest: interest || undefined });
  }
  await postings.save(tx.db);
  await offsets.save?.(tx.db, now);
  return objections;
}
