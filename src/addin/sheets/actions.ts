// What the pane's buttons do to the active sheet. Each reads it afresh first: the user may have sorted it meanwhile.
import { batchOf } from "../../api/batch.js";
import type { Batch, Conflict } from "../../api/routes/batches.js";
import { accountId } from "../../core/amounts.js";
import { dayOf } from "../../core/dates.js";
import type { Cell } from "../../core/grid.js";
import { InputError, isError } from "../../core/problems.js";
import { action, type Action } from "../../core/program.js";
import { reviewSheets } from "../../core/review.js";
import { FIRST_DATA_ROW, type SheetSpec } from "../../core/sheet.js";
import type { Pacing } from "../../core/stepwise.js";
import { visibleWithin } from "../../core/users.js";
import type { Runtime } from "../runtime.js";
import { WRITTEN } from "./layout.js";
import type { ActiveSheet } from "./live-sheet.js";
import { reviewMark, writtenText, type ProgramSheet, type Standing } from "./standing.js";

export type OpenSheet = Extract<ActiveSheet, { kind: "program" }>;

export async function currentSheet({ live }: Runtime): Promise<OpenSheet> {
  const active = await live.refresh();
  if (active.kind === "unreadable") throw active.error;
  if (active.kind !== "program")
    throw new InputError("The active sheet is not a payment sheet.", "Go to one, or import a file from Home.");
  return active;
}

/** Moves to the sheet's year and county, so that the worklist and the reports show its payments. */
function followSheet({ session }: Runtime, { amounts }: ProgramSheet): void {
  const [first] = amounts;
  if (!first) return;
  const shared = (length: number): string =>
    amounts.every(({ county }) => county.startsWith(first.county.slice(0, length)))
      ? first.county.slice(0, length)
      : "";
  const place = shared(5) || shared(2);
  if (!session.user || visibleWithin(session.user, place).length > 0)
    session.choose({ year: first.year, state: place.slice(0, 2), county: place.slice(2) });
}

/** Adds a payment sheet, and shows its first row's result in the pane. */
export async function openProgramSheet(runtime: Runtime, spec: SheetSpec, pacing?: Pacing): Promise<void> {
  const { id } = await runtime.workbook.addSheet(spec, pacing);
  await runtime.workbook.select(id, { row: FIRST_DATA_ROW, column: 0 });
  const active = await runtime.live.resync();
  if (active.kind === "program") followSheet(runtime, active.sheet);
  runtime.show("review");
}

export function selectedRows({ live }: Runtime, { rows }: OpenSheet): Standing[] {
  const { row = 0, rowCount = 0 } = live.selection.get() ?? {};
  return rows.filter((standing) => Number(standing.row.number) > row && Number(standing.row.number) <= row + rowCount);
}

async function fill(
  runtime: Runtime,
  sheet: ProgramSheet,
  header: string,
  column: number | undefined,
  values: readonly (readonly [Standing, Cell])[],
): Promise<void> {
  if (column === undefined)
    throw new InputError(
      `The sheet has no "${header}" column.`,
      "Type that header in a free column of the header row.",
    );
  await runtime.workbook.write(
    sheet.info.id,
    values.map(([{ row }, value]) => ({ row: Number(row.number) - 1, column, value })),
  );
  await runtime.live.refresh();
}

export async function markReviewed(runtime: Runtime, reviewed: boolean): Promise<void> {
  const open = await currentSheet(runtime);
  const name = runtime.session.user?.name ?? "Not signed in";
  const rows = selectedRows(runtime, open).filter(({ problems }) => !problems.some(isError));
  const marks = rows.map(
    (standing) => [standing, reviewed ? reviewMark(standing, name, dayOf(new Date())) : null] as const,
  );
  await fill(runtime, open.sheet, WRITTEN.reviewed, open.sheet.written.get(WRITTEN.reviewed), marks);
}

export async function setAction(runtime: Runtime, chosen: Action | null): Promise<void> {
  const open = await currentSheet(runtime);
  const values = selectedRows(runtime, open).map((standing) => [standing, chosen] as const);
  await fill(runtime, open.sheet, action.label, open.sheet.table.header.positions.get(action.name), values);
}

/** Notes in the rows that the user has seen someone else's change, so that confirming may replace it. */
export async function acknowledge(runtime: Runtime, { account }: Conflict): Promise<void> {
  const { sheet, rows } = await currentSheet(runtime);
  const own = rows.filter(({ amounts }) => amounts.some((amount) => accountId(amount) === accountId(account)));
  await fill(
    runtime,
    sheet,
    WRITTEN.receipt,
    sheet.written.get(WRITTEN.receipt),
    own.map((standing) => [standing, account.receipt]),
  );
}

/** Leaves someone else's change standing: the rows still count in the calculation, but are not recorded. */
export async function defer(runtime: Runtime, { account }: Conflict): Promise<void> {
  const { sheet, rows } = await currentSheet(runtime);
  const own = rows.filter(({ amounts }) => amounts.some((amount) => accountId(amount) === accountId(account)));
  await fill(
    runtime,
    sheet,
    action.label,
    sheet.table.header.positions.get(action.name),
    own.map((standing) => [standing, "Count only"]),
  );
}

export function batchOfSheet(sheet: ProgramSheet): Batch {
  return batchOf(
    sheet.program,
    sheet.table.rows,
    sheet,
    (row) => writtenText(sheet, row, WRITTEN.receipt).slice(0, 20) || undefined,
  );
}

export async function offerReview(runtime: Runtime): Promise<void> {
  const { sheet } = await currentSheet(runtime);
  const { writeWorkbook } = await import("../../files/write-workbook.js");
  await runtime.workbook.offerWorkbook(`${sheet.program.id}-review.xlsx`, await writeWorkbook(reviewSheets(sheet)));
}
