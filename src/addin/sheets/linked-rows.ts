import type { Matrix } from "../../core/calculation/functions.js";
import { type Cell, cellText } from "../../core/tables/grid.js";
import { groupBy } from "../../core/values/collections.js";

/** However it was typed: `'01065`, `1,065`, `1065.0` and 1065 are one number. Whatever is no number counts as one too. */
function keyOf(cell: Cell | undefined): number {
  return Number(cell) || Number(cellText(cell).replace(/[',]/g, ""));
}

/** Splits rows, by index, into sets that share no value in any of these columns, and so cannot affect each other. */
export function linkedRows(rows: Matrix, indexes: readonly number[], columns: readonly number[]): number[][] {
  const leaders = new Map<number, number>();
  const leaderOf = (index: number): number => {
    let leader = index;
    while (leaders.has(leader)) leader = leaders.get(leader) as number;
    if (leader !== index) leaders.set(index, leader);
    return leader;
  };
  for (const column of columns) {
    const firsts = new Map<number, number>();
    for (const index of indexes) {
      const key = keyOf(rows[index]?.[column]);
      const first = firsts.get(key);
      if (first === undefined) {
        firsts.set(key, index);
        continue;
      }
      const [own, other] = [leaderOf(index), leaderOf(first)];
      if (own !== other) leaders.set(Math.max(own, other), Math.min(own, other));
    }
  }
  return [...groupBy(indexes, leaderOf).values()];
}
