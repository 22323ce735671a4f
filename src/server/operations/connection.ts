// Reaches a database as it is. Unlike the server's store, this never migrates, and a reader cannot write.
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { Kysely, PostgresDialect, sql, SqliteDialect, type Dialect } from "kysely";
import { InputError } from "../../core/problems.js";
import { appliedMigrations, refuseNewer } from "../store/migrate.js";
import type { Engine } from "../store/migrations/tools.js";
import type { Schema } from "../store/schema.js";
import { SQLITE_FILE, type Db } from "../store/store.js";

/** A PostgreSQL URL, or else the directory of the SQLite file. */
export interface Location {
  readonly databaseUrl?: string;
  readonly directory: string;
}

/** One connection, inside one transaction. */
export interface Connection {
  readonly db: Db;
  readonly engine: Engine;
  readonly migrations: readonly string[];
}

export function mayExist({ databaseUrl, directory }: Location): boolean {
  return Boolean(databaseUrl) || existsSync(join(directory, SQLITE_FILE));
}

async function dialectOf({ databaseUrl, directory }: Location, readonly: boolean): Promise<Dialect> {
  if (databaseUrl) {
    const { default: pg } = await import("pg");
    const types = new pg.TypeOverrides();
    for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
    const pool = new pg.Pool({ connectionString: databaseUrl, types, max: 1, connectionTimeoutMillis: 30_000 });
    pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
    return new PostgresDialect({ pool });
  }
  const { default: Database } = await import("better-sqlite3");
  if (!readonly) mkdirSync(directory, { recursive: true, mode: 0o700 });
  return new SqliteDialect({ database: new Database(join(directory, SQLITE_FILE), { readonly, timeout: 30_000 }) });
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
  const engine = location.databaseUrl ? "postgres" : "sqlite";
  const pool = new Kysely<Schema>({ dialect: await dialectOf(location, mode === "read") });
  try {
    return await pool.connection().execute(async (db) => {
      await sql.raw(BEGIN[engine][mode]).execute(db);
      const migrations = await appliedMigrations(db as Kysely<unknown>, engine);
      refuseNewer("database", migrations);
      const result = await work({ db, engine, migrations });
      await sql`commit`.execute(db);
      return result;
    });
  } catch (error) {
    const { code = "", severity, syscall, message } = error as NodeJS.ErrnoException & { severity?: string };
    if (!code.startsWith("SQLITE_") && !severity && syscall !== "connect") throw error;
    throw new InputError(`The database cannot be used: ${message}.`, "Check --data or DATABASE_URL.");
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
