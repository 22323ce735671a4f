// The invariants of receivables, for `fsa-pay check`.
import type { IsoDate } from "../../core/dates.js";
import { addCents, toCents } from "../../core/money.js";
import { standingCollections, standingPrincipal, sumOfType } from "../../payments/debts/balance.js";
import {
  debtCause,
  debtOrigin,
  debtPrincipal,
  debtUnit,
  debtYear,
  establishedOn,
  overpaymentId,
} from "../../payments/debts/columns.js";
import { isReduction } from "../../payments/debts/offsetting.js";
import { receivables } from "../../payments/debts/receivables.js";
import type { Disbursement } from "../../payments/disbursement.js";
import { agree, pagesOf, problemsOf, type Finding } from "../operations/checks/tools.js";
import { findRows } from "../registers/records.js";
import type { Db } from "../store/store.js";
import { debtsIn, type Debt } from "./debts.js";
import { deductionKey, IMPROPER } from "./offsets.js";

function* problemsIn(debt: Debt): Generator<string> {
  const { row, events, record } = debt;
  const last = events.reduce<IsoDate>((latest, { date }) => (date > latest ? date : latest), row.get(establishedOn));
  const { status, refundDue } = debt.balance(last);
  if (status !== record.status) yield `It is ${record.status}, but its events make it ${status}.`;
  if (standingPrincipal(row, events) < 0) yield "More has been withdrawn than was established.";
  if (refundDue > 0 && sumOfType(events, "correction") === 0) yield "More has been collected than was owed.";
  const standing = standingCollections(events);
  if (new Set(standing.map(({ receipt }) => receipt)).size < standing.length) yield "A collection is recorded twice.";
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
    for (const debt of await debtsIn(db, own)) {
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
