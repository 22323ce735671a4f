// Step 2 of a payment: the run determines each account's net, and issues, keeps or cancels its payment to match.
import type { Figures } from "../../core/tables/figures.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import { lessCents, NO_CENTS, toCents } from "../../core/values/money.js";
import { invariant } from "../../core/values/problems.js";
import { partiesIn, type Determination } from "../../payments/determination.js";
import type { Directory } from "../../payments/directory.js";
import { TIERS } from "../../payments/holds.js";
import type { StoredDetermination } from "../../payments/limit-order.js";
import { SMALLEST_PAYMENT } from "../../payments/net.js";
import { dueDate } from "../../payments/prompt-payment.js";
import { documentsFiled } from "../../payments/registers/eligibility.js";
import { memberNumber } from "../../payments/registers/ownership.js";
import type { AccountStatus, PaymentStatus } from "../../payments/statuses.js";
import { addWorkdays, PENDING_WORKDAYS } from "../../payments/workdays.js";
import { lockAccountsOf, determinationOf } from "../ledger/accounts.js";
import { netFigures } from "../ledger/figures-in-force.js";
import { type Allotment, allotmentsOf, type Draw, drawFunds } from "../ledger/funds.js";
import { determineGroup } from "../ledger/determine-group.js";
import { directoryOf, limitGroupOf } from "../ledger/limit-groups.js";
import {
  linesIn,
  type PaymentLine,
  reasonFor,
  sameAmounts,
  sameMembers,
  sumOf,
  unpaidLines,
} from "../ledger/payment-lines.js";
import { openPayments, Postings } from "../ledger/postings.js";
import { type ProducerYear, queueOtherYears } from "../ledger/queue.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import { type Stamp, SYSTEM } from "../platform/services.js";
import type { Tx } from "../platform/store.js";
import { claimRepeats } from "../platform/work.js";
import { type Certified, sendBackChanged } from "./certified-terms.js";
import { transferredParts, type Unsettled } from "./transfers.js";
import { markUnusual } from "./unusual.js";

const SMALLEST_CENTS = toCents(SMALLEST_PAYMENT);

/** The last day on which the producer, or a member down to the fourth tier, filed their documents. */
function lastFiled(directory: Directory, year: number, customer: string, tier: number = 1): IsoDate | undefined {
  const party = directory.party(year, customer);
  let last = party?.eligibility?.peek(documentsFiled);
  for (const row of party && tier < TIERS ? party.members : []) {
    const filed = lastFiled(directory, year, row.get(memberNumber), tier + 1);
    if (filed && (!last || filed > last)) last = filed;
  }
  return last;
}

/** A further payment on an account cannot be due before the change that called for it. */
function paymentDue(account: AccountRow, directory: Directory, allotment: Allotment): IsoDate {
  const confirmed = dayOf(account.changed_at);
  const approved = (account.approval_date ?? undefined) as IsoDate | undefined;
  return dueDate([
    allotment.payableFrom ?? confirmed,
    account.signed > 0 ? confirmed : undefined,
    approved,
    lastFiled(directory, account.year, account.customer),
  ]);
}

/** Where an account stands when it has no open payment. */
export function restingStatus(account: AccountRow): AccountStatus {
  const { hold, items } = determinationOf(account);
  if (hold) return "held";
  if (account.signed > 0) return "paid";
  const isIneligible = items.some(({ tree }) =>
    partiesIn(tree).some(({ reductions }) => reductions.some(({ cause }) => cause !== "under_50_cents")),
  );
  return isIneligible ? "not-payable" : "zero";
}

function recordDetermination(postings: Postings, account: AccountRow, settlement: StoredDetermination): void {
  const stored = JSON.stringify(settlement);
  if (stored === account.settlement) return;
  const { hold, items } = settlement;
  const [reduction, sequestration, net] = [
    sumOf(items, "reduction"),
    sumOf(items, "sequestration"),
    sumOf(items, "net"),
  ];
  invariant(
    hold || account.gross === net + reduction + sequestration,
    "gross is net plus reductions plus sequestration",
  );
  const before = determinationOf(account);
  if (!account.settlement || JSON.stringify([before.hold, before.items]) !== JSON.stringify([hold, items])) {
    postings.journal.add(account, { type: "net", cents: net, detail: { hold, items: hold ? [] : items } });
  }
  postings.update(account, { settlement: stored, reduction, sequestration, net });
}

/** A hold stops an unsigned payment, as does a change in who shares it. Only a new amount restarts an overpayment. */
function stillStands(payment: PaymentRow, { hold }: Determination, lines: readonly PaymentLine[]): boolean {
  const issued = linesIn(payment.lines);
  if (payment.status === "pending") return hold !== undefined || sameAmounts(issued, lines);
  return !hold && sameAmounts(issued, lines) && sameMembers(issued, lines);
}

/** What an account is to have open, in view of its determination. */
interface Outcome extends Unsettled {
  readonly isHeld: boolean;
  /** Those of a new payment or overpayment, as they are stored. */
  readonly lines: string;
  readonly reason: string;
}

function outcomeOf(account: AccountRow, settlement: StoredDetermination, open: PaymentRow | undefined): Outcome {
  const lines = unpaidLines(settlement.items, linesIn(account.signed_items));
  const kept = open && stillStands(open, settlement, lines) ? open : undefined;
  const owed = settlement.hold ? NO_CENTS : sumOf(lines, "net");
  return {
    account,
    kept,
    cents: kept?.cents ?? (owed > 0 && owed < SMALLEST_CENTS ? NO_CENTS : owed),
    isHeld: Boolean(settlement.hold),
    lines: JSON.stringify(lines),
    reason: reasonFor(lines, settlement),
  };
}

