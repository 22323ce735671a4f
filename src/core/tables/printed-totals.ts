import type { Column } from "./columns.js";
import { ZERO, type Decimal } from "../values/decimal.js";
import { inRowOrder, type Problem } from "../values/problems.js";
import type { Table } from "./table.js";

/** By running sums, since a report may have a subtotal for every operation. */
function* totalProblems({ rows, totals }: Table, column: Column<Decimal>): Generator<Problem> {
  const starts = new Set([ZERO.toString()]);
  let [sum, counted] = [ZERO, 0];
  for (const printed of totals) {
    const [before, countedBefore] = [sum, counted];
    for (let row; (row = rows[counted]) && Number(row.number) < Number(printed.number); counted++)
      sum = sum.plus(row.peek(column) ?? ZERO);
    const stated = printed.peek(column);
    if (!stated || starts.has(sum.minus(stated).toString())) {
      yield* printed.problems.filter((problem) => problem.column === column.name);
    } else {
      const nearest = counted > countedBefore ? sum.minus(before) : sum;
      const message = `The total is printed as ${column.kind.show(stated)}, but the rows add up to ${column.kind.show(nearest)}.`;
      yield {
        ...printed
          .error(column, message, "Look for a missing or altered row, and ask for a corrected report.")
          .toProblem(),
        difference: { stated: stated.toString(), recalculated: nearest.toString() },
      };
    }
    starts.add(sum.toString());
  }
}

/** Each printed total of money must equal all the rows above it, or those since an earlier total. */
export function checkTotals(table: Table): Problem[] {
  const money = table.columns.filter(
    (column): column is Column<Decimal> =>
      column.kind.type === "number" && !column.kind.choices && column.kind.format.startsWith("$"),
  );
  return inRowOrder(money.flatMap((column) => [...totalProblems(table, column)]));
}
