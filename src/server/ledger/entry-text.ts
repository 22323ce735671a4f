import type { Selectable } from "kysely";
import { type Change, receiptOf } from "../../core/calculation/changes.js";
import { formatDate } from "../../core/values/dates.js";
import { type Cents, formatCents } from "../../core/values/money.js";
import { itemLabel } from "../../core/calculation/program.js";
import type { Disbursement } from "../../payments/disbursement.js";
import type { Determination } from "../../payments/determination.js";
import type { StoredCaution } from "./accounts.js";
import type { EntryType } from "./journal.js";
import type { Schema } from "../platform/schema.js";

// A ledger entry in words, for the trace and the worklist.

export type EntryRow = Selectable<Schema["entries"]>;

/** Whichever of these an entry's type has. */
export interface EntryDetail extends Partial<Determination> {
  readonly change?: Change;
  readonly basis?: string;
  readonly reason?: string;
  readonly before?: Cents;
  readonly calculated?: Cents;
  /** What a report stated, before the user took the calculated amount instead. */
  readonly reported?: string;
  readonly cautions?: readonly StoredCaution[];
  /** The inputs that differ from those confirmed before. */
  readonly changed?: readonly string[];
  readonly row?: number;
  readonly payment?: number;
  readonly paidTo?: readonly Disbursement[];
  readonly date?: string;
  readonly dateBefore?: string | null;
}

export function detailOf({ detail }: Pick<EntryRow, "detail">): EntryDetail {
  return JSON.parse(detail) as EntryDetail;
}

function amountText(
  { item, batch_id }: EntryRow,
  { change, basis, before, calculated, reported }: EntryDetail,
): string {
  const what = change === "new" ? "recorded" : change === "revised" ? "unchanged, inputs revised" : change;
  const was = before && change !== "revised" ? ` from ${formatCents(before)}` : "";
  return [
    `${itemLabel(item ?? "")} ${what}${was}, ${receiptOf(batch_id ?? 0)}`,
    reported && `the report stated ${reported}`,
    calculated !== undefined && `the inputs give ${formatCents(calculated)}`,
    basis === "manual" && "manual",
  ]
    .filter(Boolean)
    .join("; ");
}

export function entryText(entry: EntryRow, detail: EntryDetail): string {
  const { reason, payment, paidTo = [], hold, date = "", dateBefore, changed } = detail;
  const texts: Readonly<Record<EntryType, () => string>> = {
    amount: () => amountText(entry, detail),
    net: () => (hold ? `Held: ${hold}` : "Net determined"),
    "to-certify": () => `Payment ${payment} issued`,
    "to-sign": () => `Payment ${payment} certified`,
    signed: () => `Payment ${payment} signed`,
    pending: () => `Overpayment ${payment} pending`,
    receivable: () => `Overpayment ${payment} sent to receivables`,
    cancelled: () => `${entry.cents < 0 ? "Overpayment" : "Payment"} ${payment} cancelled`,
    returned: () => "Returned",
    answered: () => "Answered",
    "approval-date": () =>
      `Approval date corrected from ${dateBefore ? formatDate(dateBefore) : "blank"} to ${formatDate(date)}`,
  };
  const deducted = paidTo
    .filter(({ as }) => as === "Deduction")
    .map(({ to, cents }) => `${formatCents(cents)} deducted for ${to.toLowerCase()}`);
  const text = [texts[entry.type as EntryType](), reason, deducted.join("; ")].filter(Boolean).join(": ");
  return changed ? `${text} (${changed.join("; ")})` : text;
}
