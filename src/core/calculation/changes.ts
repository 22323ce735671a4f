// How a sheet's amounts stand against what is recorded. The pane and the server judge it alike.
import type { Amount, Basis } from "./amounts.js";
import { memoized } from "../values/collections.js";
import { approvalDate, cautionReason, hasInputs, isWithdrawn, producerName, type Program } from "./program.js";
import { Row } from "../tables/row.js";
import { digest } from "../values/text.js";

export const CHANGES = ["new", "changed", "zeroed", "deleted", "revised", "unchanged"] as const;
export type Change = (typeof CHANGES)[number];

export interface RecordedAmount {
  readonly item: string;
  readonly gross: string;
  readonly basis: Basis;
  /** The receipt of the batch that last changed it, and who sent that. */
  readonly receipt: string;
  readonly byId: string;
  /** The fingerprint of its inputs. An amount that the first release recorded has none. */
  readonly inputs?: string;
  /** The fingerprint of the reasons that its rows gave for their cautions, if they gave any. */
  readonly reasons?: string;
}

export function receiptOf(batch: number): string {
  return `R-${String(batch).padStart(6, "0")}`;
}

export function batchNumberOf(receipt: string | undefined): number {
  return Number(/^R-(\d+)$/.exec(receipt ?? "")?.[1] ?? 0);
}

/** A name is only a label, an approval date is locked, and a row may name its period or stand for all. */
const comparedColumns = memoized(({ columns, periods, item }: Program) =>
  columns.filter(({ name }) => ![producerName.name, approvalDate.name, periods && item.name].includes(name)),
);

/** A fingerprint of an amount's inputs. A change in them is recorded even at the same amount, since new figures are applied to them. */
export function inputsOf(program: Program, { row, group, basis }: Pick<Amount, "row" | "group" | "basis">): string {
  if (basis === "zeroed" || basis === "deleted") return "none";
  const rows = rowsBehind(program, { row, group });
  return digest([basis, ...rows.map((one) => one.key(comparedColumns(program))).sort()].join());
}

/** The rows that an amount is calculated from. */
export function rowsBehind(program: Program, { row, group }: Pick<Amount, "row" | "group">): readonly Row[] {
  return program.periods ? [row] : group.filter((one) => !isWithdrawn(one));
}

/** A fingerprint of the reasons given for an amount's cautions. A new reason is recorded, so that the certifier sees it. */
export function reasonsGiven(program: Program, amount: Pick<Amount, "row" | "group">): string | undefined {
  const reasons = rowsBehind(program, amount).flatMap((row) => row.peek(cautionReason) ?? []);
  return reasons.length > 0 ? digest(reasons.sort().join()) : undefined;
}

function hasSameInputs(program: Program, amount: Amount, recorded: RecordedAmount): boolean {
  // A report of bare amounts that agrees with a calculation must not replace it.
  const bare = amount.basis === "manual" && recorded.basis === "calculated" && !hasInputs(program, amount.row);
  if (bare) return true;
  if ((reasonsGiven(program, amount) ?? recorded.reasons) !== recorded.reasons) return false;
  return recorded.inputs === undefined || recorded.inputs === inputsOf(program, amount);
}

/** Nothing for a zero that was never anything else: the handbooks record none (2-MPP 180 D, 2-ARCPLC 266 H). */
export function changeOf(program: Program, amount: Amount, recorded: RecordedAmount | undefined): Change | undefined {
  const { gross, basis } = amount;
  if (!recorded || recorded.basis === "deleted") {
    if (!gross.isZero()) return "new";
    return recorded ? "unchanged" : program.recordsZero && basis === "calculated" ? "new" : undefined;
  }
  if (basis === "deleted") return "deleted";
  if (gross.eq(recorded.gross)) return hasSameInputs(program, amount, recorded) ? "unchanged" : "revised";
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
