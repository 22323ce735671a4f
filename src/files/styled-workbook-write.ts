import type { CellValue, Style, Workbook, Worksheet } from "exceljs";
import { type Cell, cellAddress } from "../core/tables/grid.js";
import { markFormula, ROWS_TO_GROW } from "../core/tables/sheet-formulas.js";
import { MARKS, NOTE_HEADERS, SHEET_COLORS } from "../core/tables/sheet.js";
import { memoized } from "../core/values/collections.js";
import { addDropDown, listKeeper } from "./drop-downs.js";
import { DROPPED_FORMULA } from "./sheet-style.js";
import { savedFormula } from "./styled-workbook-formulas.js";
import { addExtras } from "./styled-workbook-parts.js";
import { type Area, type CellStyle, STANDARD_SIZE, type StyledSheet, type StyledWorkbook } from "./styled-workbook.js";

const ERROR = /^#(N\/A|REF!|NAME\?|DIV\/0!|NULL!|VALUE!|NUM!)$/;

function addressOf({ startRow, startColumn, endRow, endColumn }: Area): string {
  return `${cellAddress(startRow, startColumn)}:${cellAddress(endRow, endColumn)}`;
}

function toStyle(style: CellStyle): Partial<Style> {
  const { format, fill, color, bold, italic, size = STANDARD_SIZE, wrap, align, vertical, ruled, overlined } = style;
  const argb = (hex: string): { argb: string } => ({ argb: hex.replace("#", "FF") });
  return {
    numFmt: format,
    font: { name: "Calibri", size, bold, italic, ...(color && { color: argb(color) }) },
    ...(fill && { fill: { type: "pattern", pattern: "solid", fgColor: argb(fill) } }),
    ...((wrap || align || vertical) && { alignment: { wrapText: wrap, horizontal: align, vertical } }),
    ...(overlined && { border: { top: { style: "thin" } } }),
    ...(ruled && { border: { bottom: { style: "thin", color: argb("#D9D9D9") } } }),
  };
}

/** Text that looks like one of the format's own escapes must itself be escaped. */
function asText(value: Cell): Cell {
  return typeof value === "string" ? value.replace(/_(?=x[\dA-F]{4}_)/gi, "_x005F_") : value;
}

/** The colours of problems and cautions, for one of the add-in's sheets. */
function addMarks(sheet: Worksheet, { rows, frozenRows = 0 }: StyledSheet): void {
  const headers = Array.from(rows[frozenRows - 1] ?? [], (cell) => String(cell?.value));
  const notes = headers.findLastIndex((header) => Object.values<string>(NOTE_HEADERS).includes(header));
  if (notes < 1 || !headers.some((header) => ["Receipt", "Version"].includes(header))) return;
  sheet.addConditionalFormatting({
    ref: addressOf({ startRow: frozenRows, startColumn: 0, endRow: rows.length + ROWS_TO_GROW, endColumn: notes - 1 }),
    rules: (["error", "warning"] as const).map((tone, at) => ({
      type: "expression",
      priority: at + 1,
      formulae: [markFormula(MARKS[tone], 0, notes, frozenRows - 1)],
      style: { fill: { type: "pattern", pattern: "solid", bgColor: { argb: SHEET_COLORS[tone].replace("#", "FF") } } },
    })),
  });
}

function addSheet(book: Workbook, from: StyledSheet, functions: Set<string>): Worksheet {
  const { frozenRows = 0, frozenColumns = 0 } = from;
  const sheet = book.addWorksheet(from.name, {
    state: from.hidden ? "hidden" : "visible",
    views:
      frozenRows + frozenColumns > 0
        ? [{ state: "frozen", xSplit: frozenColumns, ySplit: frozenRows }]
        : from.isWorksheet
          ? [{ showGridLines: false }]
          : [],
    pageSetup: {
      ...{ orientation: from.isWorksheet ? "portrait" : "landscape", fitToPage: true, fitToWidth: 1, fitToHeight: 0 },
      margins: { left: 0.5, right: 0.5, top: 0.5, bottom: 0.7, header: 0.3, footer: 0.3 },
      ...(frozenRows > 0 && { printTitlesRow: `${frozenRows}:${frozenRows}` }),
    },
    headerFooter: { oddFooter: "&L&A&RPage &P of &N" },
  });
  // exceljs works out each style object once, so cells share them.
  const [plain, converted] = [{}, memoized(toStyle)];
  const styleOf = (style?: CellStyle): Partial<Style> => (style ? converted(style) : plain);
  from.columns.forEach(({ width, hidden, style } = {}, index) => {
    // exceljs takes a width of exactly 9 for no width.
    if (width || hidden || style)
      Object.assign(sheet.getColumn(index + 1), { width: width === 9 ? 9.01 : width, hidden, style: styleOf(style) });
  });
  for (const area of from.merges ?? []) sheet.mergeCells(addressOf(area));
  from.rows.forEach((cells, row) =>
    cells?.forEach((cell, column) => {
      const target = sheet.getCell(row + 1, column + 1);
      if (!cell || target.master !== target) return;
      const result = !cell.isText && ERROR.test(String(cell.value)) ? { error: cell.value } : asText(cell.value);
      const spill = cell.spill && { shareType: "array", ref: addressOf(cell.spill) };
      const formula = cell.formula && {
        formula: savedFormula(cell.formula, functions),
        result: result ?? "",
        ...spill,
      };
      target.value = (formula || result) as CellValue;
      target.style = styleOf(cell.style);
    }),
  );
  from.heights?.forEach((points, row) => points && (sheet.getRow(row + 1).height = points));
  for (const row of from.pageStarts ?? []) sheet.getRow(row).addPageBreak();
  if (from.isWorksheet)
    sheet.addConditionalFormatting({
      ref: `A1:K${from.rows.length}`,
      rules: [{ type: "expression", priority: 1, formulae: [DROPPED_FORMULA], style: { font: { strike: true } } }],
    });
  else addMarks(sheet, from);
  return sheet;
}

export async function writeStyledWorkbook(workbook: StyledWorkbook): Promise<Uint8Array> {
  const { sheets, settings, names = {}, date1904 = false } = workbook;
  const { default: excel } = await import("exceljs");
  const book = new excel.Workbook();
  book.creator = "FSA Payments for Excel";
  book.properties.date1904 = date1904;
  const functions = new Set<string>();
  const written = sheets.map((from) => ({ from, sheet: addSheet(book, from, functions) }));
  const listOf = listKeeper(book);
  for (const { from, sheet } of written) {
    for (const { area, source } of from.dropDowns ?? []) {
      if (source.length === 0) continue;
      const format = from.rows[area.startRow]?.[area.startColumn]?.style?.format;
      const formula = typeof source === "string" ? savedFormula(source, functions) : listOf(source.map(asText), format);
      addDropDown(sheet, addressOf(area), formula);
    }
  }
  book.definedNames.model = Object.entries(names).map(([name, cells]) => ({ name, ranges: [cells.replace(/^=/, "")] }));
  const bytes = new Uint8Array(await book.xlsx.writeBuffer());
  return functions.size + Object.keys(settings).length > 0 ? addExtras(bytes, settings, functions) : bytes;
}
