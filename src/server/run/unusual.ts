import type { PaymentToCheck } from "../../api/routes/payments.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { dayOf, formatDate } from "../../core/values/dates.js";
import { centsText, formatCents } from "../../core/values/money.js";
import { payees } from "../../payments/registers/payees.js";
import { isUnsigned } from "../../payments/statuses.js";
import { amountsOf, cautionsIn, determinationOf, type StoredAmount } from "../ledger/accounts.js";
import { detailOf, type EntryRow, entryText } from "../ledger/entry-text.js";
import type { EntryType } from "../ledger/journal.js";
import { linesIn } from "../ledger/payment-lines.js";
import { openPayments } from "../ledger/postings.js";
import { findRecords } from "../ledger/records.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import { SYSTEM } from "../platform/services.js";
import { type Db, overChunks, saveAll } from "../platform/store.js";
import { payeeRecordsOf } from "./certified-terms.js";

// What makes a payment unusual. The run marks such payments, and the worklist shows why.

interface Checked {
  readonly account: AccountRow;
  readonly payment: PaymentRow;
}

interface Changes {
  readonly texts: string[];
  /** New figures were approved by two people already, so a change that only they caused needs no second look. */
  readonly byHand: boolean;
}

const NOTES: readonly EntryType[] = ["returned", "answered", "approval-date"];

function entriesOf(db: Db, accounts: Iterable<number>, types: readonly EntryType[]): Promise<EntryRow[]> {
  const entries = db.selectFrom("entries").selectAll().where("type", "in", types).orderBy("id");
  return overChunks(accounts, (ids) => entries.where("account_id", "in", ids).execute());
}

function changesOf({ payment, account }: Checked, history: readonly EntryRow[]): Changes {
  const certifyings = history.filter(({ type }) => type === "to-sign");
  const earlier = certifyings.findLast((entry) => detailOf(entry).payment !== payment.id);
  const certified = earlier ?? certifyings[0];
  const signed = history.findLast(({ type }) => type === "signed")?.id ?? 0;
  const since = history.filter((entry) =>
    entry.type === "amount"
      ? certified && entry.id > certified.id && detailOf(entry).change !== "new"
      : NOTES.includes(entry.type as EntryType) && entry.id > signed,
  );
  const texts = since.map((entry) => {
    const now = entry.type === "amount" ? `. It is now ${formatCents(entry.cents)}` : "";
    return `${entryText(entry, detailOf(entry)).replace(/\.$/, "")}${now}. By ${entry.by_name} on ${formatDate(dayOf(entry.at))}.`;
  });
  const paid = new Set(linesIn(account.signed_items).map(({ item }) => item));
  const lapsed = earlier && earlier.id > signed;
  if (lapsed)
    texts.unshift(
      `${earlier.by_name} certified ${formatCents(earlier.cents)} on ${formatDate(dayOf(earlier.at))}, and that payment was cancelled.`,
    );
  const reducedOtherwise = since.length === 0 && linesIn(payment.lines).some(({ item }) => paid.has(item));
  if (reducedOtherwise) texts.push("The gross amount is the one that was signed, but less is now taken off it.");
  const byFigures = (entry: EntryRow): boolean => entry.by_id === SYSTEM.id && entry.by_name === SYSTEM.name;
  return { texts, byHand: since.length > 0 ? !since.every(byFigures) : texts.length > 0 };
}

export type Findings = Pick<PaymentToCheck, "unusual" | "cautions" | "manual" | "changes">;

/** The amounts that a payment pays on. */
export function amountsPaid({ account, payment }: Checked): StoredAmount[] {
  const items = new Set(linesIn(payment.lines).map(({ item }) => item));
  return amountsOf(account).filter(({ item }) => items.has(item));
}

function netCautions({ account, payment }: Checked): Findings["cautions"] {
  // Nearly no settlement has one, and the run asks about them all.
  const items = account.settlement.includes('"caution"') ? determinationOf(account).items : [];
  const messages = new Set(items.flatMap(({ caution }) => caution ?? []));
  return Array.from(messages, (message) => ({ subject: "Eligibility", message, stake: centsText(payment.cents) }));
}

/** Finds what is unusual about payments that wait to be certified or signed. */
export async function findingsFor(db: Db, payments: readonly Checked[]): Promise<(one: Checked) => Findings> {
  const steps = await entriesOf(
    db,
    payments.map(({ account }) => account.id),
    ["to-sign", "signed", ...NOTES],
  );
  const amounts = await entriesOf(db, pluck(steps, "account_id"), ["amount"]);
  const histories = groupBy(
    [...steps, ...amounts].sort((a, b) => a.id - b.id),
    ({ account_id }) => account_id,
  );
  const others = await findRecords(
    db,
    payees,
    "producer",
    payments.map(({ account }) => account.customer),
  );
  const payeesOf = groupBy(others, ({ producer }) => producer);
  return (one) => {
    const own = amountsPaid(one);
    const cautions = [...cautionsIn(own), ...netCautions(one)];
    const manual = own
      .filter(({ basis }) => basis === "manual")
      .map(({ item, gross, calculated, reason = "" }) => ({
        item,
        gross: centsText(gross),
        calculated: calculated === undefined ? undefined : centsText(calculated),
        reason,
      }));
    const { texts, byHand } = changesOf(one, histories.get(one.account.id) ?? []);
    const hasPayees = payeeRecordsOf(one.account, payeesOf.get(one.account.customer) ?? []).length > 0;
    return { unusual: cautions.length + manual.length > 0 || byHand || hasPayees, cautions, manual, changes: texts };
  };
}

/** Leaves out the accounts that plainly have a first, ordinary payment, which in a national run is nearly all. */
async function mayBeUnusual(
  db: Db,
  accounts: readonly AccountRow[],
  fresh: ReadonlySet<AccountRow>,
): Promise<AccountRow[]> {
  const noted = new Set(
    (
      await entriesOf(
        db,
        Array.from(fresh, ({ id }) => id),
        NOTES,
      )
    ).map(({ account_id }) => account_id),
  );
  const withPayees = new Set(
    (
      await findRecords(
        db,
        payees,
        "producer",
        Array.from(fresh, ({ customer }) => customer),
      )
    ).map(({ producer }) => producer),
  );
  return accounts.filter(
    (one) =>
      !fresh.has(one) ||
      noted.has(one.id) ||
      withPayees.has(one.customer) ||
      [one.amounts, one.settlement].some((json) => /"(caution|manual)/.test(json)),
  );
}

/** Keeps the mark by which the worklist sorts. The caller has locked the accounts; `fresh` have had their first run. */
export async function markUnusual(
  db: Db,
  all: readonly AccountRow[],
  fresh: ReadonlySet<AccountRow> = new Set(),
): Promise<void> {
  const accounts = await mayBeUnusual(db, all, fresh);
  const open = await openPayments(db, accounts);
  const waiting = accounts.flatMap((account) => {
    const payment = open.get(account.id);
    return payment && isUnsigned(payment) ? [{ account, payment }] : [];
  });
  const findings = await findingsFor(db, waiting);
  const changed = waiting.flatMap((one): PaymentRow[] => {
    const unusual = findings(one).unusual ? 1 : 0;
    return unusual === one.payment.unusual ? [] : [{ ...one.payment, unusual }];
  });
  await saveAll(db, "payments", changed, ["unusual"]);
}
