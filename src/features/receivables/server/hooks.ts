import { customerNumber } from "../../../core/calculation/program.js";
import { APPROVE_CORRECTION, waitingCorrection } from "../../../core/tables/corrections.js";
import { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { dayOf, daysBetween } from "../../../core/values/dates.js";
import { Decimal } from "../../../core/values/decimal.js";
import { toDollars } from "../../../core/values/money.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { producers } from "../../../payments/registers/producers.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { findRows, recordingCounties, TYPED } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { withStatementTotal } from "../../../server/registers/producer-statement.js";
import { balanceOf } from "../rules/balance.js";
import * as column from "../rules/columns.js";
import { balanceStatement, demandLetter } from "../rules/documents.js";
import {
  approveOffsetHere,
  askOthersToOffset,
  interestRuleOf,
  RECEIVABLE_ACTIONS,
  type ReceivableAction,
  receivables,
} from "../rules/receivables.js";
import { type Circumstances, ENTER, enterCorrection } from "./actions.js";
import { startNotice } from "./notice.js";
import { causeCorrections } from "./overpayments.js";
import { findReceivables, insertEvents, Receivable, receivablesIn, revisionOf } from "./receivable.js";
import { concealRemarks } from "./remarks.js";
import { collectionsOf, overspent } from "./remittances.js";
import { checkTyped, repeatedDebts } from "./typed.js";

interface ReceivableRevision extends Revision {
  /** With the event that an action added. */
  readonly debt?: Receivable;
}

const ACTIONS = new Map<string, ReceivableAction>(
  Object.entries(RECEIVABLE_ACTIONS).map(([id, { label }]) => [label, id as ReceivableAction]),
);
/** These record one sum of money, which a list of receivables would multiply. */
const ONE_AT_A_TIME: readonly (ReceivableAction | undefined)[] = ["collect", "refund", "apply-refund"];
const APPROVALS = [approveOffsetHere.label, askOthersToOffset.label];

/** A program interest rate belongs to one month of disbursement, so one that is typed once cannot serve several. */
function checkOneRate(asked: readonly Revision[], byId: ReadonlyMap<number, Receivable>): InputError[] {
  const given = asked.filter(({ row, before, action }) => {
    const stored = ACTIONS.get(action) === "demand" && byId.get(before?.id ?? 0);
    return stored && interestRuleOf(row) && !row.agrees(stored.row, column.programRate);
  });
  if (new Set(given.map(({ row }) => row.peek(column.disbursedOn)?.slice(0, 7))).size < 2) return [];
  const remedy = "Issue each month's letters together, or enter the rates in the sheet.";
  return given.map(({ row }) =>
    row.error(
      column.programRate,
      "These debts were disbursed in different months, and each month has its own rate.",
      remedy,
    ),
  );
}

async function isDeductedFromOverpayment(db: Db, row: Row): Promise<boolean> {
  for (const { improperPayments } of db.features) if (await improperPayments?.wasDeducted(db, row)) return true;
  return false;
}

/** What stands in the way of an action outside the debt's own row and events. */
async function outsideFault(
  db: Db,
  { row, action, before }: Revision,
  userId: string,
): Promise<InputError | undefined> {
  if (before && APPROVALS.includes(action)) return startNotice(db, before.id, row, userId);
  if (ACTIONS.get(action) === "withdraw" && (await isDeductedFromOverpayment(db, row)))
    return row.error(
      column.debtReference,
      "This money is also owed as part of an overpayment, so the debt cannot be withdrawn.",
      "If the deceased review is wrong, correct that review. If the overpayment is wrong, correct its payment.",
    );
  if (ACTIONS.get(action) === "demand" && row.isFilled(waitingCorrection))
    return new InputError(
      "A correction of this debt is waiting, so the amount in a letter could be wrong.",
      "Have a second person approve the correction first, or withdraw it.",
    );
  const [correction] = ACTIONS.get(action) === "demand" ? await causeCorrections(db, row) : [];
  return correction
    ? row.error(
        column.debtReference,
        "Its cause has been corrected, so the amount in a letter would be wrong.",
        correction,
      )
    : undefined;
}

/** The revision with the events that it adds, and its new status. Throws the reason that it cannot be made. */
function revised(revision: Revision, stored: Receivable | undefined, circumstances: Circumstances): ReceivableRevision {
  const [{ row }, action, { today }] = [revision, ACTIONS.get(revision.action), circumstances];
  if ([...TYPED, "Removed"].includes(revision.action)) checkTyped(revision, stored, today);
  if (!stored) return revision;
  const reversal = stored.events.findLast(({ type }) => type === "reversal");
  if (APPROVALS.includes(revision.action) && reversal?.by_id === circumstances.userId)
    throw new InputError(
      "You reversed a collection on this debt yourself.",
      "Ask a second person to approve its offset.",
    );
  const debt = new Receivable(stored.record, stored.events, row);
  if (action) ENTER[action](debt, circumstances);
  else if (revision.action === APPROVE_CORRECTION) enterCorrection(debt, stored.row, today);
  return { ...revision, debt, status: debt.balance(today).status };
}

export const receivableHooks: RegisterHooks = {
  tellsRecordingCounty: true,

  async revise(db, asked, stamp) {
    const [today, userId] = [dayOf(stamp.at), stamp.by.id];
    const debts = await findReceivables(
      db,
      "producer",
      asked.flatMap(({ before }) => before?.producer ?? []),
    );
    const byId = new Map(debts.map((debt) => [debt.record.id, debt]));
    const byProducer = groupBy(debts, ({ record }) => record.producer);
    const figures = await figuresFor(db, [], []);
    const [revisions, faults]: [ReceivableRevision[], InputError[]] = [[], checkOneRate(asked, byId)];
    for (const revision of asked) {
      const { before, action, row } = revision;
      const circumstances = { today, figures, userId, all: byProducer.get(before?.producer ?? "") ?? [] };
      const outcome =
        asked.length > 1 && ONE_AT_A_TIME.includes(ACTIONS.get(action))
          ? new InputError(
              "One sum cannot go to several receivables.",
              "Select one receivable at a time, and record its part.",
            )
          : ((await outsideFault(db, revision, userId)) ??
            attempt(() => revised(revision, byId.get(before?.id ?? 0), circumstances)));
      if (outcome instanceof InputError)
        faults.push(new InputError(outcome.message, outcome.remedy, { ...outcome.place, row: row.number }));
      revisions.push(outcome instanceof InputError ? revision : outcome);
    }
    const paidByRefund = debts.filter(({ added }) => added.length > 0);
    return { revisions: [...revisions, ...paidByRefund.map((debt) => ({ ...revisionOf(debt, today), debt }))], faults };
  },

  async check(db, revisions: readonly ReceivableRevision[]) {
    const faults = await repeatedDebts(
      db,
      revisions.filter(({ action }) => TYPED.includes(action)),
    );
    for (const { row, action, debt } of revisions) {
      const credit = ACTIONS.get(action) === "collect" && debt && collectionsOf(debt).at(-1);
      const fault = credit && (await overspent(db, credit, column.wholeRemittance.label));
      if (fault) faults.push(row.error(column.receiptNumber, fault.message, fault.remedy));
    }
    return faults;
  },

  saved: ({ db }, revisions: readonly ReceivableRevision[], stamp) =>
    insertEvents(
      db,
      revisions.flatMap(({ debt }) => debt ?? []),
      stamp,
    ),

  conceal: concealRemarks,

  async asks(db, revisions) {
    const asking = revisions.filter(({ action }) => action === askOthersToOffset.label);
    const customers = asking.map(({ row }) => row.get(customerNumber));
    const paying = (await findAccounts(db, "customer", customers)).map(({ county: place, customer }) => ({
      place,
      customer,
    }));
    return [...paying, ...(await recordingCounties(db, customers))];
  },

  async derive(db, rows, today) {
    await concealRemarks(db, rows);
    const debts = await findReceivables(
      db,
      "key",
      rows.map((row) => row.key(receivables.key)),
    );
    const events = new Map(debts.map((debt) => [debt.record.key, debt]));
    for (const row of rows) {
      const stored = events.get(row.key(receivables.key));
      // The row may have been read just before a demand letter fixed its rates.
      const terms = stored?.row.isFilled(column.demandedOn) ? stored.row : row;
      const { total, refundDue } = balanceOf(terms, stored?.events ?? [], today);
      const age = total > 0 ? daysBetween(row.get(column.establishedOn), today) : undefined;
      const own = column.AGE_BANDS.find(([last]) => age !== undefined && age <= last)?.[1];
      row.set(column.balanceDue, toDollars(total));
      row.set(column.refundDue, refundDue > 0 ? toDollars(refundDue) : undefined);
      row.set(column.daysOld, age === undefined ? undefined : new Decimal(age));
      for (const [, band] of column.AGE_BANDS) row.set(band, band === own ? toDollars(total) : undefined);
    }
  },

  async document(db, id, record, row, asOf, _user, today) {
    const [{ events }] = (await receivablesIn(db, [record])) as [Receivable];
    const [debtor] = await findRows(db, producers, "producer", [record.producer]);
    const document = id === "balance" ? balanceStatement(row, events, asOf, debtor) : demandLetter(row, events, debtor);
    return withStatementTotal(db, document, { customer: record.producer, place: record.place }, today);
  },
};
