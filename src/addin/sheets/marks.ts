import { cellText } from "../../core/tables/grid.js";
import { MARKS } from "../../core/tables/sheet.js";
import type { Table } from "../../core/tables/table.js";
import { isError, type Problem } from "../../core/values/problems.js";
import type { SheetInfo } from "../host/workbook.js";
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

/** A row's problems, errors first. Each names its column's header, after the sign that colours that cell. */
export function notesOf({ grid, header }: Table, problems: readonly Problem[]): string {
  const notes = [...problems.filter(isError), ...problems.filter((problem) => !isError(problem))].map((problem) => {
    const name = cellText(grid.rows[header.row]?.[header.positions.get(problem.column ?? "") ?? -1]);
    const mark = problem.caution?.reason ? "" : `${MARKS[problem.severity]} `;
    return `${mark}${name && `${name}: `}${problem.message} ${problem.remedy}`;
  });
  return notes.join(" ").slice(0, 2000);
}
