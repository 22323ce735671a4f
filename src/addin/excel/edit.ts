import { chunks, groupBy, range } from "../../core/collections.js";
import { HEADER_ROW, SHEET_COLORS } from "../../core/sheet.js";
import type { CellWrite, Mark, Position } from "../workbook.js";
import { BYTES_PER_RANGE, bytesOf, editableSheet, extentOf, inBatches, literal } from "./batches.js";
import { fillUnderMark, isMarkFill, runsOf } from "./conventions.js";

/** Even a strip of the longest texts fits in one request. */
const STRIP_BYTES = 200_000;
const SCAN_ROWS = 1_000;

interface Strip<T> extends Position {
  readonly cells: T[];
  bytes: number;
}

/** Cells that touch down a column, joined so that one range serves them. The last given for a position wins. */
function strips<T extends Position>(cells: readonly T[], weigh: (cell: T) => number): Strip<T>[] {
  const latest = new Map(cells.map((cell) => [`${cell.row},${cell.column}`, cell]));
  const all: Strip<T>[] = [];
  for (const cell of [...latest.values()].sort((a, b) => a.column - b.column || a.row - b.row)) {
    let last = all.at(-1);
    if (last?.column !== cell.column || last.row + last.cells.length !== cell.row || last.bytes > STRIP_BYTES) {
      all.push((last = { row: cell.row, column: cell.column, cells: [], bytes: BYTES_PER_RANGE }));
    }
    last.cells.push(cell);
    last.bytes += weigh(cell);
  }
  return all;
}

function eachStrip<T>(sheet: Excel.Worksheet, all: Strip<T>[], act: (at: Excel.Range, cells: T[]) => void): Promise<void> {
  return inBatches(
    sheet.context,
    all,
    ({ bytes }) => bytes,
    (batch) => {
      for (const { row, column, cells } of batch) act(sheet.getRangeByIndexes(row, column, cells.length, 1), cells);
    },
  );
}

export function writeCells(sheet: Excel.Worksheet, writes: readonly CellWrite[]): Promise<void> {
  const all = strips(writes, ({ value }) => bytesOf(value));
  return eachStrip(sheet, all, (at, cells) => (at.values = cells.map(({ value }) => [literal(value)])));
}

export function deleteRows(sheet: Excel.Worksheet, rows: readonly number[]): Promise<void> {
  return inBatches(
    sheet.context,
    runsOf(rows).reverse(),
    () => BYTES_PER_RANGE,
    (batch) => {
      for (const { first, count } of batch) sheet.getRange(`${first + 1}:${first + count}`).delete("Up");
    },
  );
}

/** Asks cell by cell only about stretches of a column that are not all of one other colour. */
async function markedCells(sheet: Excel.Worksheet, height: number, width: number): Promise<Position[]> {
  const stretches = range(0, width - 1).flatMap((column) =>
    range(0, Math.ceil(height / SCAN_ROWS) - 1).map((index) => ({ column, row: index * SCAN_ROWS })),
  );
  const rangeOf = ({ row, column }: Position): Excel.Range =>
    sheet.getRangeByIndexes(row, column, Math.min(SCAN_ROWS, height - row), 1);
  const suspects: Position[] = [];
  for (const batch of chunks(stretches, 1_000)) {
    const fills = batch.map((stretch) => rangeOf(stretch).format.fill.load("color"));
    await sheet.context.sync();
    suspects.push(...batch.filter((_, index) => !fills[index]?.color || isMarkFill(fills[index].color)));
  }
  const found: Position[] = [];
  for (const batch of chunks(suspects, 25)) {
    const answers = batch.map((stretch) => rangeOf(stretch).getCellProperties({ format: { fill: { color: true } } }));
    await sheet.context.sync();
    batch.forEach(({ row, column }, index) =>
      answers[index]?.value.forEach(([cell], down) => {
        if (isMarkFill(cell?.format?.fill?.color)) found.push({ row: row + down, column });
      }),
    );
  }
  return found;
}

export async function markCells(context: Excel.RequestContext, sheetId: string, marks: readonly Mark[]): Promise<void> {
  const sheet = context.workbook.worksheets.getItem(sheetId);
  const [height, width] = await extentOf(sheet, "formats");
  const before = await markedCells(sheet, height, width);
  if (before.length + marks.length === 0) return;
  await editableSheet(context, sheetId);
  const columns = [...new Set(before.map(({ column }) => column))];
  const headers = new Map(columns.map((at) => [at, sheet.getCell(HEADER_ROW, at).format.fill.load("color")]));
  await sheet.context.sync();
  const unfilled = groupBy(before, ({ row, column }) => fillUnderMark(row, headers.get(column)?.color));
  const filled = (["warning", "error"] as const).map(
    (tone) => [SHEET_COLORS[tone], marks.filter((mark) => mark.tone === tone)] as const,
  );
  const painted = [...unfilled, ...filled].flatMap(([fill, cells]) =>
    strips(
      cells.map((cell) => ({ ...cell, fill })),
      () => 0,
    ),
  );
  await eachStrip(sheet, painted, ({ format }, [cell]) => {
    if (cell?.fill) format.fill.color = cell.fill;
    else format.fill.clear();
  });
}
