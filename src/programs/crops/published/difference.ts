import type { Column } from "../../../core/tables/columns.js";
import type { Row } from "../../../core/tables/row.js";
import { type Decimal, formatNumber } from "../../../core/values/decimal.js";
import type { Problem } from "../../../core/values/problems.js";

const SETTLE =
  "A payment that uses this figure is only an estimate until a national user accepts the published or the recalculated figure.";

/** The finding, if a published cell is not what its row's inputs give. A blank is no difference. */
export function differenceIn(row: Row, column: Column<Decimal>, value: Decimal): Problem[] {
  const stated = row.peek(column);
  if (!stated || stated.eq(value)) return [];
  const message = `${column.label} is published as ${formatNumber(stated)}, but the row's inputs give ${formatNumber(value)}.`;
  const difference = { stated: stated.toString(), recalculated: value.toString() };
  return [{ ...row.error(column, message, SETTLE).toProblem(), difference }];
}

/** Still a finding, but in a cell that no payment reads. */
export function asHarmless(problem: Problem): Problem {
  return {
    ...problem,
    remedy: "The row's other figures agree with each other, so it still pays. Nothing needs to be done.",
  };
}
