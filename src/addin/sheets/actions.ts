// What the pane's buttons do to the active sheet. Each reads it afresh first: the user may have sorted it meanwhile.
import { batchOf } from "../../api/batch.js";
import type { Batch, Conflict } from "../../api/routes/batches.js";
import { accountId, type AccountKey, accountKeyOf, isRecordable } from "../../core/calculation/amounts.js";
import { inputsOf } from "../../core/calculation/changes.js";
import { carriedOver } from "../../core/calculation/next-year.js";
import { action, type Action, inputColumns, type Program, rowKey } from "../../core/calculation/program.js";
import type { Cell } from "../../core/tables/grid.js";
import { placeName } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import { FIRST_DATA_ROW, type SheetSpec } from "../../core/tables/sheet.js";
import { dayOf } from "../../core/values/dates.js";
import { InputError, isError } from "../../core/values/problems.js";
import type { Pacing } from "../../core/values/stepwise.js";
import { plural, withoutTaxIds } from "../../core/values/text.js";
import { covers, visibleWithin } from "../../core/values/users.js";
import type { CellWrite } from "../host/workbook.js";
import { inputCells, type InputWrite } from "./input-cells.js";
import { importedRows, programSheet, type SheetRow, sheetRows, WRITTEN } from "./layout.js";
import type { ActiveSheet } from "./live-sheet.js";
import { resultsOf } from "./result-cells.js";
import { markHeader, type ProgramSheet, reviewMark, type RowStatus, writtenText } from "./row-status.js";
import type { Runtime } from "./runtime.js";
import { isWorksheet } from "./worksheet-rows.js";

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

/** Adds a payment sheet, and shows one row's result in the pane. */
export async function openProgramSheet(
  runtime: Runtime,
  spec: SheetSpec,
  pacing?: Pacing,
  shown: number = 0,
): Promise<void> {
  const { id } = await runtime.workbook.addSheet(spec, pacing);
  await runtime.workbook.select(id, { row: FIRST_DATA_ROW + shown, column: 0 });
  const active = await runtime.live.update();
  if (active.kind === "program") followSheet(runtime, active.sheet);
  runtime.show("review");
}

export function selectedRows({ live }: Runtime, { rows, sheet }: OpenSheet): RowStatus[] {
  if (isWorksheet(sheet.table.grid)) return [...rows];
  const { row = 0, rowCount = 0 } = live.selection.get() ?? {};
  return rows.filter((status) => Number(status.row.number) > row && Number(status.row.number) <= row + rowCount);
}

async function fill(
  runtime: Runtime,
  sheet: ProgramSheet,
  header: string,
  column: number | undefined,
  values: readonly (readonly [RowStatus, Cell])[],
): Promise<void> {
  if (column === undefined)
    throw new InputError(
      `The sheet has no "${header}" column.`,
      "Type that header in a free column of the header row.",
    );
  await runtime.live.write(
    sheet.info.id,
    values.map(([{ row }, value]) => ({ row: Number(row.number) - 1, column, value })),
  );
}

/** The server keeps the review; the cell shows it, even before the row is confirmed. */
export async function markReviewed(runtime: Runtime, reviewed: boolean): Promise<void> {
  const open = await currentSheet(runtime);
  const { program } = open.sheet;
  const { user, api } = runtime.session;
  if (!user) throw new InputError("A review is kept under the reviewer's name.", "Sign in first.");
  const rows = selectedRows(runtime, open).filter(({ problems }) => !problems.some(isError));
  const amounts = rows
    .flatMap((status) => status.amounts)
    .filter((amount) => isRecordable(amount) && !amount.gross.isZero() && covers(user, amount.county))
    .map((amount) => {
      const { year, county, unit, customer, item, gross } = amount;
      return { year, county, unit, customer, item, gross: gross.toFixed(2), inputs: inputsOf(program, amount) };
    });
  if (amounts.length > 0) await api("POST /reviews", { body: { program: program.id, amounts, reviewed } });
  await runtime.live.resync();
  const { sheet, rows: now } = await currentSheet(runtime);
  const marked = new Set(rows.map((status) => status.fingerprint()));
  const marks = now
    .filter((status) => marked.has(status.fingerprint()))
    .map((status) => [status, reviewed ? reviewMark(status, user.name, dayOf(new Date())) : null] as const);
  await fill(runtime, sheet, markHeader(sheet), sheet.written.get(markHeader(sheet)), marks);
  await runtime.live.update();
}

async function recordedRowsOf(
  runtime: Runtime,
  program: Program,
  year: number,
  county: string,
): Promise<[rows: SheetRow[], where: string]> {
  const rows = await runtime.session.api("GET /recorded-rows", { query: { program: program.id, year, county } });
  const where = placeName(county, runtime.library.figures.get());
  if (rows.length === 0)
    throw new InputError(
      `No ${year} ${program.name} payments are recorded for ${where}.`,
      "Import a file or insert a template.",
    );
  return [sheetRows(program, rows), where];
}

