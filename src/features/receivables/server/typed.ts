// What a sheet may do to a receivable.
import { customerNumber } from "../../../core/calculation/program.js";
import { PROPOSE_CORRECTION } from "../../../core/tables/corrections.js";
import type { Row } from "../../../core/tables/row.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { toCents } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { squashed } from "../../../core/values/text.js";
import { futureDates } from "../../../payments/dates.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { basisCodeFor } from "../rules/causes.js";
import * as column from "../rules/columns.js";
import { isTyped, withdrawApproval } from "../rules/offsetting.js";
import { causeFaults, receivables, TYPED_ENTRIES } from "../rules/receivables.js";
import { findReceivables, type Receivable } from "./receivable.js";

/** Completes a typed row, or throws the reason that it cannot stand. */
export function checkTyped({ row, removed }: Revision, stored: Receivable | undefined, today: IsoDate): void {
  const isFixed = stored && (!isTyped(stored.row) || stored.events.length > 0);
  if (isFixed && removed)
    throw row.error(
      column.debtReference,
      "This debt cannot be removed, because it was calculated or already has entries.",
      "Correct the record that caused it, or have the State office withdraw it.",
    );
  if (removed) return;
  if (isFixed) {
    // The ledger's own date would otherwise let one person lengthen the program interest.
    const known = !isTyped(stored.row) && stored.row.isFilled(column.disbursedOn) ? [column.disbursedOn] : [];
    const changed = [customerNumber, ...TYPED_ENTRIES, ...known].find((one) => !row.agrees(stored.row, one));
    if (changed)
      throw row.error(
        changed,
        "It can no longer be changed in a sheet.",
        changed === customerNumber
          ? "Undo the change in this cell. Have the State office withdraw the debt, and enter a new one for the right producer."
          : `Undo the change in this cell. Select the receivable and choose ${PROPOSE_CORRECTION}.`,
      );
  } else if (/^(OP|PFC|DMF|FSFL|DAIRY)-\d/i.test(row.get(column.debtReference))) {
    throw row.error(
      column.debtReference,
      "References of this form are given automatically.",
      "Choose one that does not begin with OP, PFC, DMF, FSFL or DAIRY.",
    );
  }
  const [fault] = [
    ...(isFixed ? causeFaults(row, stored.row) : []),
    ...futureDates(row, [column.establishedOn], today, "Enter today or an earlier day."),
  ];
  if (fault) throw fault;
  row.set(column.basisCode, basisCodeFor(row.get(column.debtCause), row.peek(column.basisCode)));
  for (const kept of [column.debtSource, column.overpaymentId]) row.set(kept, stored?.row.peek(kept));
  withdrawApproval(row);
}

/** A number without its punctuation, case and leading zeros. */
function plain(text: string): string {
  return squashed(text).replace(/(?<!\d)0+(?=\d)/g, "");
}

function isSameDebt(row: Row, other: Row): boolean {
  const alike = (one: typeof column.debtUnit): boolean => plain(row.text(one)) === plain(other.text(one));
  if (!row.agrees(other, customerNumber) || !row.agrees(other, column.debtPrincipal)) return false;
  // With no farm or contract to go by, only a calculated debt is taken for the same one.
  const isSameUnit = row.isFilled(column.debtUnit) ? alike(column.debtUnit) : !isTyped(other);
  return alike(column.debtReference) || (isSameUnit && [column.debtOrigin, column.debtYear].every(alike));
}

/** A typed debt that the producer already owes: under another reference, or as an overpayment on its way here. */
export async function repeatedDebts(db: Db, typed: readonly Revision[]): Promise<InputError[]> {
  const rows = typed.filter(({ row, removed }) => !removed && isTyped(row)).map(({ row }) => row);
  const customers = rows.map((row) => row.get(customerNumber));
  const revised = new Set(typed.map(({ row }) => row.key(receivables.key)));
  const stored = (await findReceivables(db, "producer", customers))
    .filter(({ record }) => record.status !== "Withdrawn" && !revised.has(record.key))
    .map(({ row }) => row);
  const overpaid = (await findAccounts(db, "customer", customers)).filter(({ standing }) => standing === "overpaid");
  return rows.flatMap((row, at) => {
    const isToldApart = (one: Row, other: Row): boolean =>
      one
        .text(column.debtRemarks)
        .toLowerCase()
        .includes(`not ${other.get(column.debtReference).toLowerCase()}`);
    const twin = [...stored, ...rows.slice(0, at)].find(
      (other) => isSameDebt(row, other) && !isToldApart(row, other) && !isToldApart(other, row),
    );
    const reference = twin?.get(column.debtReference);
    if (reference)
      return row.error(
        column.debtReference,
        `The producer already has this debt, for the same amount, as ${reference}.`,
        `Delete this row. If they are two debts, write "not ${reference}" under Remarks.`,
      );
    const own = [customerNumber, column.debtOrigin, column.debtYear].map((one) => row.text(one));
    const isPending = overpaid.some(
      ({ customer, program, year, unit, signed, net }) =>
        [customer, program, year, plain(unit)].join() === [...own, plain(row.text(column.debtUnit))].join() &&
        signed - net === toCents(row.get(column.debtPrincipal)),
    );
    return isPending
      ? row.error(
          column.debtPrincipal,
          "This amount is already a pending overpayment, which becomes a receivable by itself.",
          "Delete this row. To collect it now, send the overpayment to receivables from the Worklist.",
        )
      : [];
  });
}
