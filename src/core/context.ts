import type { Figures } from "./figures.js";
import { programYear } from "./places.js";
import { customerNumber, unitKey, type Context, type Program } from "./program.js";
import type { Row } from "./row.js";

/** A context for looking at one producer among some rows, outside a calculation of them all. */
export function contextOf(program: Program, rows: readonly Row[], figures: Figures): Context {
  const alike =
    (columns: ReturnType<typeof unitKey>) =>
    (row: Row): Row[] =>
      rows.filter((other) => other.key(columns) === row.key(columns));
  return {
    figures,
    unitRows: alike(unitKey(program)),
    producerRows: alike([programYear, customerNumber]),
    warn: () => undefined,
  };
}
