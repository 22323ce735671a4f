// PATHH and PARP both pay on a fall in revenue, once it is large enough.
import type { Context } from "../../core/calculation/program.js";
import { above, cents, max, minus, step, times, when } from "../../core/calculation/terms.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { formatPercent } from "../../core/values/decimal.js";
import { formatMoney } from "../../core/values/money.js";
import { type Adjustable, revenueOf } from "./columns.js";

export const revenue2020: Adjustable = revenueOf(2020);

interface Revenues {
  readonly before: Term;
  readonly after: Term;
  /** The least fall that qualifies, as a share of `before`. */
  readonly threshold: Term;
  readonly rule: string;
}

export function qualifyingFall(row: Row, { before, after, threshold, rule }: Revenues, warn?: Context["warn"]): Term {
  const fall = step("Fall in revenue", cents(max(0, minus(before, after))), rule);
  const least = step("Least fall that qualifies", times(before, threshold), rule);
  if (least.value.gt(fall.value)) {
    const message = `Nothing is paid: revenue fell by ${formatMoney(fall.value)}, which is under ${formatPercent(threshold.value)}.`;
    warn?.(row.error(revenue2020.own, message, "If that is wrong, correct the revenues."));
  }
  return step("Qualifying fall", when(above(least, fall), 0, fall), rule);
}
