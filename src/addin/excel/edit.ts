import { chunks, range } from "../../core/values/collections.js";
import { HEADER_ROW } from "../../core/tables/sheet.js";
import type { CellWrite, Mark, Position } from "../host/workbook.js";
import { BYTES_PER_RANGE, bytesOf, editableSheet, extentOf, inBatches, literal } from "./batches.js";
import { fillsFor, isMarkFill, runsOf } from "../host/conventions.js";

/** Even a strip of the longest texts fits in one request. */
const STRIP_BYTES = 200_000;
const SCAN_ROWS = 1_000;

interface Strip<T> extends Position {
  readonly cells: [T, ...T[]];
  bytes: number;
}

/** Under a filter, Excel applies a change to a range's visible rows only, so rows are then changed one by one. */
async function canJoinRows(sheet: Excel.Worksheet): Promise<boolean> {
  const { context } = sheet;
  const used = sheet.getUsedRange();
  used.load("rowHidden");
  await context.sync();
  return used.rowHidden === false;
}

/** Acts on cells that touch down a column through one range, where `alike` allows. The last given for a position wins. */
async function eachStrip<T extends Position>(
  sheet: Excel.Worksheet,
  cells: readonly T[],
  { weigh, alike }: { weigh(cell: T): number; alike(first: T, next: T): boolean },
  act: (at: Excel.Range, cells: [T, ...T[]]) => void,
): Promise<void> {
  const canJoin = await canJoinRows(sheet);
  const latest = new Map(cells.map((cell) => [`${cell.row},${cell.column}`, cell]));
  const strips: Strip<T>[] = [];
  for (const cell of [...latest.values()].sort((a, b) => a.column - b.column || a.row - b.row)) {
    const last = strips.at(-1);
    const touches = last?.column === cell.column && last.row + last.cells.length === cell.row;
    if (canJoin && touches && last.bytes < STRIP_BYTES && alike(last.cells[0], cell)) {
      last.cells.push(cell);
      last.bytes += weigh(cell);
    } else strips.push({ row: cell.row, column: cell.column, cells: [cell], bytes: BYTES_PER_RANGE + weigh(cell) });
  }
  await inBatches(
    sheet.context,
    strips,
    ({ bytes }) => bytes,
    (batch) => {
      for (const one of batch) act(sheet.getRangeByIndexes(one.row, one.column, one.cells.length, 1), one.cells);
    },
  );
}

export function writeCells(sheet: Excel.Worksheet, writes: readonly CellWrite[]): Promise<void> {
  return eachStrip(sheet, writes, { weigh: ({ value }) => bytesOf(value), alike: () => true }, (at, cells) => {
    at.values = cells.map(({ value }) => [literal(value)]);
  });
}

export async function deleteRows(sheet: Excel.Worksheet, rows: readonly number[]): Promise<void> {
  await inBatches(
    sheet.context,
    runsOf(rows, (await canJoinRows(sheet)) ? Infinity : 1).reverse(),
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
  const fills = fillsFor(before, marks, (column) => headers.get(column)?.color);
  await eachStrip(sheet, fills, { weigh: () => 0, alike: (a, b) => a.fill === b.fill }, ({ format }, [{ fill }]) => {
    if (fill) format.fill.color = fill;
    else format.fill.clear();
  });
}
