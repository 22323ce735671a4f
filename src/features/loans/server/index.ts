import { customerNumber, producerName } from "../../../core/calculation/program.js";
import { APPROVE_CORRECTION, PROPOSE_CORRECTION } from "../../../core/tables/corrections.js";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { InputError } from "../../../core/values/problems.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { producers } from "../../../payments/registers/producers.js";
import { findRows, rowOf } from "../../../server/ledger/records.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { withStatementTotal } from "../../../server/registers/producer-statement.js";
import { saveSamples } from "../../../server/registers/push.js";
import { CHECK_STATUS, checkRequests } from "../rules/check-requests.js";
import { APPLICATION, BALANCE_COLUMNS, DECIDED, PAYMENT, usd } from "../rules/columns.js";
import { correctNote } from "../rules/corrections.js";
import { loanActionOf } from "../rules/life-cycle.js";
import { noteOf, paymentStatus } from "../rules/note.js";
import { loans, loanTransactions } from "../rules/registers.js";
import type { Inquiry } from "../rules/replay.js";
import { SAMPLE_LOAN } from "../rules/sample.js";
import { appliedTo, loanStatement, receipt } from "../rules/statements.js";
import { followCancellation, undoCancellation } from "./cancelling.js";
import { heldChecks, requestChecks, reviseChecks, withChecks } from "./disbursing.js";
import { byLoan, joined, type Outcome, refuse, storedFor } from "./loan-records.js";
import { approvalFaults } from "./making.js";
import { overspentRemittances, paymentsLike } from "./remittances.js";
import { corrected, notFuture, pay, refund, replayed, transact, writeDown } from "./servicing.js";
import { loanLines } from "./statement.js";

const PAST_DATES = [
  APPLICATION.received,
  APPLICATION.manualDate,
  DECIDED.creditDate,
  DECIDED.date,
  DECIDED.lienSearch,
  DECIDED.closed,
  DECIDED.financingStatement,
  DECIDED.mortgage,
  DECIDED.assumed,
  DECIDED.bankruptcy,
  DECIDED.liquidation,
];

/** Notes the name of whoever is now the borrower. */
async function withBorrower(db: Db, loan: Revision): Promise<Outcome> {
  const customer = loan.row.get(customerNumber);
  const [borrower] = await findRows(db, producers, "producer", [customer]);
  if (!borrower)
    return refuse(
      loan.row.error(customerNumber, `Producer ${customer} is not on file.`, "Add them to Producers first."),
    );
  loan.row.set(nameOnFile, borrower.peek(producerName));
  return { revisions: [loan], faults: [] };
}

async function followAction(db: Db, loan: Revision, today: IsoDate): Promise<Outcome> {
  const stored = async (register: Register): Promise<Revision[]> => (await storedFor(db, register, [loan]))(loan);
  const action = loanActionOf(loan.action);
  // Under this name in the history, its author cannot be the one who approves it.
  if (loan.action === correctNote.label) return { revisions: [{ ...loan, action: PROPOSE_CORRECTION }], faults: [] };
  if (loan.action === APPROVE_CORRECTION) {
    const named = await withBorrower(db, loan);
    return named.faults.length > 0 ? named : corrected(loan, await stored(loanTransactions), today);
  }
  if (action === "request-checks") return requestChecks(loan, await stored(checkRequests));
  if (action === "undo-cancellation") return undoCancellation(db, loan, await stored(checkRequests));
  if (action === "return-checks" || action === "undo-withdrawal")
    return withChecks(loan, await stored(checkRequests), CHECK_STATUS.draft);
  if (action === "withdraw" || action === "cancel")
    return withChecks(loan, await stored(checkRequests), CHECK_STATUS.cancelled);
  if (action === "pay" || action === "plan-pay") return pay(loan, await stored(loanTransactions), today);
  if (action === "refund") return refund(loan, await stored(loanTransactions), today);
  if (action === "write-down") return writeDown(loan, await stored(loanTransactions));
  if (action === "complete-bankruptcy") return replayed(loan, await stored(loanTransactions));
  return action === "assume" ? withBorrower(db, loan) : { revisions: [loan], faults: [] };
}

