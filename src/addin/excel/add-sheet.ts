import { columnLetters } from "../../core/tables/grid.js";
import { type ShapedSheet, shapeSheet } from "../../core/tables/sheet-formulas.js";
import { FIRST_DATA_ROW, HEADER_ROW, SHEET_COLORS, type SheetCell, type SheetSpec } from "../../core/tables/sheet.js";
import type { Pacing } from "../../core/values/stepwise.js";
import {
  freeSheetName,
  headerFill,
  headerHeight,
  LISTS_SHEET,
  NOT_IN_LIST,
  NOTE_STYLE,
  TITLE_STYLE,
} from "../../files/sheet-style.js";
import {
  placeCell,
  type PlacedCell,
  POINTS_PER_PIXEL,
  type StyledSheet,
  widthInPixels,
} from "../../files/styled-workbook.js";
import type { SheetInfo } from "../host/workbook.js";
import { bytesOf, extentOf, hasFunctions, ignoreRefusal, inBatches, literal } from "./batches.js";
import { addCalculation, addGuidance, freeTableName, tableHeight } from "./calculating-sheet.js";
import { writeWorksheet } from "./write-worksheet.js";

function bodyHeight({ rows, spareRows = 0 }: SheetSpec): number {
  return rows.length + spareRows;
}

/** Formats go first, since they decide how Excel takes what follows. */
function put(range: Excel.Range, cells: readonly PlacedCell[][]): void {
  range.numberFormat = cells.map((row) => row.map(({ format }) => format));
  range.formulas = cells.map((row) => row.map(({ formula, value }) => formula ?? literal(value)));
}

function writeHeading(sheet: Excel.Worksheet, spec: ShapedSheet): void {
  const { columns, stored } = spec;
  sheet.getRangeByIndexes(0, stored.first, 2, 1).values = [[literal(spec.title)], [literal(spec.note)]];
  sheet.getCell(0, stored.first).format.font.set(TITLE_STYLE);
  sheet.getCell(1, stored.first).format.font.set(NOTE_STYLE);
  const header = sheet.getRangeByIndexes(HEADER_ROW, 0, 1, columns.length);
  header.values = [columns.map((column) => (column.spilled ? "" : literal(column.header)))];
  header.format.font.set({ bold: true, color: SHEET_COLORS.headerText });
  header.format.set({ wrapText: true, rowHeight: headerHeight(spec), verticalAlignment: "Top" });
  // Without it, Excel would take the title and note above for part of the list when the user sorts or filters.
  if (spec.spareRows && !spec.table)
    sheet.autoFilter.apply(sheet.getRangeByIndexes(HEADER_ROW, 0, bodyHeight(spec) + 1, columns.length));
  sheet.pageLayout.setPrintTitleRows(`$${HEADER_ROW + 1}:$${HEADER_ROW + 1}`);
  columns.forEach((column, index) => {
    const { format } = sheet.getCell(HEADER_ROW, index);
    if (column.header) format.fill.color = headerFill(column);
    format.columnWidth = widthInPixels(column.width) * POINTS_PER_PIXEL;
    if (column.role === "input" || bodyHeight(spec) === 0) return;
    const height = spec.table && !column.spilled ? tableHeight(spec) : bodyHeight(spec);
    sheet.getRangeByIndexes(FIRST_DATA_ROW, index, height, 1).format.fill.color = SHEET_COLORS.result;
  });
}

function setUpPrinting({ pageLayout }: Excel.Worksheet, orientation: "Landscape" | "Portrait"): void {
  pageLayout.orientation = orientation;
  // No limit on the pages down.
  pageLayout.zoom = { horizontalFitToPages: 1, verticalFitToPages: 0 };
  pageLayout.headersFooters.defaultForAllPages.set({ leftFooter: "&A", rightFooter: "Page &P of &N" });
}

async function writeRows(sheet: Excel.Worksheet, spec: SheetSpec, date1904: boolean, pacing?: Pacing): Promise<void> {
  const rows = Array.from({ length: bodyHeight(spec) }, (_, row) => spec.rows[row] ?? []);
  const place = (row: readonly SheetCell[]): PlacedCell[] =>
    spec.columns.map((column, index) => placeCell(row[index] ?? null, column, date1904));
  await inBatches(
    sheet.context,
    rows,
    (row) => place(row).reduce((sum, { formula, value }) => sum + bytesOf(formula ?? value), 0),
    (batch, offset) =>
      put(sheet.getRangeByIndexes(FIRST_DATA_ROW + offset, 0, batch.length, spec.columns.length), batch.map(place)),
    pacing,
  );
}

