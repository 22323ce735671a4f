import { DROPPED_FORMULA } from "../../files/sheet-style.js";
import {
  type Area,
  type CellStyle,
  POINTS_PER_PIXEL,
  type StyledCell,
  type StyledSheet,
  widthInPixels,
} from "../../files/styled-workbook.js";
import { literal } from "./batches.js";

// Writes a payment's worksheet, which is a page of cells and not a table.

const ALIGNMENTS = { left: "Left", center: "Center", right: "Right" } as const;

function paint(
  { format }: Excel.Range,
  { fill, color, bold, size, wrap, align, vertical, overlined }: CellStyle,
): void {
  if (fill) format.fill.color = fill;
  if (color) format.font.color = color;
  if (bold) format.font.bold = true;
  if (size) format.font.size = size;
  if (wrap) format.wrapText = true;
  if (align) format.horizontalAlignment = ALIGNMENTS[align];
  if (vertical === "top") format.verticalAlignment = "Top";
  if (overlined) format.borders.getItem("EdgeTop").style = "Continuous";
}

export function writeWorksheet(
  sheet: Excel.Worksheet,
  { rows, columns, heights = [], merges = [], dropDowns = [] }: StyledSheet,
): void {
  const rangeOf = ({ startRow, startColumn, endRow, endColumn }: Area): Excel.Range =>
    sheet.getRangeByIndexes(startRow, startColumn, endRow - startRow + 1, endColumn - startColumn + 1);
  const width = Math.max(columns.length, ...rows.map((line) => line?.length ?? 0));
  const each = <T>(read: (cell?: StyledCell) => T): T[][] =>
    Array.from(rows, (line) => Array.from({ length: width }, (_, at) => read(line?.[at])));
  const all = sheet.getRangeByIndexes(0, 0, rows.length, width);
  all.numberFormat = each((cell) => cell?.style?.format ?? "General");
  all.formulas = each((cell) => cell?.formula ?? literal(cell?.value ?? null));

  rows.forEach((line, row) =>
    line?.forEach((cell, column) => {
      if (!cell?.style || cell.style === line[column - 1]?.style) return;
      let count = 1;
      while (line[column + count]?.style === cell.style) count++;
      paint(sheet.getRangeByIndexes(row, column, 1, count), cell.style);
    }),
  );
  columns.forEach((column, at) => {
    if (column?.width) sheet.getCell(0, at).format.columnWidth = widthInPixels(column.width) * POINTS_PER_PIXEL;
    if (column?.hidden) sheet.getCell(0, at).columnHidden = true;
  });
  heights.forEach((points, row) => points && (sheet.getCell(row, 0).format.rowHeight = points));
  for (const area of merges) rangeOf(area).merge();
  for (const { area, source } of dropDowns)
    rangeOf(area).dataValidation.rule = { list: { inCellDropDown: true, source: String(source) } };

  const { custom } = all.conditionalFormats.add("Custom");
  custom.rule.formula = `=${DROPPED_FORMULA}`;
  custom.format.font.strikethrough = true;
  sheet.showGridlines = false;
}
