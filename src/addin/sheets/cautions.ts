import type { Column } from "../../core/tables/columns.js";
import { InputError, invariant, type Problem } from "../../core/values/problems.js";
import { cautionReason } from "../../core/calculation/program.js";
import { withRemark } from "../../core/tables/remarks.js";
import type { Runtime } from "./runtime.js";
import { inputCells, type InputWrite } from "./input-cells.js";
import type { CheckedSheet } from "./marks.js";

// The two answers to a caution, in a payment sheet or a register: its likely fix, or a reason.

function isSameRow(shown: CheckedSheet, now: CheckedSheet, number: number | undefined): boolean {
  const [then, own] = [shown, now].map(({ table }) =>
    table.rows.find((row) => row.number === number)?.key(table.columns.filter((one) => one !== cautionReason)),
  );
  return shown.info.id === now.info.id && then === own;
}

async function answer(
  runtime: Runtime,
  shown: CheckedSheet,
  rows: readonly (number | undefined)[],
  writesFor: (sheet: CheckedSheet) => InputWrite[],
): Promise<void> {
  const active = await runtime.live.refresh();
  if (!("sheet" in active) || !rows.every((number) => isSameRow(shown, active.sheet, number)))
    throw new InputError("The row has moved or changed, so nothing was written.", "Look at the caution again.");
  await runtime.live.write(active.info.id, inputCells(active.sheet, writesFor(active.sheet)));
}

export function columnIn({ table }: Pick<CheckedSheet, "table">, name: string | undefined): Column {
  const column = table.columns.find((one) => one.name === name);
  invariant(column, "a caution is about one of the sheet's columns");
  return column;
}

export function fixWrites(sheet: Pick<CheckedSheet, "table">, { caution }: Problem): InputWrite[] {
  return (caution?.fix ?? []).map(({ row, column: name, value }) => {
    const column = columnIn(sheet, name);
    return { row, column, value: value ? column.kind.parse(value, {}) : undefined };
  });
}

export function fixCaution(runtime: Runtime, shown: CheckedSheet, caution: Problem): Promise<void> {
  const writes = fixWrites(shown, caution);
  return answer(
    runtime,
    shown,
    writes.map(({ row }) => row),
    () => writes,
  );
}

export function giveReason(runtime: Runtime, shown: CheckedSheet, caution: Problem, reason: string): Promise<void> {
  return answer(runtime, shown, [caution.row], (sheet) => {
    const before = sheet.table.rows.find(({ number }) => number === caution.row)?.peek(cautionReason);
    const value = cautionReason.kind.parse(withRemark(before, columnIn(sheet, caution.column), reason), {});
    return [{ row: Number(caution.row), column: cautionReason, value }];
  });
}
