// What was certified is what is signed. The amount is the payment's own; this keeps the rest of what the certifier approved.
import { groupBy, pluck } from "../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import { payeeProgram, payees } from "../../payments/registers/payees.js";
import { Postings } from "../ledger/postings.js";
import { findRecords, rowOf } from "../ledger/records.js";
import { hashOf } from "../platform/hash.js";
import type { AccountRow, OwnedPayment, PaymentRow, RecordRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, overChunks } from "../platform/store.js";
import { offsetsFor, overpaymentKey } from "./offsets.js";
import { PremiumDeductions } from "./premium-deductions.js";

export interface Terms {
  /** The producer's name on file, then each assignment, joint payee and claimant with their amounts and shares. */
  readonly payees: readonly string[];
  /** What could be deducted. How much each takes depends on the day and on the order of signing, so that is not kept. */
  readonly debts: readonly string[];
}

export function payeeRecordsOf(
  payment: Pick<OwnedPayment, "year" | "program">,
  records: readonly RecordRow[],
): RecordRow[] {
  return records.filter(
    (record) =>
      record.year === payment.year && (rowOf(payees, record).peek(payeeProgram) ?? payment.program) === payment.program,
  );
}

/** The terms that unsigned payments would be signed on today. */
export async function termsOf(db: Db, payments: readonly OwnedPayment[], today: IsoDate): Promise<Map<number, Terms>> {
  const customers = pluck(payments, "customer");
  const onFile = (await findRecords(db, payees, "producer", customers)).sort((a, b) => a.id - b.id);
  const byProducer = groupBy(onFile, ({ producer }) => producer);
  const [offsets, premiums] = [await offsetsFor(db, payments), await PremiumDeductions.of(db, payments)];
  return new Map(
    payments.map((payment) => {
      const others = payeeRecordsOf(payment, byProducer.get(payment.customer) ?? []);
      return [
        payment.id,
        {
          payees: [payment.name, ...others.map((record) => rowOf(payees, record).key(payees.columns))],
          debts: [...offsets.against(payment, today), ...premiums.deductions(payment).map(({ debt }) => debt)],
        },
      ];
    }),
  );
}

export function versionOf(terms: Terms): string {
  return hashOf(JSON.stringify(terms));
}

/** A certified payment that the run has left standing, and the name that it showed until then. */
export interface Certified {
  readonly account: AccountRow;
  readonly payment: PaymentRow;
  readonly nameShown: string;
}

/** The first release kept no terms, so its payments are judged by whether a payee's record changed after certifying. */
export async function payeesChangedSinceCertified(
  db: Db,
  payments: readonly Pick<OwnedPayment, "id" | "account_id" | "customer" | "year" | "program" | "closed_at">[],
): Promise<Set<number>> {
  const records = await findRecords(db, payees, "producer", pluck(payments, "customer"), { removedToo: true });
  const byProducer = groupBy(records, ({ producer }) => producer);
  const changed = new Set<number>();
  for (const payment of payments) {
    const ids = payeeRecordsOf(payment, byProducer.get(payment.customer) ?? []).map(({ id }) => id);
    if (ids.length === 0) continue;
    const steps = await db
      .selectFrom("entries")
      .select(["at", "detail"])
      .where("account_id", "=", payment.account_id)
      .where("type", "=", "to-sign")
      .execute();
    const certifiedAt =
      steps.find(({ detail }) => (JSON.parse(detail) as { payment: number }).payment === payment.id)?.at ?? "";
    const versions = await db.selectFrom("record_versions").select("at").where("record_id", "in", ids).execute();
    // Where the times are equal, an unsigned payment is sent back to be safe, and a signed one is not accused.
    const isLater = (at: string): boolean =>
      payment.closed_at ? at > certifiedAt && at < payment.closed_at : at >= certifiedAt;
    if (versions.some(({ at }) => isLater(at))) changed.add(payment.id);
  }
  return changed;
}

async function cancelledAmong(db: Db, debts: readonly string[]): Promise<Set<string>> {
  const ids = debts.flatMap((debt) => Number(/^overpayment (\d+)$/.exec(debt)?.[1]) || []);
  const cancelled = db.selectFrom("payments").select("id").where("status", "=", "cancelled");
  return new Set(
    (await overChunks(ids, (some) => cancelled.where("id", "in", some).execute())).map(({ id }) => overpaymentKey(id)),
  );
}

/** Cancels each payment whose terms are no longer those certified, and issues it again to be certified. */
export async function sendBackChanged(db: Db, certified: readonly Certified[], now: Stamp): Promise<void> {
  if (certified.length === 0) return;
  const owned = certified.map(({ account, payment }) => ({ ...account, ...payment }));
  const today = await termsOf(db, owned, dayOf(now.at));
  const then = new Map(
    owned.flatMap(({ id, certified_terms: kept }) => (kept ? [[id, JSON.parse(kept) as Terms] as const] : [])),
  );
  const cancelled = await cancelledAmong(
    db,
    [...then.values()].flatMap(({ debts }) => debts),
  );
  const changedOld = await payeesChangedSinceCertified(
    db,
    owned.filter(({ id }) => !then.has(id)),
  );

  const changeIn = ({ account, payment: { id }, nameShown }: Certified): string | undefined => {
    const [before, after] = [then.get(id), today.get(id) as Terms];
    if ((before?.payees[0] ?? nameShown) !== account.name)
      return "the producer's name on file is not the one that was certified";
    if (before ? before.payees.join() !== after.payees.join() : changedOld.has(id))
      return "an assignment, joint payee or claimant changed after it was certified";
    if (before?.debts.some((debt) => cancelled.has(debt))) return "an overpayment that it was to make good has changed";
    if (before && after.debts.some((debt) => !before.debts.includes(debt)))
      return "a debt that the certifier did not see would be taken from it";
    return undefined;
  };

  const postings = new Postings(now);
  for (const one of certified) {
    const change = changeIn(one);
    if (!change) continue;
    const { account, payment } = one;
    const { cents, lines, reason, due, transferred } = payment;
    const note = `Payment ${payment.id} was sent back: ${change}.`;
    postings.move(account, payment, "cancelled", { reason: `Sent back, since ${change}` });
    postings.open(account, { status: "to-certify", cents, lines, reason, due, note, transferred });
    postings.update(account, { standing: "to-certify" });
  }
  await postings.save(db);
}
