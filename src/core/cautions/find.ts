// Applies the columns' rules to rows, and words each doubt as a warning with its stake, its fix and the user's reason.
import { groupBy, lazy } from "../values/collections.js";
import type { Column } from "../tables/columns.js";
import type { Decimal } from "../values/decimal.js";
import type { Figures } from "../tables/figures.js";
import { formatMoney } from "../values/money.js";
import { programYear } from "../tables/places.js";
import type { Problem } from "../values/problems.js";
import { cautionReason, customerNumber, share, type Program } from "../calculation/program.js";
import { remarkOn } from "../tables/remarks.js";
import { RowGroups } from "../tables/row-groups.js";
import { Row } from "../tables/row.js";
import { rulesOf } from "./common.js";
import type { CellChange, Doubt, Surroundings } from "../tables/caution-rule.js";

/** What is on file besides the rows in hand. */
export interface Background {
  /** Last year's rows on the same units, and the same producers' rows on other units. */
  readonly rows: readonly Row[];
  /** By customer number. */
  readonly names: ReadonlyMap<string, string>;
}

export const NO_BACKGROUND: Background = { rows: [], names: new Map() };

/** What tells one unit from another, beginning with the year, and one thing on a unit from another. */
export interface Keys {
  readonly unit: readonly [Column, ...Column[]];
  readonly item: readonly Column[];
  readonly parts: readonly Column[];
}

/** No farm has so many rows. Past this, comparing each row with all the others would take too long. */
export const MOST_COMPARED = 200;

export function surroundingsOf(
  rows: readonly Row[],
  { unit, item, parts }: Keys,
  figures: Figures,
  background: Background,
): Surroundings {
  const units = new RowGroups(rows, unit);
  const known = lazy(() => new RowGroups([...rows, ...background.rows], unit));
  const years = lazy(() => new Set([...rows, ...background.rows].map((row) => row.peek(programYear))));
  const producers = lazy(() => groupBy([...rows, ...background.rows], (row) => row.key([programYear, customerNumber])));
  const few = (some: readonly Row[], otherwise: Row[]): readonly Row[] =>
    some.length > MOST_COMPARED ? otherwise : some;
  const agree =
    (columns: readonly Column[], row: Row) =>
    (other: Row): boolean =>
      columns.every((one) => other.agrees(row, one));
  const unitRows = (row: Row): readonly Row[] => few(units.like(row), [row]);
  return {
    figures,
    unitRows,
    partners: (row) => unitRows(row).filter(agree(item, row)),
    lastYear(row) {
      const year = String(Number(row.peek(programYear)) - 1);
      if (!years().has(year)) return [];
      const earlier = new Row(undefined, row);
      earlier.set(programYear, year);
      // A row that names no period stands for them all.
      const same = few(known().like(earlier), [])
        .filter(agree(parts, row))
        .filter((other) => item.every((one) => other.agrees(row, one) || !other.isFilled(one) || !row.isFilled(one)));
      return [...same.filter(agree([customerNumber], row)), ...same];
    },
    otherUnits: (row) =>
      few(producers().get(row.key([programYear, customerNumber])) ?? [], []).filter(
        (other) => !agree(unit, row)(other),
      ),
    nameOnFile: (row) => background.names.get(row.text(customerNumber)),
  };
}

export interface Found {
  readonly row: Row;
  readonly column: Column;
  readonly doubt: Doubt;
  /** What would make the row usual, and whether that is likely enough to offer. */
  readonly changes: readonly CellChange[];
  readonly isLikely: boolean;
}

function foundOf(row: Row, column: Column, doubt: Doubt, around: Surroundings): Found {
  const value = doubt.likely ?? doubt.expected;
  // Partners' rows repeat the farm's figures, and must go on agreeing.
  const repeating =
    column.name === share.name ? [row] : around.partners(row).filter((other) => other.agrees(row, column));
  const changes = doubt.changes ?? (value === undefined ? [] : repeating.map((one) => ({ row: one, column, value })));
  return { row, column, doubt, changes, isLikely: Boolean(doubt.changes ?? doubt.likely) };
}

/** Gives a function that finds a row's doubts, one for each cell at most. */
export function doubtFinder(
  columns: readonly Column[],
  around: Surroundings,
  program?: Program,
): (row: Row) => Found[] {
  const ruled = columns
    .map((column) => ({ column, rules: rulesOf(column, program) }))
    .filter(({ rules }) => rules.length > 0);
  return (row) => {
    const found: Found[] = [];
    for (const { column, rules } of ruled) {
      if (row.peek(column) === undefined) continue;
      let doubt: Doubt | undefined;
      for (const rule of rules) doubt ??= rule(row, column, around);
      const { name } = doubt?.column ?? column;
      if (doubt && !found.some((one) => one.column.name === name))
        found.push(foundOf(row, doubt.column ?? column, doubt, around));
    }
    return found;
  };
}

function remedyOf({ changes, isLikely, row, column }: Found): string {
  const own = changes.find((one) => one.row === row && one.column === column)?.value;
  return isLikely && own !== undefined
    ? `If ${column.kind.show(own)} was meant, correct it. Otherwise give a reason.`
    : "Correct it, or give a reason.";
}

export function cautionOf(found: Found, columns: readonly Column[], stake?: Decimal, given?: string): Problem {
  const { row, column, doubt, changes, isLikely } = found;
  const reason = given ?? remarkOn(row.peek(cautionReason), column, columns);
  const fix = changes
    .filter((one) => one.row.number)
    .map((one) => ({
      row: Number(one.row.number),
      column: one.column.name,
      value: one.value === undefined ? "" : one.column.kind.write(one.value),
    }));
  const atStake = stake && (stake.isZero() ? " No money depends on it so far." : ` ${formatMoney(stake)} is at stake.`);
  return {
    severity: "warning",
    row: row.number,
    column: column.name,
    message: doubt.message + (atStake ?? ""),
    remedy: reason ? `Reason given: ${reason}` : remedyOf(found),
    caution: { stake: stake?.toFixed(2), reason, fix: isLikely ? fix : undefined },
  };
}
