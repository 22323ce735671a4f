import { distinctBy } from "../core/collections.js";
import { insertAll, type Db, type Tx } from "./store/store.js";

/** To recalculate a county's program, or to run the payment process for a producer. A recalculation that fails waits for the night. */
export type WorkKind = "recalculate" | "recalculate tonight" | "run";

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
