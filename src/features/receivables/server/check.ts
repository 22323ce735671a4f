// The invariants of receivables, for `fsa-pay check`.
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { addCents, formatCents, toCents } from "../../../core/values/money.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { signingCheck, type SigningRule } from "../../../server/admin/checks/signings.js";
import { agree, pagesOf, problemsOf } from "../../../server/admin/checks/tools.js";
import { findRows } from "../../../server/ledger/records.js";
import type { Check, Finding } from "../../../server/platform/feature.js";
import type { Db } from "../../../server/platform/store.js";
import { currentCollections, currentPrincipal, sumOfType } from "../rules/balance.js";
import {
  debtCause,
  debtOrigin,
  debtPrincipal,
  debtUnit,
  debtYear,
  demandedOn,
  establishedOn,
  overpaymentId,
} from "../rules/columns.js";
import { isReduction, isTyped, noticeHasRun } from "../rules/offsetting.js";
import { receivables } from "../rules/receivables.js";
import { deductionKey, IMPROPER } from "./offsets.js";
import { type Receivable, receivablesIn, findReceivables } from "./receivable.js";
import { withheldCredits } from "./remittances.js";

function* problemsIn(debt: Receivable): Generator<string> {
  const { row, events, record } = debt;
  const last = events.reduce<IsoDate>((latest, { date }) => (date > latest ? date : latest), row.get(establishedOn));
  const { status, refundDue } = debt.balance(last);
  if (status !== record.status) yield `It is ${record.status}, but its events make it ${status}.`;
  if (currentPrincipal(row, events) < 0) yield "More has been withdrawn than was established.";
  const isEnteredLate = events.some(({ date }, at) => events.slice(0, at).some((earlier) => earlier.date > date));
  const isCorrected = events.some(({ type, cents }) => type === "correction" || cents < 0);
  if (refundDue > addCents(pluck(withheldCredits(debt), "cents")) && !isEnteredLate && !isCorrected)
    yield "More has been collected than was owed.";
  const standing = currentCollections(events);
  if (new Set(pluck(standing, "receipt")).size < standing.length) yield "A collection is recorded twice.";
  const reversed = sumOfType(events, "collection") - sumOfType(standing, "collection");
  yield* agree("What is reversed", sumOfType(events, "reversal"), "the reversed collections come to", reversed);
  if (isReduction(row) && events.some(({ type }) => type === "write-off")) yield "A 10-315 amount is written off.";
}

function tally<K>(sums: Map<K, number>, key: K, cents: number): void {
  sums.set(key, (sums.get(key) ?? 0) + cents);
}

/** What deceased reviews have made debts of an account's payments, which its overpayments then leave out. */
async function improperOn(db: Db, id: number): Promise<number> {
  const account = await db.selectFrom("accounts").selectAll().where("id", "=", id).executeTakeFirst();
  if (!account) return 0;
  const own = `Payment to the deceased|${account.program}|${account.year}|${account.unit}|`;
  const rows = await findRows(db, receivables, "producer", [account.customer]);
  const improper = rows.filter((row) => row.key([debtCause, debtOrigin, debtYear, debtUnit]) === own);
  return addCents(improper.map((row) => toCents(row.get(debtPrincipal))));
}

