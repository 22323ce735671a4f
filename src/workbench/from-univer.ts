import { deserializeListOptions, FormulaDataModel, type FWorksheet } from "@univerjs/preset-sheets-core";
import { DataValidationType, type ICellData, type IStyleData, type Nullable } from "@univerjs/presets";
import { HEAD_ROWS, type Reading, type SheetGrid } from "../addin/host/workbook.js";
import { asShown, type Cell, cellAddress, type FormatKind, formatKind } from "../core/tables/grid.js";
import { range } from "../core/values/collections.js";
import type { Stepwise } from "../core/values/stepwise.js";
import {
  type Area,
  type CellStyle,
  type DropDown,
  POINTS_PER_PIXEL,
  type StyledCell,
  type StyledSheet,
  widthInCharacters,
} from "../files/styled-workbook.js";
import { fromUniverStyle, fromUniverValue } from "./cells.js";
import type { Engine } from "./univer.js";

type Visitor = (row: number, column: number, cell: ICellData, style: Nullable<IStyleData>) => void;

/** Visits every cell that holds or shows something, row by row. Univer keeps spilled values apart from the sheet. */
function* cellsOf({ injector }: Engine, facade: FWorksheet, visit: Visitor, rows: number = Infinity): Stepwise<void> {
  const sheet = facade.getSheet();
  const styles = facade.getWorkbook().getStyles();
  const own = sheet.getCellMatrix().getMatrix();
  const spilled = injector.get(FormulaDataModel).getArrayFormulaCellData()[sheet.getUnitId()]?.[sheet.getSheetId()];
  const height = Math.min(rows, sheet.getRowCount());
  for (let row = 0; row < height; row++) {
    for (const key of Object.keys({ ...own[row], ...spilled?.[row] })) {
      const column = Number(key);
      const [cell, spill] = [own[row]?.[column], spilled?.[row]?.[column]];
      const shown = spill && fromUniverValue(cell) === null ? { ...cell, v: spill.v, t: spill.t } : cell;
      if (!shown) continue;
      visit(row, column, shown, styles.get(shown.s) ?? sheet.getRowStyle(row) ?? sheet.getColumnStyle(column));
    }
    yield row / height;
  }
}

/** Univer keeps choices as text; they go back to the type that the cells hold. */
export function typedChoice(label: string, format: string | undefined): string | number {
  const [, digits, percent] = /^(-?(?:0|[1-9]\d*)(?:\.\d+)?)(%?)$/.exec(label) ?? [];
  return digits === undefined || format === "@" ? label : Number(percent ? `${digits}e-2` : digits);
}

function dropDownsOf(facade: FWorksheet): DropDown[] {
  return facade.getDataValidations().flatMap(({ rule: { type, formula1 = "", ranges } }) => {
    if (type !== DataValidationType.LIST) return [];
    return ranges.map((area: Area) => {
      const format = facade.getSheet().getComposedCellStyle(area.startRow, area.startColumn).n?.pattern;
      if (formula1.startsWith("=")) return { area, source: formula1 };
      return { area, source: deserializeListOptions(formula1).map((label) => typedChoice(label, format)) };
    });
  });
}

export function* fromUniverSheet(engine: Engine, facade: FWorksheet): Stepwise<StyledSheet> {
  const sheet = facade.getSheet();
  const [unitId, sheetId] = [sheet.getUnitId(), sheet.getSheetId()];
  const formulas = engine.injector.get(FormulaDataModel);
  const spills = formulas.getArrayFormulaRange()[unitId]?.[sheetId];
  const styles = new Map<IStyleData, CellStyle>();
  const styleOf = (style: Nullable<IStyleData>): CellStyle | undefined => {
    if (style && !styles.has(style)) styles.set(style, fromUniverStyle(style));
    return style ? styles.get(style) : undefined;
  };
  const rows: StyledCell[][] = [];
  yield* cellsOf(engine, facade, (row, column, cell, style) => {
    // A filled-down formula is stored once, under an id.
    const formula = cell.f || (cell.si && formulas.getFormulaStringByCell(row, column, sheetId, unitId)) || undefined;
    const spill = (formula && spills?.[row]?.[column]) || undefined;
    (rows[row] ??= [])[column] = { value: fromUniverValue(cell), formula, spill, style: styleOf(style) };
  });
  const columns = range(0, sheet.getColumnCount() - 1).map((index) => {
    const { w, hd } = sheet.getColumnManager().getColumn(index) ?? {};
    return { width: w && widthInCharacters(w), hidden: hd === 1, style: styleOf(sheet.getColumnStyle(index)) };
  });
  const heights = range(0, rows.length - 1).map((index) => {
    const { h, ia } = sheet.getRowManager().getRow(index) ?? {};
    return h && ia === 0 ? h * POINTS_PER_PIXEL : undefined;
  });
  return {
    name: sheet.getName(),
    hidden: facade.isSheetHidden(),
    rows,
    columns,
    heights,
    merges: sheet.getMergeData(),
    isWorksheet: sheet.hasHiddenGridlines(),
    frozenRows: sheet.getFreeze().ySplit,
    frozenColumns: sheet.getFreeze().xSplit,
    dropDowns: dropDownsOf(facade),
  };
}

/** A sheet's cells as they show, and its formulas. */
export function* shownCells(
  engine: Engine,
  sheet: FWorksheet,
  date1904: boolean,
  { headOnly }: Reading,
): Stepwise<Pick<SheetGrid, "rows" | "formulas">> {
  const kinds = new Map<string, FormatKind>();
  const [rows, formulas] = [[] as Cell[][], new Map<string, string>()];
  const visit: Visitor = (row, column, cell, style) => {
    if (cell.f) formulas.set(cellAddress(row, column), cell.f);
    const value = fromUniverValue(cell);
    if (value === null) return;
    while (rows.length <= row) rows.push([]);
    const cells = rows[row] as Cell[];
    while (cells.length < column) cells.push(null);
    const format = style?.n?.pattern ?? "";
    if (!kinds.has(format)) kinds.set(format, formatKind(format));
    cells[column] = typeof value === "number" ? asShown(value, kinds.get(format) as FormatKind, date1904) : value;
  };
  yield* cellsOf(engine, sheet, visit, headOnly ? HEAD_ROWS : undefined);
  return { rows, formulas };
}
