import excel, {
  type Cell as FileCell,
  type CellValue,
  type Color,
  type Style,
  type Workbook,
  type Worksheet,
} from "exceljs";
import { type Cell, columnIndex, type Grid } from "../core/tables/grid.js";
import { cached, range } from "../core/values/collections.js";
import { InputError } from "../core/values/problems.js";
import { readGrids } from "./read.js";
import { openZip } from "./reading/zip.js";
import { freeSheetName, LISTS_SHEET } from "./sheet-style.js";
import { typedFormula } from "./styled-workbook-formulas.js";
import { type Extras, readExtras } from "./styled-workbook-parts.js";
import {
  type Area,
  type CellStyle,
  type DropDown,
  STANDARD_SIZE,
  type StyledCell,
  type StyledSheet,
  type StyledWorkbook,
} from "./styled-workbook.js";

function areaOf(address: string): Area {
  const corners = [...address.matchAll(/([A-Z]+)\$?(\d+)/g)].map(([, letters = "", digits]) => ({
    row: Number(digits) - 1,
    column: columnIndex(letters),
  }));
  const [start = { row: 0, column: 0 }, end = start] = corners;
  return { startRow: start.row, startColumn: start.column, endRow: end.row, endColumn: end.column };
}

function colorOf(color: Partial<Color & { tint: number }> | undefined, theme: readonly string[]): string | undefined {
  const hex = color?.argb ?? theme[color?.theme ?? -1];
  const tint = color?.tint ?? 0;
  const channels = hex?.slice(-6).match(/../g);
  const tinted = channels?.map((pair) =>
    Math.round(parseInt(pair, 16) * (1 - Math.abs(tint)) + 255 * Math.max(0, tint)),
  );
  return tinted && `#${tinted.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`.toUpperCase();
}

function fromStyle({ numFmt, fill, font, alignment, border }: Partial<Style>, theme: readonly string[]): CellStyle {
  return {
    format: numFmt,
    fill: fill?.type === "pattern" && fill.pattern === "solid" ? colorOf(fill.fgColor, theme) : undefined,
    color: colorOf(font?.color, theme),
    bold: font?.bold,
    italic: font?.italic,
    size: font?.size === STANDARD_SIZE ? undefined : font?.size,
    wrap: alignment?.wrapText,
    overlined: border?.top?.style && true,
    align: (["left", "center", "right"] as const).find((name) => name === alignment?.horizontal),
  };
}

/** exceljs turns a date-formatted number into a `Date`; this turns it back. */
function fromValue(value: CellValue, date1904: boolean): Cell {
  if (value === undefined || value === null || typeof value !== "object") return value ?? null;
  if (value instanceof Date) return value.getTime() / 86_400_000 + 25_569 - (date1904 ? 1462 : 0);
  if ("error" in value) return value.error;
  if ("richText" in value) return value.richText.map(({ text }) => text).join("");
  return fromValue("text" in value ? value.text : value.result, date1904);
}

function contentOf(cell: FileCell, date1904: boolean): StyledCell {
  if (cell.master !== cell) return { value: null };
  if (cell.type !== excel.ValueType.Formula) return { value: fromValue(cell.value, date1904) };
  const { shareType, ref } = cell.model as { shareType?: string; ref?: string };
  const spill = shareType === "array" && ref ? areaOf(ref) : undefined;
  return { value: fromValue(cell.result, date1904), formula: typedFormula(cell.formula), spill };
}

/** Choices on a hidden sheet are taken in; a list on a visible one stays a reference, since the user may edit it. */
function sourceOf(formula: string, book: Workbook): DropDown["source"] {
  if (formula.startsWith('"')) return formula.slice(1, -1).replaceAll('""', '"').split(",");
  const [, name = "", cells = ""] = /^'?(.+?)'?!([$A-Z\d:]+)$/.exec(formula) ?? [];
  const lists = book.getWorksheet(name);
  if (!lists || lists.state === "visible") return typedFormula(formula);
  const { startRow, endRow, startColumn, endColumn } = areaOf(cells);
  return range(startRow, Math.min(endRow, lists.rowCount - 1))
    .flatMap((row) => range(startColumn, endColumn).map((column) => lists.findCell(row + 1, column + 1)?.value))
    .map((value) => fromValue(value, book.properties.date1904))
    .filter((value) => typeof value === "string" || typeof value === "number");
}

