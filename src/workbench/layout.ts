import { headerFill, headerHeight, NOTE_STYLE, TITLE_STYLE } from "../files/sheet-style.js";
import { FIRST_DATA_ROW, HEADER_ROW, SHEET_COLORS, type SheetColumn, type SheetSpec } from "../core/tables/sheet.js";
import type { Stepwise } from "../core/values/stepwise.js";
import { placeCell, type CellStyle, type StyledCell, type StyledSheet } from "../files/styled-workbook.js";

function headerCell(column: SheetColumn): StyledCell {
  const style = { bold: true, wrap: true, color: SHEET_COLORS.headerText, fill: headerFill(column) };
  return { value: column.header, style };
}

/** A `SheetSpec` cell by cell. Cells that look alike share one style object. */
export function* layOut(spec: SheetSpec, date1904: boolean): Stepwise<StyledSheet> {
  const styles = { input: new Map<string, CellStyle>(), result: new Map<string, CellStyle>() };
  const styleOf = ({ role }: SheetColumn, format: string): CellStyle => {
    const style = styles[role].get(format) ?? { format, fill: role === "result" ? SHEET_COLORS.result : undefined };
    styles[role].set(format, style);
    return style;
  };
  const rows: StyledCell[][] = [
    [{ value: spec.title, style: TITLE_STYLE }],
    [{ value: spec.note, style: NOTE_STYLE }],
    spec.columns.map(headerCell),
  ];
  const height = spec.rows.length + (spec.spareRows ?? 0);
  for (let row = 0; row < height; row++) {
    rows.push(
      spec.columns.map((column, index) => {
        const { value, formula, format } = placeCell(spec.rows[row]?.[index] ?? null, column, date1904);
        return { value, formula, style: styleOf(column, format) };
      }),
    );
    yield row / height;
  }
  const dropDowns = spec.columns.flatMap(({ choices }, index) => {
    const area = { startRow: FIRST_DATA_ROW, endRow: rows.length - 1, startColumn: index, endColumn: index };
    return choices?.length && height > 0 ? [{ area, source: choices }] : [];
  });
  return {
    name: spec.name,
    rows,
    columns: spec.columns.map(({ width }) => ({ width })),
    heights: Object.assign([], { [HEADER_ROW]: headerHeight(spec) }),
    frozenRows: FIRST_DATA_ROW,
    dropDowns,
  };
}
