// On PostgreSQL, pg-boss tells every server process that there is work, whichever of them queued it. The work itself
// stays in the `work` table: SQLite has no pg-boss, signing must see what is queued, and a backup must include it.
import { CompiledQuery } from "kysely";
import type PgBoss from "pg-boss";
import type { Db, Store } from "./store.js";

const QUEUE = "work";
const JOBS_A_LOOK = 1000;

function executor(db: Db): PgBoss.Db {
  return { executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)) };
}

export interface Jobs {
  /** Adds a job in the transaction that queues the work, so that a crash keeps both or neither. */
  send(db: Db): Promise<unknown>;
  /** Takes the waiting jobs, and says whether there is work. While any is unfinished, a job is left for other processes. */
  take(unfinished: (db: Db) => Promise<boolean>): Promise<boolean>;
}

export async function openJobs(transact: Store["transact"]): Promise<Jobs> {
  const { default: Boss } = await import("pg-boss");
  // Jobs are taken and replaced within one transaction, so none is ever left to expire and pg-boss needs no timers.
  const boss = new Boss({
    db: { executeSql: (text, values) => transact(({ db }) => executor(db).executeSql(text, values)) },
    supervise: false,
    schedule: false,
  });
  const send = (db: Db): Promise<unknown> => boss.send(QUEUE, {}, { db: executor(db) });
  await transact(async (tx) => {
    await tx.lock(["job queue"]);
    await boss.start();
    await boss.createQueue(QUEUE);
    // A restored database has work but no jobs.
    await send(tx.db);
  });
  return {
    send,
    take: (unfinished) =>
      transact(async (tx) => {
        const db = executor(tx.db);
        const ids = (await boss.fetch(QUEUE, { db, batchSize: JOBS_A_LOOK })).map(({ id }) => id);
        if (ids.length === 0) return false;
        await boss.deleteJob(QUEUE, ids, { db });
        if (!(await unfinished(tx.db))) return false;
        await send(tx.db);
        return true;
      }),
  };
}
