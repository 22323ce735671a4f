import { attempt, InputError } from "../../core/problems.js";
import type { Context, Result } from "../../core/program.js";
import { programYear } from "../../core/places.js";
import type { Row } from "../../core/row.js";
import type { Term } from "../../core/terms.js";
import { period } from "./columns.js";

/** Pays the period that a row names, or each period whose figures are in: margins arrive one at a time. */
export function payPeriods(
  row: Row,
  periods: readonly string[],
  context: Context,
  payment: (period: string) => Term,
): Result[] {
  const named = row.maybe(period);
  const results: Result[] = [];
  const waiting: { item: string; missing: InputError }[] = [];
  for (const item of named ? [named] : periods) {
    const term = attempt(() => payment(item));
    if (!(term instanceof InputError)) results.push({ row, item, term });
    else if (term.place.column) throw term;
    else waiting.push({ item, missing: term });
  }
  const missing = waiting[0]?.missing;
  if (missing && results.length === 0) throw missing;
  if (missing) {
    const items = waiting.map(({ item }) => item).join(", ");
    context.warn(
      row.error(programYear, `Nothing is calculated for period ${items}. ${missing.message}`, missing.remedy),
    );
  }
  return results;
}
