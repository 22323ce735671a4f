import { type RawBuilder, sql } from "kysely";
import type { Account, Caution, Review } from "../../api/routes/batches.js";
import { accountId, type AccountKey, type Basis } from "../../core/calculation/amounts.js";
import { receiptOf } from "../../core/calculation/changes.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { type Cents, centsText, formatCents } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import { reasonsOf } from "../../payments/determination.js";
import { type StoredDetermination, UNDETERMINED } from "../../payments/limit-order.js";
import { type AccountStatus, ACCOUNT_STATUSES } from "../../payments/statuses.js";
import { programById } from "../../programs/catalog.js";
import { notFound, requirePlaces } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import { type Db, isAnyOf, overChunks, type Tx } from "../platform/store.js";
import type { CountyYear } from "../platform/work.js";

/** `Owed`, in cents. */
export interface StoredPremium {
  readonly part: Cents;
  readonly deductedUpTo?: Cents;
}

export interface StoredCaution extends Caution {
  readonly column: string;
}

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
  /** The contract or application that recorded it. */
  readonly document?: string;
  /** The fingerprint of its inputs. The first release kept `contract` instead, and for some programs only. */
  readonly inputs?: string;
  readonly contract?: string;
  readonly unitShare?: string;
  /** The reason for a manual amount, and what its inputs give. The first release kept the reason in the entry alone. */
  readonly reason?: string;
  readonly calculated?: Cents;
  readonly cautions?: readonly StoredCaution[];
  readonly reasons?: string;
  /** Only the latest amount's counts. */
  readonly owed?: StoredPremium;
}

export function amountsOf(account: Pick<AccountRow, "amounts">): StoredAmount[] {
  return JSON.parse(account.amounts) as StoredAmount[];
}

export function latestAmount(account: Pick<AccountRow, "amounts">): StoredAmount | undefined {
  return amountsOf(account).sort((a, b) => b.batch - a.batch)[0];
}

export function recordedAmounts(account: AccountRow): Account["amounts"] {
  const contract = latestAmount(account)?.contract;
  return amountsOf(account).map(({ item, gross, basis, batch, byId, inputs, reasons, document }) => ({
    item,
    gross: centsText(gross),
    basis,
    receipt: receiptOf(batch),
    byId,
    inputs,
    reasons,
    fromRecord: document ? true : undefined,
    contract,
  }));
}

export function determinationOf({ settlement }: Pick<AccountRow, "settlement">): StoredDetermination {
  return settlement ? (JSON.parse(settlement) as StoredDetermination) : UNDETERMINED;
}

/** How the hold on a returned payment begins. */
export const RETURNED = "Returned by";

export function accountStatus(account: AccountRow): string {
  const { standing, net, signed } = account;
  const { hold, items } = determinationOf(account);
  if (standing === "zero" && amountsOf(account).every(({ basis }) => basis === "deleted")) return "Deleted";
  if (standing === "held" && hold?.startsWith(RETURNED)) return hold;
  const owed = formatCents(Math.abs(net - signed));
  const details: Partial<Record<AccountStatus, string>> = {
    held: hold,
    "not-payable": reasonsOf(items)[0],
    paid: `${formatCents(signed)} net`,
    overpaid: owed,
    ...Object.fromEntries(["no-funds", "to-certify", "to-sign"].map((one) => [one, `${owed} net`])),
  };
  return [ACCOUNT_STATUSES[standing], details[standing]].filter(Boolean).join(": ");
}

export function describeAccount(account: AccountRow): Account {
  const { id, program, year, county, unit, customer, name } = account;
  return {
    id,
    program,
    year,
    county,
    unit,
    customer,
    name,
    approvalDate: account.approval_date ?? undefined,
    receipt: receiptOf(account.batch_id),
    changedBy: account.changed_by,
    changedAt: account.changed_at,
    status: accountStatus(account),
    amounts: recordedAmounts(account),
    reviews: JSON.parse(account.reviews) as Review[],
  };
}

/** An account in a sentence: `PLC, farm 12`. */
export function accountName({ program, unit }: Pick<AccountRow, "program" | "unit">): string {
  const { name, unit: column } = programById(program);
  return `${name}, ${column.label.replace(/ number$/, "").toLowerCase()} ${unit}`;
}

