// The problems in a sheet that one button can put right.
import type { LeftBehind } from "../../api/routes/batches.js";
import type { Cell } from "../../core/grid.js";
import { countyCode, programYear, stateCode } from "../../core/places.js";
import type { Problem } from "../../core/problems.js";
import { action } from "../../core/program.js";
import { Row } from "../../core/row.js";
import type { Runtime } from "../runtime.js";
import type { CellWrite } from "../workbook.js";
import { currentSheet } from "./actions.js";
import { positionOf } from "./marks.js";
import type { ProgramSheet } from "./standing.js";

function recalculatedCell(sheet: ProgramSheet, problem: Problem): CellWrite {
  return { ...positionOf(sheet, problem), value: Number(problem.difference?.recalculated) };
}

/** Deletes a repeated row, or replaces a stated amount by the recalculated one. */
export async function mend(runtime: Runtime, shown: Problem): Promise<void> {
  const { sheet } = await currentSheet(runtime);
  const problem = sheet.problems.find(
    ({ row, column, message }) => row === shown.row && column === shown.column && message === shown.message,
  );
  if (!problem) return;
  if (problem.repeat) await runtime.workbook.deleteRows(sheet.info.id, [positionOf(sheet, problem).row]);
  else await runtime.workbook.write(sheet.info.id, [recalculatedCell(sheet, problem)]);
  await runtime.live.refresh();
}

/** Every stated amount that differs, as recalculated. A wrong printed total is not for the add-in to mend. */
export function recalculatedCells(sheet: ProgramSheet): CellWrite[] {
  const totals = new Set(sheet.table.totals.map(({ number }) => number));
  return sheet.problems
    .filter(({ row, difference }) => difference?.recalculated && !totals.has(row))
    .map((problem) => recalculatedCell(sheet, problem));
}

const PLACE = [programYear, stateCode, countyCode];

/** For rows that have no year, State or county at all: those of the nearest row above. */
export function copiedPlaces({ table }: ProgramSheet): CellWrite[] {
  let above: Row | undefined;
  return table.rows.flatMap((row) => {
    if (PLACE.some((column) => row.isFilled(column))) above = row;
    return PLACE.flatMap((column) => {
      const [position, value] = [table.header.positions.get(column.name), above?.toCell(column) as Cell | undefined];
      return above !== row && value && position !== undefined
        ? { row: Number(row.number) - 1, column: position, value }
        : [];
    });
  });
}

export async function mendAll(runtime: Runtime, cellsOf: (sheet: ProgramSheet) => CellWrite[]): Promise<void> {
  const { sheet } = await currentSheet(runtime);
  await runtime.workbook.write(sheet.info.id, cellsOf(sheet));
  await runtime.live.refresh();
}

/** New rows under the last, which set these payments to zero. */
export function zeroingRows({ table }: ProgramSheet, payments: readonly LeftBehind[]): CellWrite[] {
  return payments.flatMap(({ values }, index) => {
    const row = Row.of(table.columns, { ...values, [action.name]: "Set to zero" });
    return table.columns.flatMap((column) => {
      const [position, value] = [table.header.positions.get(column.name), row.toCell(column) as Cell];
      return value !== null && position !== undefined
        ? { row: table.grid.rows.length + index, column: position, value }
        : [];
    });
  });
}
