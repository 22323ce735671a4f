import { formatDate } from "../core/values/dates.js";
import { Decimal, formatNumber, roundHalfUp } from "../core/values/decimal.js";
import { formatKind, type Cell } from "../core/tables/grid.js";
import type { SheetCell, SheetSpec } from "../core/tables/sheet.js";

/** A spreadsheet's number is good to 15 digits; the rest is binary noise. */
function exact(value: number): Decimal {
  return new Decimal(Number.isInteger(value) ? value : value.toPrecision(15));
}

/** `data` is for another program to read: no `$` or separators, and only money is rounded. `print` is for people. */
export type Purpose = "data" | "print";

function numberText(value: number, format: string, purpose: Purpose): string {
  if (!Number.isFinite(value)) return "#NUM!";
  const number = exact(value);
  if (formatKind(format) === "percent") return `${number.times(100).toString()}%`;
  const isMoney = format.includes("$");
  const [, zeros = "", optional = ""] = /\.(0*)(#*)/.exec(format) ?? [];
  const rounded = isMoney ? roundHalfUp(number, zeros.length + optional.length) : number;
  const places = Math.max(zeros.length, rounded.decimalPlaces());
  if (purpose === "data") return isMoney ? rounded.toFixed(places) : number.toString();
  const digits = format.includes(",") ? formatNumber(rounded.abs(), zeros.length) : rounded.abs().toFixed(places);
  return `${rounded.lt(0) ? "-" : ""}${isMoney ? "$" : ""}${digits}`;
}

/** A cell as text, under its own number format or else its column's. */
export function sheetCellText(cell: SheetCell | undefined, format: string | undefined, purpose: Purpose): string {
  if (cell === null || cell === undefined) return "";
  if (typeof cell === "number") return numberText(cell, format ?? "", purpose);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  if (typeof cell === "string") return cell;
  return "date" in cell ? formatDate(cell.date) : sheetCellText(cell.value, cell.format ?? format, purpose);
}

const RUNS_AS_FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
const NUMERAL = /^[-+]\$?[\d,]*\.?\d+%?$/;

function field(cell: Cell): string {
  const text = sheetCellText(cell, undefined, "data");
  const inert = RUNS_AS_FORMULA.test(text) && !NUMERAL.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** RFC 4180, but with `\n` endings. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return rows.map((cells) => `${cells.map(field).join(",")}\n`).join("");
}

/** The header and the rows; the title and note are left out, so that any program can read it. */
export function sheetToCsv({ columns, rows }: SheetSpec): string {
  return csvLines([
    columns.map(({ header }) => header),
    ...rows.map((cells) => columns.map(({ format }, index) => sheetCellText(cells[index], format, "data"))),
  ]);
}
