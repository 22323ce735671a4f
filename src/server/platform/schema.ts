import type { Generated, Selectable } from "kysely";
import type { Cents } from "../../core/values/money.js";
import type { PaymentStatus, AccountStatus } from "../../payments/statuses.js";

/** JSON is kept as text, which both databases store alike; times are ISO text. */
export interface Schema {
  /** The first answer to each idempotency key. */
  requests: { key: string; content_hash: string; answer: string; at: string };
  /** What a confirmation was calculated from: its rows, and every figure that they read. Only ever added to. */
  batches: {
    id: Generated<number>;
    program: string;
    by_id: string;
    by_name: string;
    at: string;
    rules_version: string;
    rows: string;
    figures: string;
    entry_count: number;
    hash: string;
  };
  /** Where one producer stands on one unit in one program year: the sum of its entries. */
  accounts: {
    id: Generated<number>;
    program: string;
    year: number;
    county: string;
    unit: string;
    customer: string;
    name: string;
    approval_date: string | null;
    amounts: string;
    gross: Cents;
    batch_id: number;
    changed_by: string;
    changed_at: string;
    /** The hash of its last entry. */
    head: string;
    /** The most that one of its cautions or manual amounts puts at stake. */
    stake: Generated<Cents>;
    /** The reviews of its amounts as they now stand, and whether a second person has reviewed them all. */
    reviews: Generated<string>;
    reviewed: Generated<0 | 1>;
    /** The rest is the last run's. */
    standing: Generated<AccountStatus>;
    settlement: Generated<string>;
    reduction: Generated<Cents>;
    sequestration: Generated<Cents>;
    net: Generated<Cents>;
    /** Signed, less what has gone to receivables: in all, and by item. */
    signed: Generated<Cents>;
    signed_items: Generated<string>;
  };
  /** The ledger. Only ever added to; each entry's hash covers the account's entry before it. */
  entries: {
    id: Generated<number>;
    account_id: number;
    at: string;
    by_id: string;
    by_name: string;
    type: string;
    item: string | null;
    cents: Cents;
    batch_id: number | null;
    detail: string;
    hash: string;
  };
  figure_loads: {
    id: Generated<number>;
    title: string;
    file_name: string;
    content_hash: string;
    status: "proposed" | "approved" | "rejected";
    version: number | null;
    proposed_by_id: string;
    proposed_by: string;
    proposed_at: string;
    decided_by: string | null;
    decided_at: string | null;
    counts: string;
    problems: string;
  };
  /** `state` is empty for a national figure, and `year` 0 where the key has none. */
  figure_rows: { id: Generated<number>; load_id: number; state: string; year: number; status: string; figures: string };
  /** A payment, or with negative cents an overpayment. Each change of status is also an entry. */
  payments: {
    id: Generated<number>;
    account_id: number;
    county: string;
    status: PaymentStatus;
    cents: Cents;
    lines: string;
    reason: string;
    created_at: string;
    due: string;
    certified_by_id: string | null;
    certified_by: string | null;
    closed_by: string | null;
    closed_at: string | null;
    interest: Cents | null;
    paid_to: string | null;
    /** The payees and debts that its certifier approved. */
    certified_terms: string | null;
    /** Why it was sent back to be certified again. */
    note: string | null;
    /** It goes to the top of the worklist. */
    unusual: Generated<0 | 1>;
    /** The part that the producer's overpayments under the same allotment cover, and that draws no funds. */
    transferred: Generated<Cents>;
  };
  /** Who reviewed an amount with which inputs. It may come before the amount is recorded. */
  reviews: {
    id: Generated<number>;
    program: string;
    year: number;
    county: string;
    unit: string;
    customer: string;
    item: string;
    inputs: string;
    gross: Cents;
    by_id: string;
    by_name: string;
    at: string;
    /** When other inputs were recorded, or the reviewer took it back. */
    cleared_at: string | null;
  };
  /** What each amount above zero is paid for. A `disputed` claim is one of a double claim that an earlier release let in. */
  claims: { account_id: number; item: string; right_key: string; holder: string; share: number; disputed: 0 | 1 };
  /** The sum of each right's undisputed claims, each account's counted once. Its constraints refuse a second holder, and shares above the whole. */
  rights: { key: string; holder: string; share: number };
  /** Why nothing more may be paid on an account until it is corrected. */
  holds: {
    account_id: number;
    cause: "claim" | "contract" | "record" | "ended" | "figures" | "replaced" | "returned" | "rules";
    reason: string;
  };
  /** A save or an action that waits for the other offices whose payments it reaches. */
  change_requests: {
    id: Generated<number>;
    content_hash: string;
    request: string;
    requester: string;
    customers: string;
    status: "waiting" | "closed";
  };
  /** A line of the Standard Payment File, whose sequence number is its id. Only ever added to. */
  transactions: {
    id: Generated<number>;
    payment_id: number;
    account_id: number;
    county: string;
    item: string;
    cents: Cents;
    date: string;
  };
  /** What is issued and not cancelled against each allotment, less transfers. `county` is empty for a national one. */
  funds: { program: string; year: number; county: string; committed: Cents };
  /** Every register's records. A removed one stays, so that its versions go on. */
  records: {
    id: Generated<number>;
    register: string;
    key: string;
    /** 0, or empty, where the register has none. */
    year: number;
    place: string;
    producer: string;
    related: string;
    together: string;
    status: string;
    version: number;
    removed: 0 | 1;
    content: string;
    search: string;
    /** Who last typed in it, as against who last acted on it. */
    entered_by_id: string;
    changed_by: string;
    changed_at: string;
  };
  /** Only ever added to. */
  record_versions: {
    id: Generated<number>;
    record_id: number;
    version: number;
    action: string;
    status: string;
    content: string;
    by_id: string;
    by_name: string;
    at: string;
  };
  /** What a county is told. `dismissed_by` is empty until someone dismisses it. */
  notifications: {
    id: Generated<number>;
    place: string;
    register: string;
    text: string;
    at: string;
    dismissed_by: string;
  };
  /** What waits to be done, added in the same transaction as its cause. */
  work: { id: Generated<number>; kind: string; year: number; subject: string };
}

export type AccountRow = Selectable<Schema["accounts"]>;
export type PaymentRow = Selectable<Schema["payments"]>;
export type RecordRow = Selectable<Schema["records"]>;
export type OwnedPayment = PaymentRow & Pick<AccountRow, "program" | "year" | "unit" | "customer" | "name">;
