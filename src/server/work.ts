import { distinctBy } from "../core/collections.js";
import type { CountyYear } from "./accounts.js";
import { insertAll, overChunks, type Db, type Tx } from "./store/store.js";

/**
 * To upgrade a county's accounts, do a register's nightly work, pay a contract or application, recalculate a county's
 * program, run the payment process for a producer, or e-mail a notification.
 */
const KINDS = ["upgrade", "register", "agreement", "recalculate", "run", "mail"] as const;
export type WorkKind = (typeof KINDS)[number];

export interface Work {
  readonly year: number;
  readonly subject: string;
}

/** Queued in the transaction that causes it, so that neither can happen without the other. */
export function enqueue(db: Db, kind: WorkKind, work: readonly Work[]): Promise<void> {
  const distinct = distinctBy(work, ({ year, subject }) => `${year}|${subject}`);
  return insertAll(
    db,
    "work",
    distinct.map(({ year, subject }) => ({ kind, year, subject })),
  );
}

/** Takes the oldest work that no other process has; it returns to the queue if the transaction fails. */
export function claim({ db, engine }: Tx, kind: WorkKind, most: number): Promise<Work[]> {
  const oldest = db.selectFrom("work").select("id").where("kind", "=", kind).orderBy("id").limit(most);
  return db
    .deleteFrom("work")
    .where("id", "in", engine === "postgres" ? oldest.forUpdate().skipLocked() : oldest)
    .returning(["year", "subject"])
    .execute();
}

/** Takes whatever else is queued for these subjects, since doing them once does it all. */
export async function claimRepeats(
  { db, engine }: Tx,
  kind: WorkKind,
  year: number,
  subjects: readonly string[],
): Promise<void> {
  const queued = db.selectFrom("work").select("id").where("kind", "=", kind).where("year", "=", year);
  await overChunks(subjects, (some) => {
    const same = queued.where("subject", "in", some);
    return db
      .deleteFrom("work")
      .where("id", "in", engine === "postgres" ? same.forUpdate().skipLocked() : same)
      .execute();
  });
}

/** Work that another process is doing counts until it commits, since that process may yet die. */
export async function isUnfinished(db: Db): Promise<boolean> {
  const one = db.selectFrom("work").select("id").where("kind", "in", KINDS).orderBy("kind").limit(1);
  return (await one.executeTakeFirst()) !== undefined;
}

/** Work that failed leaves the queue until the night, so that it is neither lost nor in the way. */
export function defer(db: Db, kind: WorkKind, work: Work): Promise<void> {
  return insertAll(db, "work", [{ ...work, kind: `${kind} tonight` }]);
}

export async function dropDeferred(db: Db, kind: WorkKind, subjects: readonly string[]): Promise<void> {
  await db.deleteFrom("work").where("kind", "=", `${kind} tonight`).where("subject", "in", subjects).execute();
}

export async function resumeDeferred(db: Db): Promise<void> {
  for (const kind of KINDS) await db.updateTable("work").set({ kind }).where("kind", "=", `${kind} tonight`).execute();
}

export function recalculationOf({ program, year, county }: CountyYear): Work {
  return { year, subject: `${county} ${program}` };
}