function showBalance(row: Row, now: Inquiry): void {
  row.set(BALANCE_COLUMNS.installment, noteOf(row).installment);
  row.set(BALANCE_COLUMNS.principal, now.principal);
  row.set(BALANCE_COLUMNS.interest, now.interest);
  row.set(BALANCE_COLUMNS.payoff, now.payoff);
  const settled = now.refund.gt(0) ? `${usd(now.refund)} to refund` : "Nothing owed";
  row.set(BALANCE_COLUMNS.status, now.payoff.isZero() ? settled : paymentStatus(now.ahead));
  row.set(BALANCE_COLUMNS.refund, now.refund.gt(0) ? now.refund : undefined);
  row.set(BALANCE_COLUMNS.nextDate, now.next?.date);
  row.set(BALANCE_COLUMNS.nextTotal, now.next?.totalDue);
}

async function showBalances(db: Db, rows: readonly Row[], today: IsoDate): Promise<void> {
  const closed = rows.filter((row) => row.isFilled(DECIDED.closed)).map((row) => ({ row }));
  const transactionsOf = await storedFor(db, loanTransactions, closed);
  for (const loan of closed) showBalance(loan.row, appliedTo(loan.row, transactionsOf(loan), today));
}

/** Such a correction must keep to the limits that an approval does. */
function changesWhatIsLent({ action, row, before }: Revision): boolean {
  const lent = [customerNumber, DECIDED.amount, APPLICATION.netCost];
  return action === APPROVE_CORRECTION && !!before && row.key(lent) !== rowOf(loans, before).key(lent);
}

const loanHooks: RegisterHooks = {
  async revise(db, asked, stamp) {
    // Only an action that records a sum of money puts a payment date in a loan's row.
    const second = asked.filter(({ row }) => row.isFilled(PAYMENT.date))[1];
    if (second)
      return refuse(
        new InputError("A payment or refund goes to one loan.", "Select one loan at a time, and record its part.", {
          row: second.row.number,
        }),
      );
    const outcomes: Outcome[] = [];
    for (const loan of asked) outcomes.push(await followAction(db, loan, dayOf(stamp.at)));
    return joined(outcomes);
  },

  async check(db, revisions, stamp) {
    const own = revisions.filter(({ register, removed }) => register === loans && !removed);
    const approved = own.filter(
      (one) => ["approve", "change-amount"].includes(loanActionOf(one.action) ?? "") || changesWhatIsLent(one),
    );
    return [
      ...own.flatMap(({ row }) => PAST_DATES.flatMap((column) => [...notFuture(row, column, dayOf(stamp.at))])),
      ...(await overspentRemittances(db, revisions)),
      ...(await approvalFaults(db, approved, (rows) => showBalances(db, rows, dayOf(stamp.at)))),
    ];
  },

  async saved({ db }, revisions, stamp) {
    for (const loan of revisions)
      if (["cancel", "undo-cancellation"].includes(loanActionOf(loan.action) ?? ""))
        await followCancellation(db, loan, stamp);
  },

  derive: showBalances,

  async document(db, id, { producer: customer, place }, row, asOf, _user, today) {
    const transactionsOf = await storedFor(db, loanTransactions, [{ row }]);
    const document = loanStatement(id, row, transactionsOf({ row }), asOf);
    return id === "schedule" ? document : withStatementTotal(db, document, { customer, place }, today);
  },
};

async function borrowersOf(db: Db, transactions: readonly Row[]): Promise<string[]> {
  const own = transactions.map((row) => ({ row }));
  return own.flatMap(await storedFor(db, loans, own)).map(({ row }) => row.get(customerNumber));
}

export const hooks: FeatureHooks = {
  statement: loanLines,
  credits: paymentsLike,
  samples: (tx, stamp) => saveSamples(tx, stamp, [loans, [SAMPLE_LOAN]]),
  registerHooks: [
    [loans, loanHooks],
    [checkRequests, { revise: (db, asked) => byLoan(db, checkRequests, asked, reviseChecks), check: heldChecks }],
    [
      loanTransactions,
      {
        revise: (db, asked, stamp) =>
          byLoan(db, loanTransactions, asked, (loan, own, others) => transact(loan, own, others, dayOf(stamp.at))),
        check: overspentRemittances,
        parties: borrowersOf,
        document: (_, __, { status }, row) => Promise.resolve(receipt({ row, status })),
      },
    ],
  ],
};
