import { customerNumber } from "../../../core/calculation/program.js";
import { APPROVE_CORRECTION, PROPOSE_CORRECTION } from "../../../core/tables/corrections.js";
import { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { dayOf, daysBetween, type IsoDate } from "../../../core/values/dates.js";
import { Decimal } from "../../../core/values/decimal.js";
import { toDollars } from "../../../core/values/money.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { futureDates } from "../../../payments/dates.js";
import { producers } from "../../../payments/registers/producers.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { findRows, recordingCounties, TYPED } from "../../../server/ledger/records.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { balanceOf } from "../rules/balance.js";
import { BASIS_CODES, isTransitional } from "../rules/causes.js";
import * as column from "../rules/columns.js";
import { balanceStatement, demandLetter } from "../rules/documents.js";
import { withdrawApproval } from "../rules/offsetting.js";
import {
  askOthersToOffset,
  interestRuleOf,
  RECEIVABLE_ACTIONS,
  type ReceivableAction,
  receivables,
} from "../rules/receivables.js";
import { ENTER, enterCorrection } from "./actions.js";
import { causeCorrections } from "./overpayments.js";
import { findReceivables, insertEvents, Receivable, receivablesIn } from "./receivable.js";

interface ReceivableRevision extends Revision {
  /** With the event that an action added. */
  readonly debt?: Receivable;
}

const ACTIONS = new Map<string, ReceivableAction>(
  Object.entries(RECEIVABLE_ACTIONS).map(([id, { label }]) => [label, id as ReceivableAction]),
);
/** These record one sum of money, which a list of receivables would multiply. */
const ONE_AT_A_TIME: readonly ReceivableAction[] = ["collect", "refund"];
const FIXED = [
  customerNumber,
  column.debtOrigin,
  column.debtYear,
  column.debtUnit,
  column.debtPrincipal,
  column.programCharges,
  column.establishedOn,
];
/** The AGI and transition codes, which only their causes carry. */
const OWN_CODES = Object.values(BASIS_CODES);

function checkTyped({ row, removed }: Revision, stored: Receivable | undefined, today: IsoDate): void {
  const isFixed = stored && (stored.row.isFilled(column.debtSource) || stored.events.length > 0);
  if (isFixed && removed)
    throw row.error(column.debtReference, "It cannot be removed.", "Correct its cause, or have the State withdraw it.");
  if (removed) return;
  const cause = row.get(column.debtCause);
  if (isFixed) {
    const transitional = [cause, stored.row.get(column.debtCause)].some(isTransitional);
    const changed = [...FIXED, ...(transitional ? [column.debtCause] : [])].find((one) => !row.agrees(stored.row, one));
    if (changed)
      throw row.error(
        changed,
        "It can no longer be changed in a sheet.",
        `Undo the change in this cell. Select the receivable and choose ${PROPOSE_CORRECTION}.`,
      );
  } else if (/^(OP|PFC|DMF|FSFL|DAIRY)-\d/i.test(row.get(column.debtReference))) {
    throw row.error(column.debtReference, "References of this form are given automatically.", "Choose another.");
  }
  const [future] = futureDates(row, [column.establishedOn], today, "Enter today or an earlier day.");
  if (future) throw future;
  const typed = row.peek(column.basisCode);
  row.set(column.basisCode, BASIS_CODES[cause] ?? (typed && OWN_CODES.includes(typed) ? undefined : typed));
  for (const kept of [column.debtSource, column.overpaymentId]) row.set(kept, stored?.row.peek(kept));
  withdrawApproval(row);
}

/** A program interest rate belongs to one month of disbursement, so one that is typed once cannot serve several. */
function checkOneRate(asked: readonly Revision[], byId: ReadonlyMap<number, Receivable>): InputError[] {
  const given = asked.filter(({ row, before, action }) => {
    const stored = ACTIONS.get(action) === "demand" && byId.get(before?.id ?? 0);
    return stored && interestRuleOf(row) && !row.agrees(stored.row, column.programRate);
  });
  if (new Set(given.map(({ row }) => row.peek(column.disbursedOn)?.slice(0, 7))).size < 2) return [];
  const remedy = "Issue each month's letters together, or enter the rates in the sheet.";
  return given.map(({ row }) => row.error(column.programRate, "They were disbursed in different months.", remedy));
}

async function isDeductedFromOverpayment(db: Db, row: Row): Promise<boolean> {
  for (const { improperPayments } of db.features) if (await improperPayments?.wasDeducted(db, row)) return true;
  return false;
}

export const receivableHooks: RegisterHooks = {
  tellsRecordingCounty: true,

  async revise(db, asked, stamp) {
    const today = dayOf(stamp.at);
    const debts = await findReceivables(
      db,
      "producer",
      asked.flatMap(({ before }) => before?.producer ?? []),
    );
    const byId = new Map(debts.map((debt) => [debt.record.id, debt]));
    const byProducer = groupBy(debts, ({ record }) => record.producer);
    const figures = await figuresFor(db, [], []);
    const faults = checkOneRate(asked, byId);
    for (const { row, action } of asked)
      if (ACTIONS.get(action) === "withdraw" && (await isDeductedFromOverpayment(db, row)))
        faults.push(
          row.error(column.debtReference, "It is also owed as part of an overpayment.", "Correct that cause first."),
        );
    for (const { row, action } of asked) {
      const [correction] = ACTIONS.get(action) === "demand" ? await causeCorrections(db, row) : [];
      if (correction)
        faults.push(
          row.error(
            column.debtReference,
            "Its cause has been corrected, so the amount in a letter would be wrong.",
            correction,
          ),
        );
    }
    const revisions = asked.map((revision): ReceivableRevision => {
      const [stored, action] = [byId.get(revision.before?.id ?? 0), ACTIONS.get(revision.action)];
      const revised = attempt((): ReceivableRevision => {
        if (stored && revision.action === APPROVE_CORRECTION) {
          const debt = new Receivable(stored.record, stored.events, revision.row);
          enterCorrection(debt, today);
          if (!revision.row.agrees(stored.row, column.debtPrincipal)) withdrawApproval(revision.row);
          return { ...revision, debt, status: debt.balance(today).status };
        }
        if (!action && ![...TYPED, "Removed"].includes(revision.action)) return revision;
        if (!action || !stored) {
          checkTyped(revision, stored, today);
          return stored ? { ...revision, status: balanceOf(revision.row, stored.events, today).status } : revision;
        }
        if (asked.length > 1 && ONE_AT_A_TIME.includes(action))
          throw new InputError("One sum cannot go to several receivables.", "Record each one's part by itself.");
        const debt = new Receivable(stored.record, stored.events, revision.row);
        ENTER[action](debt, { today, figures, userId: stamp.by.id, all: byProducer.get(stored.record.producer) ?? [] });
        return { ...revision, debt, status: debt.balance(today).status };
      });
      if (!(revised instanceof InputError)) return revised;
      faults.push(new InputError(revised.message, revised.remedy, { ...revised.place, row: revision.row.number }));
      return revision;
    });
    return { revisions, faults };
  },

  saved: ({ db }, revisions: readonly ReceivableRevision[], stamp) =>
    insertEvents(
      db,
      revisions.flatMap(({ debt }) => debt ?? []),
      stamp,
    ),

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

  async document(db, id, record, row, asOf) {
    const [{ events }] = (await receivablesIn(db, [record])) as [Receivable];
    const [debtor] = await findRows(db, producers, "producer", [record.producer]);
    return id === "balance" ? balanceStatement(row, events, asOf, debtor) : demandLetter(row, events, debtor);
  },
};
