import type { Cell, Grid } from "../../core/tables/grid.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import type { Pacing } from "../../core/values/stepwise.js";
import type { StyledSheet } from "../../files/styled-workbook.js";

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

/** A sheet as read. */
export interface SheetGrid extends Grid {
  /** By `cellAddress`. A cell that a formula spills into has none. */
  readonly formulas: ReadonlyMap<string, string>;
}

export interface Reading extends Pacing {
  /** Only the first rows, which are enough to tell what kind of sheet it is. */
  readonly headOnly?: boolean;
}

export const HEAD_ROWS = 40;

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
  read(sheetId: string, reading?: Reading): Promise<SheetGrid>;
  /** Adds and activates a sheet, under a free name. No existing sheet is touched, and a failure leaves no half-written one. */
  addSheet(spec: SheetSpec | StyledSheet, pacing?: Pacing): Promise<SheetInfo>;
  /** Writes cells and then deletes rows, as one step to undo where the spreadsheet allows. */
  write(sheetId: string, cells: readonly CellWrite[], deletedRows?: readonly number[]): Promise<void>;
  /** Activates the sheet, unfolds the column, and selects the cell and scrolls to it. */
  select(sheetId: string, position: Position): Promise<void>;
  /** After anyone edits, sorts, inserts or deletes cells, or a sheet is recalculated. Never write in answer. */
  onEdit(listener: (sheetId: string, cause: "edit" | "calculation") => void): Unsubscribe;
  /** After the selection or the active sheet changes, or another workbook is opened. The cells are given where they are known. */
  onSelect(listener: (cells?: Omit<Selection, "sheet"> & { readonly sheetId: string }) => void): Unsubscribe;
  /** Text kept inside the workbook file, so it travels with every copy. */
  getSetting(key: string): Promise<string | undefined>;
  setSetting(key: string, value: string | undefined): Promise<void>;
  usesDate1904(): Promise<boolean>;
  /** Without custom functions, a new sheet's results are values. */
  hasFunctions(): boolean;
  /** Recalculates one sheet, or else each sheet of this workbook, as is needed after figures are loaded. */
  recalculate(sheetId?: string): Promise<void>;
  /** Hands the user an .xlsx file as a workbook of its own: a new window in Excel, a download in the workbench. */
  offerWorkbook(fileName: string, bytes: Uint8Array): Promise<void>;
}