export async function* checkReceivables(db: Db): AsyncGenerator<Finding> {
  const check = "receivables";
  const established = new Map<number, number>();
  /** By payment and receivable: what the events say was withheld, less what the payment says. */
  const withheld = new Map<string, number>();
  for await (const page of pagesOf(db, "records", "id")) {
    const own = page.filter(({ register, removed }) => register === receivables.id && !removed);
    for (const debt of await receivablesIn(db, own)) {
      const { record } = debt;
      const problems = problemsOf(() => {
        const { row, events } = debt;
        if (row.isFilled(overpaymentId))
          tally(established, Number(row.get(overpaymentId)), toCents(row.get(debtPrincipal)));
        for (const { type, cents, payment_id } of events)
          if (payment_id)
            tally(withheld, `${payment_id}|${deductionKey(record.id)}`, type === "refund" ? -cents : cents);
        return problemsIn(debt);
      });
      const subject = `Receivable ${record.id} (${record.key})`;
      for (const problem of problems) yield { check, subject, problem };
    }
  }
  /** By account: improper parts of overpayments that were restored, whose receivables stand. */
  const kept = new Map<number, number>();
  for await (const payments of pagesOf(db, "payments", "id")) {
    for (const { id, account_id, status, cents, paid_to } of payments) {
      const [owed, found] = [status === "receivable" ? -cents : 0, established.get(id) ?? 0];
      const improper =
        found < owed ? Math.min(owed - found, (kept.get(account_id) ?? 0) + (await improperOn(db, account_id))) : 0;
      const problems = problemsOf(() => {
        for (const part of JSON.parse(paid_to ?? "[]") as Disbursement[])
          if (part.debt?.startsWith("receivable ")) tally(withheld, `${id}|${part.debt}`, -part.cents);
          else if (part.debt === IMPROPER) tally(kept, account_id, part.cents);
        return agree("What went to receivables", owed, "its receivables come to", found + improper);
      });
      for (const problem of problems) yield { check, subject: `Payment ${id}`, problem };
    }
  }
  for (const [key, cents] of withheld) {
    const [payment, debt] = key.split("|");
    const problem = `What it withheld for ${debt} differs from that receivable's events.`;
    if (cents !== 0) yield { check, subject: `Payment ${payment}`, problem };
  }
}

const offsets: SigningRule = async (db, signed) => {
  const debts = await findReceivables(
    db,
    "producer",
    signed.map(({ payment }) => payment.customer),
  );
  const byId = new Map(signed.map((one) => [one.payment.id, one]));
  return debts.flatMap(({ record, row, events }) =>
    events.flatMap(({ type, payment_id, date, cents }) => {
      const one = byId.get(payment_id ?? 0);
      if (!one || type !== "offset" || !isTyped(row) || isReduction(row) || noticeHasRun(row, demandedOn, date))
        return [];
      const fault = `${formatCents(cents)} of it was offset against receivable ${record.id}, which was typed in and had had no notice (7 CFR 3.25).`;
      return [[one, `${fault} Check the debt, and tell the producer.`] as const];
    }),
  );
};

/** A payment that was signed in full while the same year's overpayment was pending, which is still owed. */
const transfers: SigningRule = async (db, signed, { accounts, steps }) => {
  const theirs = groupBy([...accounts.values()], ({ customer, year }) => `${customer} ${year}`);
  const overlooked = signed.flatMap((one) =>
    (theirs.get(`${one.account.customer} ${one.account.year}`) ?? []).flatMap(({ id }) => {
      const own = steps.get(id) ?? [];
      return own
        .filter((step) => step.type === "pending" && step.id < one.entry)
        .map((step) => ({ one, step, end: own.find((later) => later.payment === step.payment && later.id > step.id) }))
        .filter(({ end }) => !end || (end.type === "receivable" && end.id > one.entry));
    }),
  );
  const debts = await findReceivables(
    db,
    "producer",
    overlooked.map(({ one }) => one.account.customer),
  );
  const owed = debts.filter(
    (debt) => debt.balance(debt.events.at(-1)?.date ?? dayOf(debt.record.changed_at)).total > 0,
  );
  return overlooked
    .filter(({ step, end }) => !end || owed.some(({ row }) => row.peek(overpaymentId) === String(step.payment)))
    .map(({ one, step, end }) => [
      one,
      `It was signed in full while the producer's overpayment ${step.payment} was pending. ${end ? "Collect that receivable." : "Send that to receivables from the worklist, and collect it."}`,
    ]);
};

export const checkOldOffsets: Check = signingCheck({ offsets, transfers });
