import type { CellValue, DataValidation, Fill, Style, Workbook, Worksheet } from "exceljs";
import { toSerial } from "../core/dates.js";
import { cellAddress, columnLetters } from "../core/grid.js";
import {
  DATE_FORMAT,
  FIRST_DATA_ROW,
  HEADER_ROW,
  SHEET_COLORS,
  type SheetCell,
  type SheetColumn,
  type SheetSpec,
} from "../core/sheet.js";

const LONGEST_NAME = 31;
const LONGEST_INLINE_LIST = 255;
const LINE_POINTS = 15;
const TALLEST_ROW = 409;
const FONT = { name: "Calibri", size: 11 };

/** Gives names that Excel accepts, each different from those before it in more than case. */
function sheetNamer(): (wanted: string) => string {
  // Excel reserves this name.
  const taken = new Set(["history"]);
  return (wanted) => {
    // exceljs does not escape an apostrophe where it refers to the sheet.
    const legal = wanted
      .replace(/[\\/?*[\]:\p{Cc}]/gu, " ")
      .replace(/^'+|'+$/g, "")
      .replaceAll("'", "’");
    for (let copy = 1; ; copy++) {
      const suffix = copy === 1 ? "" : ` (${copy})`;
      const name = (legal.slice(0, LONGEST_NAME - suffix.length).trim() || "Sheet") + suffix;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  };
}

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

/** Roughly how many lines the text takes when wrapped at `width` characters. */
function lineCount(text: string, width: number): number {
  let [lines, used] = [text.split("\n").length, 0];
  for (const word of text.split(/\s+/)) {
    if (used > 0 && used + word.length > width) [lines, used] = [lines + 1, 0];
    lines += Math.floor(Math.max(0, word.length - 1) / width);
    used += (word.length % width || word.length) + 1;
  }
  return lines;
}

function writeHeading(sheet: Worksheet, { title, note, columns }: SheetSpec): void {
  Object.assign(sheet.getCell("A1"), { value: valueOf(title), font: { ...FONT, size: 14, bold: true } });
  Object.assign(sheet.getCell("A2"), { value: valueOf(note), font: { ...FONT, color: argb("#555555") } });
  const tableWidth = columns.reduce((sum, { width }) => sum + width, 0);
  if (columns.length > 0 && note.length > tableWidth) {
    // Left to run on, a long note would shrink the printed page.
    sheet.mergeCells(2, 1, 2, columns.length);
    sheet.getCell("A2").alignment = { wrapText: true, vertical: "top" };
    sheet.getRow(2).height = LINE_POINTS * lineCount(note, tableWidth);
  }
  const row = sheet.getRow(HEADER_ROW + 1);
  columns.forEach(({ header, role, width }, index) => {
    sheet.getColumn(index + 1).width = width + 1;
    const cell = row.getCell(index + 1);
    cell.value = valueOf(header);
    cell.font = { ...FONT, bold: true, color: argb(SHEET_COLORS.headerText) };
    cell.fill = solid(role === "input" ? SHEET_COLORS.inputHeader : SHEET_COLORS.resultHeader);
    cell.alignment = { wrapText: true, vertical: "middle", horizontal: "center" };
  });
  row.height = LINE_POINTS * Math.max(1, ...columns.map(({ header, width }) => lineCount(header, width))) + 4;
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
function listKeeper(book: Workbook, name: () => string): (choices: Choices, format: string | undefined) => string {
  const sources = new Map<string, string>();
  let sheet: Worksheet | undefined;
  return (choices, format) => {
    const inline = choices.join(",");
    // Written in place, a choice loses its type and its number format.
    const plainWords = choices.every((one) => typeof one === "string" && /^[a-z][^,"]*$/i.test(one));
    if (plainWords && inline.length <= LONGEST_INLINE_LIST) return `"${inline}"`;
    const key = JSON.stringify([choices, format]);
    const known = sources.get(key);
    if (known) return known;
    const lists = (sheet ??= book.addWorksheet(name(), { state: "hidden" }));
    const letters = columnLetters(sources.size);
    for (const [row, one] of choices.entries()) {
      Object.assign(lists.getCell(`${letters}${row + 1}`), { value: valueOf(one), numFmt: format });
    }
    const source = `'${lists.name}'!$${letters}$1:$${letters}$${choices.length}`;
    sources.set(key, source);
    return source;
  };
}

/** exceljs takes a validation for a whole range, but its types leave that out. */
interface WithValidations {
  readonly dataValidations: { add(range: string, validation: DataValidation): void };
}

function addDropDowns(sheet: Worksheet, spec: SheetSpec, source: ReturnType<typeof listKeeper>): void {
  spec.columns.forEach(({ choices, format }, index) => {
    if (!choices?.length || bodyRows(spec) === 0) return;
    const range = `${cellAddress(FIRST_DATA_ROW, index)}:${cellAddress(FIRST_DATA_ROW + bodyRows(spec) - 1, index)}`;
    (sheet as Worksheet & WithValidations).dataValidations.add(range, {
      type: "list",
      allowBlank: true,
      formulae: [source(choices, format)],
      showErrorMessage: true,
      errorStyle: "warning",
      errorTitle: "Not in the list",
      error: "Choose a value from the drop-down list.",
    });
  });
}

function addSheet(book: Workbook, spec: SheetSpec, name: string): Worksheet {
  const sheet = book.addWorksheet(name, {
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
  const name = sheetNamer();
  const written = sheets.map((spec) => ({ spec, sheet: addSheet(book, spec, name(spec.name)) }));
  const source = listKeeper(book, () => name("Lists"));
  for (const { spec, sheet } of written) addDropDowns(sheet, spec, source);
  return new Uint8Array(await book.xlsx.writeBuffer());
}
