// Step 2 of a payment: the run determines each account's net, and issues, keeps or cancels its payment to match.
import type { Figures } from "../../core/tables/figures.js";
import { groupBy } from "../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import { type Cents, NO_CENTS, toCents } from "../../core/values/money.js";
import { invariant } from "../../core/values/problems.js";
import { partiesIn, type Determination } from "../../payments/determination.js";
import type { Directory } from "../../payments/directory.js";
import { TIERS } from "../../payments/holds.js";
import type { StoredDetermination } from "../../payments/limit-order.js";
import { SMALLEST_PAYMENT } from "../../payments/net.js";
import { dueDate } from "../../payments/prompt-payment.js";
import { documentsFiled } from "../../payments/registers/eligibility.js";
import { memberNumber } from "../../payments/registers/ownership.js";
import type { AccountStatus } from "../../payments/statuses.js";
import { addWorkdays, PENDING_WORKDAYS } from "../../payments/workdays.js";
import { lockAccountsOf, determinationOf } from "../ledger/accounts.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { Allotments, type Draw, drawFunds } from "../ledger/funds.js";
import { directoryOf, limitGroupOf, determineGroup } from "../ledger/limit-groups.js";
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
import type { ProducerYear } from "../ledger/queue.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import { type Stamp, SYSTEM } from "../platform/services.js";
import type { Tx } from "../platform/store.js";
import { claimRepeats } from "../platform/work.js";
import { type Certified, sendBackChanged } from "./certified-terms.js";
import { markUnusual } from "./unusual.js";

const SMALLEST_CENTS = toCents(SMALLEST_PAYMENT);

function documentDates(
  directory: Directory,
  year: number,
  customer: string,
  tier: number = 1,
): (IsoDate | undefined)[] {
  const party = directory.party(year, customer);
  const below =
    tier < TIERS
      ? (party?.members ?? []).flatMap((row) => documentDates(directory, year, row.get(memberNumber), tier + 1))
      : [];
  return [party?.eligibility?.peek(documentsFiled), ...below];
}

/** A further payment on an account cannot be due before the change that called for it. */
function paymentDue(account: AccountRow, directory: Directory, allotments: Allotments): IsoDate {
  const confirmed = dayOf(account.changed_at);
  const approved = (account.approval_date ?? undefined) as IsoDate | undefined;
  return dueDate([
    allotments.payableFrom(account) ?? confirmed,
    account.signed > 0 ? confirmed : undefined,
    approved,
    ...documentDates(directory, account.year, account.customer),
  ]);
}

/** Where an account stands when it has no open payment. */
export function restingStatus(account: AccountRow, { hold, items }: Determination): AccountStatus {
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

interface Request extends Draw {
  readonly account: AccountRow;
  readonly lines: readonly PaymentLine[];
  readonly settlement: Determination;
}

async function runYear(
  tx: Tx,
  year: number,
  customers: readonly string[],
  figures: Figures,
  now: Stamp,
): Promise<{ accounts: AccountRow[]; certified: Certified[]; fresh: AccountRow[] }> {
  const { db } = tx;
  const limitGroup = await limitGroupOf(db, year, customers);
  // Remove queue items before reading the accounts, or a change could be dropped unseen.
  await claimRepeats(tx, "run", year, limitGroup.customers);
  const accounts = await lockAccountsOf(tx, year, limitGroup.customers);
  const [directory, open, allotments] = [
    await directoryOf(db, limitGroup),
    await openPayments(db, accounts),
    await Allotments.of(db, accounts),
  ];
  const fresh = accounts.filter(({ settlement }) => !settlement);
  const today = dayOf(now.at);
  const postings = new Postings(now);
  const [returned, requested]: [Draw[], Request[]] = [[], []];
  const certified: Certified[] = [];

  const keep = (account: AccountRow, payment: PaymentRow, settlement: Determination): void => {
    if (payment.status !== "pending") postings.postpone(payment, paymentDue(account, directory, allotments));
    else if (payment.due <= today && !settlement.hold) postings.move(account, payment, "receivable");
    const { status } = payment;
    const standing =
      status === "to-certify" || status === "to-sign"
        ? status
        : status === "pending"
          ? "overpaid"
          : restingStatus(account, settlement);
    postings.update(account, { standing });
  };

  for (const [account, settlement] of await determineGroup(db, limitGroup, accounts, directory, figures)) {
    const nameShown = account.name;
    postings.update(account, { name: directory.party(year, account.customer)?.name ?? nameShown });
    recordDetermination(postings, account, settlement);
    const payment = open.get(account.id);
    const lines = unpaidLines(settlement.items, linesIn(account.signed_items));
    const cents: Cents = settlement.hold ? NO_CENTS : sumOf(lines, "net");
    if (payment && stillStands(payment, settlement, lines)) {
      keep(account, payment, settlement);
      if (payment.status === "to-sign") certified.push({ account, payment, nameShown });
      continue;
    }
    if (payment) postings.move(account, payment, "cancelled");
    if (payment && payment.cents > 0) returned.push({ account, cents: payment.cents });
    if (cents >= SMALLEST_CENTS) {
      requested.push({ account, cents, lines, settlement });
      continue;
    }
    if (cents < 0) {
      postings.open(account, {
        status: "pending",
        cents,
        lines: JSON.stringify(lines),
        reason: reasonFor(lines, settlement),
        due: addWorkdays(today, PENDING_WORKDAYS),
      });
    }
    postings.update(account, { standing: cents < 0 ? "overpaid" : restingStatus(account, settlement) });
  }

  const granted = await drawFunds(tx, allotments, returned, requested);
  for (const request of requested) {
    const { account, cents, lines, settlement } = request;
    postings.update(account, { standing: granted.has(request) ? "to-certify" : "no-funds" });
    if (!granted.has(request)) continue;
    postings.open(account, {
      status: "to-certify",
      cents,
      lines: JSON.stringify(lines),
      reason: reasonFor(lines, settlement),
      due: paymentDue(account, directory, allotments),
    });
  }
  await postings.save(db);
  return { accounts, certified, fresh };
}

/** Runs the process for these producers and all who are tied to them. Running it again changes nothing. */
export async function runFor(tx: Tx, producers: readonly ProducerYear[], at: string): Promise<void> {
  await tx.lock(["figures", "registers"], "shared");
  const figures = await figuresFor(tx.db, [], []);
  const now = { by: SYSTEM, at };
  const years: Awaited<ReturnType<typeof runYear>>[] = [];
  for (const [year, own] of [...groupBy(producers, (one) => one.year)].sort(([a], [b]) => a - b))
    years.push(
      await runYear(
        tx,
        year,
        own.map(({ customer }) => customer),
        figures,
        now,
      ),
    );
  // After every year, since one year's new overpayment is taken from another's payment.
  await sendBackChanged(
    tx.db,
    years.flatMap(({ certified }) => certified),
    now,
  );
  await markUnusual(
    tx.db,
    years.flatMap(({ accounts }) => accounts),
    new Set(years.flatMap(({ fresh }) => fresh)),
  );
}
