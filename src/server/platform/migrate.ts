import { DEFAULT_MIGRATION_TABLE, type Kysely, Migrator, sql } from "kysely";
import { pluck } from "../../core/values/collections.js";
import { InputError } from "../../core/values/problems.js";
import { ledger } from "./migrations/001-ledger.js";
import { payments } from "./migrations/002-payments.js";
import { agreements } from "./migrations/003-agreements.js";
import { notifications } from "./migrations/004-notifications.js";
import { receivables } from "./migrations/005-receivables.js";
import { paidOnce } from "./migrations/006-paid-once.js";
import { reviews } from "./migrations/007-reviews.js";
import { guards } from "./migrations/008-guards.js";
import { transfers } from "./migrations/009-transfers.js";
import { storage } from "./migrations/010-storage.js";
import { ties } from "./migrations/011-ties.js";
import type { Engine } from "./migrations/tools.js";

type Migration = (db: Kysely<unknown>, engine: Engine) => Promise<void>;

/** In order. A released migration is never edited. */
const MIGRATIONS: Readonly<Record<string, Migration>> = {
  "001-ledger": ledger,
  "002-payments": payments,
  "003-agreements": agreements,
  "004-notifications": notifications,
  "005-receivables": receivables,
  "006-paid-once": paidOnce,
  "007-reviews": reviews,
  "008-guards": guards,
  "009-transfers": transfers,
  "010-storage": storage,
  "011-ties": ties,
};

/** SQLite can roll back a change of schema, but kysely does not ask it to. */
async function atomically(db: Kysely<unknown>, engine: Engine, work: () => Promise<void>): Promise<void> {
  if (engine === "postgres") return work();
  // A migration may rebuild a table that others refer to. This setting cannot change inside a transaction.
  await sql`pragma foreign_keys = off`.execute(db);
  await sql`begin immediate`.execute(db);
  try {
    await work();
    await sql`commit`.execute(db);
  } catch (error) {
    await sql`rollback`.execute(db);
    throw error;
  } finally {
    await sql`pragma foreign_keys = on`.execute(db);
  }
}

export const MIGRATION_NAMES: readonly string[] = Object.keys(MIGRATIONS);

/** The migrations that a database has had, oldest first. It only reads. */
export async function appliedMigrations(db: Kysely<unknown>, engine: Engine): Promise<string[]> {
  const table =
    engine === "postgres"
      ? sql`select 1 where to_regclass(${DEFAULT_MIGRATION_TABLE}) is not null`
      : sql`select 1 from sqlite_master where name = ${DEFAULT_MIGRATION_TABLE}`;
  if ((await table.execute(db)).rows.length === 0) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(DEFAULT_MIGRATION_TABLE)}`.execute(db);
  return pluck(rows, "name").sort();
}

export function newerRelease(what: "database" | "backup"): InputError {
  return new InputError(
    `The ${what} was written by a newer release, and has not been touched.`,
    "Upgrade this server.",
  );
}

export function refuseNewer(what: "database" | "backup", applied: readonly string[]): void {
  if (applied.some((name) => !MIGRATION_NAMES.includes(name))) throw newerRelease(what);
}

/** Applies migrations up to the one named, or else all of them. */
export async function upgrade(
  db: Kysely<unknown>,
  engine: Engine,
  { to, inTransaction = false }: { to?: string; inTransaction?: boolean } = {},
): Promise<void> {
  const migrations = Object.fromEntries(
    Object.entries(MIGRATIONS).map(([name, up]) => [name, { up: (own: Kysely<unknown>) => up(own, engine) }]),
  );
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  const migrator = new Migrator({ db, provider, disableTransactions: inTransaction });
  const { error } = await (to ? migrator.migrateTo(to) : migrator.migrateToLatest());
  if (error) throw error;
}

export async function migrate(db: Kysely<unknown>, engine: Engine): Promise<void> {
  refuseNewer("database", await appliedMigrations(db, engine));
  await atomically(db, engine, () => upgrade(db, engine));
}
