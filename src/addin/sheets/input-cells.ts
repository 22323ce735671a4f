import type { Column } from "../../core/tables/columns.js";
import { type Cell, isBlank } from "../../core/tables/grid.js";
import type { Value } from "../../core/tables/kinds.js";
import { distinctBy } from "../../core/values/collections.js";
import type { CellWrite } from "../host/workbook.js";
import type { CheckedSheet } from "./marks.js";
import { typedCell } from "./worksheet-rows.js";

// Writes values into a sheet's input columns, wherever the user has put them.

export interface InputWrite {
  /** As the user counts rows. */
  readonly row: number;
  readonly column: Column;
  readonly value: Value | undefined;
}

/** A percentage goes in as text unless its cell is known to show one, since a plain 0.5 is read as half a percent. */
function cellOf({ column: { kind }, value }: InputWrite, isFormatted: boolean): Cell {
  if (value === undefined) return null;
  const cell = kind.toCell(value);
  if (cell !== null && typeof cell === "object") return kind.show(value);
  return kind.type === "percent" && !isFormatted ? kind.write(value) : cell;
}

/** A column that the sheet lacks, as one from an earlier release may, is added at its right. */
export function inputCells(sheet: CheckedSheet, writes: readonly InputWrite[]): CellWrite[] {
  const { grid, header } = sheet.table;
  const lacking = writes.filter(({ column, value }) => value !== undefined && !header.positions.has(column.name));
  const width = grid.rows.reduce(
    (widest, cells) => Math.max(widest, cells.findLastIndex((cell) => !isBlank(cell)) + 1),
    0,
  );
  const added = distinctBy(lacking, ({ column }) => column.name).map(({ column }, index) => ({
    column,
    position: width + index,
  }));
  return [
    ...added.map(({ column, position }) => ({ row: header.row, column: position, value: column.label })),
    ...writes.flatMap((write) => {
      const own = header.positions.get(write.column.name);
      const position = own ?? added.find(({ column }) => column.name === write.column.name)?.position;
      if (position === undefined) return [];
      const isFormatted = own !== undefined && typeof grid.rows[write.row - 1]?.[position] !== "number";
      return { ...typedCell(sheet, { row: write.row - 1, column: position }), value: cellOf(write, isFormatted) };
    }),
  ];
}
