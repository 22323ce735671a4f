// A loan's payments, as parts of remittances that may also pay other loans, debts and bills (2-FSFL 462 C).
import { APPROVE_CORRECTION } from "../../../core/tables/corrections.js";
import type { Row } from "../../../core/tables/row.js";
import { toCents } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import { contains } from "../../../server/platform/search.js";
import type { Db } from "../../../server/platform/store.js";
import { type Credit, lastDigits, overspent } from "../../receivables/server/remittances.js";
import { PAYMENT, reversedOn } from "../rules/columns.js";
import { isRemittance, loanName } from "../rules/note.js";
import { loanTransactions } from "../rules/registers.js";

function creditsIn(row: Row): Credit[] {
  if (!isRemittance(row) || !row.isFilled(PAYMENT.number) || row.isFilled(reversedOn)) return [];
  const whole = row.peek(PAYMENT.remitted);
  return [
    {
      id: `loan ${row.key(loanTransactions.key)}`,
      subject: `loan ${loanName(row)}`,
      number: row.get(PAYMENT.number),
      date: row.get(PAYMENT.date),
      names: [PAYMENT.remitter, nameOnFile].flatMap((one) => row.peek(one) ?? []),
      cents: toCents(row.get(PAYMENT.amount)),
      whole: whole && toCents(whole),
    },
  ];
}

export async function paymentsLike(db: Db, { number }: Credit): Promise<Credit[]> {
  const stored = await db
    .selectFrom("records")
    .select("content")
    .where("register", "=", loanTransactions.id)
    .where(contains(db, "search", lastDigits(number)))
    .execute();
  return stored.flatMap((record) => creditsIn(rowOf(loanTransactions, record)));
}

export async function overspentRemittances(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const entered = revisions.filter(
    ({ register, action }) =>
      register === loanTransactions && ["Entered", "Reapply", APPROVE_CORRECTION].includes(action),
  );
  const [unsaved, faults]: [Credit[], InputError[]] = [entered.flatMap(({ row }) => creditsIn(row)), []];
  for (const { row } of entered)
    for (const credit of creditsIn(row)) {
      const fault = await overspent(db, credit, PAYMENT.remitted.label, unsaved);
      if (fault) faults.push(row.error(PAYMENT.amount, fault.message, fault.remedy));
    }
  return faults;
}
