import type { Selectable } from "kysely";
import type { Account } from "../api/routes/batches.js";
import type { AccountKey, Basis } from "../core/amounts.js";
import { receiptOf, type RecordedAmount } from "../core/changes.js";
import { chunks, groupBy } from "../core/collections.js";
import { centsText, type Cents } from "../core/money.js";
import type { Schema } from "./store/schema.js";
import { overChunks, ROWS_A_STATEMENT, type Db, type Tx } from "./store/store.js";

export type AccountRow = Selectable<Schema["accounts"]>;

/** One crop's or period's current amount, as kept in its account. */
export interface StoredAmount {
  readonly item: string;
  readonly gross: Cents;
  readonly basis: Basis;
  readonly share?: string;
  readonly batch: number;
  /** The row of that batch. */
  readonly row: number;
  readonly byId: string;
}

export function amountsOf(account: Pick<AccountRow, "amounts">): StoredAmount[] {
  return JSON.parse(account.amounts) as StoredAmount[];
}

export function recordedAmounts(account: AccountRow): RecordedAmount[] {
  return amountsOf(account).map(({ item, gross, basis, batch, byId }) => ({
    item,
    gross: centsText(gross),
    basis,
    receipt: receiptOf(batch),
    byId,
  }));
}

export function accountStatus(account: AccountRow): string {
  if (amountsOf(account).every(({ basis }) => basis === "deleted")) return "Deleted";
  return account.gross === 0 ? "Recorded as zero" : "Recorded";
}

export function describeAccount(account: AccountRow): Account {
  const { id, program, year, county, unit, customer, name } = account;
  return {
    ...{ id, program, year, county, unit, customer, name },
    approvalDate: account.approval_date ?? undefined,
    receipt: receiptOf(account.batch_id),
    changedBy: account.changed_by,
    changedAt: account.changed_at,
    status: accountStatus(account),
    amounts: recordedAmounts(account),
  };
}

/** Every program's and producer's accounts on these units. */
export async function accountsOnUnits(db: Db, keys: readonly Omit<AccountKey, "customer">[]): Promise<AccountRow[]> {
  const found: AccountRow[][] = [];
  for (const together of groupBy(keys, ({ county, year }) => `${county}|${year}`).values()) {
    const [{ county, year }] = together;
    const within = db.selectFrom("accounts").selectAll().where("county", "=", county).where("year", "=", year);
    found.push(
      await overChunks(
        together.map(({ unit }) => unit),
        (units) => within.where("unit", "in", units).execute(),
      ),
    );
  }
  return found.flat();
}

/** Reads accounts afresh and holds them until the transaction ends. */
export function holdAccounts(tx: Tx, ids: readonly number[]): Promise<AccountRow[]> {
  const sorted = [...ids].sort((a, b) => a - b);
  return overChunks(sorted, (some) =>
    tx.holding(tx.db.selectFrom("accounts").selectAll().where("id", "in", some).orderBy("id")).execute(),
  );
}

/** Writes back these columns of accounts that the transaction holds. */
export async function saveAccounts(
  db: Db,
  accounts: readonly AccountRow[],
  columns: readonly (keyof AccountRow)[],
): Promise<void> {
  // An upsert is the one way of updating many rows at once that both databases share.
  for (const some of chunks(accounts, ROWS_A_STATEMENT)) {
    await db
      .insertInto("accounts")
      .values(some)
      .onConflict((conflict) =>
        conflict
          .column("id")
          .doUpdateSet((set) => Object.fromEntries(columns.map((name) => [name, set.ref(`excluded.${name}`)]))),
      )
      .execute();
  }
}
