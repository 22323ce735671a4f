import type { ShapedColumn, ShapedSheet } from "../core/tables/sheet-formulas.js";
import { FIRST_DATA_ROW, HEADER_ROW, SHEET_COLORS } from "../core/tables/sheet.js";
import { ZERO } from "../core/values/decimal.js";
import type { Stepwise } from "../core/values/stepwise.js";
import {
  headerFill,
  headerHeight,
  LINE_POINTS,
  lineCount,
  NOTE_STYLE,
  TITLE_STYLE,
  TOTAL_STYLE,
} from "./sheet-style.js";
import { type CellStyle, type DropDown, placeCell, type StyledCell, type StyledSheet } from "./styled-workbook.js";

const TALLEST_ROW = 409;

function headerCell(column: ShapedColumn): StyledCell {
  if (!column.header) return { value: null };
  const [color, fill] = [SHEET_COLORS.headerText, headerFill(column)];
  const style = { bold: true, color, fill, wrap: true, align: "center", vertical: "middle" } as const;
  return { value: column.spilled ? null : column.header, formula: column.spill, style };
}

function dropDownsOf({ columns }: ShapedSheet, endRow: number): DropDown[] {
  return columns.flatMap(({ choices: source }, index) => {
    const area = { startRow: FIRST_DATA_ROW, startColumn: index, endRow, endColumn: index };
    return source?.length && endRow >= FIRST_DATA_ROW ? { area, source } : [];
  });
}

function headingOf({ title, note, columns, rows, stored, total }: ShapedSheet, wrapsNote: boolean): StyledCell[][] {
  const [above, below]: [StyledCell[], StyledCell[]] = [[], []];
  above[stored.first] = { value: title, style: TITLE_STYLE, isText: true };
  below[stored.first] = { value: note, style: { ...NOTE_STYLE, wrap: wrapsNote, vertical: "top" }, isText: true };
  if (total) {
    above[total.column] = { value: "Total", style: TOTAL_STYLE };
    const sum = rows.reduce((all, cells) => all.plus(Number(cells[total.column]) || 0), ZERO).toNumber();
    below[total.column] = {
      value: sum,
      formula: total.formula,
      style: { ...TOTAL_STYLE, format: columns[total.column]?.format },
    };
  }
  return [above, below, columns.map(headerCell)];
}

/** A table cell by cell, for the workbench and for a file. One that is not typed in is wrapped and ruled for printing. */
export function* layOut(spec: ShapedSheet, date1904: boolean): Stepwise<StyledSheet> {
  const { name, note, columns, spareRows = 0, frozenColumns } = spec;
  const isReport = spareRows === 0;
  const tableWidth = columns.reduce((sum, { width }) => sum + width, 0);
  // Left to run on, a long note would shrink the printed page.
  const wrapsNote = isReport && columns.length > 0 && note.length > tableWidth;
  const heights = [undefined, wrapsNote ? LINE_POINTS * lineCount(note, tableWidth) : undefined];
  heights[HEADER_ROW] = headerHeight(spec);
  const rows = headingOf(spec, wrapsNote);

  const styles = new Map<string, CellStyle>();
  const styleOf = ({ role }: ShapedColumn, format: string, wrap: boolean): CellStyle | undefined => {
    const [key, fill] = [`${format} ${role} ${wrap}`, role === "result" ? SHEET_COLORS.result : undefined];
    if (!styles.has(key)) styles.set(key, { format, fill, wrap, ...(isReport && { vertical: "top", ruled: true }) });
    return styles.get(key);
  };
  const height = spec.rows.length + spareRows;
  for (let row = 0; row < height; row++) {
    const cells = columns.map((column, index) => {
      const content = spec.rows[row]?.[index] ?? null;
      const { value, formula, format } = placeCell(content, column, date1904);
      const lines = isReport && typeof content === "string" ? lineCount(content, column.width) : 1;
      // Not every spreadsheet fits a row to its text on opening.
      if (lines > 1)
        heights[rows.length] = Math.min(TALLEST_ROW, Math.max(heights[rows.length] ?? 0, lines * LINE_POINTS));
      return {
        value: value === "" ? null : value,
        formula,
        style: styleOf(column, format, lines > 1),
        isText: !formula,
      };
    });
    rows.push(cells);
    yield row / height;
  }
  return {
    name,
    rows,
    heights,
    columns: columns.map((column) => ({
      width: column.width,
      hidden: column.folded,
      style: (spec.calculation ?? spec.tableName) ? { format: column.format } : undefined,
    })),
    merges: wrapsNote ? [{ startRow: 1, startColumn: 0, endRow: 1, endColumn: columns.length - 1 }] : [],
    frozenRows: FIRST_DATA_ROW,
    frozenColumns,
    dropDowns: dropDownsOf(spec, rows.length - 1),
  };
}
