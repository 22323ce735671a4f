// Payments change status only here, so that each change is an entry and the account's totals follow it.
import type { Insertable } from "kysely";
import { chunks, pluck } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { asCents, NO_CENTS, toCents } from "../../core/values/money.js";
import { invariant } from "../../core/values/problems.js";
import type { PaymentStatus } from "../../payments/statuses.js";
import { callFeatures, type SentOverpayment } from "../platform/feature.js";
import type { AccountRow, PaymentRow, Schema } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, insertAll, inserting, overChunks, ROWS_A_STATEMENT, saveAll } from "../platform/store.js";
import { type Entry, Journal } from "./journal.js";
import { linesIn, withLines } from "./payment-lines.js";

export type NewPayment = Pick<PaymentRow, "status" | "cents" | "lines" | "reason" | "due"> &
  Partial<Pick<PaymentRow, "note" | "transferred">>;

export async function openPayments(db: Db, accounts: readonly AccountRow[]): Promise<Map<number, PaymentRow>> {
  const open = await overChunks(pluck(accounts, "id"), (ids) =>
    db.selectFrom("payments").selectAll().where("account_id", "in", ids).where("closed_at", "is", null).execute(),
  );
  return new Map(open.map((payment) => [payment.account_id, payment]));
}

const RUN_COLUMNS = [
  "name",
  "standing",
  "settlement",
  "reduction",
  "sequestration",
  "net",
  "signed",
  "signed_items",
  "head",
] as const;
const STATUS_COLUMNS = [
  "status",
  "due",
  "certified_by_id",
  "certified_by",
  "closed_by",
  "closed_at",
  "interest",
  "paid_to",
  "certified_terms",
  "transferred",
] as const;

/** One transaction's changes to accounts that it holds. Nothing is written until `save`. */
export class Postings {
  readonly journal: Journal;
  private readonly accounts = new Set<AccountRow>();
  private readonly moved = new Set<PaymentRow>();
  private readonly opened: [AccountRow, NewPayment][] = [];
  private readonly sent: SentOverpayment[] = [];
  private readonly transactions: Insertable<Schema["transactions"]>[] = [];

  constructor(readonly stamp: Stamp) {
    this.journal = new Journal(stamp);
  }

  update(account: AccountRow, changes: Partial<AccountRow>): void {
    if ((Object.keys(changes) as (keyof AccountRow)[]).every((name) => account[name] === changes[name])) return;
    this.accounts.add(Object.assign(account, changes));
  }

  open(account: AccountRow, payment: NewPayment): void {
    this.opened.push([account, payment]);
  }

  /** An entry that moves no money. */
  note(account: AccountRow, entry: Entry): void {
    this.journal.add(account, entry);
    this.accounts.add(account);
  }

  /** Changes what an open payment has besides its amount and status. */
  amend(payment: PaymentRow, { due, transferred }: Pick<PaymentRow, "due" | "transferred">): void {
    if (payment.due !== due || payment.transferred !== transferred)
      this.moved.add(Object.assign(payment, { due, transferred }));
  }

  move(
    account: AccountRow,
    payment: PaymentRow,
    status: Exclude<PaymentStatus, "to-certify" | "pending">,
    detail: object = {},
  ): void {
    invariant(payment.closed_at === null, "only an open payment changes status");
    const { by, at } = this.stamp;
    Object.assign(
      payment,
      { status },
      status === "to-sign" ? { certified_by_id: by.id, certified_by: by.name } : { closed_by: by.name, closed_at: at },
    );
    this.moved.add(payment);
    this.accounts.add(account);
    this.journal.add(account, { type: status, cents: payment.cents, detail: { payment: payment.id, ...detail } });
    if (status !== "signed" && status !== "receivable") return;

    const lines = linesIn(payment.lines);
    if (status === "receivable") this.sent.push({ account, payment, signedBefore: account.signed_items });
    account.signed = asCents(account.signed + payment.cents);
    account.signed_items = JSON.stringify(withLines(linesIn(account.signed_items), lines));
    invariant(account.signed === account.net, "what is signed is what was determined");
    const base = { payment_id: payment.id, account_id: account.id, county: account.county, date: dayOf(at) };
    this.transactions.push(
      ...lines.map(({ item, net }) => ({ item, cents: toCents(net), ...base })).filter(({ cents }) => cents !== 0),
    );
  }

  async save(db: Db): Promise<void> {
    // Closed first: an account may have only one open payment.
    await saveAll(db, "payments", [...this.moved], STATUS_COLUMNS);
    for (const some of chunks(this.opened, ROWS_A_STATEMENT)) {
      const rows = some.map(([{ id, county }, payment]) => ({
        account_id: id,
        county,
        created_at: this.stamp.at,
        transferred: NO_CENTS,
        ...payment,
      }));
      const ids = new Map(
        (await inserting(db, "payments", rows).returning(["id", "account_id"]).execute()).map(({ id, account_id }) => [
          account_id,
          id,
        ]),
      );
      for (const [account, { status, cents, reason }] of some) {
        this.journal.add(account, {
          type: status,
          cents,
          detail: { payment: ids.get(account.id), reason: reason || undefined },
        });
        this.accounts.add(account);
      }
    }
    await insertAll(db, "transactions", this.transactions);
    await this.journal.post(db);
    await saveAll(db, "accounts", [...this.accounts], RUN_COLUMNS);
    if (this.sent.length > 0)
      await callFeatures(db, (feature) => feature.overpaymentsSent?.(db, this.sent, this.stamp));
  }
}
