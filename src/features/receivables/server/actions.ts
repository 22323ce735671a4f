// What each action on a receivable adds to its events. Each throws the reason that it cannot be done.
import type { Column } from "../../../core/tables/columns.js";
import type { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { addCents, toCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import { futureDates } from "../../../payments/dates.js";
import { balanceOf, centsShown, currentCollections, currentPrincipal, PART_3, PART_3_FROM } from "../rules/balance.js";
import { isTransitional } from "../rules/causes.js";
import * as column from "../rules/columns.js";
import { valueOfFundsOn } from "../rules/figures.js";
import { isReduction, withdrawApproval } from "../rules/offsetting.js";
import { interestRuleOf, type ReceivableAction } from "../rules/receivables.js";
import type { Receivable } from "./receivable.js";

export interface Circumstances {
  readonly today: IsoDate;
  readonly figures: Figures;
  /** All of the producer's receivables, this one included. */
  readonly all: readonly Receivable[];
}

const SMALL_BALANCE_CENTS = 1000;

/** Events stay in order of date, so that none changes what an earlier one paid. */
function dateIn({ row, events }: Receivable, input: Column<IsoDate>, today: IsoDate): IsoDate {
  const date = row.get(input);
  const collected = currentCollections(events);
  const moving = events.filter((one) => collected.includes(one) || !["collection", "reversal"].includes(one.type));
  const earliest = moving.at(-1)?.date ?? row.get(column.establishedOn);
  const [future] = futureDates(row, [input], today, "Enter today or an earlier day.");
  if (future) throw future;
  if (date < earliest)
    throw row.error(input, "It is before the receivable's last entry.", `Use ${formatDate(earliest)} or later.`);
  return date;
}

function refuseReduction(row: Row, what: string): void {
  if (isReduction(row))
    throw new InputError(
      `A 10-315 amount is a payment reduction, and ${what} (Notice PF-197 2 B and 2 D).`,
      "It is offset from the farm's 2002 direct payment.",
    );
}

function writeOff(debt: Receivable, today: IsoDate, note: string): void {
  debt.add({ type: "write-off", date: today, cents: debt.balance(today).total, note });
}

export const ENTER: Readonly<Record<ReceivableAction, (debt: Receivable, circumstances: Circumstances) => void>> = {
  demand(debt, { today, figures }) {
    const { row } = debt;
    refuseReduction(row, "gets no letter");
    const date = dateIn(debt, column.demandedOn, today);
    if (interestRuleOf(row))
      for (const needed of [column.programRate, column.disbursedOn]) if (!row.isFilled(needed)) throw row.blank(needed);
    // Kept with the debt, so that a figure loaded later never changes what was demanded.
    row.set(column.lateRate, row.peek(column.lateRate) ?? valueOfFundsOn(date, figures));
    debt.add({ type: "demand", date, note: date >= PART_3_FROM ? PART_3 : "" });
  },

  collect(debt, { today }) {
    const { row } = debt;
    const [cents, receipt] = [toCents(row.get(column.entryAmount)), row.get(column.receiptNumber).toUpperCase()];
    if (currentCollections(debt.events).some((one) => one.receipt === receipt))
      throw row.error(column.receiptNumber, `${receipt} is already recorded.`, "Reverse it first if it was wrong.");
    const date = dateIn(debt, column.entryDate, today);
    // A reversal made since then counts, so that a wrong entry can be entered again under its true date.
    const known = debt.events.map((one) => (one.date > date ? { ...one, date } : one));
    const owed = balanceOf(row, known, date).total;
    if (cents > owed)
      throw row.error(
        column.entryAmount,
        `Only ${centsShown(owed)} was owed on ${formatDate(date)}.`,
        "Record that much, and return the rest.",
      );
    debt.add({ type: "collection", date, cents, receipt });
  },

  reverse(debt, { today }) {
    const { row } = debt;
    const receipt = row.get(column.receiptNumber).toUpperCase();
    const collection = currentCollections(debt.events).find((one) => one.receipt === receipt);
    if (!collection)
      throw row.error(column.receiptNumber, `No collection ${receipt} stands.`, "The Balance document lists them.");
    debt.add({ type: "reversal", date: today, cents: collection.cents, receipt, note: row.get(column.entryReason) });
  },

  cost(debt, { today }) {
    const [cents, note] = [toCents(debt.row.get(column.entryAmount)), debt.row.get(column.entryReason)];
    debt.add({ type: "cost", date: dateIn(debt, column.entryDate, today), cents, note });
    withdrawApproval(debt.row);
  },

  "small-balance"(debt, { today, all }) {
    refuseReduction(debt.row, "is never written off");
    if (debt.row.get(column.debtCause) !== "PFC debt")
      throw new InputError("Only a 10-428 debt is written off as a small balance.", "Collect it, or ask the State.");
    const farm = ({ record, row }: Receivable): string => `${record.place}|${row.peek(column.debtUnit)}`;
    const onFarm = all.filter((one) => farm(one) === farm(debt) && isTransitional(one.row.get(column.debtCause)));
    const total = addCents(onFarm.map(({ row, events }) => currentPrincipal(row, events)));
    if (total >= SMALL_BALANCE_CENTS)
      throw new InputError(
        `The farm and producer's total is ${centsShown(total)}, which is not under $10 (Notice PF-197 2 F).`,
        "Collect it, or leave it to be offset.",
      );
    writeOff(debt, today, "under $10, Notice PF-197 2 F");
  },

  "write-off"(debt, { today }) {
    refuseReduction(debt.row, "is never written off");
    if (debt.row.get(column.debtCause) === "PFC debt")
      throw new InputError("A 10-428 debt is written off only under $10.", "Use Write off under $10.");
    writeOff(debt, today, debt.row.get(column.entryReason));
  },

  withdraw(debt, { today }) {
    const { row, events } = debt;
    if (
      row.isFilled(column.overpaymentId) ||
      (row.isFilled(column.debtSource) && isTransitional(row.get(column.debtCause)))
    )
      throw new InputError("It follows from a calculation.", "Correct the amount or record that caused it.");
    const note = row.get(column.entryReason);
    debt.add({ type: "correction", date: today, cents: currentPrincipal(row, events), note });
  },

  refund(debt, { today }) {
    const { row } = debt;
    const [cents, { refundDue }] = [toCents(row.get(column.entryAmount)), debt.balance(today)];
    if (cents > refundDue)
      throw row.error(column.entryAmount, `The refund due is ${centsShown(refundDue)}.`, "Record no more than that.");
    debt.add({ type: "refund", date: today, cents, receipt: row.get(column.receiptNumber).toUpperCase() });
  },
};
