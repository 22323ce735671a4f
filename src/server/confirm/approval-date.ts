import { approvalDate } from "../../core/calculation/program.js";
import { formatDate, type IsoDate } from "../../core/values/dates.js";
import { NO_CENTS } from "../../core/values/money.js";
import { InputError } from "../../core/values/problems.js";
import { programById } from "../../programs/catalog.js";
import { amountsOf } from "../ledger/accounts.js";
import { Journal } from "../ledger/journal.js";
import { queueRun } from "../ledger/queue.js";
import { applyReviews, REVIEW_COLUMNS } from "../ledger/reviews.js";
import type { AccountRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, saveAll } from "../platform/store.js";
import { impossibleApproval } from "./recalculate.js";

/** The run then works out the net again: what was signed at the old rate gets a further payment or an overpayment. */
export async function correctApprovalDate(
  db: Db,
  account: AccountRow,
  date: IsoDate,
  reason: string,
  now: Stamp,
): Promise<void> {
  const program = programById(account.program);
  if (!program.columns.includes(approvalDate))
    throw new InputError(`${program.name} payments have no approval date.`, "Check that this is the right payment.");
  if (date === account.approval_date)
    throw new InputError(
      `The date is already ${formatDate(date)}.`,
      "Enter the day that the contract was first approved.",
    );
  const fault = impossibleApproval(program, date, new Date(now.at));
  if (fault) throw fault;
  const journal = new Journal(now);
  journal.add(account, {
    type: "approval-date",
    cents: NO_CENTS,
    detail: { reason, date, dateBefore: account.approval_date },
  });
  const amounts = amountsOf(account).map((amount) => {
    const cautions = amount.cautions?.filter(({ column }) => column !== approvalDate.name);
    return { ...amount, cautions: cautions?.length ? cautions : undefined };
  });
  Object.assign(account, {
    approval_date: date,
    amounts: JSON.stringify(amounts),
    changed_by: now.by.name,
    changed_at: now.at,
    standing: "queued",
  });
  await applyReviews(db, [account]);
  await saveAll(
    db,
    "accounts",
    [account],
    ["approval_date", "amounts", "changed_by", "changed_at", "standing", "head", ...REVIEW_COLUMNS],
  );
  await journal.post(db);
  await queueRun(db, [account]);
}
