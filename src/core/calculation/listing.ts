import type { Amount } from "./amounts.js";
import type { Decimal } from "../values/decimal.js";

/** The columns of a list of gross payments, on the command line and in a spilled range. */
export const GROSS_HEADER: readonly string[] = [
  "program_year",
  "state_code",
  "county_code",
  "unit_number",
  "customer_number",
  "item",
  "gross_payment",
];

type Listed = Pick<Amount, "year" | "county" | "unit" | "customer" | "item" | "gross">;

export function grossLine<T>(
  { year, county, unit, customer, item, gross }: Listed,
  write: (gross: Decimal) => T,
): (string | number | T)[] {
  return [year, county.slice(0, 2), county.slice(2), unit, customer, item, write(gross)];
}
