import { existsSync, mkdirSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { CompiledQuery, type Dialect, SqliteDialect } from "kysely";
import { ArrayDialect } from "./postgres-arrays.js";
import type { Feature } from "./feature.js";

/** A PostgreSQL URL, a directory for the SQLite file, or neither for a database in memory. */
export interface Location {
  readonly databaseUrl?: string;
  readonly directory?: string;
  /** The features whose records the database keeps. */
  readonly features: readonly Feature[];
  /** Hears what a long command is doing. */
  readonly onProgress?: (doing: string) => void;
}

export const SQLITE_FILE = "payments.sqlite";

export function mayExist({ databaseUrl, directory }: Location): boolean {
  return Boolean(databaseUrl) || (directory !== undefined && existsSync(join(directory, SQLITE_FILE)));
}

/** A server keeps a pool and a write-ahead log; a command reads or writes through one connection, and sets nothing. */
export type Use = "serve" | "read" | "write";

async function sqlite(directory: string | undefined, use: Use): Promise<Dialect> {
  const { openSqlite } = await import("./sqlite.js");
  if (directory && use !== "read") mkdirSync(directory, { recursive: true, mode: 0o700 });
  const database = openSqlite(directory ? join(directory, SQLITE_FILE) : ":memory:", use === "read");
  // A restore fills the tables in any order, and then migrates them.
  if (use === "write") database.exec("pragma foreign_keys = off");
  // A receipt promises that the batch is on disk.
  if (use === "serve") database.exec("pragma journal_mode = WAL; pragma synchronous = FULL");
  return new SqliteDialect({ database });
}

/** In milliseconds, for a server. The same names in the database's URL replace them. */
const TIMEOUTS = { statement_timeout: 120_000, lock_timeout: 15_000, idle_in_transaction_session_timeout: 60_000 };
/** How long past the statement timeout a connection may be silent before it is taken for dead. */
const SILENCE_MS = 5000;

/** Each side probes a quiet connection, so a server that vanishes leaves no locks behind. */
const SESSION = [
  // Migrations and single statements must not inherit another isolation level from the database's settings.
  "set session characteristics as transaction isolation level read committed",
  ...["set tcp_keepalives_idle = 30", "set tcp_keepalives_interval = 10", "set tcp_keepalives_count = 3"],
].join(";");

/** A server's queries are short, and compiling one or starting workers for it takes longer than running it. */
const SHORT_QUERIES = "set jit = off; set max_parallel_workers_per_gather = 0";

async function postgres(connectionString: string, use: Use): Promise<Dialect> {
  const { default: pg } = await import("pg");
  const types = new pg.TypeOverrides();
  // Ids and sums of cents are far below 2^53.
  for (const type of [pg.types.builtins.INT8, pg.types.builtins.NUMERIC]) types.setTypeParser(type, Number);
  const pool = new pg.Pool({
    ...{ connectionString, types, connectionTimeoutMillis: 30_000 },
    ...{ keepAlive: true, keepAliveInitialDelayMillis: 30_000 },
    ...(use === "serve" ? { max: 10, ...TIMEOUTS } : { max: 1 }),
  });
  const patience = Number(/[?&]statement_timeout=(\d+)/.exec(connectionString)?.[1] ?? TIMEOUTS.statement_timeout);
  // A dropped connection fails the query that is using it, which is where it is handled.
  pool.on("error", () => undefined);
  pool.on("connect", (client) => {
    client.on("error", () => undefined);
    const socket = (client as unknown as { connection: { stream: Socket } }).connection.stream;
    if (use === "serve" && patience > 0) socket.setTimeout(patience + SILENCE_MS, () => socket.destroy());
  });
  const session = CompiledQuery.raw(use === "serve" ? `${SESSION};${SHORT_QUERIES}` : SESSION);
  return new ArrayDialect({ pool, onCreateConnection: async (own) => void (await own.executeQuery(session)) });
}

export function dialectOf({ databaseUrl, directory }: Location, use: Use): Promise<Dialect> {
  return databaseUrl ? postgres(databaseUrl, use) : sqlite(directory, use);
}
