import { FIRST_DATA_ROW, HEADER_ROW, SHEET_COLORS, type SheetColumn, type SheetSpec } from "../core/tables/sheet.js";
import {
  freeSheetName,
  headerFill,
  headerHeight,
  LINE_POINTS,
  lineCount,
  NOTE_STYLE,
  TITLE_STYLE,
} from "./sheet-style.js";
import { writeStyledWorkbook } from "./styled-workbook-write.js";
import { type CellStyle, type DropDown, placeCell, type StyledCell, type StyledSheet } from "./styled-workbook.js";

const TALLEST_ROW = 409;

function headerOf(column: SheetColumn): StyledCell {
  const [color, fill] = [SHEET_COLORS.headerText, headerFill(column)];
  return { value: column.header, style: { bold: true, color, fill, wrap: true, align: "center", vertical: "middle" } };
}

function dropDownsOf({ columns }: SheetSpec, endRow: number): DropDown[] {
  return columns.flatMap((column, index) => {
    if (!column.choices?.length || endRow < FIRST_DATA_ROW) return [];
    const source = column.choices.map((choice) => placeCell(choice, column, false).value as string | number);
    return { area: { startRow: FIRST_DATA_ROW, startColumn: index, endRow, endColumn: index }, source };
  });
}

/** Lays a table out as a sheet: its title, its note, its header, then its rows. */
function layOut(spec: SheetSpec, name: string): StyledSheet {
  const { title, note, columns, spareRows = 0 } = spec;
  const tableWidth = columns.reduce((sum, { width }) => sum + width, 0);
  // Left to run on, a long note would shrink the printed page.
  const wrapsNote = columns.length > 0 && note.length > tableWidth;
  const heights: (number | undefined)[] = [
    undefined,
    wrapsNote ? LINE_POINTS * lineCount(note, tableWidth) : undefined,
  ];
  const rows: StyledCell[][] = [
    [{ value: title, style: TITLE_STYLE }],
    [{ value: note, style: { ...NOTE_STYLE, wrap: wrapsNote, vertical: "top" } }],
  ];
  rows[HEADER_ROW] = columns.map(headerOf);
  heights[HEADER_ROW] = headerHeight(spec);

  const styles = new Map<string, CellStyle>();
  for (let row = FIRST_DATA_ROW; row < FIRST_DATA_ROW + spec.rows.length + spareRows; row++) {
    rows[row] = columns.map((column, index) => {
      const content = spec.rows[row - FIRST_DATA_ROW]?.[index] ?? null;
      const { value, formula, format } = placeCell(content, column, false);
      const lines = typeof content === "string" ? lineCount(content, column.width) : 1;
      // Not every spreadsheet fits a row to its text on opening.
      if (lines > 1) heights[row] = Math.min(TALLEST_ROW, Math.max(heights[row] ?? 0, lines * LINE_POINTS));
      const fill = column.role === "result" ? SHEET_COLORS.result : undefined;
      const key = `${format} ${fill} ${lines > 1}`;
      if (!styles.has(key)) styles.set(key, { format, fill, wrap: lines > 1, vertical: "top", ruled: true });
      return { value: value === "" ? null : value, formula, style: styles.get(key), isText: !formula };
    });
  }
  return {
    name,
    rows,
    heights,
    columns: columns.map(({ width }) => ({ width: width + 1 })),
    merges: wrapsNote ? [{ startRow: 1, startColumn: 0, endRow: 1, endColumn: columns.length - 1 }] : [],
    frozenRows: FIRST_DATA_ROW,
    dropDowns: dropDownsOf(spec, rows.length - 1),
  };
}

/** An .xlsx file. Formulas carry their values, so that it reads the same before and after a recalculation. */
export function writeWorkbook(specs: readonly SheetSpec[]): Promise<Uint8Array> {
  const names: string[] = [];
  for (const { name } of specs) names.push(freeSheetName(name, names));
  return writeStyledWorkbook({
    sheets: specs.map((spec, index) => layOut(spec, names[index] as string)),
    settings: {},
  });
}
