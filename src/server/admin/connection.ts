// Reaches a database as it is. Unlike the server's store, this never migrates, and a reader cannot write.
import { Kysely, sql } from "kysely";
import { InputError } from "../../core/values/problems.js";
import { explainDatabaseFault } from "../platform/database-faults.js";
import { dialectOf, type Location, mayExist } from "../platform/dialects.js";
import { appliedMigrations, refuseNewer } from "../platform/migrate.js";
import type { Engine } from "../platform/migrations/tools.js";
import type { Schema } from "../platform/schema.js";
import { contextOf, type Db } from "../platform/store.js";

/** One connection, inside one transaction. */
export interface Connection {
  readonly db: Db;
  readonly engine: Engine;
  readonly migrations: readonly string[];
}

const BEGIN = {
  sqlite: { read: "begin", write: "begin immediate" },
  postgres: { read: "begin isolation level repeatable read read only", write: "begin" },
} as const;

/**
 * Does the work in one transaction, so that a reader sees one moment and a writer leaves all or nothing.
 * A database from a newer release is refused.
 */
export async function connected<T>(
  location: Location,
  mode: "read" | "write",
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const context = await contextOf(location);
  const { engine } = context;
  const pool = new Kysely<Schema>({
    dialect: await dialectOf(location, mode).catch((error: unknown) =>
      Promise.reject(explainDatabaseFault(error, engine === "postgres")),
    ),
  });
  try {
    return await pool.connection().execute(async (db) => {
      await sql.raw(BEGIN[engine][mode]).execute(db);
      const migrations = await appliedMigrations(db as Kysely<unknown>, engine);
      refuseNewer("database", migrations);
      const result = await work({ db: Object.assign(db, context), engine, migrations });
      await sql`commit`.execute(db);
      return result;
    });
  } catch (error) {
    throw explainDatabaseFault(error, engine === "postgres");
  } finally {
    // Closing undoes whatever is not committed.
    await pool.destroy();
  }
}

/** Reads one moment of a ledger that must exist already. */
export async function withSnapshot<T>(location: Location, work: (snapshot: Connection) => Promise<T>): Promise<T> {
  const none = new InputError("There is no ledger here.", "Give the server's --data folder, or set its DATABASE_URL.");
  if (!mayExist(location)) throw none;
  return connected(location, "read", (snapshot) =>
    snapshot.migrations.length > 0 ? work(snapshot) : Promise.reject(none),
  );
}
