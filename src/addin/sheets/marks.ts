import { cellText } from "../../core/tables/grid.js";
import { MARKS } from "../../core/tables/sheet.js";
import type { Table } from "../../core/tables/table.js";
import { isError, type Problem } from "../../core/values/problems.js";
import type { Position, SheetInfo } from "../host/workbook.js";
import { WRITTEN } from "./layout.js";
import { isWorksheet, typedCell } from "./worksheet-rows.js";

/** What the add-in's payment sheets and register sheets have in common. */
export interface CheckedSheet {
  readonly info: SheetInfo;
  readonly table: Table;
  readonly problems: readonly Problem[];
  /** The columns that the add-in writes, by header. */
  readonly written: ReadonlyMap<string, number>;
}

/** The cell that a problem is about; its row's status where the sheet has no such column. */
export function positionOf(sheet: CheckedSheet, { row, column = "" }: Pick<Problem, "row" | "column">): Position {
  const {
    table: { header, grid },
    written,
  } = sheet;
  const own = {
    row: (row ?? header.row + 1) - 1,
    column: header.positions.get(column) ?? written.get(WRITTEN.status) ?? 0,
  };
  const typed = typedCell(sheet, own);
  // A worksheet's rows stay hidden, so what has no cell of its own there leads to its title.
  return typed === own && isWorksheet(grid) ? { row: 0, column: 0 } : typed;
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
