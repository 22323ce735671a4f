import type { Cell } from "../../core/tables/grid.js";
import { LIMITS, tooMany } from "./refusals.js";

/** Stands for a formula that was saved without its result, so that it can never pass for a blank. */
export const UNCALCULATED = "#FORMULA NOT CALCULATED";

/** Collects one file's cells, sheet after sheet, within the limits. Blank cells cost nothing until a value follows. */
export class RowCollector {
  private rows: Cell[][] = [];
  private earlierRows = 0;
  private cells = 0;

  /** Zero-based, in any order. */
  put(row: number, column: number, cell: Cell): void {
    if (cell === null || cell === "") return;
    if (this.earlierRows + row >= LIMITS.rows) throw tooMany("row", row + 1);
    if (column >= LIMITS.columns) throw tooMany("column", row + 1);
    while (this.rows.length <= row) this.rows.push([]);
    const cells = this.rows[row] ?? [];
    this.cells += Math.max(0, column + 1 - cells.length);
    if (this.cells > LIMITS.cells) throw tooMany("cell", row + 1);
    while (cells.length < column) cells.push(null);
    cells[column] = cell;
  }

  endSheet(): Cell[][] {
    const { rows } = this;
    this.earlierRows += rows.length;
    this.rows = [];
    return rows;
  }
}
