// What was signed on a cancelled loan is owed until the checks come back (2-FSFL 400 E).
import { customerNumber } from "../../../core/calculation/program.js";
import { toCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db } from "../../../server/platform/store.js";
import { currentCollections, sumOfType } from "../../receivables/rules/balance.js";
import { debtReference } from "../../receivables/rules/columns.js";
import { followCause, receivablesNamed } from "../../receivables/server/follow.js";
import { CHECK_STATUS } from "../rules/check-requests.js";
import { CHECK, DECIDED, loanYear } from "../rules/columns.js";
import { loanName } from "../rules/note.js";
import { withChecks } from "./disbursing.js";
import { type Outcome, refuse } from "./loan-records.js";

const referenceOf = ({ row }: Revision): string => `FSFL-${loanName(row)}`;

/** Brings the loan's receivable into line with a cancellation, or with its undoing. */
export async function followCancellation(db: Db, loan: Revision, stamp: Stamp): Promise<void> {
  const { row, place, status } = loan;
  const owed = status === "Cancelled" ? row.peek(DECIDED.disbursed) : undefined;
  const debt = owed && {
    customer: row.get(customerNumber),
    origin: "FSFL",
    year: Number(row.get(loanYear)),
    unit: loanName(row),
    principal: toCents(owed),
    cause: "Cancelled loan disbursement" as const,
    remarks: row.get(DECIDED.reason),
  };
  await followCause(db, { county: place, reference: referenceOf(loan) }, debt, row.get(DECIDED.reason), stamp);
}

/** The loan goes back to where it was. Any check that was not signed is certified again. */
export async function undoCancellation(db: Db, loan: Revision, checks: readonly Revision[]): Promise<Outcome> {
  const debts = await receivablesNamed(db, { county: loan.place, reference: referenceOf(loan) });
  const signed = checks.filter(({ status }) => status === CHECK_STATUS.signed);
  const smallest = Math.min(...signed.map(({ row }) => toCents(row.get(CHECK.amount))));
  // Anything less than a check is a part payment, which becomes a refund due.
  const repaid = debts.find(
    ({ record, events }) =>
      record.status !== "Withdrawn" && sumOfType(currentCollections(events), "collection") >= smallest,
  );
  if (repaid)
    return refuse(
      new InputError(
        `A returned check is recorded on receivable ${repaid.row.get(debtReference)}, so the borrower no longer has the money.`,
        "If that is a mistake too, reverse the collection first. Otherwise enter a new application.",
        { row: loan.row.number },
      ),
    );
  const isSigned = signed.length === checks.length;
  return withChecks({ ...loan, status: isSigned ? "Disbursed" : "Check processed" }, checks, CHECK_STATUS.toCertify);
}
