import type { Amount } from "../../core/amounts.js";
import type { Change, RecordedAmount } from "../../core/changes.js";
import type { Problem } from "../../core/problems.js";
import type { AccountRow } from "../accounts.js";
import type { Recalculated } from "./recalculate.js";

export interface PlannedAmount {
  readonly amount: Amount;
  readonly change: Change;
  readonly recorded?: RecordedAmount;
  /** Its inputs changed, and the entry of another of the account's amounts records that. */
  readonly revisedWithOthers?: true;
}

export interface PlannedAccount {
  readonly existing?: AccountRow;
  readonly amounts: readonly [PlannedAmount, ...PlannedAmount[]];
}

/** What recording a batch would do, and what stands in its way. */
export interface Plan {
  readonly batch: Recalculated;
  readonly accounts: readonly PlannedAccount[];
  readonly problems: readonly Problem[];
}

export function isChange({ change }: PlannedAmount): boolean {
  return change !== "unchanged";
}

/** Whether recording it replaces what the account keeps for it. */
export function isRewritten(planned: PlannedAmount): boolean {
  return isChange(planned) || planned.revisedWithOthers === true;
}
