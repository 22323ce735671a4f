import { serializeListOptions } from "@univerjs/preset-sheets-core";
import {
  DataValidationErrorStyle,
  DataValidationRenderMode,
  DataValidationType,
  generateRandomId,
  WorksheetHiddenState,
  type ICellData,
  type ISheetDataValidationRule,
  type IStyleData,
  type IWorksheetData,
} from "@univerjs/presets";
import { asShown, formatKind } from "../core/tables/grid.js";
import type { Stepwise } from "../core/values/stepwise.js";
import { POINTS_PER_PIXEL, widthInPixels, type CellStyle, type StyledSheet } from "../files/styled-workbook.js";
import { DEFAULT_STYLE, toUniverStyle, toUniverValue } from "./cells.js";

/** Univer's grid ends, and a spill past its end fails. */
export const ROOM = { rows: 1000, columns: 20 } as const;

/** `register` gives the id under which the workbook will know a style. */
export function* toUniverSheet(
  sheet: StyledSheet,
  register: (style: IStyleData) => string,
): Stepwise<Partial<IWorksheetData>> {
  const ids = new Map<CellStyle, string>();
  const idOf = (style?: CellStyle): string | undefined => {
    if (style && !ids.has(style)) ids.set(style, register(toUniverStyle(style)));
    return style && ids.get(style);
  };
  const cellData: Record<number, Record<number, ICellData>> = {};
  const spills = sheet.rows.flatMap((cells) => cells?.flatMap((cell) => cell?.spill ?? []) ?? []);
  let width = sheet.columns.length;
  for (const [row, cells] of sheet.rows.entries()) {
    if (!cells) continue;
    const made: Record<number, ICellData> = (cellData[row] = {});
    cells.forEach((cell, column) => {
      // Univer visits every stored cell at each edit, so a blank that looks like its column is left out.
      if (!cell || (cell.value === null && !cell.formula && idOf(cell.style) === idOf(sheet.columns[column]?.style)))
        return;
      const data = (made[column] = toUniverValue(cell.value));
      if (cell.formula) data.f = cell.formula;
      if (cell.style) data.s = idOf(cell.style);
    });
    width = Math.max(width, cells.length);
    yield row / sheet.rows.length;
  }
  // Values left from the last spill would block the next.
  for (const { startRow, endRow, startColumn, endColumn } of spills) {
    for (let row = startRow; row <= endRow; row++) {
      for (let column = startColumn; column <= endColumn; column++) {
        delete cellData[row]?.[column]?.v;
        delete cellData[row]?.[column]?.t;
      }
    }
  }
  const { frozenRows = 0, frozenColumns = 0 } = sheet;
  return {
    name: sheet.name,
    hidden: sheet.hidden ? WorksheetHiddenState.HIDDEN : WorksheetHiddenState.VISIBLE,
    rowCount: sheet.rows.length + ROOM.rows,
    columnCount: width + ROOM.columns,
    cellData,
    showGridlines: sheet.isWorksheet ? 0 : 1,
    defaultStyle: DEFAULT_STYLE,
    columnData: byIndex(sheet.columns, ({ width: characters, hidden, style }) => ({
      w: characters && widthInPixels(characters),
      hd: hidden ? 1 : 0,
      s: idOf(style),
    })),
    rowData: byIndex(sheet.heights ?? [], (points) => ({ h: points / POINTS_PER_PIXEL, ia: 0 })),
    mergeData: [...(sheet.merges ?? [])],
    freeze: { xSplit: frozenColumns, ySplit: frozenRows, startRow: frozenRows || -1, startColumn: frozenColumns || -1 },
  };
}

function byIndex<T, R>(sparse: readonly (T | undefined)[], convert: (item: T) => R): Record<number, R> {
  return Object.fromEntries(sparse.flatMap((item, index) => (item === undefined ? [] : [[index, convert(item)]])));
}

export function toUniverRules({ dropDowns = [], rows }: StyledSheet): ISheetDataValidationRule[] {
  return dropDowns.map(({ area, source }) => {
    const format = formatKind(rows[area.startRow]?.[area.startColumn]?.style?.format ?? "");
    const label = (choice: string | number): string =>
      String(typeof choice === "number" && format === "percent" ? asShown(choice, format, false) : choice);
    return {
      uid: generateRandomId(),
      type: DataValidationType.LIST,
      ranges: [area],
      formula1: typeof source === "string" ? source : serializeListOptions(source.map(label)),
      allowBlank: true,
      showDropDown: true,
      renderMode: DataValidationRenderMode.ARROW,
      errorStyle: DataValidationErrorStyle.WARNING,
    };
  });
}
