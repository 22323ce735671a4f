import { cached, lazy, memoized } from "../values/collections.js";
import type { Column } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import { programYear } from "../tables/places.js";
import { customerNumber, unitKey, type Context, type Program } from "./program.js";
import { RowGroups } from "../tables/row-groups.js";
import type { Row } from "../tables/row.js";

/** What a program may know of the other rows. Its warnings go nowhere; `units` saves grouping the rows again. */
export function contextOf(
  program: Program,
  rows: readonly Row[],
  figures: Figures,
  units: RowGroups = new RowGroups(rows, unitKey(program)),
): Context {
  const producers = lazy(() => new RowGroups(rows, [programYear, customerNumber]));
  return {
    figures,
    unitRows: (row) => units.like(row),
    producerRows: (row) => producers().like(row),
    warn: () => undefined,
  };
}

const answers = memoized(() => new Map<unknown, unknown>());
const FEW_ROWS = 16;

/** Answers a question about a context's rows once; each row asking afresh would take the square of their number. */
export function onceFor<T>(rows: readonly Row[], question: unknown, answer: (rows: readonly Row[]) => T): T {
  return rows.length <= FEW_ROWS ? answer(rows) : (cached(answers(rows), question, () => answer(rows)) as T);
}

/** The row that gives a fact of the whole farm or operation, which need be typed only once. */
export function unitFact(row: Row, context: Context, column: Column): Row | undefined {
  if (row.isFilled(column)) return row;
  return onceFor(context.unitRows(row), column, (unit) => unit.find((other) => other.isFilled(column)));
}
