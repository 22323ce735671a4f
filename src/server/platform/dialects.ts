import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { CompiledQuery, type Dialect, PostgresDialect, SqliteDialect } from "kysely";
import type { Feature } from "./feature.js";

/** A PostgreSQL URL, a directory for the SQLite file, or neither for a database in memory. */
export interface Location {
  readonly databaseUrl?: string;
  readonly directory?: string;
  /** The features whose records the database keeps. */
  readonly features: readonly Feature[];
}

export const SQLITE_FILE = "payments.sqlite";

export function mayExist({ databaseUrl, directory }: Location): boolean {
  return Boolean(databaseUrl) || (directory !== undefined && existsSync(join(directory, SQLITE_FILE)));
}

/** A server keeps a pool and a write-ahead log; a command reads or writes through one connection, and sets nothing. */
export type Use = "serve" | "read" | "write";

async function sqlite(directory: string | undefined, use: Use): Promise<Dialect> {
  const { default: Database } = await import("better-sqlite3");
  if (directory && use !== "read") mkdirSync(directory, { recursive: true, mode: 0o700 });
  const database = new Database(directory ? join(directory, SQLITE_FILE) : ":memory:", {
    readonly: use === "read",
    timeout: 30_000,
  });
  // A restore fills the tables in any order, and then migrates them.
  if (use === "write") database.pragma("foreign_keys = off");
  if (use === "serve") {
    database.pragma("journal_mode = WAL");
    // A receipt promises that the batch is on disk.
    database.pragma("synchronous = FULL");
  }
  return new SqliteDialect({ database });
}

async function postgres(connectionString: string, use: Use): Promise<Dialect> {
  const { default: pg } = await import("pg");
  const types = new pg.TypeOverrides();
  // Ids and sums of cents are far below 2^53.
  for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
  const pool = new pg.Pool({ connectionString, types, max: use === "serve" ? 10 : 1, connectionTimeoutMillis: 30_000 });
  // A dropped connection fails the query that is using it, which is where it is handled.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  // Migrations and single statements must not inherit another isolation level from the database's settings either.
  const isolation = CompiledQuery.raw("set session characteristics as transaction isolation level read committed");
  return new PostgresDialect({ pool, onCreateConnection: async (own) => void (await own.executeQuery(isolation)) });
}

export function dialectOf({ databaseUrl, directory }: Location, use: Use): Promise<Dialect> {
  return databaseUrl ? postgres(databaseUrl, use) : sqlite(directory, use);
}
