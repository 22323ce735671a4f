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
  /** The contract or application that pays it, where a sheet does not. */
  readonly document?: string;
}

/** All claims on a right must name the same holder, and their shares must not pass 100%. Each account's share counts once. */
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
  const unstated = basis === "manual" ? UNSTATED_SHARE : undefined;
  const shared = (right: readonly string[], what: string, share: Decimal | undefined): Claim[] =>
    share?.gt(0) ? [{ right, holder: "", share, what }] : [];
  const ofItem = program.columns.includes(share) ? (stated?.gt(0) ? stated : unstated) : undefined;
  // Where every base crop pays by the producer's share of the farm, a share in another crop is no way round the total.
  const ofUnit = program.wholeGroup ? (unitShare ?? unstated) : undefined;
  return [
    ...shared(["share", program.id, county, unit, item], itemLabel(item), ofItem),
    ...shared(["unit share", program.id, county, unit], "This farm", ofUnit),
    ...(program.claims?.(amount) ?? []),
  ];
}
