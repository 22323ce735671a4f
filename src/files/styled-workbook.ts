import { toSerial } from "../core/values/dates.js";
import type { Cell } from "../core/tables/grid.js";
import { DATE_FORMAT, type SheetCell, type SheetColumn } from "../core/tables/sheet.js";

export interface CellStyle {
  readonly format?: string;
  /** Colours are `#RRGGBB`. */
  readonly fill?: string;
  readonly color?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly size?: number;
  readonly wrap?: boolean;
  readonly align?: "left" | "center" | "right";
  readonly vertical?: "top" | "middle";
  /** With a light line under it. */
  readonly ruled?: boolean;
  /** With a dark line over it, as a total or a signature has. */
  readonly overlined?: boolean;
}

/** A rectangle of cells, zero-based, with both ends included. */
export interface Area {
  readonly startRow: number;
  readonly startColumn: number;
  readonly endRow: number;
  readonly endColumn: number;
}

export interface StyledCell {
  /** A date is its serial number. */
  readonly value: Cell;
  /** As typed, with its `=`. */
  readonly formula?: string;
  /** The cells that the formula's result fills. */
  readonly spill?: Area;
  /** Text such as "#N/A" is then not taken for an error. */
  readonly isText?: boolean;
  readonly style?: CellStyle;
}

export interface StyledColumn {
  /** In characters. */
  readonly width?: number;
  readonly hidden?: boolean;
  /** For cells with no style of their own. */
  readonly style?: CellStyle;
}

export interface DropDown {
  readonly area: Area;
  /** The choices, or a formula that gives them. */
  readonly source: readonly (string | number)[] | string;
}

export interface StyledSheet {
  readonly name: string;
  readonly hidden?: boolean;
  /** Sparse. */
  readonly rows: readonly (readonly (StyledCell | undefined)[] | undefined)[];
  readonly columns: readonly (StyledColumn | undefined)[];
  /** In points, by row. */
  readonly heights?: readonly (number | undefined)[];
  readonly merges?: readonly Area[];
  readonly frozenRows?: number;
  readonly frozenColumns?: number;
  readonly dropDowns?: readonly DropDown[];
  /** An upright page with no grid lines, on which a number is struck out where "high" or "low" stands under it. */
  readonly isWorksheet?: boolean;
  /** Zero-based rows that start a printed page. */
  readonly pageStarts?: readonly number[];
}

/** All that the workbench keeps of an .xlsx file. */
export interface StyledWorkbook {
  readonly sheets: readonly StyledSheet[];
  readonly date1904?: boolean;
  /** Defined names and the ranges that they stand for. */
  readonly names?: Readonly<Record<string, string>>;
  readonly settings: Readonly<Record<string, string>>;
}

export interface PlacedCell {
  readonly value: Cell;
  readonly formula?: string;
  readonly format: string;
}

/** What a cell of a `SheetSpec` becomes in a spreadsheet. */
export function placeCell(cell: SheetCell, column: SheetColumn, date1904: boolean): PlacedCell {
  const inherited = column.format ?? "General";
  if (cell === null || typeof cell !== "object") return placeCell({ value: cell, format: inherited }, column, date1904);
  if ("date" in cell) return { value: toSerial(cell.date, date1904), format: DATE_FORMAT };
  const formula = "formula" in cell ? cell.formula.replace(/^=?/, "=") : undefined;
  const format = cell.format ?? inherited;
  // The text format would turn a formula or a number into text.
  const isText = formula === undefined && (cell.value === null || typeof cell.value === "string");
  return { value: cell.value, formula, format: format === "@" && !isText ? "General" : format };
}

/** A column's width in characters of the standard font, on screen. */
export function widthInPixels(characters: number): number {
  return Math.round(characters * 7 + 5);
}

export function widthInCharacters(pixels: number): number {
  return (pixels - 5) / 7;
}

/** Of the standard font, in points. */
export const STANDARD_SIZE = 11;
export const POINTS_PER_PIXEL = 0.75;
