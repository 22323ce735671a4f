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
  /** Shown when one of its cells is selected. */
  readonly help?: string;
  /** Anything else that is typed gets a warning. */
  readonly takes?: "number" | "date";
  /** Seldom used, so it starts folded away. */
  readonly folded?: boolean;
  /** The add-in's custom functions fill it. */
  readonly calculated?: boolean;
}

/** How a sheet's calculated columns are found from its other columns, which stand together. */
export interface SheetCalculation {
  /** A program's or a register's id. */
  readonly subject: string;
  /** The headers by which rows depend on each other. With `acrossUnits`, a row needs all units that its producer has. */
  readonly related?: { readonly unit: string; readonly customer: string; readonly acrossUnits: boolean };
  /** The header of the column that has a total above it. */
  readonly totalled?: string;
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
  readonly frozenColumns?: number;
  readonly calculation?: SheetCalculation;
  /** In Excel, the rows become a table of this name, as a PivotTable needs. */
  readonly tableName?: string;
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

/** A note that starts with one of these and a column's header colours that column's cell in its row. */
export const MARKS = { error: "✕", warning: "⚠" } as const;
/** The headers of the calculated column that has those notes, in a payment sheet and in a register. */
export const NOTE_HEADERS = { payments: "Notes", register: "Problems" } as const;

export function moneyFormat(places: number): string {
  return places === 0 ? "$#,##0" : `$#,##0.${"0".repeat(places)}`;
}

export function resultColumn(header: string, width: number, format?: string): SheetColumn {
  return { header, width, format, role: "result" };
}

export const WORKSHEET_COLORS = {
  input: "#0B47B8",
  inputFill: "#EEF3FE",
  figureFill: "#F1F1F1",
  quiet: "#5F5F5F",
} as const;