/** Adds a sheet of a county's recorded payments, and selects the row of the account given. */
export async function openRecorded(
  runtime: Runtime,
  program: Program,
  year: number,
  county: string,
  account?: AccountKey,
): Promise<void> {
  const [rows, where] = await recordedRowsOf(runtime, program, year, county);
  const first = rows.findIndex(({ row }) => !account || accountId(accountKeyOf(program, row)) === accountId(account));
  await openProgramSheet(
    runtime,
    programSheet(program, rows, `As recorded for ${where}.`),
    undefined,
    Math.max(0, first),
  );
}

export async function startFromLastYear(
  runtime: Runtime,
  program: Program,
  year: number,
  county: string,
): Promise<string> {
  const [recorded, where] = await recordedRowsOf(runtime, program, year - 1, county);
  const rows = carriedOver(
    program,
    recorded.map(({ row }) => row),
    year,
  ).map((row) => ({ row }));
  await openProgramSheet(runtime, programSheet(program, rows, `Started from ${year - 1} as recorded for ${where}.`));
  return `${plural(rows.length, "row is", "rows are")} carried over from ${year - 1}. Check the shares and the base, and fill in what is new.`;
}

export async function setAction(runtime: Runtime, chosen: Action | null): Promise<void> {
  const open = await currentSheet(runtime);
  const values = selectedRows(runtime, open).map((status) => [status, chosen] as const);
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
    own.map((status) => [status, account.receipt]),
  );
}

/** Leaves someone else's changes on one farm or tract standing, by copying their inputs over the sheet's. */
export async function keepTheirs(runtime: Runtime, conflicts: readonly [Conflict, ...Conflict[]]): Promise<void> {
  const { program: id, year, county } = conflicts[0].account;
  const recorded = await runtime.session.api("GET /recorded-rows", { query: { program: id, year, county } });
  const { sheet, rows } = await currentSheet(runtime);
  const { program, table } = sheet;
  const [columns, identity] = [inputColumns(program), rowKey(program)];
  const [inputs, receipts]: [InputWrite[], CellWrite[]] = [[], []];
  let lastRow = table.grid.rows.length;
  for (const { account } of conflicts) {
    const isOwn = (row: Row): boolean =>
      identity.slice(0, 5).every((one) => row.peek(one)) &&
      accountId(accountKeyOf(program, row)) === accountId(account);
    const theirs = sheetRows(program, recorded)
      .map(({ row }) => row)
      .filter(isOwn);
    const mine = rows.map(({ row }) => row).filter(isOwn);
    // A row for all periods stands where their rows for single periods do, and the other way round.
    const spare = mine.filter(
      (row) => program.periods && theirs.every((one) => one.key(identity) !== row.key(identity)),
    );
    for (const row of theirs) {
      const replaced = mine.find((one) => one.key(identity) === row.key(identity)) ?? spare.shift();
      const number = replaced?.number ?? ++lastRow;
      const differing = columns.filter((column) => !replaced?.agrees(row, column));
      inputs.push(...differing.map((column) => ({ row: number, column, value: row.peek(column) })));
      receipts.push({ row: number - 1, column: sheet.written.get(WRITTEN.receipt) ?? 0, value: account.receipt });
    }
    inputs.push(...spare.map((row) => ({ row: Number(row.number), column: action, value: "Count only" })));
  }
  await runtime.workbook.write(sheet.info.id, [...inputCells(sheet, inputs), ...receipts]);
  await runtime.live.update();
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
  const [{ writeWorkbook }, { reviewSheets }] = await Promise.all([
    import("../../files/write-workbook.js"),
    import("../../files/review-workbook.js"),
  ]);
  const bytes = await writeWorkbook(reviewSheets(sheet, runtime.library.figures.get()));
  await runtime.workbook.offerWorkbook(`${sheet.program.id}-review.xlsx`, bytes);
}

/** The sheet's rows with their receipts, marks and results, in today's layout. Other columns stay behind. */
function copyOf({ sheet, rows }: OpenSheet): SheetSpec {
  const copied = importedRows(sheet.table).map((row, at) => {
    const status = rows[at] as RowStatus;
    return {
      ...row,
      receipt: status.receipt,
      mark: writtenText(sheet, row.row, markHeader(sheet)),
      results: resultsOf(sheet, status),
    };
  });
  return programSheet(sheet.program, copied, `Copied from ${withoutTaxIds(sheet.info.name)}.`);
}

/** Adds a copy of the sheet whose results are formulas. The sheet itself is not touched. */
export async function upgradeSheet(runtime: Runtime, pacing?: Pacing): Promise<string> {
  const open = await currentSheet(runtime);
  const spec = copyOf(open);
  const rows = spec.rows.map((cells) => cells.map((cell, at) => (spec.columns[at]?.calculated ? null : cell)));
  await openProgramSheet(runtime, { ...spec, rows }, pacing);
  return `Go on in this new sheet. "${open.info.name}" is unchanged, and still has any columns and formulas of your own.`;
}

/** For someone without the add-in, who would see #NAME? in place of each result. */
export async function saveAsValues(runtime: Runtime): Promise<void> {
  const open = await currentSheet(runtime);
  const { writeWorkbook } = await import("../../files/write-workbook.js");
  await runtime.workbook.offerWorkbook(`${open.sheet.program.id}-values.xlsx`, await writeWorkbook([copyOf(open)]));
}
