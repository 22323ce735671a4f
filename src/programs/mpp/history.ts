import { over, plus, round, step, times } from "../../core/calculation/terms.js";
import { column } from "../../core/tables/columns.js";
import { type Figures, figureTable, type FigureTable } from "../../core/tables/figures.js";
import { number } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import { range } from "../../core/values/collections.js";

export const HISTORY_RULE = "7 U.S.C. 9055(a)";
const NEW_OPERATION_RULE = "7 U.S.C. 9055(b)";

const increase = column(
  "history_increase_factor",
  "Production history increase",
  number({ sign: "positive", most: "2" }),
  "The factor by which the previous year's production history is multiplied, such as 1.0261.",
);

export const historyIncreases: FigureTable = figureTable({
  id: "mpp_history_increases",
  title: "MPP-Dairy production history increases",
  keys: [programYear],
  values: [increase],
  rows: () => [
    { key: [2016], values: { [increase.name]: "1.0261" }, source: "FSA, under 7 U.S.C. 9055(a)" },
    { key: [2018], values: { [increase.name]: "1.0186" }, source: "FSA, under 7 U.S.C. 9055(a)" },
  ],
});

/** `index` holds each month's share of a year's national production. */
export function seasonalHistory(months: readonly Term[], index: readonly Term[]): Term {
  return step("Production history (lb)", round(over(plus(...months), plus(...index)), 0), NEW_OPERATION_RULE);
}

export function herdHistory(cows: Term, herdAverage: Term): Term {
  return step("Production history (lb)", round(times(cows, herdAverage), 0), NEW_OPERATION_RULE);
}

/** The history for `year` of an operation that established it for `firstYear`. */
export function increasedHistory(figures: Figures, established: Term, firstYear: number, year: number): Term {
  return range(firstYear + 1, year).reduce<Term>(
    (history, next) =>
      step(
        `Production history, ${next} (lb)`,
        round(times(history, figures.get(historyIncreases, increase, next)), 0),
        HISTORY_RULE,
      ),
    step(`Production history, ${firstYear} (lb)`, established, HISTORY_RULE),
  );
}
