import { fromSerial } from "../values/dates.js";
import { Decimal } from "../values/decimal.js";

/** A cell as read. Error values are their text, such as `#N/A`. */
export type Cell = string | number | boolean | null;

/** How a source writes its numbers and dates. */
export interface Notation {
  readonly date1904?: boolean;
  /** `unknown` where the file could be either, which makes `1,234` ambiguous. A point unless stated. */
  readonly decimalMark?: "." | "," | "unknown";
  /** A bare number in a percentage is a fraction, as in a formula; in a file 50 is 50%. */
  readonly fractions?: boolean;
}

/** One sheet or text file. `rows[0][0]` is A1, blank rows keep their place, and rows may be short. */
export interface Grid extends Notation {
  readonly name: string;
  readonly rows: readonly (readonly Cell[])[];
  /** From a text file, where a stray separator shifts the rest of its row. */
  readonly delimited?: boolean;
  /** The text stops part of the way through its last row. */
  readonly cutShort?: boolean;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** A cell's text with its white space folded. */
export function cellText(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return "";
  const text = String(cell);
  return /^\s|\s$|\s\s|[^ -~]/.test(text)
    ? text
        .replace(/[\u200b\ufeff]/g, "")
        .replace(/\s+/g, " ")
        .trim()
    : text;
}

export type FormatKind = "percent" | "date" | "plain";

export function formatKind(numberFormat: string): FormatKind {
  const codes = numberFormat.replace(/"[^"]*"|\\.|[_*].|\[[^\]]*\]/g, "");
  if (codes.includes("%")) return "percent";
  return /[dy]|mmm/i.test(codes) ? "date" : "plain";
}

/** A formatted number counts as what it shows: 0.5 under a percent format is `50%`, and a date serial is ISO text. */
export function asShown(value: number, format: FormatKind, date1904: boolean): Cell {
  if (format === "percent") return `${new Decimal(value.toPrecision(15)).times(100).toString()}%`;
  return (format === "date" && fromSerial(value, date1904)) || value;
}

/** 0 is A, 26 is AA. */
export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

/** The A1 address of a cell given by zero-based position. */
export function cellAddress(row: number, column: number): string {
  return `${columnLetters(column)}${row + 1}`;
}

/** The zero-based column that letters such as `AB` stand for. They begin at `start`, and a row number may follow. */
export function columnIndex(text: string, start: number = 0): number {
  let column = 0;
  for (let at = start; text.charCodeAt(at) > 64; at++) column = column * 26 + (text.charCodeAt(at) & 31);
  return column - 1;
}
