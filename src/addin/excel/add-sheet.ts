import { columnLetters } from "../../core/tables/grid.js";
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
import { placeCell, POINTS_PER_PIXEL, widthInPixels, type PlacedCell } from "../../files/styled-workbook.js";
import type { SheetInfo } from "../host/workbook.js";
import { bytesOf, extentOf, inBatches, isDate1904, literal } from "./batches.js";

function bodyHeight({ rows, spareRows = 0 }: SheetSpec): number {
  return rows.length + spareRows;
}

/** Formats go first, since they decide how Excel takes what follows. */
function put(range: Excel.Range, cells: readonly PlacedCell[][]): void {
  range.numberFormat = cells.map((row) => row.map(({ format }) => format));
  range.formulas = cells.map((row) => row.map(({ formula, value }) => formula ?? literal(value)));
}

function writeHeading(sheet: Excel.Worksheet, spec: SheetSpec): void {
  sheet.getRange("A1:A2").values = [[literal(spec.title)], [literal(spec.note)]];
  sheet.getRange("A1").format.font.set(TITLE_STYLE);
  sheet.getRange("A2").format.font.set(NOTE_STYLE);
  const header = sheet.getRangeByIndexes(HEADER_ROW, 0, 1, spec.columns.length);
  header.values = [spec.columns.map((column) => literal(column.header))];
  header.format.font.set({ bold: true, color: SHEET_COLORS.headerText });
  header.format.set({ wrapText: true, rowHeight: headerHeight(spec) });
  sheet.freezePanes.freezeRows(FIRST_DATA_ROW);
  // Without it, Excel would take the title and note above for part of the list when the user sorts or filters.
  if (spec.spareRows)
    sheet.autoFilter.apply(sheet.getRangeByIndexes(HEADER_ROW, 0, bodyHeight(spec) + 1, spec.columns.length));
  sheet.pageLayout.orientation = "Landscape";
  // No limit on the pages down.
  sheet.pageLayout.zoom = { horizontalFitToPages: 1, verticalFitToPages: 0 };
  sheet.pageLayout.setPrintTitleRows(`$${HEADER_ROW + 1}:$${HEADER_ROW + 1}`);
  sheet.pageLayout.headersFooters.defaultForAllPages.set({ leftFooter: "&A", rightFooter: "Page &P of &N" });
  spec.columns.forEach((column, index) => {
    const { format } = sheet.getCell(HEADER_ROW, index);
    format.fill.color = headerFill(column);
    format.columnWidth = widthInPixels(column.width) * POINTS_PER_PIXEL;
    if (column.role === "input" || bodyHeight(spec) === 0) return;
    sheet.getRangeByIndexes(FIRST_DATA_ROW, index, bodyHeight(spec), 1).format.fill.color = SHEET_COLORS.result;
  });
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
  let [, free] = await extentOf(lists, "values");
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
  const chart = sheet.charts.add(wanted.type === "line" ? "Line" : "ColumnClustered", cells(first), "Columns");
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

export async function addSheet(context: Excel.RequestContext, spec: SheetSpec, pacing?: Pacing): Promise<SheetInfo> {
  const date1904 = await isDate1904(context);
  const { worksheets } = context.workbook;
  worksheets.load("items/name");
  await context.sync();
  const taken = worksheets.items.map((one) => one.name);
  const name = freeSheetName(spec.name, taken);
  const sheet = worksheets.add(name);
  sheet.load("id");
  await context.sync();
  try {
    writeHeading(sheet, spec);
    await writeRows(sheet, spec, date1904, pacing);
    await addDropDowns(sheet, spec, date1904);
    addChart(sheet, spec);
    sheet.activate();
    await context.sync();
    return { id: sheet.id, name };
  } catch (error) {
    // Excel rolls nothing back.
    worksheets.getItem(sheet.id).delete();
    await context.sync();
    throw error;
  }
}
