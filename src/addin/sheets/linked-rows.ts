import type { Matrix } from "../../core/calculation/functions.js";
import { groupBy } from "../../core/values/collections.js";

/** However it was typed: `'0065`, `65.0` and 65 are one number. */
function keyOf(cell: unknown): string {
  return String(cell ?? "")
    .trim()
    .replace(/^'?0*(\d+?)(\.0+)?$/, "$1");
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
    const firsts = new Map<string, number>();
    for (const index of indexes) {
      const key = keyOf(rows[index]?.[column]);
      if (!firsts.has(key)) firsts.set(key, index);
      const [own, other] = [leaderOf(index), leaderOf(firsts.get(key) as number)];
      if (own !== other) leaders.set(Math.max(own, other), Math.min(own, other));
    }
  }
  return [...groupBy(indexes, leaderOf).values()];
}
