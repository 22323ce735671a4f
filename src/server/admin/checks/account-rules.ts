// What must be true of one account, given everything that is recorded for it.
import { isDeepStrictEqual } from "node:util";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { addCents, type Cents, toCents } from "../../../core/values/money.js";
import type { Determination } from "../../../payments/determination.js";
import { amountsOf, determinationOf } from "../../ledger/accounts.js";
import { entryHash, openingHash } from "../../ledger/journal.js";
import { linesIn, sumOf } from "../../ledger/payment-lines.js";
import type { AccountRow } from "../../platform/schema.js";
import { agree, type RowOf } from "./tools.js";

type EntryRow = RowOf<"entries">;

/** Each list is in order of id. */
export interface Book {
  readonly account: AccountRow;
  readonly entries: readonly EntryRow[];
  readonly payments: readonly RowOf<"payments">[];
  readonly transactions: readonly RowOf<"transactions">[];
}

function centsIn(rows: readonly { cents: Cents }[]): Cents {
  return addCents(pluck(rows, "cents"));
}

function* chain({ account, entries }: Book): Generator<string> {
  let before: EntryRow | undefined;
  for (const [index, entry] of entries.entries()) {
    const [hash, next] = [before?.hash ?? openingHash(account), entries[index + 1]];
    const leadsOn = (from: string): boolean => (next ? entryHash(from, next) === next.hash : from === account.head);
    // Of two copies of an entry, the later is the intruder.
    if ((leadsOn(hash) && next?.hash !== entry.hash) || (before && hash === account.head)) {
      yield `Entry ${entry.id} was inserted: the chain is whole without it.`;
      continue;
    }
    if (entryHash(hash, entry) !== entry.hash) {
      const gap = before
        ? `between entries ${before.id} and ${entry.id}`
        : "before it, or the account is not the one it was made for";
      yield `Entry ${entry.id} was altered, or an entry is missing ${gap}.`;
    }
    before = entry;
  }
  if (!before) yield "All of its entries are missing.";
  else if (before.hash !== account.head) yield `An entry is missing after entry ${before.id}, or that one was altered.`;
}

function* amounts({ account, entries }: Book): Generator<string> {
  const replayed = new Map<string | null, { cents: Cents; stored: object }>();
  for (const { type, item, cents, batch_id, by_id, detail } of entries) {
    if (type !== "amount") continue;
    const { basis, row } = JSON.parse(detail) as { basis: string; row: number };
    replayed.set(item, { cents, stored: [item, cents, basis, batch_id, row, by_id] });
  }
  const kept = amountsOf(account).map(({ item, gross, basis, batch, row, byId }) => [
    item,
    gross,
    basis,
    batch,
    row,
    byId,
  ]);
  if (
    !isDeepStrictEqual(
      kept,
      Array.from(replayed.values(), ({ stored }) => stored),
    )
  )
    yield "Its amounts are not those of its entries.";
  yield* agree("Its gross", account.gross, "its entries give", centsIn([...replayed.values()]));
}

function* net({ account, entries }: Book): Generator<string> {
  const { hold, items } = determinationOf(account);
  const last = entries.findLast(({ type }) => type === "net");
  const entered = last ? (JSON.parse(last.detail) as Determination) : { hold: undefined, items: [] };
  yield* agree("Its net", account.net, "its entries give", last?.cents ?? 0);
  if (!isDeepStrictEqual([entered.hold, entered.items], [hold, hold ? [] : items]))
    yield "Its way from gross to net is not that of its entries.";
  for (const name of ["reduction", "sequestration", "net"] as const)
    yield* agree(`Its ${name}`, account[name], "its crops or periods give", sumOf(items, name));
  // Until the run reaches it, an account's net is that of an earlier gross.
  if (hold || account.standing === "queued" || account.standing === "held") return;
  const parts = addCents([account.net, account.reduction, account.sequestration]);
  yield* agree("Its gross", account.gross, "net, reductions and sequestration come to", parts);
  const open = account.standing === "to-certify" || account.standing === "to-sign" || account.standing === "overpaid";
  if (!open && account.signed > account.net) yield "More is signed than its net, and it is not marked as overpaid.";
}