function fromSheet(sheet: Worksheet, { theme, lists }: Extras): StyledSheet {
  const styles = new Map<string, CellStyle>();
  const styleOf = (style: Partial<Style> = {}): CellStyle | undefined =>
    style.numFmt || style.fill || style.font || style.alignment
      ? cached(styles, JSON.stringify(style), () => fromStyle(style, theme))
      : undefined;
  const rows: StyledCell[][] = [];
  const heights: number[] = [];
  for (let index = 0; index < sheet.rowCount; index++) {
    const row = sheet.findRow(index + 1);
    if (row?.height) heights[index] = row.height;
    for (let column = 0; row && column < row.cellCount; column++) {
      const cell = row.findCell(column + 1);
      if (cell)
        (rows[index] ??= [])[column] = {
          ...contentOf(cell, sheet.workbook.properties.date1904),
          style: styleOf(cell.style),
        };
    }
  }
  const [view] = sheet.views ?? [];
  const frozen = view?.state === "frozen" ? view : {};
  return {
    name: sheet.name,
    hidden: sheet.state !== "visible",
    rows,
    heights,
    // A format given to a whole sheet is listed for all 16,384 columns.
    columns: (sheet.columns ?? [])
      .slice(0, sheet.columnCount + 100)
      .map(({ width, hidden, style }) => ({ width: width === 9 ? undefined : width, hidden, style: styleOf(style) })),
    merges: sheet.model.merges.map(areaOf),
    isWorksheet: view?.showGridLines === false && sheet.pageSetup.orientation === "portrait",
    frozenRows: frozen.ySplit,
    frozenColumns: frozen.xSplit,
    dropDowns: lists.get(sheet.name)?.flatMap(({ cells, formula }) => {
      const source = sourceOf(formula, sheet.workbook);
      return cells.split(" ").map((address) => ({ area: areaOf(address), source }));
    }),
  };
}

async function fromXlsx(bytes: Uint8Array): Promise<StyledWorkbook> {
  const book = new excel.Workbook();
  await book.xlsx.load(bytes.slice().buffer, { ignoreNodes: ["dataValidations", "drawing", "picture"] });
  const extras = readExtras(bytes);
  return {
    sheets: book.worksheets.filter(({ name }) => name !== LISTS_SHEET).map((sheet) => fromSheet(sheet, extras)),
    date1904: book.properties.date1904,
    names: Object.fromEntries(book.definedNames.model.map(({ name, ranges }) => [name, ranges.join(",")])),
    settings: extras.settings,
  };
}

/** Plain numbers become numbers; anything that would lose a digit or a leading zero stays text. */
function fromGridCell(value: Cell, { delimited, decimalMark = "." }: Grid): StyledCell {
  if (typeof value !== "string" || !delimited) return { value };
  if (decimalMark !== "." && /^[-$( ]*\d+([.,]\d+)+[%) ]*$/.test(value)) {
    throw new InputError(
      "The file may use a comma as its decimal mark.",
      "Import it from the pane, which checks each number.",
    );
  }
  const [, whole, fraction = ""] = /^-?(0|[1-9]\d*)(\.\d+)?$/.exec(value) ?? [];
  return { value: whole !== undefined && whole.length + fraction.length <= 11 ? Number(value) : value };
}

/** An .xlsx file with its formulas and formats; any other table as its values. */
export async function readStyledWorkbook(bytes: Uint8Array, fileName: string): Promise<StyledWorkbook> {
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;
  if (isZip) {
    // Refuses what would unpack beyond the limits.
    openZip(bytes);
    const workbook = await fromXlsx(bytes).catch(() => undefined);
    if (workbook?.sheets.length) return workbook;
    // The stricter reader can say what is wrong, or what else the file is.
    await readGrids(bytes, fileName);
    throw new InputError("The workbook has parts that the workbench cannot open.", "Import it from the pane instead.");
  }
  const sheets: StyledSheet[] = [];
  for (const grid of await readGrids(bytes, fileName)) {
    const taken = sheets.map(({ name }) => name);
    const name = freeSheetName(grid.delimited ? grid.name.replace(/\.\w+$/, "") : grid.name, taken);
    sheets.push({ name, columns: [], rows: grid.rows.map((row) => row.map((value) => fromGridCell(value, grid))) });
  }
  return { sheets, settings: {} };
}
