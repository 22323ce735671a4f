import { type Cell, cellAddress, columnIndex, type Grid } from "../../core/tables/grid.js";
import { HEAD_ROWS, type Position, type SheetGrid } from "../host/workbook.js";
import type { CheckedSheet } from "./marks.js";

// Reads a filled-in worksheet by the hidden rows that repeat its inputs.

/** Stands in the first row, above those rows. The worksheet's own amount is beside it. */
export const WORKSHEET_ROWS = "The worksheet's inputs, for the add-in";

export function repeating(address: string): string {
  return `=IF(ISBLANK(${address}),"",${address})`;
}

function markIn({ rows }: Grid): { row: number; column: number } | undefined {
  const row = rows.slice(0, HEAD_ROWS).findIndex((cells) => cells.includes(WORKSHEET_ROWS));
  return row < 0 ? undefined : { row, column: rows[row]?.indexOf(WORKSHEET_ROWS) ?? 0 };
}

export function isWorksheet(grid: Grid): boolean {
  return markIn(grid) !== undefined;
}

/** What the worksheet's own formulas give. */
export function amountShown(grid: Grid): Cell | undefined {
  const mark = markIn(grid);
  return mark && (grid.rows[mark.row]?.[mark.column + 1] ?? "");
}

/** Only the hidden rows of a worksheet, each cell where it was. Any other sheet is left whole. */
export function rowsOnly(grid: SheetGrid): SheetGrid {
  const left = markIn(grid)?.column;
  return left ? { ...grid, rows: grid.rows.map((cells) => cells.map((cell, at) => (at < left ? null : cell))) } : grid;
}

/** The cell that the user types in, for a cell that may only repeat it. */
export function typedCell({ table: { grid } }: Pick<CheckedSheet, "table">, position: Position): Position {
  const formula = (grid as Partial<SheetGrid>).formulas?.get(cellAddress(position.row, position.column)) ?? "";
  const [, letters, row] = /^=IF\(ISBLANK\(([A-Z]+)(\d+)\),/.exec(formula) ?? [];
  return letters && isWorksheet(grid) ? { row: Number(row) - 1, column: columnIndex(letters) } : position;
}
