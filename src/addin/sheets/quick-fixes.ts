// The problems in a sheet that one button can put right.
import type { OrphanedPayment } from "../../api/routes/batches.js";
import { groupBy } from "../../core/values/collections.js";
import { Decimal } from "../../core/values/decimal.js";
import type { Cell } from "../../core/tables/grid.js";
import { formatMoney } from "../../core/values/money.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Problem } from "../../core/values/problems.js";
import { action, replacedAmounts } from "../../core/calculation/program.js";
import { withRemark } from "../../core/tables/remarks.js";
import { Row } from "../../core/tables/row.js";
import type { Runtime } from "./runtime.js";
import type { CellWrite } from "../host/workbook.js";
import { currentSheet } from "./actions.js";
import { columnIn } from "./cautions.js";
import { inputCells, type InputWrite } from "./input-cells.js";
import type { ProgramSheet } from "./row-status.js";

/** A wrong printed total is not for the add-in to change. */
export function fixableProblems({ table, problems }: ProgramSheet): Problem[] {
  const totals = new Set(table.totals.map(({ number }) => number));
  return problems.filter(({ row, repeat, difference }) => repeat || (difference?.recalculated && !totals.has(row)));
}

/** The calculated amounts, and for each row a note of the amounts that they replace. */
function recalculatedCells(sheet: ProgramSheet, problems: readonly Problem[]): CellWrite[] {
  const byRow = groupBy(problems, ({ row }) => row);
  const writes = sheet.table.rows.flatMap((row): InputWrite[] => {
    let replaced = row.peek(replacedAmounts);
    const own = (byRow.get(row.number) ?? []).flatMap(({ column: name, difference }) => {
      if (!difference) return [];
      const column = columnIn(sheet, name);
      replaced = withRemark(replaced, column, formatMoney(difference.stated));
      return { row: Number(row.number), column, value: new Decimal(difference.recalculated) };
    });
    return own.length > 0 ? [...own, { row: Number(row.number), column: replacedAmounts, value: replaced }] : [];
  });
  return inputCells(sheet, writes);
}

/** Deletes repeated rows, and replaces stated amounts by the calculated ones: for one problem, or else for all. */
export async function applyQuickFix(runtime: Runtime, only?: Problem): Promise<void> {
  const { sheet } = await currentSheet(runtime);
  const problems = fixableProblems(sheet).filter(
    ({ row, column, message }) => !only || (row === only.row && column === only.column && message === only.message),
  );
  const [cells, repeats] = [recalculatedCells(sheet, problems), problems.filter(({ repeat }) => repeat)];
  await runtime.live.write(
    sheet.info.id,
    cells,
    repeats.map(({ row }) => Number(row) - 1),
  );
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

export async function applyQuickFixes(runtime: Runtime, cellsOf: (sheet: ProgramSheet) => CellWrite[]): Promise<void> {
  const { sheet } = await currentSheet(runtime);
  await runtime.live.write(sheet.info.id, cellsOf(sheet));
}

/** New rows under the last, which set these payments to zero. */
export function zeroingRows({ table }: ProgramSheet, payments: readonly OrphanedPayment[]): CellWrite[] {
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
