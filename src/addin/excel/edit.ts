import { runsOf } from "../host/conventions.js";
import type { CellWrite, Position } from "../host/workbook.js";
import { BYTES_PER_RANGE, bytesOf, inBatches, literal } from "./batches.js";

/** Even a strip of the longest texts fits in one request. */
const STRIP_BYTES = 200_000;

interface Strip extends Position {
  readonly cells: CellWrite[];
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

/** Cells that touch down a column are written through one range. The last given for a position wins. */
export async function writeCells(sheet: Excel.Worksheet, writes: readonly CellWrite[]): Promise<void> {
  const canJoin = await canJoinRows(sheet);
  const latest = new Map(writes.map((cell) => [`${cell.row},${cell.column}`, cell]));
  const strips: Strip[] = [];
  for (const cell of [...latest.values()].sort((a, b) => a.column - b.column || a.row - b.row)) {
    const last = strips.at(-1);
    const touches = last?.column === cell.column && last.row + last.cells.length === cell.row;
    if (canJoin && touches && last.bytes < STRIP_BYTES) {
      last.cells.push(cell);
      last.bytes += bytesOf(cell.value);
    } else strips.push({ ...cell, cells: [cell], bytes: BYTES_PER_RANGE + bytesOf(cell.value) });
  }
  await inBatches(
    sheet.context,
    strips,
    ({ bytes }) => bytes,
    (batch) => {
      for (const { row, column, cells } of batch)
        sheet.getRangeByIndexes(row, column, cells.length, 1).values = cells.map(({ value }) => [literal(value)]);
    },
  );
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

/** Rows that are written just under a table join it first, and so get its formulas. */
export async function growTable(sheet: Excel.Worksheet, writes: readonly CellWrite[]): Promise<void> {
  const { context, tables } = sheet;
  tables.load("items/name");
  await context.sync();
  const name = tables.items[0]?.name;
  if (!name) return;
  const table = tables.getItem(name);
  const cells = table.getRange();
  cells.load("rowIndex, rowCount");
  await context.sync();
  const written = new Set(writes.map(({ row }) => row));
  for (let row = cells.rowIndex + cells.rowCount; written.has(row); row++) table.rows.add();
}
