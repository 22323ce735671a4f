import type { Selectable } from "kysely";
import type { Account } from "../api/routes/batches.js";
import type { AccountKey, Basis } from "../core/amounts.js";
import { receiptOf } from "../core/changes.js";
import { groupBy } from "../core/collections.js";
import { asCents, centsText, formatMoney, type Cents } from "../core/money.js";
import { reasonsOf } from "../payments/settlement.js";
import { STANDINGS, type Standing } from "../payments/standing.js";
import { UNSETTLED, type StoredSettlement } from "../payments/turns.js";
import { programById } from "../programs/catalog.js";
import type { Schema } from "./store/schema.js";
import { overChunks, type Db, type Tx } from "./store/store.js";

export type AccountRow = Selectable<Schema["accounts"]>;

/** `Owed`, in cents. */
export interface StoredDebt {
  readonly part: Cents;
  readonly deductedUpTo?: Cents;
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
  /** Only the latest amount's counts. */
  readonly owed?: StoredDebt;
}

export function amountsOf(account: Pick<AccountRow, "amounts">): StoredAmount[] {
  return JSON.parse(account.amounts) as StoredAmount[];
}

export function latestAmount(account: Pick<AccountRow, "amounts">): StoredAmount | undefined {
  return amountsOf(account).sort((a, b) => b.batch - a.batch)[0];
}

export function recordedAmounts(account: AccountRow): Account["amounts"] {
  const contract = latestAmount(account)?.contract;
  return amountsOf(account).map(({ item, gross, basis, batch, byId, inputs }) => ({
    item,
    gross: centsText(gross),
    basis,
    receipt: receiptOf(batch),
    byId,
    inputs,
    contract,
  }));
}

export function settlementOf({ settlement }: Pick<AccountRow, "settlement">): StoredSettlement {
  return settlement ? (JSON.parse(settlement) as StoredSettlement) : UNSETTLED;
}

export function accountStatus(account: AccountRow): string {
  const { standing, net, signed } = account;
  const { hold, items } = settlementOf(account);
  if (standing === "zero" && amountsOf(account).every(({ basis }) => basis === "deleted")) return "Deleted";
  const owed = formatMoney(centsText(asCents(Math.abs(net - signed))));
  const details: Partial<Record<Standing, string>> = {
    held: hold,
    "not-payable": reasonsOf(items)[0],
    paid: `${formatMoney(centsText(signed))} net`,
    overpaid: owed,
    ...Object.fromEntries(["no-funds", "to-certify", "to-sign"].map((one) => [one, `${owed} net`])),
  };
  return [STANDINGS[standing], details[standing]].filter(Boolean).join(": ");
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

/** One program's accounts in one county and year. */
export interface CountyYear {
  readonly program: string;
  readonly year: number;
  readonly county: string;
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

/** Holds all of these producers' accounts, even one that another process opened and settled while this one waited. */
export async function holdAccountsOf(tx: Tx, year: number, customers: readonly string[]): Promise<AccountRow[]> {
  const ofYear = tx.db.selectFrom("accounts").select("id").where("year", "=", year);
  for (let held: AccountRow[] = []; ;) {
    const found = await overChunks(customers, (some) => ofYear.where("customer", "in", some).execute());
    if (found.length === held.length) return held;
    held = await holdAccounts(
      tx,
      found.map(({ id }) => id),
    );
  }
}
