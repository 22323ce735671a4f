import { Decimal, formatNumber } from "./decimal.js";

/** Whole cents, the form in which amounts are stored and added up. */
export type Cents = number & { readonly brand: "Cents" };

export const NO_CENTS = 0 as Cents;

/** The most that the Standard Payment File's amount field holds. */
export const LARGEST_AMOUNT: Decimal = new Decimal("999999999.99");

export function asCents(count: number): Cents {
  if (!Number.isSafeInteger(count)) throw new RangeError(`${count} is not a whole number of cents`);
  return (count + 0) as Cents;
}

export function toCents(dollars: Decimal | string): Cents {
  if (dollars === "0.00") return NO_CENTS;
  // As `centsText` writes it, its digits are the cents.
  if (typeof dollars === "string" && /^-?\d+\.\d\d$/.test(dollars)) return asCents(Number(dollars.replace(".", "")));
  return asCents(new Decimal(dollars).times(100).toNumber());
}

const CENT = new Decimal("0.01");

export function toDollars(cents: Cents): Decimal {
  return cents % 100 === 0 ? new Decimal(cents / 100) : CENT.times(cents);
}

export function addCents(amounts: Iterable<Cents>): Cents {
  let sum = 0;
  for (const amount of amounts) sum += amount;
  return asCents(sum);
}

export function lessCents(from: Cents, ...amounts: Cents[]): Cents {
  return asCents(from - addCents(amounts));
}

/** An amount as it crosses the API: `1234.50`. */
export function centsText(cents: Cents): string {
  const digits = String(Math.abs(cents)).padStart(3, "0");
  return `${cents < 0 ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** An amount as people read it: `$1,234`, or `$1,234.50` where it has cents. */
export function formatMoney(dollars: Decimal | string): string {
  const value = new Decimal(dollars);
  return `${value.lt(0) ? "-" : ""}$${formatNumber(value.abs(), value.isInteger() ? 0 : 2)}`;
}

/** Whole cents as people read them. */
export function formatCents(cents: number): string {
  return formatMoney(centsText(asCents(cents)));
}
