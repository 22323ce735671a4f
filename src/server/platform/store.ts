import {
  type Insertable,
  type InsertQueryBuilder,
  type InsertResult,
  Kysely,
  type RawBuilder,
  type Selectable,
  type SelectQueryBuilder,
  sql,
} from "kysely";
import type { FigureTable } from "../../core/tables/figures.js";
import type { Register } from "../../core/tables/register.js";
import { chunks, flattened, pluck, range } from "../../core/values/collections.js";
import { registersWith, tablesWith } from "../../payments/catalog.js";
import { explainDatabaseFault, isTimeout } from "./database-faults.js";
import { dialectOf, type Location, mayExist } from "./dialects.js";
import { type LoadedFeature, loadFeatures } from "./feature.js";
import { type Jobs, openJobs } from "./jobs.js";
import { appliedMigrations, migrate, refuseNewer } from "./migrate.js";
import type { Engine } from "./migrations/tools.js";
import { arrayOf, unnested } from "./postgres-arrays.js";
import type { Schema } from "./schema.js";

/** What all code that reads or writes a database may need to know about it. */
export interface Context extends Pick<Location, "onProgress"> {
  readonly engine: Engine;
  readonly features: readonly LoadedFeature[];
  readonly registers: readonly Register[];
  readonly tables: readonly FigureTable[];
  /** Set where other processes may share the work. */
  jobs?: Jobs;
}

export type Db = Kysely<Schema> & Context;

export async function contextOf({ databaseUrl, features, onProgress }: Location): Promise<Context> {
  return {
    onProgress,
    engine: databaseUrl ? "postgres" : "sqlite",
    features: await loadFeatures(features),
    registers: registersWith(features),
    tables: tablesWith(features),
  };
}

/** A transaction. Named locks come first and in sorted order, then accounts by id, so that no two wait on each other. */
export interface Tx {
  readonly db: Db;
  lock(names: readonly string[], mode?: "shared"): Promise<void>;
  /** Locks the rows that a query reads until the transaction ends. */
  locking<T extends keyof Schema, O>(query: SelectQueryBuilder<Schema, T, O>): SelectQueryBuilder<Schema, T, O>;
}

