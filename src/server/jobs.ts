// On PostgreSQL, pg-boss tells every server process that there is work, whichever of them queued it.
import { CompiledQuery, sql } from "kysely";
import type PgBoss from "pg-boss";
import type { Db, Store } from "./store/store.js";

const QUEUE = "work";
const JOBS_A_LOOK = 1000;

function executor(db: Db): PgBoss.Db {
  return { executeSql: (text, values) => db.executeQuery(CompiledQuery.raw(text, values)) };
}

/** A job is added by the very statement that queues work, so no crash can come between the two. */
async function addJobsWithWork(db: Db): Promise<void> {
  const { rows } = await sql`select from pg_trigger where tgname = 'work_adds_job'`.execute(db);
  if (rows.length > 0) return;
  await sql`create or replace function pgboss.work_adds_job() returns trigger language plpgsql as
    $$ begin insert into pgboss.job (name) values (${sql.lit(QUEUE)}); return null; end $$`.execute(db);
  await sql`create trigger work_adds_job after insert or update on work execute function pgboss.work_adds_job()`.execute(
    db,
  );
}

export interface Jobs {
  /** Whether this process is called to work. The call is passed on for as long as any is unfinished. */
  take(unfinished: (db: Db) => Promise<boolean>): Promise<boolean>;
}

export async function openJobs(store: Store): Promise<Jobs> {
  const { default: Boss } = await import("pg-boss");
  // Jobs are taken and replaced within one transaction, so none is ever left to expire and pg-boss needs no timers.
  const boss = new Boss({
    db: { executeSql: (text, values) => store.transact(({ db }) => executor(db).executeSql(text, values)) },
    supervise: false,
    schedule: false,
  });
  await store.transact(async (tx) => {
    await tx.lock(["job queue"]);
    await boss.start();
    await boss.createQueue(QUEUE);
    await addJobsWithWork(tx.db);
    // For work that is older than the job queue, as in a restored database.
    await boss.send(QUEUE, {}, { db: executor(tx.db) });
  });
  return {
    take: (unfinished) =>
      store.transact(async (tx) => {
        const db = executor(tx.db);
        const ids = (await boss.fetch(QUEUE, { db, batchSize: JOBS_A_LOOK })).map(({ id }) => id);
        if (ids.length === 0) return false;
        await boss.deleteJob(QUEUE, ids, { db });
        if (!(await unfinished(tx.db))) return false;
        await boss.send(QUEUE, {}, { db });
        return true;
      }),
  };
}