export function findAccounts(db: Db, by: "id" | "customer", values: Iterable<string | number>): Promise<AccountRow[]> {
  return overChunks(values, (some) => db.selectFrom("accounts").selectAll().where(by, "in", some).execute());
}

export function accountsIn(db: Db, { program, year, county }: CountyYear): Promise<AccountRow[]> {
  const own = db.selectFrom("accounts").selectAll().where("county", "=", county).where("year", "=", year);
  return own.where("program", "=", program).orderBy("id").execute();
}

/** Every program's and producer's accounts on these units. */
export async function accountsOnUnits(db: Db, keys: readonly Omit<AccountKey, "customer">[]): Promise<AccountRow[]> {
  const found: AccountRow[][] = [];
  for (const together of groupBy(keys, ({ county, year }) => `${county}|${year}`).values()) {
    const [{ county, year }] = together;
    const within = db.selectFrom("accounts").selectAll().where("county", "=", county).where("year", "=", year);
    found.push(await overChunks(pluck(together, "unit"), (units) => within.where("unit", "in", units).execute()));
  }
  return found.flat();
}

/** Reads accounts afresh and holds them until the transaction ends. */
export function lockAccounts(tx: Tx, ids: readonly number[]): Promise<AccountRow[]> {
  const sorted = [...ids].sort((a, b) => a - b);
  return overChunks(sorted, (some) =>
    tx.locking(tx.db.selectFrom("accounts").selectAll().where("id", "in", some).orderBy("id")).execute(),
  );
}

/** Locks all of these producers' accounts, even one that another process opened and ran while this one waited. */
export async function lockAccountsOf(tx: Tx, year: number, customers: readonly string[]): Promise<AccountRow[]> {
  const ofYear = tx.db
    .selectFrom("accounts")
    .where("year", "=", year)
    .where(isAnyOf(tx.db, "customer", customers));
  const counting = ofYear.select(sql<number>`count(*)`.as("count"));
  for (;;) {
    const locked = await tx.locking(ofYear.selectAll().orderBy("id")).execute();
    if (tx.db.engine === "sqlite" || (await counting.executeTakeFirstOrThrow()).count === locked.length) return locked;
  }
}

/** One account that the user may change, locked against confirmations until the transaction ends. */
export async function accountToChange(tx: Tx, id: number, user: User): Promise<AccountRow> {
  const [found] = await findAccounts(tx.db, "id", [id]);
  if (!found) throw notFound(`account ${id}`);
  requirePlaces(user, [found.county]);
  await tx.lock(["figures", "registers"], "shared");
  await lockCounties(tx, [found]);
  return (await lockAccounts(tx, [id]))[0] as AccountRow;
}

/** Taken before planning a batch, so that the plan still holds when it is recorded. */
export function lockCounties(tx: Tx, keys: readonly Pick<AccountKey, "county" | "year">[]): Promise<void> {
  return tx.lock(keys.map(({ county, year }) => `county ${county} ${year}`));
}

/** One program's accounts with these keys. */
export async function accountsWithKeys(db: Db, program: string, keys: readonly AccountKey[]): Promise<AccountRow[]> {
  const wanted = new Set(keys.map(accountId));
  return (await accountsOnUnits(db, keys)).filter((one) => one.program === program && wanted.has(accountId(one)));
}

/** In a query of accounts: this batch recorded an amount in it. */
export function underReceipt(batch: number): RawBuilder<boolean> {
  return sql`exists (select 1 from entries where entries.account_id = accounts.id and entries.batch_id = ${batch})`;
}

/** Some amounts' cautions, each once, with the most at stake first. */
export function cautionsIn(amounts: readonly Pick<StoredAmount, "cautions">[]): Caution[] {
  const all = amounts.flatMap(({ cautions = [] }) => cautions);
  return distinctBy(all, ({ subject, message }) => subject + message)
    .map(({ subject, message, stake, reason }) => ({ subject, message, stake, reason }))
    .sort((a, b) => Number(b.stake) - Number(a.stake));
}

export function unitOf({ year, county, unit }: Omit<AccountKey, "customer">): string {
  return `${year}|${county}|${unit}`;
}
