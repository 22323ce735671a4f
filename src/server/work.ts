import { distinctBy } from "../core/collections.js";
import { insertAll, type Db, type Tx } from "./store/store.js";

/** To recalculate a county's program, or to run the payment process for a producer. */
const KINDS = ["recalculate", "run"] as const;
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

/** Work that failed leaves the queue until the night, so that it is neither lost nor in the way. */
export function defer(db: Db, kind: WorkKind, work: Work): Promise<void> {
  return insertAll(db, "work", [{ ...work, kind: `${kind} tonight` }]);
}

export async function resumeDeferred(db: Db): Promise<void> {
  for (const kind of KINDS) await db.updateTable("work").set({ kind }).where("kind", "=", `${kind} tonight`).execute();
}
