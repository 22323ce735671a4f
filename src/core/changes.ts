// How a sheet's amounts stand against what is recorded. The pane and the server judge it alike.
import type { Amount, Basis } from "./amounts.js";
import type { Program } from "./program.js";

export const CHANGES = ["new", "changed", "zeroed", "deleted", "unchanged"] as const;
export type Change = (typeof CHANGES)[number];

export interface RecordedAmount {
  readonly item: string;
  readonly gross: string;
  readonly basis: Basis;
  /** The receipt of the batch that last changed it, and who sent that. */
  readonly receipt: string;
  readonly byId: string;
}

export function receiptOf(batch: number): string {
  return `R-${String(batch).padStart(6, "0")}`;
}

function batchOf(receipt: string | undefined): number {
  return Number(/^R-(\d+)$/.exec(receipt ?? "")?.[1] ?? 0);
}

/** Nothing for a zero that was never anything else: the handbooks record none (2-MPP 180 D, 2-ARCPLC 266 H). */
export function changeOf(
  program: Program,
  { gross, basis }: Amount,
  recorded: RecordedAmount | undefined,
): Change | undefined {
  if (!recorded || recorded.basis === "deleted") {
    if (!gross.isZero()) return "new";
    return recorded ? "unchanged" : program.recordsZero && basis === "calculated" ? "new" : undefined;
  }
  if (basis === "deleted") return "deleted";
  if (gross.eq(recorded.gross)) return "unchanged";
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
  const known = batchOf(seen) > batchOf(latest) ? 0 : batchOf(seen);
  return batchOf(recorded.receipt) > known && (known > 0 || recorded.byId !== userId);
}
