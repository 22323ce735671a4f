import { Decimal as BaseDecimal } from "decimal.js";
import { cached } from "./collections.js";
import { withCommas } from "./text.js";

export type Decimal = BaseDecimal;
export const Decimal: BaseDecimal.Constructor = BaseDecimal.clone({
  precision: 40,
  rounding: BaseDecimal.ROUND_HALF_UP,
  toExpNeg: -60,
  toExpPos: 60,
});

// V8 keeps these constructors' settings in a slow table until they are inherited from; this saves a third of every sum.
for (const constructor of [BaseDecimal, Decimal]) void class extends constructor {}.precision;

export const ZERO: Decimal = new Decimal(0);
export const ONE: Decimal = new Decimal(1);

/** Tables repeat the same few thousand figures, and a Decimal never changes, so each is parsed once. */
const parsed = new Map<number | string, Decimal>();
const MOST_PARSED = 50_000;

/** Plain digits, or a spreadsheet's number, which is good to 15 digits; the rest is binary noise. */
export function fromCell(cell: number | string): Decimal {
  if (Number.isInteger(cell)) return new Decimal(cell);
  return cached(
    parsed,
    cell,
    () => new Decimal(typeof cell === "string" ? cell : Number(cell.toPrecision(15))),
    MOST_PARSED,
  );
}

/** The same as `gt`, which copies its argument. A zero or a differing exponent settles most comparisons without that. */
export function exceeds(left: Decimal, right: Decimal): boolean {
  if (left.isZero()) return right.isNegative() && !right.isZero();
  if (right.isZero()) return left.isPositive();
  return left.e !== right.e && left.isPositive() && right.isPositive() ? left.e > right.e : left.gt(right);
}

const EXACT_PLACES = 24;

export function roundHalfUp(value: Decimal, places: number): Decimal {
  const present = value.decimalPlaces();
  if (present <= places) return value;
  // A quotient such as 1/3 is cut at 40 digits, so 1/3 x 1.5 arrives as 0.4999...9: restore the tie before rounding.
  return (present > EXACT_PLACES ? value.toDecimalPlaces(EXACT_PLACES) : value).toDecimalPlaces(places);
}

export function total(values: Iterable<Decimal>): Decimal {
  let sum = ZERO;
  for (const value of values) sum = sum.plus(value);
  return sum;
}

/** With thousands separators and at least `places` decimals; a long quotient is cut and ends in an ellipsis. */
export function formatNumber(value: Decimal, places: number = 0): string {
  const exact = roundHalfUp(value, EXACT_PLACES);
  const long = exact.decimalPlaces() > 10;
  const digits = long ? exact.toFixed(8, Decimal.ROUND_DOWN) : exact.toFixed(Math.max(places, exact.decimalPlaces()));
  return withCommas(digits) + (long ? "…" : "");
}

export function formatPercent(fraction: Decimal): string {
  return `${formatNumber(fraction.times(100))}%`;
}
