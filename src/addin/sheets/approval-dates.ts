import { accountId, type Amount } from "../../core/calculation/amounts.js";
import { approvalDate } from "../../core/calculation/program.js";
import type { Intake } from "../../core/reports/intake.js";
import type { Problem } from "../../core/values/problems.js";

/**
 * Finds the new payments that the server would refuse for want of an original approval date. One dated row is enough
 * for a payment. It is only a warning, since a gross amount needs no date and a sheet may never be confirmed.
 */
export function missingDates({ program, amounts }: Intake): (amount: Amount) => Problem | undefined {
  if (!program.columns.includes(approvalDate) || program.added?.includes(approvalDate)) return () => undefined;
  const dated = new Set(amounts.filter(({ row }) => row.isFilled(approvalDate)).map(accountId));
  const remedy = "Before you confirm, enter the date on which the contract was first approved.";
  return (amount) =>
    dated.has(accountId(amount)) ? undefined : amount.row.error(approvalDate, "It is blank.", remedy).toWarning();
}
