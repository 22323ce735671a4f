import { groupBy } from "../../../core/values/collections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { addCents, formatCents, toCents } from "../../../core/values/money.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import type { StatementLine } from "../../../server/registers/producer-statement.js";
import { ownedPayments } from "../../../server/sign/disbursement-details.js";
import { currentCollections, currentPrincipal, sumOfType } from "../rules/balance.js";
import { debtCause, debtPrincipal, debtReference, establishedOn, overpaymentId } from "../rules/columns.js";
import { IMPROPER } from "./offsets.js";
import { findReceivables, Receivable } from "./receivable.js";

function lineOf(debt: Receivable, today: IsoDate): StatementLine {
  const { row, record, events } = debt;
  const last = events.reduce((latest, { date }) => (date > latest ? date : latest), today);
  const { total, refundDue, status } = debt.balance([last, row.get(establishedOn)].sort()[1] as IsoDate);
  const collected = sumOfType(currentCollections(events), "collection");
  const byPayments = events.filter(({ payment_id }) => payment_id !== null);
  const refunded = sumOfType(events, "refund") - sumOfType(byPayments, "refund");
  const [owed, offset] = [total - refundDue, sumOfType(events, "offset")];
  // What payments withheld for it: offsets, and a restored overpayment less what was handed back.
  const withheld = offset + sumOfType(byPayments, "correction") - sumOfType(byPayments, "refund");
  const overpaid = row.isFilled(overpaymentId) ? toCents(row.get(debtPrincipal)) : 0;
  return {
    ...{ customer: record.producer, place: record.place, subject: `Receivable ${row.get(debtReference)}` },
    note: `${status}. ${row.get(debtCause)}, ${formatCents(currentPrincipal(row, events))}${offset > 0 ? `, of which ${formatCents(offset)} was offset` : ""}.`,
    ...{ Collected: collected, Refunded: refunded, Owed: owed },
    unsettled: owed + collected - refunded + withheld - overpaid,
  };
}

/** What a deceased review found improper is owed under its own receivable, and so is left out of an overpayment or withheld from its restoring. */
async function improperParts(db: Db, debts: readonly Receivable[]): Promise<StatementLine[]> {
  const byProducer = groupBy(debts, ({ record }) => record.producer);
  const payments = await overChunks(byProducer.keys(), (some) =>
    ownedPayments(db).where("customer", "in", some).where("status", "in", ["signed", "receivable"]).execute(),
  );
  return payments.flatMap(({ id, customer, county: place, status, cents, paid_to }) => {
    const own = byProducer.get(customer) ?? [];
    const established = addCents(
      own.flatMap(({ row }) => (row.peek(overpaymentId) === String(id) ? toCents(row.get(debtPrincipal)) : [])),
    );
    const withheld = addCents(
      (JSON.parse(paid_to ?? "[]") as Disbursement[]).flatMap((part) => (part.debt === IMPROPER ? part.cents : [])),
    );
    const unsettled = status === "signed" ? withheld : cents + established;
    return unsettled === 0
      ? []
      : {
          customer,
          place,
          subject: `Payment ${id}`,
          note: `${formatCents(Math.abs(unsettled))} of it was found improper after a death, and is owed once.`,
          unsettled,
        };
  });
}

export async function receivableLines(db: Db, customers: readonly string[], today: IsoDate): Promise<StatementLine[]> {
  const debts = await findReceivables(db, "producer", customers);
  return [...debts.map((debt) => lineOf(debt, today)), ...(await improperParts(db, debts))];
}
