import type { Column } from "../../../core/tables/columns.js";
import type { InputError } from "../../../core/values/problems.js";
import type { Row } from "../../../core/tables/row.js";

/** For what holds of a whole farm, tract or application, and so need stand in only one of its rows. */
export function* disagreements(rows: readonly Row[], what: string, columns: readonly Column[]): Iterable<InputError> {
  for (const column of columns) {
    const filled = rows.filter((row) => row.isFilled(column));
    for (const row of filled) {
      const other = filled.find((one) => !one.agrees(row, column));
      if (other)
        yield row.error(
          column,
          `Another row of this ${what} says ${column.kind.show(other.get(column))}.`,
          `Give all the ${what}'s rows the same value.`,
        );
    }
  }
}
