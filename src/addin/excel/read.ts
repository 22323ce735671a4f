import { asShown, cellAddress, formatKind, type Cell, type FormatKind } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import { HEAD_ROWS, type Reading, type SheetGrid } from "../host/workbook.js";
import { codeOf } from "./batches.js";

const MOST_CELLS = 20_000_000;
/** With their formats and formulas, this many ordinary cells fill about half of the 5 MB that an answer may have. */
const CELLS_A_READ = 100_000;

/** Rows and columns, from A1. */
export type Extent = readonly [height: number, width: number];
const HEAD: Extent = [HEAD_ROWS, 100];

/** Asks for the cells together with the sheet's size, so that a sheet of the size `expected` takes one request. */
export async function readSheet(
  context: Excel.RequestContext,
  sheetId: string,
  date1904: boolean,
  { signal, onProgress, headOnly }: Reading,
  expected: Extent = HEAD,
): Promise<SheetGrid & { readonly extent: Extent }> {
  const sheet = context.workbook.worksheets.getItem(sheetId);
  const kinds = new Map<string, FormatKind>();
  const shown = (value: Cell, format: string): Cell => {
    if (typeof value !== "number") return value === "" ? null : value;
    if (!kinds.has(format)) kinds.set(format, formatKind(format));
    return asShown(value, kinds.get(format) as FormatKind, date1904);
  };
  const [rows, formulas] = [[] as Cell[][], new Map<string, string>()];
  let [height, width] = headOnly ? HEAD : [expected[0] + HEAD_ROWS, expected[1] + 2];
  let extent: Extent = [height, width];
  for (let cellsARead = CELLS_A_READ; rows.length < height;) {
    signal?.throwIfAborted();
    const [top, step] = [rows.length, Math.ceil(cellsARead / width)];
    const block = sheet.getRangeByIndexes(top, 0, Math.min(step, height - top), width);
    const used = sheet.getUsedRangeOrNullObject(true);
    sheet.load("name");
    block.load("values, numberFormat, formulas");
    used.load("rowIndex, rowCount, columnIndex, columnCount");
    try {
      await context.sync();
    } catch (error) {
      // Long text can fill an answer with few cells.
      if (codeOf(error) !== "ResponsePayloadSizeLimitExceeded" || step === 1) throw error;
      cellsARead = Math.ceil((Math.min(step, height - top) * width) / 4);
      continue;
    }
    extent = used.isNullObject ? [0, 0] : [used.rowIndex + used.rowCount, used.columnIndex + used.columnCount];
    if (!headOnly && extent[0] * extent[1] > MOST_CELLS) {
      const message = `The sheet "${sheet.name}" reaches ${cellAddress(extent[0] - 1, extent[1] - 1)}, which is too far to read.`;
      throw new InputError(message, "Delete any stray cells below or to the right of the data.");
    }
    if (!headOnly && extent[1] > width) {
      [height, width, rows.length] = [...extent, 0];
      formulas.clear();
      continue;
    }
    if (!headOnly) height = extent[0];
    const [formats, typed] = [block.numberFormat as string[][], block.formulas as Cell[][]];
    for (const [row, values] of (block.values as Cell[][]).entries()) {
      const cells = values.map((value, column) => {
        const formula = typed[row]?.[column];
        if (formula !== value && String(formula).startsWith("="))
          formulas.set(cellAddress(top + row, column), String(formula));
        return shown(value, formats[row]?.[column] ?? "");
      });
      rows.push(cells.slice(0, cells.findLastIndex((cell) => cell !== null) + 1));
    }
    onProgress?.(Math.min(1, rows.length / Math.max(1, height)));
  }
  // Excel counts a formula that gives empty text as used.
  rows.length = rows.findLastIndex((cells) => cells.length > 0) + 1;
  return { name: sheet.name, rows, date1904, formulas, extent };
}
