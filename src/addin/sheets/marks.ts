import { groupBy } from "../../core/values/collections.js";
import { isError, type Problem } from "../../core/values/problems.js";
import type { Table } from "../../core/tables/table.js";
import type { Mark, SheetInfo } from "../host/workbook.js";
import { WRITTEN } from "./layout.js";

/** What the add-in's payment sheets and register sheets have in common. */
export interface CheckedSheet {
  readonly info: SheetInfo;
  readonly table: Table;
  readonly problems: readonly Problem[];
  /** The columns that the add-in writes, by header. */
  readonly written: ReadonlyMap<string, number>;
}

/** The cell that a problem is about; its row's status where the sheet has no such column. */
export function positionOf(
  { table, written }: CheckedSheet,
  { row = table.header.row + 1, column = "" }: Pick<Problem, "row" | "column">,
): { row: number; column: number } {
  return { row: row - 1, column: table.header.positions.get(column) ?? written.get(WRITTEN.status) ?? 0 };
}

export function marksOf(sheet: CheckedSheet): Mark[] {
  const onInputs = sheet.problems.filter(
    ({ row, column = "", caution }) =>
      row !== undefined && sheet.table.header.positions.has(column) && !caution?.reason,
  );
  const byCell = groupBy(onInputs, ({ row, column }) => `${row}|${column}`);
  return Array.from(byCell.values(), (problems) => ({
    ...positionOf(sheet, problems[0]),
    tone: problems.some(isError) ? "error" : "warning",
  }));
}
