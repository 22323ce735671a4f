import type { Generated } from "kysely";
import type { Cents } from "../../core/money.js";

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
  /** What waits to be done, added in the same transaction as its cause. */
  work: { id: Generated<number>; kind: string; year: number; subject: string };
}