/** Choices sit in cells of a hidden sheet, where they keep their type and format and may be of any length. */
async function addDropDowns(sheet: Excel.Worksheet, spec: SheetSpec, date1904: boolean): Promise<void> {
  if (bodyHeight(spec) === 0 || !spec.columns.some(({ choices }) => choices?.length)) return;
  const { context } = sheet;
  const { worksheets } = context.workbook;
  const existing = worksheets.getItemOrNullObject(LISTS_SHEET);
  await context.sync();
  const lists = existing.isNullObject ? worksheets.add(LISTS_SHEET) : existing;
  lists.visibility = "Hidden";
  let [, free] = await extentOf(lists);
  spec.columns.forEach((column, index) => {
    const { choices } = column;
    if (!choices?.length) return;
    const cells = choices.map((choice) => [placeCell(choice, column, date1904)]);
    put(lists.getRangeByIndexes(0, free, choices.length, 1), cells);
    const letters = columnLetters(free++);
    const source = `='${LISTS_SHEET}'!$${letters}$1:$${letters}$${choices.length}`;
    const { dataValidation } = sheet.getRangeByIndexes(FIRST_DATA_ROW, index, bodyHeight(spec), 1);
    dataValidation.rule = { list: { inCellDropDown: true, source } };
    dataValidation.errorAlert = { showAlert: true, style: "Warning", ...NOT_IN_LIST };
  });
}

function addChart(sheet: Excel.Worksheet, { chart: wanted, columns, rows }: SheetSpec): void {
  const height = wanted?.rowCount ?? rows.length;
  const [first] = wanted?.series ?? [];
  if (!wanted || first === undefined || height === 0) return;
  const cells = (column: number): Excel.Range => sheet.getRangeByIndexes(FIRST_DATA_ROW, column, height, 1);
  const chart = sheet.charts.add(wanted.type === "line" ? "Line" : "ColumnStacked", cells(first), "Columns");
  wanted.series.forEach((column, index) => {
    const series = index === 0 ? chart.series.getItemAt(0) : chart.series.add();
    series.name = columns[column]?.header ?? "";
    series.setValues(cells(column));
    series.setXAxisValues(cells(wanted.categories));
  });
  chart.title.text = wanted.title;
  chart.legend.position = "Bottom";
  chart.setPosition(sheet.getCell(FIRST_DATA_ROW, columns.length + 1), sheet.getCell(22, columns.length + 10));
}

/** The desktop refuses these while another workbook has the focus, and the sheet is good without them. */
async function present(sheet: Excel.Worksheet, spec: SheetSpec | StyledSheet): Promise<void> {
  if (spec.frozenColumns) sheet.freezePanes.freezeAt(sheet.getRangeByIndexes(0, 0, FIRST_DATA_ROW, spec.frozenColumns));
  else if ("title" in spec) sheet.freezePanes.freezeRows(FIRST_DATA_ROW);
  sheet.activate();
  await sheet.context.sync().catch(ignoreRefusal);
}

async function writeTable(
  sheet: Excel.Worksheet,
  spec: ShapedSheet,
  date1904: boolean,
  pacing?: Pacing,
): Promise<void> {
  writeHeading(sheet, spec);
  await writeRows(sheet, spec, date1904, pacing);
  await addDropDowns(sheet, spec, date1904);
  addGuidance(sheet, spec, bodyHeight(spec));
  addCalculation(sheet, spec);
  addChart(sheet, spec);
}

export async function addSheet(
  context: Excel.RequestContext,
  wanted: SheetSpec | StyledSheet,
  date1904: boolean,
  pacing?: Pacing,
): Promise<SheetInfo> {
  const { worksheets, tables } = context.workbook;
  worksheets.load("items/name");
  tables.load("items/name");
  await context.sync();
  const name = freeSheetName(
    wanted.name,
    worksheets.items.map((one) => one.name),
  );
  const taken = tables.items.map((one) => one.name);
  const spec =
    "title" in wanted
      ? shapeSheet(wanted, { functions: hasFunctions(), tableName: freeTableName(wanted, taken) })
      : wanted;
  const sheet = worksheets.add(name);
  sheet.load("id");
  await context.sync();
  try {
    setUpPrinting(sheet, "title" in spec ? "Landscape" : "Portrait");
    if ("title" in spec) await writeTable(sheet, spec, date1904, pacing);
    else writeWorksheet(sheet, spec);
    await context.sync();
  } catch (error) {
    // Excel rolls nothing back.
    worksheets.getItem(sheet.id).delete();
    await context.sync().catch(ignoreRefusal);
    throw error;
  }
  await present(sheet, spec);
  return { id: sheet.id, name };
}
