import type { Cell } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import type { Pacing } from "../../core/values/stepwise.js";
import { sheetGone, sheetProtected } from "../host/conventions.js";

// How to talk to Excel within its limits.

const CELLS_PER_BATCH = 20_000;
/** Excel on the web takes 5 MB a request. */
const BYTES_PER_BATCH = 2_000_000;
const BYTES_PER_CELL = BYTES_PER_BATCH / CELLS_PER_BATCH;
/** What naming a range and acting on it adds to a request, with room to spare. */
export const BYTES_PER_RANGE = 1_000;

export function bytesOf(value: Cell): number {
  return BYTES_PER_CELL + (typeof value === "string" ? 3 * value.length : 0);
}

/** Queues the items and syncs whenever a request is full, and at the end. */
export async function inBatches<T>(
  context: Excel.RequestContext,
  items: readonly T[],
  weigh: (item: T) => number,
  queue: (batch: T[], offset: number) => void,
  { signal, onProgress }: Pacing = {},
): Promise<void> {
  for (let start = 0, end = 0; start < items.length; start = end) {
    for (let bytes = 0; end < items.length && bytes < BYTES_PER_BATCH; end++) bytes += weigh(items[end] as T);
    signal?.throwIfAborted();
    queue(items.slice(start, end), start);
    await context.sync();
    onProgress?.(end / items.length);
  }
  signal?.throwIfAborted();
}

/** The apostrophe keeps `01001` and `=1+1` as text, in any format. Null would leave the cell as it is. */
export function literal(value: Cell): string | number | boolean {
  return typeof value === "string" && value !== "" ? `'${value}` : (value ?? "");
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof OfficeExtension.Error ? error.code : undefined;
}

function explained(error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  if (code === "ItemNotFound") return sheetGone();
  if (code === "AccessDenied") {
    return new InputError("The workbook is protected or read-only.", "Enable editing or unprotect it, then try again.");
  }
  return new InputError(
    `Excel stopped partway: ${(error as Error).message}`,
    "Check the sheet, since earlier changes are kept, then try again.",
  );
}

let queue: Promise<unknown> = Promise.resolve();

/**
 * `Excel.run`, one at a time and waiting while a cell is being edited. Calls would otherwise pile up during an edit,
 * and Excel fails beyond 50.
 */
export function run<T>(
  work: (context: Excel.RequestContext) => Promise<T>,
  options: Excel.RunOptions = {},
): Promise<T> {
  const result = queue.then(() => Excel.run({ delayForCellEdit: true, ...options }, work));
  queue = result.catch(() => undefined);
  return result.catch((error: unknown) => Promise.reject(explained(error)));
}

/** For what the user has asked to change. Where Excel can, it makes all of the requests one step to undo. */
export function runCommand<T>(work: (context: Excel.RequestContext) => Promise<T>): Promise<T> {
  return run(work, Office.context.requirements.isSetSupported("ExcelApi", "1.20") ? { mergeUndoGroup: true } : {});
}

/** Where an edition of Excel has no custom functions, the pane fills in results as values. */
export function hasFunctions(): boolean {
  const isOffered = (name: string): boolean => Office.context.requirements.isSetSupported(name, "1.1");
  return typeof CustomFunctions !== "undefined" && ["CustomFunctionsRuntime", "CustomFunctions"].some(isOffered);
}

/** Large writes fail while a change handler is listening. */
export async function withoutEvents<T>(context: Excel.RequestContext, work: () => Promise<T>): Promise<T> {
  context.runtime.enableEvents = false;
  await context.sync();
  try {
    return await work();
  } finally {
    context.runtime.enableEvents = true;
    await context.sync();
  }
}

/** Checked first, because a batch that fails halfway is not rolled back. */
export async function editableSheet(context: Excel.RequestContext, sheetId: string): Promise<Excel.Worksheet> {
  const sheet = context.workbook.worksheets.getItem(sheetId);
  sheet.load("name, protection/protected");
  await context.sync();
  if (sheet.protection.protected) throw sheetProtected(sheet.name);
  return sheet;
}

/** How many rows and columns there are from A1 to the last cell that has a value. */
export async function extentOf(sheet: Excel.Worksheet): Promise<[number, number]> {
  const { context } = sheet;
  const used = sheet.getUsedRangeOrNullObject(true);
  used.load("rowIndex, rowCount, columnIndex, columnCount");
  await context.sync();
  return used.isNullObject ? [0, 0] : [used.rowIndex + used.rowCount, used.columnIndex + used.columnCount];
}

/** Told by the serial number that Excel gives to the first day of the 1904 system. Excel counts asking as a write. */
export async function isDate1904(context: Excel.RequestContext): Promise<boolean> {
  const serial = context.workbook.functions.date(1904, 1, 1);
  serial.load("value");
  await context.sync();
  return serial.value === 0;
}

/** For a request that Excel may refuse without harm. */
export function ignoreRefusal(error: unknown): void {
  if (codeOf(error) === undefined) throw error;
}
