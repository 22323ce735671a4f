import type { Cell, Grid } from "../../core/tables/grid.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import type { Pacing } from "../../core/values/stepwise.js";

export interface SheetInfo {
  /** Stays the same when the sheet is renamed. */
  readonly id: string;
  readonly name: string;
}

/** Zero-based. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Selection extends Position {
  readonly sheet: SheetInfo;
  readonly rowCount: number;
}

export interface CellWrite extends Position {
  /** Text is written as text; null clears the cell. */
  readonly value: Cell;
}

export interface Mark extends Position {
  readonly tone: "error" | "warning";
}

export type Unsubscribe = () => void;

/**
 * All that the pane asks of a spreadsheet; Excel and the workbench each implement it.
 * A failure that the user can correct, such as a protected or deleted sheet, is thrown as an `InputError`.
 */
export interface Workbook {
  sheets(): Promise<SheetInfo[]>;
  /** The active sheet and the first area selected on it. */
  selection(): Promise<Selection>;
  /** From A1 to the last used cell, with formulas' values, and percentages and dates as they show (`asShown`). */
  read(sheetId: string, pacing?: Pacing): Promise<Grid>;
  /** Adds and activates a sheet, under a free name. No existing sheet is touched, and a failure leaves no half-written one. */
  addSheet(spec: SheetSpec, pacing?: Pacing): Promise<SheetInfo>;
  write(sheetId: string, cells: readonly CellWrite[]): Promise<void>;
  deleteRows(sheetId: string, rows: readonly number[]): Promise<void>;
  /** Fills these cells and unfills those marked before, known by their colours; no other formatting is touched. */
  mark(sheetId: string, marks: readonly Mark[]): Promise<void>;
  /** Activates the sheet, and selects the cell and scrolls to it. */
  select(sheetId: string, position: Position): Promise<void>;
  /** After a user edits, sorts, inserts or deletes cells. The add-in's own writes may call it too. */
  onEdit(listener: (sheetId: string) => void): Unsubscribe;
  /** After the selection or the active sheet changes, or another workbook is opened. */
  onSelect(listener: () => void): Unsubscribe;
  /** Text kept inside the workbook file, so it travels with every copy. */
  getSetting(key: string): Promise<string | undefined>;
  setSetting(key: string, value: string | undefined): Promise<void>;
  usesDate1904(): Promise<boolean>;
  /** Recalculates every formula, as is needed after figures are loaded and before a sheet is confirmed. */
  recalculate(): Promise<void>;
  /** Hands the user an .xlsx file as a workbook of its own: a new window in Excel, a download in the workbench. */
  offerWorkbook(fileName: string, bytes: Uint8Array): Promise<void>;
}
