// Rules for figures that are far from what is usual. They compare in floating point, since no amount comes from them.
import type { Column } from "../tables/columns.js";
import { Decimal } from "../values/decimal.js";
import type { Row } from "../tables/row.js";
import type { CautionRule } from "../tables/caution-rule.js";

export function numberIn(row: Row | undefined, column: Column): number | undefined {
  const value = row?.peek(column);
  return typeof value === "object" ? value.toNumber() : undefined;
}

/** How many times the larger is the smaller. */
export function timesApart(first: number, second: number): number {
  return first === second ? 1 : Math.max(first, second) / Math.min(first, second);
}

/** Of those that are above zero. One slip among them hardly moves it. */
export function median(values: readonly (number | undefined)[]): number | undefined {
  const sorted = values.filter((value): value is number => value !== undefined && value > 0).sort((a, b) => a - b);
  return sorted[Math.floor((sorted.length - 1) / 2)];
}

/** A figure to show or to try in a cell: three digits are all that an estimate has. */
export function roughly(value: number): Decimal {
  return new Decimal(value.toPrecision(3));
}

const CLOSE_ENOUGH = 1.4;

/** The value with its decimal point moved or one digit taken out, if that brings it close to what was expected. */
export function likelyValue(value: Decimal, expected: number): Decimal | undefined {
  const digits = value.toFixed();
  const shifted = ["0.001", "0.01", "0.1", "10", "100", "1000"].map((factor) => value.times(factor));
  const undoubled = [...digits.matchAll(/(\d)(?=\1)/g)].map(
    ({ index }) => new Decimal(digits.slice(0, index) + digits.slice(index + 1)),
  );
  const [closest] = [...shifted, ...undoubled]
    .filter((one) => timesApart(one.toNumber(), expected) <= CLOSE_ENOUGH)
    .sort(
      (a, b) =>
        a.decimalPlaces() - b.decimalPlaces() ||
        timesApart(a.toNumber(), expected) - timesApart(b.toNumber(), expected),
    );
  return closest;
}

export function shown(column: Column, value: Decimal | number): string {
  return column.kind.show(new Decimal(value));
}

/** `slip` says what often causes it, and `factor` would undo that. Zero is left to the calculation. */
function beyond(limit: number, side: "under" | "over", slip: string, factor: string): CautionRule {
  return (row, column) => {
    const value = numberIn(row, column) ?? 0;
    if (value === 0 || (side === "under" ? value >= limit : value <= limit)) return undefined;
    const undone = new Decimal(value).times(factor);
    const isUsual = side === "under" ? undone.gte(limit) : undone.lte(limit);
    return {
      message: `It is ${shown(column, value)}, but it is seldom ${side} ${shown(column, limit)}. ${slip}`,
      expected: isUsual ? undone : new Decimal(limit),
      likely: isUsual ? undone : undefined,
    };
  };
}

export function seldomOver(most: number): CautionRule {
  return beyond(most, "over", "The decimal point may be missing.", "0.01");
}

export function seldomUnderPounds(least: number): CautionRule {
  return beyond(least, "under", "It may be in hundredweight instead of pounds.", "100");
}

/** For a figure that carries over from year to year, and seldom moves by more than `most` times. */
export function asLastYear(most: number): CautionRule {
  return (row, column, around) => {
    const before = around
      .lastYear(row)
      .find((one) => one.isFilled(column))
      ?.peek(column) as Decimal | undefined;
    const value = numberIn(row, column) ?? 0;
    if (!before || timesApart(value, before.toNumber()) <= most) return undefined;
    const message = `It is ${shown(column, value)}, but last year it was ${shown(column, before)}.`;
    return { message, likely: likelyValue(new Decimal(value), before.toNumber()) ?? before, minor: true };
  };
}

interface Comparison {
  /** The other figures in a sentence, with their verb: "the other months are". */
  readonly what: string;
  readonly timesAbove: number;
  readonly timesBelow: number;
}

/** For a figure that is of the same size as others in its row. */
export function likeOthers(others: () => readonly Column[], { what, timesAbove, timesBelow }: Comparison): CautionRule {
  return (row, column) => {
    const value = numberIn(row, column) ?? 0;
    const usual = median(others().map((other) => (other.name === column.name ? undefined : numberIn(row, other))));
    if (!usual || value === 0 || (value <= usual * timesAbove && value >= usual / timesBelow)) return undefined;
    return {
      message: `It is ${shown(column, value)}, but ${what} about ${shown(column, roughly(usual))}.`,
      expected: new Decimal(usual),
      likely: likelyValue(new Decimal(value), usual),
    };
  };
}
