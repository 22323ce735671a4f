// The ledger only grows. Each account's entries form a hash chain, so an altered or missing one shows.
import type { Insertable } from "kysely";
import type { Cents } from "../../core/values/money.js";
import type { PaymentStatus } from "../../payments/statuses.js";
import { hashOf } from "../platform/hash.js";
import type { Schema } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, insertAll } from "../platform/store.js";

type EntryRow = Insertable<Schema["entries"]>;

type Identity = Pick<Schema["accounts"], "program" | "year" | "county" | "unit" | "customer">;

/** Where an account's chain starts, so that its entries cannot be passed off as another producer's or farm's. */
export function openingHash({ program, year, county, unit, customer }: Identity): string {
  return hashOf(JSON.stringify([program, year, county, unit, customer]));
}

export function entryHash(before: string, entry: Omit<EntryRow, "hash">): string {
  const { account_id, at, by_id, by_name, type, item = null, cents, batch_id = null, detail } = entry;
  return hashOf(JSON.stringify([before, account_id, at, by_id, by_name, type, item, cents, batch_id, detail]));
}

/** A gross amount, a net determined from the amounts, a payment reaching a status, or a user's note on the account. */
export type EntryType = "amount" | "net" | PaymentStatus | "returned" | "answered" | "approval-date";

export interface Entry {
  readonly type: EntryType;
  readonly cents: Cents;
  readonly item?: string;
  readonly batch?: number;
  readonly detail: object;
}

/** Collects one transaction's entries. The caller holds the accounts, and saves each one's new `head`. */
export class Journal {
  private readonly rows: EntryRow[] = [];

  constructor(readonly stamp: Stamp) {}

  add(account: { readonly id: number; head: string }, { type, cents, item, batch, detail }: Entry): void {
    const { by, at } = this.stamp;
    const row = {
      account_id: account.id,
      at,
      by_id: by.id,
      by_name: by.name,
      type,
      item: item ?? null,
      cents,
      batch_id: batch ?? null,
      detail: JSON.stringify(detail),
      hash: "",
    };
    account.head = row.hash = entryHash(account.head, row);
    this.rows.push(row);
  }

  post(db: Db): Promise<void> {
    return insertAll(db, "entries", this.rows.splice(0));
  }
}
