import { asShown, cellAddress, formatKind, type Cell, type FormatKind, type Grid } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import type { Pacing } from "../../core/values/stepwise.js";
import { CELLS_PER_BATCH, codeOf, extentOf, isDate1904 } from "./batches.js";

const MOST_CELLS = 20_000_000;

export async function readSheet(context: Excel.RequestContext, sheetId: string, pacing: Pacing = {}): Promise<Grid> {
  const sheet = context.workbook.worksheets.getItem(sheetId);
  sheet.load("name");
  await context.sync();
  const [height, width] = await extentOf(sheet, "values");
  if (height * width > MOST_CELLS) {
    const message = `The sheet "${sheet.name}" reaches ${cellAddress(height - 1, width - 1)}, which is too far to read.`;
    throw new InputError(message, "Delete any stray cells below or to the right of the data.");
  }
  const date1904 = await isDate1904(context);
  const kinds = new Map<string, FormatKind>();
  const shown = (value: Cell, format: string): Cell => {
    if (typeof value !== "number") return value === "" ? null : value;
    if (!kinds.has(format)) kinds.set(format, formatKind(format));
    return asShown(value, kinds.get(format) as FormatKind, date1904);
  };

  const rows: Cell[][] = [];
  for (let step = Math.ceil(CELLS_PER_BATCH / width); rows.length < height;) {
    pacing.signal?.throwIfAborted();
    const block = sheet.getRangeByIndexes(rows.length, 0, Math.min(step, height - rows.length), width);
    block.load("values, numberFormat");
    try {
      await context.sync();
    } catch (error) {
      // Long text can fill an answer with few cells.
      if (codeOf(error) !== "ResponsePayloadSizeLimitExceeded" || step === 1) throw error;
      step = Math.ceil(step / 4);
      continue;
    }
    const formats = block.numberFormat as string[][];
    for (const [row, values] of (block.values as Cell[][]).entries()) {
      const cells = values.map((value, column) => shown(value, formats[row]?.[column] ?? ""));
      rows.push(cells.slice(0, cells.findLastIndex((cell) => cell !== null) + 1));
    }
    pacing.onProgress?.(rows.length / height);
  }
  // Excel counts a formula that gives empty text as used.
  rows.length = rows.findLastIndex((cells) => cells.length > 0) + 1;
  return { name: sheet.name, rows, date1904 };
}
