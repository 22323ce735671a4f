import { onceFor } from "../../core/calculation/context.js";
import { type Context, isWithdrawn, manualReason, type Result } from "../../core/calculation/program.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { attempt, InputError } from "../../core/values/problems.js";
import { period } from "./columns.js";

/** Pays the period that a row names, or each period whose figures are in: margins arrive one at a time. */
export function payPeriods(
  row: Row,
  periods: readonly string[],
  context: Context,
  payment: (period: string) => Term,
): Result[] {
  const named = row.maybe(period);
  const whole =
    named && onceFor(context.unitRows(row), "whole year", (unit) => unit.find((one) => !one.isFilled(period)));
  // Shares are totalled period by period, so a row for the whole year would escape the count and be paid as well.
  if (whole && !isWithdrawn(row) && !isWithdrawn(whole) && !row.isFilled(manualReason))
    throw row.error(
      period,
      `Row ${whole.number} covers every period.`,
      "Name a period in all of the operation's rows, or in none.",
    );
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

/** The dairy programs share their tables, so a function must not read another program's year. */
export function requireYear(name: string, [first, last]: readonly [number, number], year: number): void {
  if (year >= first && year <= last) return;
  throw new InputError(`${name} does not cover ${year}.`, `Use a year from ${first} to ${last}.`, {
    column: programYear.name,
  });
}
