import type { Amount } from "../../core/calculation/amounts.js";
import type { Change, RecordedAmount } from "../../core/calculation/changes.js";
import type { Program } from "../../core/calculation/program.js";
import { Figures } from "../../core/tables/figures.js";
import { Row } from "../../core/tables/row.js";
import type { Problem } from "../../core/values/problems.js";
import type { User } from "../../core/values/users.js";
import type { AccountRow } from "./schema.js";

/** A batch as the server itself reads and calculates it. */
export interface Recalculated {
  readonly program: Program;
  readonly rows: readonly Row[];
  readonly figures: Figures;
  readonly amounts: readonly Amount[];
  readonly problems: readonly Problem[];
  /** Who sent it from a sheet; nobody where it is made from an approved contract or for new figures. */
  readonly sender?: User;
  /** The contract or application that an amount is made from. */
  documentOf?(amount: Amount): string | undefined;
}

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
