import { Row } from "../../../core/tables/row.js";
import { daysBetween } from "../../../core/values/dates.js";
import { Decimal, total } from "../../../core/values/decimal.js";
import { InputError } from "../../../core/values/problems.js";
import { plainNumber, sameName } from "../../../core/values/text.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import { contains } from "../../../server/platform/search.js";
import type { Db } from "../../../server/platform/store.js";
import { LOAN_KEY, PAYMENT, reversedOn, usd } from "../rules/columns.js";
import { isRemittance, loanName } from "../rules/note.js";
import { loanTransactions } from "../rules/registers.js";

// One remittance may pay several loans, but never more in all than it was for (2-FSFL 462 C).

/** A check number comes round again, so one that is seen this much later is another check. */
const DAYS_APART = 60;

const payerOf = (row: Row): string => row.peek(PAYMENT.remitter) ?? row.text(nameOnFile);

function isSameRemittance(one: Row, other: Row): boolean {
  return (
    plainNumber(one.text(PAYMENT.number)) === plainNumber(other.text(PAYMENT.number)) &&
    Math.abs(daysBetween(one.get(PAYMENT.date), other.get(PAYMENT.date))) <= DAYS_APART &&
    (sameName(payerOf(one), payerOf(other)) || one.agrees(other, nameOnFile))
  );
}

const stands = (row: Row): boolean => isRemittance(row) && row.isFilled(PAYMENT.number) && !row.isFilled(reversedOn);

export async function overspentRemittances(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const own = revisions.filter(({ register }) => register === loanTransactions);
  const revised = new Set(own.map(({ row }) => row.key(loanTransactions.key)));
  const entered = own
    .filter(({ row, action }) => stands(row) && ["Entered", "Reapply"].includes(action))
    .map(({ row }) => row);
  const faults: InputError[] = [];
  for (const row of entered) {
    const near = db.selectFrom("records").selectAll().where("register", "=", loanTransactions.id);
    const stored = await near.where(contains(db, "search", plainNumber(row.text(PAYMENT.number)).slice(-3))).execute();
    const others = [
      ...stored.filter(({ key }) => !revised.has(key)).map((one) => rowOf(loanTransactions, one)),
      ...own.map((one) => one.row),
    ].filter((other) => stands(other) && other.key(LOAN_KEY) !== row.key(LOAN_KEY) && isSameRemittance(row, other));
    const [first] = others;
    const [parts, applied] = [[row, ...others], total(others.map((other) => other.get(PAYMENT.amount)))];
    const whole = Decimal.min(...parts.flatMap((part) => part.peek(PAYMENT.remitted) ?? []), Infinity);
    if (first && (!whole.isFinite() || applied.plus(row.get(PAYMENT.amount)).gt(whole)))
      faults.push(
        row.error(
          PAYMENT.amount,
          `${usd(applied)} of this remittance is already credited to loan ${loanName(first)}.`,
          `If it pays both loans, enter only this loan's part, and the whole sum under ${PAYMENT.remitted.label}.`,
        ),
      );
  }
  return faults;
}