const PAYMENT_COURSE = /^(to-certify( to-sign( signed| cancelled)?| cancelled)?|pending( receivable| cancelled)?)$/;

function stepsByPayment({ entries }: Book): Map<number | undefined, EntryRow[]> {
  const steps = groupBy(entries, ({ detail }) => (JSON.parse(detail) as { payment?: number }).payment);
  steps.delete(undefined);
  return steps;
}

function* statuses(book: Book): Generator<string> {
  const { account, payments } = book;
  const steps = stepsByPayment(book);
  for (const { id, status, cents, lines, closed_at, certified_by_id, paid_to } of payments) {
    const own = steps.get(id) ?? [];
    const [course, last] = [pluck(own, "type").join(" "), own.at(-1)];
    steps.delete(id);
    if (!last || !PAYMENT_COURSE.test(course) || last.type !== status) {
      yield `Payment ${id} is ${status}, but its entries are: ${course || "none"}.`;
      continue;
    }
    yield* agree(`Payment ${id}`, cents, `entry ${last.id} gives`, last.cents);
    yield* agree(`Payment ${id}`, cents, "its lines give", sumOf(linesIn(lines), "net"));
    const { paidTo } = JSON.parse(last.detail) as { paidTo?: unknown };
    const closed = ["signed", "receivable", "cancelled"].includes(status);
    const certifier = own.find(({ type }) => type === "to-sign")?.by_id ?? null;
    if (closed_at !== (closed ? last.at : null)) yield `Payment ${id} was not closed when its entries say.`;
    if (certified_by_id !== certifier) yield `Payment ${id} names another certifier than its entries do.`;
    if (paid_to !== (paidTo ? JSON.stringify(paidTo) : null))
      yield `Payment ${id} names other payees than entry ${last.id}.`;
    if (!closed && !determinationOf(account).hold)
      yield* agree(`Payment ${id}`, cents, "the net less what is signed is", account.net - account.signed);
  }
  for (const [id, [first]] of steps) yield `Payment ${id}, of entry ${first?.id}, is missing.`;
}

function* twoPeople(book: Book): Generator<string> {
  for (const [id, steps] of stepsByPayment(book)) {
    const [certified, signed] = ["to-sign", "signed"].map((step) => steps.find(({ type }) => type === step));
    if (signed && signed.by_id === certified?.by_id)
      yield `One person both certified and signed payment ${id}, in entries ${certified.id} and ${signed.id}.`;
  }
}

function* transactions({ account, entries, payments, transactions: posted }: Book): Generator<string> {
  const stands = (status: string): boolean => status === "signed" || status === "receivable";
  yield* agree(
    "What is signed",
    account.signed,
    "its entries give",
    centsIn(entries.filter(({ type }) => stands(type))),
  );
  yield* agree("What is signed", account.signed, "its transactions give", centsIn(posted));
  yield* agree(
    "What is signed",
    account.signed,
    "its crops or periods give",
    sumOf(linesIn(account.signed_items), "net"),
  );
  for (const { id, status, lines, closed_at } of payments) {
    const due = (stands(status) ? linesIn(lines) : [])
      .filter((line) => toCents(line.net) !== 0)
      .map((line) => [line.item, toCents(line.net), dayOf(closed_at ?? ""), account.county]);
    const own = posted.filter(({ payment_id }) => payment_id === id);
    if (
      !isDeepStrictEqual(
        due,
        own.map(({ item, cents, date, county }) => [item, cents, date, county]),
      )
    )
      yield `The transactions of payment ${id} are not its lines.`;
  }
}

export const ACCOUNT_RULES: Readonly<Record<string, (book: Book) => Iterable<string>>> = {
  chain,
  amounts,
  net,
  payments: statuses,
  "two people": twoPeople,
  transactions,
};
