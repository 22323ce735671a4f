import { programYear } from "../tables/places.js";
import { Row } from "../tables/row.js";
import { distinctBy } from "../values/collections.js";
import { action, isWithdrawn, producerName, type Program, rowKey, share } from "./program.js";

// Last year's rows as the start of this year's.

/** Keeps the keys and what lasts, moves each dated figure to its year's new column, and leaves the rest blank. */
export function carriedOver(program: Program, rows: readonly Row[], year: number): Row[] {
  const lasting = [producerName, share, ...(program.parts ?? []), ...(program.lasting ?? [])].map(({ name }) => name);
  const carried = rows
    .filter((row) => !isWithdrawn(row))
    .map((old) => {
      const row = new Row();
      for (const column of program.columns) {
        const { dated, need, name } = column;
        const before = dated && program.columns.find((one) => one.dated?.yearFor(year - 1) === dated.yearFor(year));
        const source = before ?? (need === "key" || lasting.includes(name) ? column : undefined);
        if (source) row.set(column, old.peek(source));
      }
      row.set(programYear, String(year));
      row.set(action, old.peek(action));
      return row;
    });
  // Rows for single periods become one row for the whole year.
  return distinctBy(carried, (row) => row.key(rowKey(program)));
}
