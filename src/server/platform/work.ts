import { type SelectQueryBuilder, sql } from "kysely";
import { distinctBy, pluck } from "../../core/values/collections.js";
import type { Schema } from "./schema.js";
import { type Db, insertAll, isAnyOf, overChunks, type Tx } from "./store.js";

/** The server's own kinds: to upgrade a county, do a register's nightly work, recalculate a county, run a producer, or send e-mail. */
const KINDS = ["upgrade", "register", "recalculate", "run", "mail"];

export function featureKinds({ features }: Db): string[] {
  return features.flatMap(({ tasks = [] }) => pluck(tasks, "kind"));
}

export interface Work {
  readonly year: number;
  readonly subject: string;
}

/** Queued in the transaction that causes it, so that neither can happen without the other. */
export async function enqueue(db: Db, kind: string, work: readonly Work[]): Promise<void> {
  const distinct = distinctBy(work, ({ year, subject }) => `${year}|${subject}`);
  await insertAll(
    db,
    "work",
    distinct.map(({ year, subject }) => ({ kind, year, subject })),
  );
  if (work.length > 0) await db.jobs?.send(db);
}

/** Where in the queue to take work from. With `apart`, each process that is at work starts at a point of its own. */
export type QueueEnd = "oldest" | "newest" | "apart";

const MOST_APART = 8;

/** Neighbours in the queue share accounts, so processes that took work side by side would wait for each other. */
async function startApart(db: Db, kind: string): Promise<number> {
  const { rows } = await sql<{ place: number; first: number; last: number }>`
    select (select place from generate_series(0, ${sql.lit(MOST_APART - 1)}) as place
        where pg_try_advisory_xact_lock(hashtextextended(${kind} || ' queue ' || place, 0)) limit 1) as place,
      min(id) as first, max(id) as last from work where kind = ${kind}`.execute(db);
  const { place, first, last } = rows[0] ?? {};
  return place && first && last ? Math.floor(last - (last - first) / (place + 1)) : 0;
}

/** Removes the work that a query finds, unless another process has it. */
function take(db: Db, found: SelectQueryBuilder<Schema, "work", { id: number }>): Promise<Work[]> {
  // As an array it is read once. PostgreSQL may read a plain subquery again for each row, and so take more than a limit.
  const isFound =
    db.engine === "postgres"
      ? sql<boolean>`id = any(array${found.forUpdate().skipLocked()})`
      : sql<boolean>`id in ${found}`;
  return db.deleteFrom("work").where(isFound).returning(["year", "subject"]).execute();
}

/** Takes work that no other process has; it returns to the queue if the transaction fails. */
export async function claim(tx: Tx, kind: string, most: number, end: QueueEnd = "oldest"): Promise<Work[]> {
  const { db } = tx;
  const from = end === "apart" && db.engine === "postgres" ? await startApart(db, kind) : 0;
  const next = db
    .selectFrom("work")
    .select("id")
    .where("kind", "=", kind)
    .where("id", ">=", from)
    .orderBy("id", end === "newest" ? "desc" : "asc")
    .limit(most);
  const taken = await take(db, next);
  return taken.length === 0 && from > 0 ? claim(tx, kind, most) : taken;
}

/** Takes whatever else is queued for these subjects, since doing them once does it all. */
export async function claimRepeats({ db }: Tx, kind: string, year: number, subjects: readonly string[]): Promise<void> {
  const queued = db.selectFrom("work").select("id").where("kind", "=", kind).where("year", "=", year);
  await overChunks(subjects, (some) => take(db, queued.where("subject", "in", some)));
}

/** Which of these kinds have work waiting. */
export async function kindsQueued(db: Db, kinds: readonly string[]): Promise<Set<string>> {
  const each = kinds.map(
    (kind) => sql`(select kind from work where kind = ${sql.lit(kind)} order by id limit 1) as ${sql.id(kind)}`,
  );
  const { rows } = await sql<Record<string, string | null>>`select ${sql.join(each)}`.execute(db);
  return new Set(kinds.filter((kind) => rows[0]?.[kind]));
}

/** Work that another process is doing counts until it commits, since that process may yet die. */
export async function isUnfinished(db: Db): Promise<boolean> {
  const one = db
    .selectFrom("work")
    .select("id")
    .where("kind", "in", [...KINDS, ...featureKinds(db)])
    .orderBy("kind")
    .limit(1);
  return (await one.executeTakeFirst()) !== undefined;
}

/** Work that failed leaves the queue until the night, so that it is neither lost nor in the way. */
export function defer(db: Db, kind: string, work: Work): Promise<void> {
  return insertAll(db, "work", [{ ...work, kind: `${kind} tonight` }]);
}

/** What is queued or deferred of these kinds. */
export function queuedWork(db: Db, kinds: readonly string[]): SelectQueryBuilder<Schema, "work", Work> {
  return db
    .selectFrom("work")
    .select(["year", "subject"])
    .where(
      isAnyOf(
        db,
        "kind",
        kinds.flatMap((kind) => [kind, `${kind} tonight`]),
      ),
    );
}

export async function dropDeferred(db: Db, kind: string, subjects: readonly string[]): Promise<void> {
  await db.deleteFrom("work").where("kind", "=", `${kind} tonight`).where("subject", "in", subjects).execute();
}

export async function resumeDeferred(db: Db): Promise<void> {
  for (const kind of [...KINDS, ...featureKinds(db)])
    await db.updateTable("work").set({ kind }).where("kind", "=", `${kind} tonight`).execute();
}

/** One program's accounts in one county and year. */
export interface CountyYear {
  readonly program: string;
  readonly year: number;
  readonly county: string;
}

export function queueRecalculation(db: Db, counties: readonly CountyYear[]): Promise<void> {
  return enqueue(db, "recalculate", counties.map(recalculationOf));
}

export function recalculationOf({ program, year, county }: CountyYear): Work {
  return { year, subject: `${county} ${program}` };
}

/** The work that a change queues. The caller holds the `registers` lock, so that no one else queues any meanwhile. */
export async function queuedBy(db: Db, change: () => Promise<unknown>): Promise<(Work & { kind: string })[]> {
  const { last } = await db
    .selectFrom("work")
    .select((select) => select.fn.max("id").as("last"))
    .executeTakeFirstOrThrow();
  await change();
  return db
    .selectFrom("work")
    .selectAll()
    .where("id", ">", last ?? 0)
    .where("year", ">", 0)
    .execute();
}
