// What each action on a receivable adds to its events. Each throws the reason that it cannot be done.
import type { Column } from "../../../core/tables/columns.js";
import { correctionReason } from "../../../core/tables/corrections.js";
import type { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import { formatDate, type IsoDate } from "../../../core/values/dates.js";
import { formatPercent } from "../../../core/values/decimal.js";
import { addCents, asCents, formatCents, toCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import { listOf, plainNumber } from "../../../core/values/text.js";
import { earlyDate, futureDates } from "../../../payments/dates.js";
import {
  balanceOf,
  byDate,
  currentCollections,
  currentPrincipal,
  PART_3,
  PART_3_FROM,
  standingEvents,
  statedCents,
} from "../rules/balance.js";
import { isTransitional } from "../rules/causes.js";
import * as column from "../rules/columns.js";
import { valueOfFundsOn } from "../rules/figures.js";
import {
  getsNoLetter,
  hasHadNotice,
  isReduction,
  isTyped,
  mayOffsetIn,
  withdrawApproval,
} from "../rules/offsetting.js";
import { interestRuleOf, RECEIVABLE_ACTIONS, type ReceivableAction } from "../rules/receivables.js";
import { offsetCents } from "./offsets.js";
import type { Receivable } from "./receivable.js";
import { isTransfer, partOfNote, transferReceipt } from "./remittances.js";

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

/** An entry may be made late. The balance is then worked out again with the entry in its place by date. */
function dateIn({ row }: Receivable, input: Column<IsoDate>, today: IsoDate): IsoDate {
  const [fault] = [
    ...futureDates(row, [input], today, "Enter today or an earlier day."),
    ...earlyDate(row, input, "day the debt was established", row.get(column.establishedOn)),
  ];
  if (fault) throw fault;
  return row.get(input);
}

function reductionError(what: string): InputError {
  return new InputError(
    `A 10-315 amount is a payment reduction, and ${what} (Notice PF-197 2 B and 2 D).`,
    "It is offset from the farm's 2002 direct payment, and any rest from the producer's other payments.",
  );
}

/** Replaces the letter that has gone out, if there is one, with one that gives the debt as it now stands. */
export function replaceLetter(debt: Receivable): void {
  const [letter, date] = [debt.events.findLast(({ type }) => type === "demand"), debt.row.peek(column.demandedOn)];
  if (letter && date)
    debt.add({ type: "demand", date, note: date === letter.date ? letter.note : date >= PART_3_FROM ? PART_3 : "" });
}

/** The producer's other debts in the county that may be collected without their consent, oldest first. */
function debtsBeside({ record }: Receivable, { all, today }: Circumstances): Receivable[] {
  return all.filter(
    (one) =>
      one.record.id !== record.id &&
      one.record.place === record.place &&
      mayOffsetIn(one.row, record.place) &&
      hasHadNotice(one.row, today) &&
      offsetCents(one, record.place, today) > 0,
  );
}

function refuseTransfer(receipt: string): void {
  if (isTransfer(receipt))
    throw new InputError(
      "That entry moved a refund from one of the producer's debts to another, so it cannot be reversed alone.",
      "Correct whichever debt is wrong. Anything that it was paid too much then becomes a refund due.",
    );
}

function writeOff(debt: Receivable, today: IsoDate, note: string): void {
  debt.add({ type: "write-off", date: today, cents: debt.balance(today).total, note });
}

export const ENTER: Readonly<Record<ReceivableAction, (debt: Receivable, circumstances: Circumstances) => void>> = {
  demand(debt, { today, figures }) {
    const { row } = debt;
    if (getsNoLetter(row)) throw reductionError("gets no letter");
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
    // One person typed the letter's date, so it sets the interest but cannot shorten the notice.
    if (isTyped(row)) row.set(column.noticeFrom, today);
    debt.add({ type: "demand", date, note: date >= PART_3_FROM ? PART_3 : "" });
  },

  collect(debt, { today }) {
    const { row } = debt;
    const [cents, receipt] = [toCents(row.get(column.entryAmount)), row.get(column.receiptNumber).toUpperCase()];
    if (isTransfer(receipt))
      throw row.error(
        column.receiptNumber,
        `${receipt} is how the ledger numbers its own transfers between debts.`,
        "Enter the number on the check or receipt.",
      );
    if (currentCollections(debt.events).some((one) => plainNumber(one.receipt) === plainNumber(receipt)))
      throw row.error(
        column.receiptNumber,
        `${receipt} is already recorded on this debt.`,
        "If that entry is wrong, choose Reverse collection first.",
      );
    const date = dateIn(debt, column.entryDate, today);
    const whole = row.peek(column.wholeRemittance);
    if (whole?.lt(row.get(column.entryAmount)))
      throw row.error(
        column.wholeRemittance,
        "It is less than the amount.",
        "Enter the whole check, or leave it blank.",
      );
    // A reversal made since then counts, so that a wrong entry can be entered again under its true date.
    const known = debt.events.map((one) =>
      one.date > date && (one.type === "reversal" || one.type === "correction") ? { ...one, date } : one,
    );
    const onThatDay = balanceOf(row, known, date).total;
    // Only a replaced entry, or one that an offset overtook, may leave more paid than was owed.
    const isOvertaken = debt.events.some(
      (one) => one.type === "reversal" || (one.type === "offset" && one.date > date),
    );
    const owed = isOvertaken ? onThatDay : Math.min(onThatDay, debt.balance(today).total);
    if (cents > owed)
      throw row.error(
        column.entryAmount,
        `Only ${formatCents(owed)} was owed on ${formatDate(owed === onThatDay ? date : today)}.`,
        "Record that much. Put the rest toward another debt, or return it to the producer.",
      );
    debt.add({ type: "collection", date, cents, receipt, note: whole ? partOfNote(toCents(whole)) : "" });
    if (date < (row.peek(column.demandedOn) ?? date)) replaceLetter(debt);
  },

  reverse(debt, { today }) {
    const { row } = debt;
    const [typed, standing] = [row.get(column.receiptNumber).toUpperCase(), currentCollections(debt.events)];
    const collection =
      standing.find((one) => one.receipt === typed) ??
      standing.find((one) => plainNumber(one.receipt) === plainNumber(typed));
    const receipt = collection?.receipt ?? typed;
    if (!collection)
      throw row.error(
        column.receiptNumber,
        `This debt has no collection numbered ${receipt}, or it is already reversed.`,
        "Find the number under Details and history, in the Balance document.",
      );
    refuseTransfer(receipt);
    debt.add({ type: "reversal", date: today, cents: collection.cents, receipt, note: row.get(column.entryReason) });
    withdrawApproval(row);
  },

  "reverse-entry"(debt, { today, userId }) {
    const { row } = debt;
    const [kind, cents] = [row.get(column.entryKind), toCents(row.get(column.entryAmount))];
    const type = column.REVERSIBLE[kind as keyof typeof column.REVERSIBLE];
    const entry = standingEvents(debt.events).findLast((one) => one.type === type && one.cents === cents);
    if (!entry || entry.payment_id !== null || (type === "correction" && entry.receipt !== WITHDRAWAL))
      throw row.error(
        column.entryAmount,
        `No ${kind.toLowerCase()} of ${formatCents(cents)} was entered by hand.`,
        "Find the entry's amount under Details and history, in the Balance document.",
      );
    refuseTransfer(entry.receipt);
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
    if (isReduction(debt.row)) throw reductionError("is never written off");
    if (debt.row.get(column.debtCause) !== "PFC debt")
      throw new InputError(
        "Only a 10-428 debt is written off as a small balance.",
        "Collect this one, or ask the State office to choose Write off.",
      );
    const farm = ({ record, row }: Receivable): string => `${record.place}|${row.peek(column.debtUnit)}`;
    const onFarm = all.filter((one) => farm(one) === farm(debt) && isTransitional(one.row.get(column.debtCause)));
    const total = addCents(onFarm.map(({ row, events }) => currentPrincipal(row, events)));
    if (total >= SMALL_BALANCE_CENTS)
      throw new InputError(
        `The farm and producer's total is ${formatCents(total)}, which is not under $10 (Notice PF-197 2 F).`,
        "Collect it, or leave it to be offset.",
      );
    writeOff(debt, today, "under $10, Notice PF-197 2 F");
  },

  "write-off"(debt, { today }) {
    if (isReduction(debt.row)) throw reductionError("is never written off");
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
      throw new InputError(
        "This debt follows from a calculation, so it cannot be withdrawn here.",
        "Correct the payment or record that caused it, and the debt will follow.",
      );
    const note = row.get(column.entryReason);
    debt.add({ type: "correction", date: today, cents: currentPrincipal(row, events), note, receipt: WITHDRAWAL });
  },

  refund(debt, circumstances) {
    const [{ row }, { today }] = [debt, circumstances];
    const [cents, { refundDue }] = [toCents(row.get(column.entryAmount)), debt.balance(today)];
    if (cents > refundDue)
      throw row.error(column.entryAmount, `The refund due is ${formatCents(refundDue)}.`, "Record no more than that.");
    const others = debtsBeside(debt, circumstances).map((one) => one.row.get(column.debtReference));
    if (others.length > 0)
      throw new InputError(
        `The producer still owes ${listOf(others, "and")}, so this money is not returned yet.`,
        `Choose ${RECEIVABLE_ACTIONS["apply-refund"].label}, and then refund whatever is left.`,
      );
    debt.add({ type: "refund", date: today, cents, receipt: row.get(column.receiptNumber).toUpperCase() });
  },

  "apply-refund"(debt, circumstances) {
    const [{ today: date }, others] = [circumstances, debtsBeside(debt, circumstances)];
    if (debt.balance(date).refundDue === 0)
      throw new InputError("No refund is due on this debt.", "The report Refunds due lists the debts that have one.");
    if (others.length === 0)
      throw new InputError(
        "The producer has no other debt in this county that may be offset today.",
        `Choose ${RECEIVABLE_ACTIONS.refund.label} to return the money.`,
      );
    for (const other of others) {
      const cents = asCents(Math.min(debt.balance(date).refundDue, offsetCents(other, debt.record.place, date)));
      if (cents === 0) break;
      const entry = { date, cents, receipt: transferReceipt(debt) };
      debt.add({ ...entry, type: "refund", note: `Applied to ${other.row.get(column.debtReference)}` });
      other.add({ ...entry, type: "collection", note: `refund from ${debt.row.get(column.debtReference)}` });
    }
  },
};

/** The row has its corrected entries. The balance follows from them, and a letter that has gone out is replaced. */
export function enterCorrection(debt: Receivable, before: Row, today: IsoDate): void {
  const { row, events } = debt;
  const [future] = futureDates(row, [column.demandedOn, column.establishedOn], today, "Enter today or an earlier day.");
  if (future) throw future;
  const collected = currentCollections(events);
  const first = byDate(standingEvents(events)).find((one) =>
    one.type === "collection" ? collected.includes(one) : !["demand", "correction", "reversal"].includes(one.type),
  );
  if (first && first.date < row.get(column.establishedOn))
    throw row.error(
      column.establishedOn,
      `The debt already has an entry dated ${formatDate(first.date)}, and cannot begin after it.`,
      "Enter that day or an earlier one.",
    );
  if (currentPrincipal(row, events) < 0)
    throw row.error(column.debtPrincipal, "More than that has been withdrawn.", "Reverse the withdrawal first.");
  const demanded = row.peek(column.demandedOn);
  // The producer has had no notice of a larger debt, and an earlier date must be confirmed before it shortens the notice.
  if (demanded && isTyped(row)) {
    const from = statedCents(row) > statedCents(before) ? today : (before.peek(column.noticeFrom) ?? today);
    row.set(column.noticeFrom, from > demanded ? from : demanded);
  }
  if (!row.agrees(before, column.debtPrincipal) || debt.balance(today).total > balanceOf(before, events, today).total)
    withdrawApproval(row);
  replaceLetter(debt);
  debt.add({ type: "correction", date: today, note: row.text(correctionReason) });
}
