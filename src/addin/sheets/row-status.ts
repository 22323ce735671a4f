// What the add-in has to say about each row of a sheet, from its calculation and from what the server has recorded.
import type { Account } from "../../api/routes/batches.js";
import { accountId, type Amount, isRecordable } from "../../core/calculation/amounts.js";
import { groupColumns } from "../../core/calculation/calculate.js";
import { changeOf, isConflict } from "../../core/calculation/changes.js";
import {
  action,
  cautionReason,
  customerNumber,
  EXAMPLE_CUSTOMER,
  type Program,
  replacedAmounts,
} from "../../core/calculation/program.js";
import type { Intake } from "../../core/reports/intake.js";
import { cellText } from "../../core/tables/grid.js";
import type { Row } from "../../core/tables/row.js";
import { groupBy, lazy } from "../../core/values/collections.js";
import { dayOf, formatDate, type IsoDate } from "../../core/values/dates.js";
import { isError, isUnanswered, type Problem } from "../../core/values/problems.js";
import { digest } from "../../core/values/text.js";
import type { SheetGrid, SheetInfo } from "../host/workbook.js";
import { missingDates } from "./approval-dates.js";
import { WRITTEN } from "./layout.js";

/** One of the add-in's sheets, as last read and calculated. */
export interface ProgramSheet extends Intake {
  readonly info: SheetInfo;
  readonly written: ReadonlyMap<string, number>;
  readonly formulas: SheetGrid["formulas"];
}

type CalculatedRows = Intake & Pick<ProgramSheet, "written">;

/** By `accountId`: the account, or null where the server has none. Absent until the server has been asked. */
export type KnownAccounts = ReadonlyMap<string, Account | null>;

export interface RowStatus {
  readonly row: Row;
  readonly amounts: readonly Amount[];
  readonly problems: readonly Problem[];
  /** Among its problems, where it is a new payment with no original approval date. */
  readonly undated?: Problem;
  readonly status: string;
  readonly receipt: string;
  readonly account?: Account;
  /** Its mark, if that was made for the row as it is now. */
  readonly reviewed: string;
  /** Changes with any input that the row's amounts rest on. */
  fingerprint(): string;
}

export function writtenText({ table, written }: CalculatedRows, row: Row, header: string): string {
  return cellText(table.grid.rows[Number(row.number) - 1]?.[written.get(header) ?? -1]);
}

export function markHeader({ written }: CalculatedRows): string {
  return written.has(WRITTEN.mark) ? WRITTEN.mark : WRITTEN.reviewed;
}

export function reviewMark(status: RowStatus, name: string, today: IsoDate): string {
  return `${name}, ${formatDate(today)} #${status.fingerprint()}`;
}

const READY = "Ready to confirm";

function againstLedger(
  sheet: CalculatedRows,
  amounts: readonly Amount[],
  account: Account | null | undefined,
  seen: string,
  userId: string,
): Pick<RowStatus, "status" | "receipt"> {
  if (account === undefined && seen) return { status: "Not checked with the server", receipt: seen };
  const compared = amounts.flatMap((amount) => {
    const recorded = account?.amounts.find(({ item }) => item === amount.item);
    const change = changeOf(sheet.program, amount, recorded);
    return change ? [{ change, recorded }] : [];
  });
  const changes = compared.filter(({ change }) => change !== "unchanged");
  if (compared.length === 0) return { status: "Nothing to pay", receipt: account?.receipt ?? seen };
  // A receipt in a new row stays until it is confirmed, since it tells the server which payment was typed over.
  if (!account) return { status: seen ? "New, not confirmed" : READY, receipt: seen };
  if (changes.length === 0) return { status: account.status, receipt: account.receipt };
  const clashes = changes.some(({ recorded }) => recorded && isConflict(recorded, account.receipt, seen, userId));
  return { status: clashes ? `Conflict: changed by ${account.changedBy}` : "Changed, not confirmed", receipt: seen };
}

/** The server's latest review of a row's amounts, where the row is as it was recorded. */
function reviewOnFile(program: Program, amounts: readonly Amount[], account: Account | null | undefined): string {
  const reviews = (account?.reviews.length ? amounts : [])
    .filter(({ gross }) => !gross.isZero())
    .map((amount) => {
      const change = changeOf(
        program,
        amount,
        account?.amounts.find(({ item }) => item === amount.item),
      );
      return change === "unchanged" ? account?.reviews.findLast(({ item }) => item === amount.item) : undefined;
    });
  const [first] = reviews;
  return first && reviews.every(Boolean) ? `${first.by}, ${formatDate(dayOf(first.at))}` : "";
}

export function rowStatuses(sheet: CalculatedRows, known: KnownAccounts, userId: string): RowStatus[] {
  const { program, table } = sheet;
  const [amountsOf, problemsOf] = [groupBy(sheet.amounts, ({ row }) => row), groupBy(sheet.problems, ({ row }) => row)];
  const together = groupColumns(program);
  // Remarks are no inputs, and marks from before they existed must still hold.
  const columns = table.columns.filter((one) => one !== cautionReason && one !== replacedAmounts);
  const keyOf = (row: Row): string =>
    row.key(columns.filter((one) => !program.added?.includes(one) || row.isFilled(one)));
  const groups = lazy(() => groupBy(table.rows, (row) => row.key(together)));
  const missingDate = missingDates(sheet);
  return table.rows.map((row) => {
    const [amounts, problems] = [amountsOf.get(row) ?? [], problemsOf.get(row.number) ?? []];
    const fingerprint = (): string => {
      const inputs = (groups().get(row.key(together)) ?? []).map((one) => keyOf(one) + one.problems.length).sort();
      return digest([keyOf(row), ...inputs, ...amounts.map(({ gross }) => gross.toString())].join("\n"));
    };
    const [mark, seen] = [writtenText(sheet, row, markHeader(sheet)), writtenText(sheet, row, WRITTEN.receipt)];
    const account = amounts[0] && known.get(accountId(amounts[0]));
    const base = {
      row,
      amounts,
      problems,
      fingerprint,
      account: account ?? undefined,
      reviewed: mark && mark.endsWith(`#${fingerprint()}`) ? mark : reviewOnFile(program, amounts, account),
    };
    if (problems.some(isError))
      return {
        ...base,
        receipt: seen,
        status: amounts.some(({ estimate }) => estimate) ? "Estimate only" : "Problem: see Notes",
      };
    if (row.peek(customerNumber) === EXAMPLE_CUSTOMER) return { ...base, receipt: "", status: "Example" };
    if (row.peek(action) === "Count only") return { ...base, receipt: seen, status: "Counted, not recorded" };
    if (amounts.length === 0) return { ...base, receipt: seen, status: "Paid with an earlier row" };
    const { status, receipt } = againstLedger(sheet, amounts.filter(isRecordable), account, seen, userId);
    const undated = status === READY && amounts[0] && missingDate(amounts[0]);
    if (undated)
      return { ...base, receipt, undated, problems: [...problems, undated], status: "Needs an approval date" };
    const isDoubted = status === READY && problems.some(isUnanswered);
    return { ...base, receipt, status: isDoubted ? "Caution: see Notes" : status };
  });
}

export function problemText({ table }: Pick<Intake, "table">, { column, message, remedy }: Problem): string {
  const label = table.columns.find(({ name }) => name === column)?.label;
  return `${label ? `${label}: ` : ""}${message} ${remedy}`;
}
