// What an edit or an action makes of a whole document.
import { approvalDate } from "../../../core/calculation/program.js";
import type { Column } from "../../../core/tables/columns.js";
import { CORRECTION_COLUMNS } from "../../../core/tables/corrections.js";
import { faultsOf, type RegisterAction } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { InputError } from "../../../core/values/problems.js";
import { earlyDate, futureDates } from "../../../payments/dates.js";
import {
  type Agreement,
  cancelReason,
  decisionDate,
  ELECTRONIC,
  enrollmentDate,
  type Rows,
  SIGN,
  signatureDate,
  STATUS,
  UNDECIDED,
} from "./agreement.js";

/** One row of a document. `before` is absent for a new row, and is `row` itself for one that was not touched. */
export interface Line {
  readonly row: Row;
  readonly before?: Row;
  readonly removed?: boolean;
  /** Changed by another county, which may take signatures but not enroll (2-ARCPLC 49 G). */
  readonly visiting?: boolean;
}

export interface Transition {
  readonly status: string;
  readonly faults: readonly InputError[];
}

/** What belongs to the document, and so stands alike in each of its rows. */
const DATES = [enrollmentDate, decisionDate, approvalDate, cancelReason, ...CORRECTION_COLUMNS];

function copy(columns: readonly Column[], from: Row | undefined, to: readonly Row[]): void {
  for (const row of to) for (const column of columns) row.set(column, from?.peek(column));
}

function latestSignature(rows: readonly Row[]): IsoDate | undefined {
  return rows
    .flatMap((row) => row.peek(signatureDate) ?? [])
    .sort()
    .at(-1);
}

function dateFaults(rows: Rows, today: IsoDate): InputError[] {
  const [first] = rows;
  return [
    ...rows.flatMap((row) => futureDates(row, [signatureDate, enrollmentDate, decisionDate], today)),
    ...earlyDate(first, enrollmentDate, "last signature", latestSignature(rows)),
    ...earlyDate(first, decisionDate, "enrollment", first.peek(enrollmentDate)),
  ];
}

function enrollIfComplete({ rules }: Agreement, lines: readonly Line[], rows: Rows, today: IsoDate): string {
  if (lines.some(({ visiting }) => visiting) || faultsOf(() => rules.incomplete(rows)).length > 0)
    return STATUS.initiated;
  for (const row of rows) row.set(enrollmentDate, latestSignature(rows) ?? today);
  return STATUS.enrolled;
}

function afterEdit(
  agreement: Agreement,
  status: string,
  lines: readonly Line[],
  rows: Rows,
  today: IsoDate,
): Transition {
  const { signatureType, signedFor = [], afterApproval = [], untilChanged = [], untilCancelled = [] } = agreement.rules;
  const signature = [signatureType, signatureDate];
  const differs = ({ row, before }: Line, columns: readonly Column[]): boolean =>
    row.key(columns) !== before?.key(columns);
  const faults = lines
    .filter((line) => !line.removed && line.row.peek(signatureType) === ELECTRONIC && differs(line, signature))
    .map(({ row }) => row.error(signatureType, "Only the producer can sign electronically.", "Choose another type."));
  if (status === STATUS.cancelled || status === STATUS.suspended)
    faults.push(rows[0].error(agreement.rules.producer, `It is ${status.toLowerCase()}.`, "Reopen it first."));
  else if (!UNDECIDED.includes(status) && lines.some(({ visiting }) => visiting))
    faults.push(rows[0].error(agreement.rules.producer, `It is ${status}.`, "Ask its own county to change it."));

  copy([...DATES, ...untilChanged, ...untilCancelled], lines.find(({ before }) => before)?.before, rows);
  const substance = agreement.columns.filter((column) => !afterApproval.includes(column));
  if (!lines.some((line) => line.removed || differs(line, substance))) return { status, faults };

  for (const line of lines.filter(({ before }) => before))
    for (const [own, committee] of agreement.rules.adjustments ?? [])
      if (differs(line, [own]) && !differs(line, [committee])) line.row.set(committee, undefined);
  for (const own of groupBy(lines, ({ row }) => row.get(agreement.rules.producer)).values()) {
    const typed = own.filter(
      ({ row, before = new Row(), removed }) => !removed && row.key(signature) !== before.key(signature),
    );
    const signed = (typed.find(({ row }) => row.isFilled(signatureType)) ?? typed[0])?.row;
    // Where the producer is not part of the key, one's signature must not pass to the next.
    const terms = [agreement.rules.producer, ...signedFor];
    const stale = signedFor.length > 0 && own.some((line) => line.removed || differs(line, terms));
    const ownRows = pluck(own, "row");
    if (signed || stale) copy(signature, signed, ownRows);
  }
  copy([enrollmentDate, decisionDate, ...CORRECTION_COLUMNS, ...untilChanged], undefined, rows);
  // Once enrolled, a change must be looked at and enrolled anew (2-ARCPLC 50 A).
  return {
    status:
      status === STATUS.initiated || agreement.rules.enrolledOnceSigned
        ? enrollIfComplete(agreement, lines, rows, today)
        : STATUS.initiated,
    faults,
  };
}

