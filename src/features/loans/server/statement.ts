import { customerNumber } from "../../../core/calculation/program.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { total, ZERO } from "../../../core/values/decimal.js";
import { addCents, toCents } from "../../../core/values/money.js";
import { findRecords } from "../../../server/ledger/records.js";
import type { Db } from "../../../server/platform/store.js";
import type { StatementLine } from "../../../server/registers/producer-statement.js";
import { DECIDED, PAYMENT } from "../rules/columns.js";
import { loanName } from "../rules/note.js";
import { loans, loanTransactions } from "../rules/registers.js";
import { appliedTo } from "../rules/statements.js";
import { asStored, storedFor } from "./loan-records.js";
import { HELD } from "./servicing.js";

/** A loan's own checks and payments stand in its borrower's statement, with its payoff as what is owed. */
export async function loanLines(db: Db, customers: readonly string[], today: IsoDate): Promise<StatementLine[]> {
  const all = (await findRecords(db, loans, "producer", customers)).map((one) => asStored(loans, one));
  const disbursed = all.filter(({ row }) => row.isFilled(DECIDED.disbursed));
  const transactionsOf = await storedFor(db, loanTransactions, disbursed);
  return disbursed.map((loan) => {
    const { row, place, status } = loan;
    const now = row.isFilled(DECIDED.closed) ? appliedTo(row, transactionsOf(loan), today) : undefined;
    const moved = (now?.postings ?? []).flatMap(({ event }) => (event.writeDown ? [] : toCents(event.amount)));
    // A payment that is held under a bankruptcy plan has come in, but does not yet lower the payoff.
    const held = addCents(
      transactionsOf(loan).flatMap((one) => (one.status === HELD ? toCents(one.row.get(PAYMENT.amount)) : [])),
    );
    const [Collected, Refunded] = [
      held + addCents(moved.filter((one) => one > 0)),
      -addCents(moved.filter((one) => one < 0)),
    ];
    const Paid = toCents(row.get(DECIDED.disbursed));
    // A cancelled loan's checks are owed as a receivable.
    const Owed = now ? toCents(now.payoff.minus(now.refund)) : status === "Cancelled" ? 0 : Paid;
    const interest = now ? total(now.postings.map(({ before }) => before.accrued)).plus(now.accrued) : ZERO;
    const forgiven = total((now?.postings ?? []).flatMap(({ event }) => (event.writeDown ? event.amount : [])));
    return {
      ...{ customer: row.get(customerNumber), place, subject: `Storage loan ${loanName(row)}`, note: status },
      ...{ Signed: Paid, Paid, Collected, Refunded, Owed },
      unsettled: status === "Cancelled" ? -Paid : held + toCents(interest.minus(forgiven)),
    };
  });
}
