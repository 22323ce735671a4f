import { Migrator, sql, type Kysely } from "kysely";
import { InputError } from "../../core/problems.js";
import { ledger } from "./migrations/001-ledger.js";
import { payments } from "./migrations/002-payments.js";
import type { Engine } from "./migrations/tools.js";

type Migration = (db: Kysely<unknown>, engine: Engine) => Promise<void>;

/** In order. A released migration is never edited. */
const MIGRATIONS: Readonly<Record<string, Migration>> = { "001-ledger": ledger, "002-payments": payments };

/** SQLite can roll back a change of schema, but kysely does not ask it to. */
async function atomically(db: Kysely<unknown>, engine: Engine, work: () => Promise<void>): Promise<void> {
  if (engine === "postgres") return work();
  await sql`begin immediate`.execute(db);
  try {
    await work();
    await sql`commit`.execute(db);
  } catch (error) {
    await sql`rollback`.execute(db);
    throw error;
  }
}

export async function migrate(db: Kysely<unknown>, engine: Engine): Promise<void> {
  const migrations = Object.fromEntries(
    Object.entries(MIGRATIONS).map(([name, up]) => [name, { up: (own: Kysely<unknown>) => up(own, engine) }]),
  );
  await atomically(db, engine, async () => {
    const { error } = await new Migrator({
      db,
      provider: { getMigrations: () => Promise.resolve(migrations) },
    }).migrateToLatest();
    if (error instanceof Error && /previously executed migration .* is missing/.test(error.message)) {
      throw new InputError(
        "The database was written by a newer release, and has not been touched.",
        "Upgrade this server.",
      );
    }
    if (error) throw error;
  });
}
