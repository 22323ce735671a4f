// A loan is disbursed by checks that total what is obligated, each signed once (2-FSFL 400).
import { customerNumber } from "../../../core/calculation/program.js";
import { type Decimal, total } from "../../../core/values/decimal.js";
import { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { unreviewedDeathIn } from "../../deceased/server/hold.js";
import { CHECK_STATUS } from "../rules/check-requests.js";
import { certifiedBy, CHECK, DECIDED, loanNumber, usd } from "../rules/columns.js";
import { isManual } from "../rules/faults.js";
import { loans } from "../rules/registers.js";
import { type Outcome, refuse, storedFor } from "./loan-records.js";

const { draft, toCertify, toSign, signed } = CHECK_STATUS;

function sumOf(checks: readonly Revision[]): Decimal {
  return total(checks.flatMap(({ row, removed }) => (removed ? [] : row.get(CHECK.amount))));
}

function draftChecks(loan: Revision, own: readonly Revision[], others: readonly Revision[]): Outcome {
  const last = own.findLast(({ removed }) => !removed)?.row;
  if (!last) return { revisions: own, faults: [] };
  if (isManual(loan.row))
    return refuse(
      last.error(loanNumber, "The loan was disbursed manually.", "It needs no check request, so delete this row."),
    );
  if (loan.status !== "Obligated")
    return refuse(
      last.error(
        loanNumber,
        `The loan is ${loan.status}.`,
        "Checks can be entered or changed only while the loan is Obligated.",
      ),
    );
  for (const { row } of own) row.set(nameOnFile, loan.row.peek(nameOnFile));
  const [sum, approved] = [sumOf([...own, ...others]), loan.row.get(DECIDED.amount)];
  if (sum.lte(approved)) return { revisions: own, faults: [] };
  const message = `The checks total ${usd(sum)}, and ${usd(approved)} is approved.`;
  return refuse(last.error(CHECK.amount, message, "Lower a check, or increase the loan first."));
}

function signChecks(loan: Revision, own: readonly Revision[], others: readonly Revision[]): Outcome {
  const disbursed = sumOf([...own, ...others].filter(({ status }) => status === signed));
  loan.row.set(DECIDED.disbursed, disbursed);
  const status = disbursed.eq(loan.row.get(DECIDED.amount)) ? "Disbursed" : loan.status;
  return { revisions: [...own, { ...loan, status, action: "Check signed" }], faults: [] };
}

/** One loan's checks, as they are typed, certified or signed. */
export function reviseChecks(
  loan: Revision,
  own: readonly [Revision, ...Revision[]],
  others: readonly Revision[],
): Outcome {
  if (own[0].status === draft) return draftChecks(loan, own, others);
  return own[0].status === signed ? signChecks(loan, own, others) : { revisions: own, faults: [] };
}

/** No benefit is issued, directly or through an entity, until a death has been reviewed (1-CM 976 A). */
export async function heldChecks(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const passed = revisions.filter(({ status }) => status === toSign || status === signed);
  const loanOf = await storedFor(db, loans, passed);
  const faults: InputError[] = [];
  for (const check of passed) {
    const person = await unreviewedDeathIn(db, (loanOf(check)[0] as Revision).row.get(customerNumber));
    const place = { row: check.row.number };
    if (person)
      faults.push(
        new InputError(
          `Producer ${person} is listed as deceased.`,
          "The check can go on once county and State have completed the deceased reviews.",
          place,
        ),
      );
  }
  return faults;
}

/** A loan's unsigned checks take a status with it, and lose any certification. */
export function withChecks(loan: Revision, checks: readonly Revision[], status: string): Outcome {
  const unsigned = checks.filter((check) => check.status !== signed);
  for (const { row } of unsigned) row.set(certifiedBy, undefined);
  return { revisions: [loan, ...unsigned.map((check) => ({ ...check, status, action: loan.action }))], faults: [] };
}

/** 2-FSFL 400 A. */
export function requestChecks(loan: Revision, checks: readonly Revision[]): Outcome {
  const [sum, approved] = [sumOf(checks), loan.row.get(DECIDED.amount)];
  if (sum.eq(approved)) return withChecks(loan, checks, toCertify);
  return refuse(
    new InputError(
      `Its check requests total ${usd(sum)}, and must equal the approved ${usd(approved)}.`,
      "Complete them under Loan check requests, or increase or decrease the loan.",
      { row: loan.row.number },
    ),
  );
}