export interface Store {
  readonly db: Db;
  transact<T>(work: (tx: Tx) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

function transaction(db: Db): Tx {
  if (db.engine === "sqlite") return { db, lock: () => Promise.resolve(), locking: (query) => query };
  return {
    db,
    locking: (query) => query.forNoKeyUpdate(),
    async lock(names, mode) {
      const take = sql.raw(mode === "shared" ? "pg_advisory_xact_lock_shared" : "pg_advisory_xact_lock");
      await sql`select ${take}(hashtextextended(name, 0)) from unnest(${[...new Set(names)].sort()}::text[]) as name`.execute(
        db,
      );
    },
  };
}

const DEADLOCK = "40P01";
const TRIES = 5;

/** Thrown where another transaction has changed what this one counted on. */
export class LostRace extends Error {}

/** The transaction lost a race, for a lock, funds or a right to be paid. Tried again, it sees the winner's work. */
function lostRace(error: unknown): boolean {
  const { code, table } = error as { code?: string; table?: string };
  return error instanceof LostRace || code === DEADLOCK || table === "rights";
}

/** Opening a SQLite file to write can change it, so a newer release's is found out by reading first. */
async function refuseNewerFile(location: Location): Promise<void> {
  const reader = new Kysely<unknown>({ dialect: await dialectOf(location, "read") });
  try {
    refuseNewer("database", await appliedMigrations(reader, "sqlite"));
  } finally {
    await reader.destroy();
  }
}

/** A migration may take as long as it needs, so on PostgreSQL it has a connection without a server's timeouts. */
async function migrated(location: Location, engine: Engine): Promise<Kysely<Schema>> {
  if (engine === "sqlite" && mayExist(location)) await refuseNewerFile(location);
  const db = new Kysely<Schema>({ dialect: await dialectOf(location, engine === "sqlite" ? "serve" : "write") });
  try {
    await migrate(db as Kysely<unknown>, engine);
  } catch (error) {
    await db.destroy();
    throw error;
  }
  if (engine === "sqlite") return db;
  await db.destroy();
  return new Kysely<Schema>({ dialect: await dialectOf(location, "serve") });
}

export async function openStore(location: Location): Promise<Store> {
  const context = await contextOf(location);
  const { engine } = context;
  const explained = (error: unknown): never => {
    throw explainDatabaseFault(error, engine === "postgres");
  };
  const db = await migrated(location, engine).catch(explained);
  const transact = async <T>(work: (tx: Tx) => Promise<T>, tries: number = TRIES): Promise<T> => {
    try {
      // The locks rely on read committed: each statement after a lock must see what its last owner committed.
      const begin = engine === "postgres" ? db.transaction().setIsolationLevel("read committed") : db.transaction();
      return await begin.execute(async (inner) => {
        // SQLite has one lock, taken by the first write: take it before reading what the write depends on.
        if (engine === "sqlite") await inner.deleteFrom("work").where("id", "<", 0).execute();
        return work(transaction(Object.assign(inner, context)));
      });
    } catch (error) {
      if (!lostRace(error) || tries === 1) throw error;
      return transact(work, tries - 1);
    }
  };
  if (engine === "postgres")
    context.jobs = await openJobs(transact).catch((error: unknown) => db.destroy().then(() => explained(error)));
  return { db: Object.assign(db, context), transact, close: () => db.destroy() };
}

/** Does part of a transaction. If it fails it alone is undone, and the failure is given back and not thrown. */
export async function failureOf({ db }: Tx, part: () => Promise<unknown>): Promise<Error | undefined> {
  await sql`savepoint part`.execute(db);
  let failure: Error | undefined;
  try {
    await part();
  } catch (error) {
    if (lostRace(error) || isTimeout(error)) throw error;
    // Where the database itself has failed this throws too, and the whole transaction is tried again later.
    await sql`rollback to savepoint part`.execute(db);
    failure = error as Error;
  }
  await sql`release savepoint part`.execute(db);
  return failure;
}

/** Well under either database's limit on the parameters of a statement. */
export const ROWS_A_STATEMENT = 1000;

function takesArrays(db: Db): boolean {
  return db.engine === "postgres";
}

function byName(rows: readonly object[]): (name: string) => unknown[] {
  return (name) => rows.map((row) => (row as Record<string, unknown>)[name]);
}

function columnsOf(rows: readonly object[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return [...names];
}

/** A statement that inserts these rows in order. A column that one row leaves out and another has is null. */
export function inserting<T extends keyof Schema>(
  db: Db,
  table: T,
  rows: readonly Insertable<Schema[T]>[],
): InsertQueryBuilder<Schema, T, InsertResult> {
  if (!takesArrays(db)) return db.insertInto(table).values(rows);
  const columns = columnsOf(rows);
  return db
    .insertInto(table)
    .columns(columns as never[])
    .expression(unnested(table, columns, byName(rows)));
}

export async function insertAll<T extends keyof Schema>(
  db: Db,
  table: T,
  rows: readonly Insertable<Schema[T]>[],
): Promise<void> {
  for (const some of chunks(rows, ROWS_A_STATEMENT)) await inserting(db, table, some).execute();
}

/** Rising numbers for rows that must know theirs before they are inserted. Insert them before reserving more. */
export async function reserveIds(db: Db, table: keyof Schema, count: number): Promise<number[]> {
  if (count === 0) return [];
  if (db.engine === "postgres") {
    const { rows } = await sql<{ id: number }>`select nextval(${`${table}_id_seq`}::regclass) as id
      from generate_series(1, ${count}::integer)`.execute(db);
    return pluck(rows, "id");
  }
  const { rows } = await sql<{ seq: number }>`select seq from sqlite_sequence where name = ${table}`.execute(db);
  const last = rows[0]?.seq ?? 0;
  return range(last + 1, last + count);
}

/** Writes back these columns of rows that the transaction has locked. */
export async function saveAll<T extends "accounts" | "payments" | "records">(
  db: Db,
  table: T,
  rows: readonly Selectable<Schema[T]>[],
  columns: readonly (keyof Schema[T] & string)[],
): Promise<void> {
  for (const some of chunks(rows, ROWS_A_STATEMENT)) {
    if (takesArrays(db)) {
      const changes = columns.map((name) => sql`${sql.ref(name)} = ${sql.ref(`given.${name}`)}`);
      await sql`update ${sql.table(table)} as own set ${sql.join(changes)}
        from (${unnested(table, ["id", ...columns], byName(some))}) as given where own.id = given.id`.execute(db);
    } else {
      const given = JSON.stringify(
        some.map((row) => ["id", ...columns].map((name) => (row as Record<string, unknown>)[name])),
      );
      const changes = columns.map((name, index) => sql`${sql.ref(name)} = given.value ->> ${sql.lit(index + 1)}`);
      await sql`update ${sql.table(table)} as own set ${sql.join(changes)}
        from json_each(${given}) as given where own.id = given.value ->> 0`.execute(db);
    }
  }
}

/** Runs a query over a long list of values, a part at a time. */
export async function overChunks<V, R>(values: Iterable<V>, query: (some: V[]) => Promise<R[]>): Promise<R[]> {
  const found: R[][] = [];
  for (const some of chunks([...new Set(values)], ROWS_A_STATEMENT * 5)) found.push(await query(some));
  return flattened(found);
}

/** A condition that a text column has one of some values. Unlike with `in`, there may be none, or too many for one list. */
export function isAnyOf(db: Db, column: string, values: readonly string[]): RawBuilder<boolean> {
  return takesArrays(db)
    ? sql`${sql.ref(column)} = any(${arrayOf(values)}::text[])`
    : sql`${sql.ref(column)} in (select value from json_each(${JSON.stringify(values)}))`;
}

/** A condition that a county column lies within any of these places. */
export function withinPlaces(column: string, places: readonly string[]): RawBuilder<boolean> {
  if (places.includes("")) return sql`1 = 1`;
  // A range from the place itself, so that a State's own rows count. Only equality lets an index give a county's in order.
  const ranges = places.map((place) =>
    place.length === 5
      ? sql`${sql.ref(column)} = ${place}`
      : sql`${sql.ref(column)} between ${place} and ${place.padEnd(5, "9")}`,
  );
  return sql`(${sql.join(ranges, sql` or `)})`;
}

/** A page of rows in order of id, and where the next begins. */
export function pageOf<R extends { id: number }, T>(
  rows: readonly R[],
  limit: number,
  items: T[],
): { items: T[]; next?: string } {
  return { items, next: rows.length === limit ? String(rows.at(-1)?.id) : undefined };
}

export function afterId(after: string | undefined): number {
  return /^\d{1,10}$/.test(after ?? "") ? Number(after) : 0;
}