interface YearRun {
  readonly accounts: AccountRow[];
  /** Those that had their first run. */
  readonly fresh: ReadonlySet<AccountRow>;
  /** Those whose pending overpayment arose or was cancelled. */
  readonly overpaid: AccountRow[];
  readonly certified: Certified[];
  saveFunds(): Promise<void>;
}

async function runYear(
  tx: Tx,
  year: number,
  customers: readonly string[],
  figures: Figures,
  now: Stamp,
): Promise<YearRun> {
  const { db } = tx;
  const limitGroup = await limitGroupOf(db, year, customers);
  // Remove queue items before reading the accounts, or a change could be dropped unseen.
  await claimRepeats(tx, "run", year, limitGroup.customers);
  const accounts = await lockAccountsOf(tx, year, limitGroup.customers);
  const fresh = new Set(accounts.filter(({ settlement }) => !settlement));
  const [directory, open, allotmentOf] = [
    await directoryOf(db, limitGroup),
    // Only a run issues a payment, so an account that has had none has no payment.
    await openPayments(
      db,
      accounts.filter(({ settlement }) => settlement),
    ),
    await allotmentsOf(db, accounts),
  ];
  const [today, postings] = [dayOf(now.at), new Postings(now)];
  const outcomes: Outcome[] = [];
  for (const [account, settlement] of await determineGroup(db, limitGroup, accounts, directory, figures)) {
    recordDetermination(postings, account, settlement);
    outcomes.push(outcomeOf(account, settlement, open.get(account.id)));
  }
  // The oldest accounts are the first to draw on an allotment.
  outcomes.sort((a, b) => a.account.id - b.account.id);
  const transfers = await transferredParts(db, outcomes, fresh);
  const [returned, requested]: [Draw[], (Draw & { outcome: Outcome })[]] = [[], []];
  const certified: Certified[] = [];

  const issue = ({ account, cents, lines, reason }: Outcome, status: PaymentStatus, due: IsoDate): void =>
    postings.open(account, { status, cents, lines, reason, due, transferred: transfers.get(account) ?? NO_CENTS });

  for (const outcome of outcomes) {
    const { account, cents, kept, isHeld } = outcome;
    const [allotment, nameShown, transferred] = [
      allotmentOf(account),
      account.name,
      transfers.get(account) ?? NO_CENTS,
    ];
    const setStatus = (standing: AccountStatus = restingStatus(account)): void =>
      postings.update(account, { standing });
    postings.update(account, { name: directory.party(year, account.customer)?.name ?? nameShown });

    if (kept?.status === "pending") {
      const isDue = kept.due <= today && !isHeld;
      if (isDue) postings.move(account, kept, "receivable");
      setStatus(isDue ? undefined : "overpaid");
    } else if (kept && transferred >= kept.transferred) {
      if (transferred > kept.transferred) returned.push({ allotment, cents: lessCents(transferred, kept.transferred) });
      postings.amend(kept, { due: paymentDue(account, directory, allotment), transferred });
      setStatus(kept.status === "to-sign" ? "to-sign" : "to-certify");
      if (kept.status === "to-sign") certified.push({ account, payment: kept, nameShown });
    } else {
      // A payment that has lost its transfer needs funds again, so it too is issued afresh.
      const old = open.get(account.id);
      if (old) postings.move(account, old, "cancelled");
      if (old && old.cents > 0) returned.push({ allotment, cents: lessCents(old.cents, old.transferred) });
      if (cents < 0) issue(outcome, "pending", addWorkdays(today, PENDING_WORKDAYS));
      if (cents > 0) requested.push({ allotment, cents: lessCents(cents, transferred), outcome });
      else setStatus(cents < 0 ? "overpaid" : undefined);
    }
  }

  const { granted, save: saveFunds } = await drawFunds(tx, returned, requested);
  for (const request of requested) {
    const { account } = request.outcome;
    postings.update(account, { standing: granted.has(request) ? "to-certify" : "no-funds" });
    if (granted.has(request)) issue(request.outcome, "to-certify", paymentDue(account, directory, request.allotment));
  }
  await postings.save(db);
  const overpaid = outcomes
    .filter(({ account, cents, kept }) => !kept && (cents < 0 || (open.get(account.id)?.cents ?? 0) < 0))
    .map(({ account }) => account);
  return { accounts, fresh, overpaid, certified, saveFunds };
}

/** Runs the process for these producers and all who are tied to them. Running it again changes nothing. */
export async function runFor(tx: Tx, producers: readonly ProducerYear[], at: string): Promise<void> {
  await tx.lock(["figures", "registers"], "shared");
  const figures = await netFigures(tx.db);
  const now = { by: SYSTEM, at };
  const years: YearRun[] = [];
  for (const [year, own] of [...groupBy(producers, (one) => one.year)].sort(([a], [b]) => a - b))
    years.push(await runYear(tx, year, pluck(own, "customer"), figures, now));
  // After every year, since one year's new overpayment is taken from another's payment.
  await sendBackChanged(
    tx.db,
    years.flatMap(({ certified }) => certified),
    now,
  );
  await markUnusual(
    tx.db,
    years.flatMap(({ accounts }) => accounts),
    new Set(years.flatMap(({ fresh }) => [...fresh])),
  );
  await queueOtherYears(
    tx.db,
    years.flatMap(({ overpaid }) => overpaid),
  );
  for (const { saveFunds } of years) await saveFunds();
}
