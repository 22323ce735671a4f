// The example row of a template. Its figures are ones that no real row has, so that any left behind can be recognized.
import { cached, memoized } from "../values/collections.js";
import type { Column } from "../tables/columns.js";
import { calendarDate } from "../values/dates.js";
import type { Decimal } from "../values/decimal.js";
import { attempt, InputError } from "../values/problems.js";
import { approvalDate, type Program } from "./program.js";
import { Row } from "../tables/row.js";

export interface Example {
  readonly row: Row;
  /** The columns whose values give it away. A crop or a coverage level is too common to. */
  readonly telling: readonly Column[];
}

const ODD_FACTOR = "0.957319";

function oddly(value: Decimal, { kind }: Column): Decimal {
  const fine = value.times(ODD_FACTOR).toDecimalPlaces(2);
  const isWhole =
    !/\.|General/.test(kind.format) || attempt(() => kind.parse(fine.toString(), {})) instanceof InputError;
  return isWhole ? fine.round() : fine;
}

function exampleOf(program: Program, year: number): Example {
  const row = Row.of(program.columns, program.sample[0] ?? {});
  const telling = program.columns.filter((column) => {
    const value = row.peek(column);
    return (
      column === approvalDate ||
      (column.kind.type === "number" && !column.kind.choices && typeof value === "object" && !value.isZero())
    );
  });
  // No committee meets on the Fourth of July.
  for (const column of telling)
    row.set(column, column === approvalDate ? calendarDate(year, 7, 4) : oddly(row.get(column) as Decimal, column));
  return { row, telling };
}

const examples = memoized(() => new Map<number, Example>());

export function exampleInputs(program: Program, year: number): Example {
  return cached(examples(program), year, () => exampleOf(program, year));
}
