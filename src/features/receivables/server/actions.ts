// What each action on a receivable adds to its events. Each throws the reason that it cannot be done.
import type { Column } from "../../../core/tables/columns.js";
import { correctionReason } from "../../../core/tables/corrections.js";
import type { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent } from "../../../core/values/decimal.js";
import { addCents, asCents, toCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import { plainNumber } from "../../../core/values/text.js";
import { futureDates } from "../../../payments/dates.js";
import {
  balanceOf,
  centsShown,
  currentCollections,
  currentPrincipal,
  PART_3,
  PART_3_FROM,
  standingEvents,
} from "../rules/balance.js";
import { isTransitional } from "../rules/causes.js";
import * as column from "../rules/columns.js";
import { valueOfFundsOn } from "../rules/figures.js";
import { isReduction, withdrawApproval } from "../rules/offsetting.js";
import { interestRuleOf, type ReceivableAction } from "../rules/receivables.js";
import type { Receivable } from "./receivable.js";

export interface Circumstances {
  readonly today: IsoDate;
  readonly figures: Figures;
  readonly userId: string;
  /** All of the producer's receivables, this one included. */
  readonly all: readonly Receivable[];
}

/** Marks the corrections that a user made, which a user may reverse. */
const WITHDRAWAL = "Withdrawal";
const SMALL_BALANCE_CENTS = 1000;
/** A rate outside these is more often a slip of the point than true. */
const [LOWEST_RATE, HIGHEST_RATE] = ["0.0005", "0.1"];

/** Events stay in order of date, so that none changes what an earlier one paid. */
function dateIn({ row, events }: Receivable, input: Column<IsoDate>, today: IsoDate): IsoDate {
  const date = row.get(input);
  const collected = currentCollections(events);
  const moving = standingEvents(events).filter(
    (one) =>
      collected.includes(one) ||
      (one.type === "demand" ? true : one.cents > 0 && !["collection", "reversal"].includes(one.type)),
  );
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
      "It is offset from the farm's 2002 direct payment, and any rest from the producer's later payments.",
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
    for (const one of row.isFilled(column.entryReason) ? [] : [column.programRate, column.lateRate]) {
      const rate = row.peek(one);
      if (rate && !rate.isZero() && (rate.gt(HIGHEST_RATE) || rate.lt(LOWEST_RATE)))
        throw row.error(
          one,
          `${formatPercent(rate)} a year is an unlikely rate.`,
          "Type 0.25 for a quarter of one percent. If the rate is right, give a reason.",
        );
    }
    // Kept with the debt, so that a figure loaded later never changes what was demanded.
    row.set(column.lateRate, row.peek(column.lateRate) ?? valueOfFundsOn(date, figures));
    debt.add({ type: "demand", date, note: date >= PART_3_FROM ? PART_3 : "" });
  },

  collect(debt, { today }) {
    const { row } = debt;
    const [cents, receipt] = [toCents(row.get(column.entryAmount)), row.get(column.receiptNumber).toUpperCase()];
    if (currentCollections(debt.events).some((one) => plainNumber(one.receipt) === plainNumber(receipt)))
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
    const [typed, standing] = [row.get(column.receiptNumber).toUpperCase(), currentCollections(debt.events)];
    const collection =
      standing.find((one) => one.receipt === typed) ??
      standing.find((one) => plainNumber(one.receipt) === plainNumber(typed));
    const receipt = collection?.receipt ?? typed;
    if (!collection)
      throw row.error(column.receiptNumber, `No collection ${receipt} stands.`, "The Balance document lists them.");
    debt.add({ type: "reversal", date: today, cents: collection.cents, receipt, note: row.get(column.entryReason) });
  },

  "reverse-entry"(debt, { today, userId }) {
    const { row } = debt;
    const [kind, cents] = [row.get(column.entryKind), toCents(row.get(column.entryAmount))];
    const type = column.REVERSIBLE[kind as keyof typeof column.REVERSIBLE];
    const entry = standingEvents(debt.events).findLast((one) => one.type === type && one.cents === cents);
    if (!entry || entry.payment_id !== null || (type === "correction" && entry.receipt !== WITHDRAWAL))
      throw row.error(
        column.entryAmount,
        `No ${kind.toLowerCase()} of ${centsShown(cents)} was entered by hand.`,
        "The Balance document lists the entries.",
      );
    if (entry.by_id === userId)
      throw new InputError("You made that entry yourself.", "Ask a second person to reverse it.");
    debt.add({ type, date: today, cents: asCents(-cents), note: row.get(column.entryReason) });
    withdrawApproval(row);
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
    debt.add({ type: "correction", date: today, cents: currentPrincipal(row, events), note, receipt: WITHDRAWAL });
  },

  refund(debt, { today }) {
    const { row } = debt;
    const [cents, { refundDue }] = [toCents(row.get(column.entryAmount)), debt.balance(today)];
    if (cents > refundDue)
      throw row.error(column.entryAmount, `The refund due is ${centsShown(refundDue)}.`, "Record no more than that.");
    debt.add({ type: "refund", date: today, cents, receipt: row.get(column.receiptNumber).toUpperCase() });
  },
};

/** The row has its corrected entries. The balance follows from them, and a letter that has gone out is replaced. */
export function enterCorrection(debt: Receivable, today: IsoDate): void {
  const { row } = debt;
  const [future] = futureDates(row, [column.demandedOn, column.establishedOn], today, "Enter today or an earlier day.");
  if (future) throw future;
  const first = standingEvents(debt.events).find(({ type }) => type !== "demand" && type !== "correction");
  if (first && first.date < row.get(column.establishedOn))
    throw row.error(
      column.establishedOn,
      `The receivable has an entry of ${formatDate(first.date)}.`,
      "Enter that day or an earlier one.",
    );
  if (currentPrincipal(row, debt.events) < 0)
    throw row.error(column.debtPrincipal, "More than that has been withdrawn.", "Reverse the withdrawal first.");
  const letter = debt.events.findLast(({ type }) => type === "demand");
  const date = row.peek(column.demandedOn);
  if (letter && date)
    debt.add({ type: "demand", date, note: date === letter.date ? letter.note : date >= PART_3_FROM ? PART_3 : "" });
  debt.add({ type: "correction", date: today, note: row.text(correctionReason) });
}
