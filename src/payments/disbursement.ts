import { roundHalfUp, ZERO, type Decimal } from "../core/values/decimal.js";
import { asCents, toCents, toDollars, type Cents } from "../core/values/money.js";
import type { Row } from "../core/tables/row.js";
import { listOf } from "../core/values/text.js";
import {
  assignedAmount,
  claimantShare,
  payeeName,
  payeeProgram,
  payees,
  payeeType,
  type PayeeType,
} from "./registers/payees.js";

/** Where one part of a payment goes. The payment itself stays under the producer's number. */
export interface Disbursement {
  readonly to: string;
  readonly as: "Producer" | "Deduction" | PayeeType;
  readonly cents: Cents;
  /** Which assignment it counts against. */
  readonly assignment?: string;
  /** Which debt it counts against. */
  readonly debt?: string;
  /** The contract whose premium that is. */
  readonly document?: string;
}

/** A debt that is taken out of a payment before anyone is paid. */
export interface Deduction {
  readonly debt: string;
  readonly document?: string;
  readonly to: string;
  /** What is still owed. */
  readonly open: Cents;
}

/** Parts that add up to the whole: each is the rounded running total less the parts before it. */
export function splitByShares(whole: Cents, shares: readonly Decimal[]): Cents[] {
  let [running, given] = [ZERO, 0];
  return shares.map((share) => {
    running = running.plus(share);
    const part = toCents(roundHalfUp(toDollars(whole).times(running), 2)) - given;
    given += part;
    return asCents(part);
  });
}

/**
 * Deductions first; then assignees, in the order of filing and up to what is left of each assignment; then the
 * claimants by share, or the producer, together with any joint payees.
 * `earlier` is what the producer's other payments of the year disbursed.
 */
export function disburse(
  amount: Cents,
  producer: string,
  program: string,
  onFile: readonly Row[],
  earlier: readonly Disbursement[],
  deductions: readonly Deduction[] = [],
): Disbursement[] {
  const ofType = (type: PayeeType): Row[] =>
    onFile.filter((row) => row.get(payeeType) === type && (row.peek(payeeProgram) ?? program) === program);
  const parts: Disbursement[] = [];
  let left: number = amount;
  for (const { debt, document, to, open } of deductions) {
    const cents = asCents(Math.min(left, open));
    parts.push({ to, as: "Deduction", cents, debt, document });
    left -= cents;
  }
  for (const row of ofType("Assignment")) {
    const assignment = row.key(payees.key);
    const open = earlier.reduce<number>(
      (rest, part) => (part.assignment === assignment ? rest - part.cents : rest),
      toCents(row.get(assignedAmount)),
    );
    const cents = asCents(Math.max(0, Math.min(left, open)));
    parts.push({ to: row.get(payeeName), as: "Assignment", cents, assignment });
    left -= cents;
  }
  const joint = ofType("Joint payee").map((row) => row.get(payeeName));
  const claimants = ofType("FSA-325 claimant");
  const shares = splitByShares(
    asCents(left),
    claimants.map((row) => row.get(claimantShare)),
  );
  parts.push(
    ...claimants.map((row, index) => ({
      to: listOf([row.get(payeeName), ...joint], "and"),
      as: "FSA-325 claimant" as const,
      cents: shares[index] as Cents,
    })),
  );
  if (claimants.length === 0)
    parts.push({
      to: listOf([producer, ...joint], "and"),
      as: joint.length > 0 ? "Joint payee" : "Producer",
      cents: asCents(left),
    });
  return parts.filter(({ cents }) => cents > 0);
}