function afterAction(
  agreement: Agreement,
  status: string,
  lines: readonly Line[],
  rows: Rows,
  action: RegisterAction,
  today: IsoDate,
): Transition {
  const { rules } = agreement;
  const acted = lines.filter(({ row, before }) => row !== before).map(({ row }) => row);
  if (action.id === SIGN) {
    for (const signed of acted)
      copy(
        [rules.signatureType, signatureDate],
        signed,
        rows.filter((row) => row.get(rules.producer) === signed.get(rules.producer)),
      );
    const faults = [
      ...rows.flatMap((row) => faultsOf(() => agreement.check?.(row))),
      ...faultsOf(() => rules.consistent?.(rows)),
    ];
    return { status: enrollIfComplete(agreement, lines, rows, today), faults };
  }
  const stored = [...DATES, ...(action.inputs ?? []), ...(action.writes ?? [])];
  copy(stored, acted[0], rows);
  const next = action.to ?? status;
  if (next === STATUS.initiated && next !== status)
    copy(
      [enrollmentDate, decisionDate, cancelReason, rules.signatureType, signatureDate, ...(rules.untilChanged ?? [])],
      undefined,
      rows,
    );
  if (next !== status) copy(CORRECTION_COLUMNS, undefined, rows);
  if (next === STATUS.cancelled) copy(rules.untilCancelled ?? [], undefined, rows);
  // The first approval's date stays for good, through changes and cancellations (2-ARCPLC 22 C).
  if (next === STATUS.approved)
    for (const row of rows) row.set(approvalDate, row.peek(approvalDate) ?? row.peek(decisionDate));
  const needsAll = next !== status && (next === STATUS.enrolled || next === STATUS.approved);
  return { status: next, faults: needsAll ? faultsOf(() => rules.incomplete(rows)) : [] };
}

/** Changes the rows in place, and gives the document's new status. With no action, the rows were edited. */
export function applyTransition(
  agreement: Agreement,
  status: string,
  lines: readonly Line[],
  action: RegisterAction | undefined,
  today: IsoDate,
): Transition {
  const [first, ...others] = lines.filter(({ removed }) => !removed).map(({ row }) => row);
  if (!first) {
    const { row } = lines[0] as Line;
    const faults = row.isFilled(approvalDate)
      ? [row.error(agreement.rules.producer, "It has been approved, so it stays on file.", "Cancel it instead.")]
      : [];
    return { status, faults };
  }
  const rows: Rows = [first, ...others];
  const next = action
    ? afterAction(agreement, status, lines, rows, action, today)
    : afterEdit(agreement, status, lines, rows, today);
  return { status: next.status, faults: [...next.faults, ...dateFaults(rows, today)] };
}
