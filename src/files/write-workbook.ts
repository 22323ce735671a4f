import type { CellValue, Fill, Style, Workbook, Worksheet } from "exceljs";
import { toSerial } from "../core/values/dates.js";
import { cellAddress } from "../core/tables/grid.js";
import {
  DATE_FORMAT,
  FIRST_DATA_ROW,
  HEADER_ROW,
  SHEET_COLORS,
  type SheetCell,
  type SheetColumn,
  type SheetSpec,
} from "../core/tables/sheet.js";
import { addDropDown, keepChoices } from "./drop-downs.js";
import {
  freeSheetName,
  headerFill,
  headerHeight,
  LINE_POINTS,
  lineCount,
  NOTE_STYLE,
  TITLE_STYLE,
} from "./sheet-style.js";

const LONGEST_INLINE_LIST = 255;
const TALLEST_ROW = 409;
const FONT = { name: "Calibri", size: 11 };

function argb(color: string): { argb: string } {
  return { argb: `FF${color.slice(1)}` };
}

function solid(color: string): Fill {
  return { type: "pattern", pattern: "solid", fgColor: argb(color) };
}

/** Text that looks like one of the format's own escapes must itself be escaped. */
function literal(text: string): string {
  return text.replace(/_(?=x[\da-fA-F]{4}_)/g, "_x005F_");
}

function valueOf(cell: SheetCell): CellValue {
  if (typeof cell === "string") return cell === "" ? null : literal(cell);
  if (cell === null || typeof cell !== "object") return cell;
  if ("date" in cell) return toSerial(cell.date, false);
  if ("formula" in cell) return { formula: cell.formula.replace(/^=/, ""), result: cell.value ?? "" };
  return valueOf(cell.value);
}

function formatOf(cell: SheetCell, column: SheetColumn): string | undefined {
  if (cell === null || typeof cell !== "object") return column.format;
  if ("date" in cell) return DATE_FORMAT;
  // Excel shows a formula in a text cell, once edited, instead of calculating it.
  return cell.format ?? (column.format === "@" ? undefined : column.format);
}

function writeHeading(sheet: Worksheet, spec: SheetSpec): void {
  const { title, note, columns } = spec;
  Object.assign(sheet.getCell("A1"), { value: valueOf(title), font: { ...FONT, ...TITLE_STYLE } });
  Object.assign(sheet.getCell("A2"), {
    value: valueOf(note),
    font: { ...FONT, ...NOTE_STYLE, color: argb(NOTE_STYLE.color) },
  });
  const tableWidth = columns.reduce((sum, { width }) => sum + width, 0);
  if (columns.length > 0 && note.length > tableWidth) {
    // Left to run on, a long note would shrink the printed page.
    sheet.mergeCells(2, 1, 2, columns.length);
    sheet.getCell("A2").alignment = { wrapText: true, vertical: "top" };
    sheet.getRow(2).height = LINE_POINTS * lineCount(note, tableWidth);
  }
  const row = sheet.getRow(HEADER_ROW + 1);
  columns.forEach((column, index) => {
    sheet.getColumn(index + 1).width = column.width + 1;
    const cell = row.getCell(index + 1);
    cell.value = valueOf(column.header);
    cell.font = { ...FONT, bold: true, color: argb(SHEET_COLORS.headerText) };
    cell.fill = solid(headerFill(column));
    cell.alignment = { wrapText: true, vertical: "middle", horizontal: "center" };
  });
  row.height = headerHeight(spec);
}

function writeColumn(sheet: Worksheet, spec: SheetSpec, column: SheetColumn, index: number): void {
  // exceljs works out each style object once, so cells share them.
  const styles = new Map<string, Partial<Style>>();
  const fill = column.role === "result" ? solid(SHEET_COLORS.result) : undefined;
  const border = { bottom: { style: "thin", color: argb("#D9D9D9") } } as const;
  for (let row = 0; row < bodyRows(spec); row++) {
    const content = spec.rows[row]?.[index] ?? null;
    const numFmt = formatOf(content, column);
    const lines = typeof content === "string" ? lineCount(content, column.width) : 1;
    const wrapText = lines > 1;
    const key = `${numFmt} ${wrapText}`;
    if (!styles.has(key)) {
      styles.set(key, { numFmt, fill, border, font: FONT, alignment: { vertical: "top", wrapText } });
    }
    const line = sheet.getRow(FIRST_DATA_ROW + row + 1);
    // Not every spreadsheet fits a row to its text on opening.
    if (wrapText) line.height = Math.min(TALLEST_ROW, Math.max(line.height ?? 0, lines * LINE_POINTS));
    const cell = line.getCell(index + 1);
    cell.value = valueOf(content);
    cell.style = styles.get(key) ?? {};
  }
}

function bodyRows({ rows, spareRows = 0 }: SheetSpec): number {
  return rows.length + spareRows;
}

type Choices = NonNullable<SheetColumn["choices"]>;

/** Gives the source of a drop-down. One that cannot be written in place goes in a column of a hidden sheet. */
function listKeeper(book: Workbook): (choices: Choices, format: string | undefined) => string {
  const sources = new Map<string, string>();
  return (choices, format) => {
    const inline = choices.join(",");
    // Written in place, a choice loses its type and its number format.
    const plainWords = choices.every((one) => typeof one === "string" && /^[a-z][^,"]*$/i.test(one));
    if (plainWords && inline.length <= LONGEST_INLINE_LIST) return `"${inline}"`;
    const key = JSON.stringify([choices, format]);
    const source = sources.get(key) ?? keepChoices(book, choices.map(valueOf), format);
    sources.set(key, source);
    return source;
  };
}

function addDropDowns(sheet: Worksheet, spec: SheetSpec, source: ReturnType<typeof listKeeper>): void {
  spec.columns.forEach(({ choices, format }, index) => {
    if (!choices?.length || bodyRows(spec) === 0) return;
    const range = `${cellAddress(FIRST_DATA_ROW, index)}:${cellAddress(FIRST_DATA_ROW + bodyRows(spec) - 1, index)}`;
    addDropDown(sheet, range, source(choices, format));
  });
}

function addSheet(book: Workbook, spec: SheetSpec): Worksheet {
  const taken = book.worksheets.map(({ name }) => name);
  const sheet = book.addWorksheet(freeSheetName(spec.name, taken), {
    views: [{ state: "frozen", ySplit: FIRST_DATA_ROW }],
    pageSetup: {
      orientation: "landscape",
      fitToPage: true,
      fitToWidth: 1,
      fitToHeight: 0,
      printTitlesRow: `${HEADER_ROW + 1}:${HEADER_ROW + 1}`,
      margins: { left: 0.5, right: 0.5, top: 0.5, bottom: 0.7, header: 0.3, footer: 0.3 },
    },
    headerFooter: { oddFooter: "&L&A&RPage &P of &N" },
  });
  writeHeading(sheet, spec);
  spec.columns.forEach((column, index) => writeColumn(sheet, spec, column, index));
  return sheet;
}

/** An .xlsx file. Formulas carry their values, so that it reads the same before and after a recalculation. */
export async function writeWorkbook(sheets: readonly SheetSpec[]): Promise<Uint8Array> {
  const { default: excel } = await import("exceljs");
  const book = new excel.Workbook();
  book.creator = "FSA Payments for Excel";
  const written = sheets.map((spec) => ({ spec, sheet: addSheet(book, spec) }));
  const source = listKeeper(book);
  for (const { spec, sheet } of written) addDropDowns(sheet, spec, source);
  return new Uint8Array(await book.xlsx.writeBuffer());
}
