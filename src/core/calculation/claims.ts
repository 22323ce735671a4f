// A right to be paid has one identity, and is claimed once, whatever sheet, county, contract or program it comes through.
import type { AccountKey, Basis } from "./amounts.js";
import { Decimal } from "../values/decimal.js";
import { itemLabel, share, type Program } from "./program.js";
import type { Row } from "../tables/row.js";

/** An amount above zero, with one of the rows that it was confirmed from. */
export interface Claimant extends AccountKey {
  readonly item: string;
  readonly gross: Decimal;
  readonly basis: Basis;
  readonly row: Row;
  /** The producer's share in the item, and their part of the whole unit, where these are known. */
  readonly share?: Decimal;
  readonly unitShare?: Decimal;
}

/** All claims on a right must name the same holder, and their shares must not pass 100%. */
export interface Claim {
  /** Its identity within the program year, nationwide. */
  readonly right: readonly string[];
  readonly holder: string;
  readonly share?: Decimal;
  /** The right, as the subject of a sentence. */
  readonly what: string;
  /** What to do if the other claim is for something else after all. */
  readonly otherwise?: string;
}

/** A manual amount with no share is a partner's, so the stated shares must leave more than a rounding difference for it. */
export const UNSTATED_SHARE: Decimal = new Decimal("0.005");

export function claimsOf(program: Program, amount: Claimant): Claim[] {
  if (amount.gross.isZero()) return [];
  const { county, unit, item, basis, share: stated, unitShare } = amount;
  const part = basis === "manual" && !stated?.gt(0) ? UNSTATED_SHARE : stated;
  const shared = (name: string, share: Decimal | undefined): Claim[] =>
    share?.gt(0) ? [{ right: [name, program.id, county, unit, item], holder: "", share, what: itemLabel(item) }] : [];
  return [
    ...(program.columns.includes(share) ? shared("share", part) : []),
    ...shared("unit share", unitShare),
    ...(program.claims?.(amount) ?? []),
  ];
}
