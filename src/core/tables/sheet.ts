import type { IsoDate } from "../values/dates.js";
import type { Cell } from "./grid.js";

/** A cell to write. A string is always written as text, whatever it looks like. */
export type SheetCell =
  | Cell
  | { readonly date: IsoDate }
  | { readonly formula: string; readonly value: Cell; readonly format?: string }
  | { readonly value: Cell; readonly format: string };

export interface SheetColumn {
  readonly header: string;
  /** In characters. */
  readonly width: number;
  /** An Excel number format; `@` is text. */
  readonly format?: string;
  /** Offered as a drop-down, in the cells' own type. */
  readonly choices?: readonly (string | number)[];
  /** Users type in inputs; the add-in writes results. */
  readonly role: "input" | "result";
}

export interface SheetChart {
  readonly title: string;
  readonly type: "line" | "column";
  /** Zero-based columns: the categories, and a series each. */
  readonly categories: number;
  readonly series: readonly number[];
  /** Data rows to plot, from the first; all of them unless stated. */
  readonly rowCount?: number;
}

/**
 * A finished sheet, for a live workbook and for a file alike: the title in A1, the note in A2, the header in row 3,
 * which is frozen and repeats on printed pages, and the data from row 4.
 */
export interface SheetSpec {
  readonly name: string;
  readonly title: string;
  readonly note: string;
  /** The text of a letter, which a PDF has between its title and its table. */
  readonly paragraphs?: readonly string[];
  readonly columns: readonly SheetColumn[];
  readonly rows: readonly (readonly SheetCell[])[];
  /** Empty rows below the data that get the columns' formats and drop-downs too. */
  readonly spareRows?: number;
  readonly chart?: SheetChart;
}

/** Zero-based. */
export const HEADER_ROW = 2;
export const FIRST_DATA_ROW = 3;

export const DATE_FORMAT = "mm/dd/yyyy";

export const SHEET_COLORS = {
  inputHeader: "#1B4F72",
  resultHeader: "#2E5E3E",
  headerText: "#FFFFFF",
  result: "#EEF4EE",
  error: "#FDD9D7",
  warning: "#FFF1C2",
} as const;

export function moneyFormat(places: number): string {
  return places === 0 ? "$#,##0" : `$#,##0.${"0".repeat(places)}`;
}

export function resultColumn(header: string, width: number, format?: string): SheetColumn {
  return { header, width, format, role: "result" };
}
