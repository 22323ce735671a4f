// How a sheet's amounts stand against what is recorded. The pane and the server judge it alike.
import type { Amount, Basis } from "./amounts.js";
import { action, type Program } from "./program.js";

export const CHANGES = ["new", "changed", "zeroed", "deleted", "revised", "unchanged"] as const;
export type Change = (typeof CHANGES)[number];

export interface RecordedAmount {
  readonly item: string;
  readonly gross: string;
  readonly basis: Basis;
  /** The receipt of the batch that last changed it, and who sent that. */
  readonly receipt: string;
  readonly byId: string;
  /** The account's contract as last recorded. */
  readonly contract?: string;
}

export function receiptOf(batch: number): string {
  return `R-${String(batch).padStart(6, "0")}`;
}

export function batchNumberOf(receipt: string | undefined): number {
  return Number(/^R-(\d+)$/.exec(receipt ?? "")?.[1] ?? 0);
}

/** Text that is equal for a producer's rows while their contract stays the same. */
export function contractOf({ contract, item }: Program, { group }: Amount): string | undefined {
  return (
    contract &&
    group
      .map((row) => row.key([item, ...contract, action]))
      .sort()
      .join()
  );
}

/** Nothing for a zero that was never anything else: the handbooks record none (2-MPP 180 D, 2-ARCPLC 266 H). */
export function changeOf(program: Program, amount: Amount, recorded: RecordedAmount | undefined): Change | undefined {
  const { gross, basis } = amount;
  if (!recorded || recorded.basis === "deleted") {
    if (!gross.isZero()) return "new";
    return recorded ? "unchanged" : program.recordsZero && basis === "calculated" ? "new" : undefined;
  }
  if (basis === "deleted") return "deleted";
  if (gross.eq(recorded.gross)) return recorded.contract === contractOf(program, amount) ? "unchanged" : "revised";
  return gross.isZero() ? "zeroed" : "changed";
}

/**
 * Whether changing an amount would overwrite something that the sheet has not seen. `seen` is the receipt in the row;
 * a row without one, as in a corrected report just imported, may change only what the same user recorded.
 */
export function isConflict(
  recorded: RecordedAmount,
  latest: string,
  seen: string | undefined,
  userId: string,
): boolean {
  // A receipt later than the account's own was copied from another row.
  const known = batchNumberOf(seen) > batchNumberOf(latest) ? 0 : batchNumberOf(seen);
  return batchNumberOf(recorded.receipt) > known && (known > 0 || recorded.byId !== userId);
}
