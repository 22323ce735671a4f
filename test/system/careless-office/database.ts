// A database that is put back as it was before each sequence, so that any one can be replayed alone.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "kysely";
import { openStore } from "../../support/database.js";
import { startCluster } from "../../support/postgres.js";

export function sqlite() {
  const folder = mkdtempSync(join(tmpdir(), "fsa-office-"));
  const [directory, kept] = [join(folder, "live"), join(folder, "kept")];
  const database = {
    store: undefined,
    async reopen(whileClosed = () => {}) {
      await database.store?.close();
      whileClosed();
      database.store = await openStore({ directory });
      // No step cuts the power, so waiting for the disk would prove nothing.
      for (const setting of ["synchronous = off", "journal_mode = memory"])
        await sql.raw(`pragma ${setting}`).execute(database.store.db);
    },
    keep: () => database.reopen(() => cpSync(directory, kept, { recursive: true })),
    restore: () => database.reopen(() => cpSync(kept, directory, { recursive: true })),
    async remove() {
      await database.store?.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return database;
}

const RESTORES_A_VACUUM = 20;

export async function postgres() {
  const cluster = await startCluster();
  const databaseUrl = await cluster.newDatabase();
  const run = (statements) => sql.raw(statements.join(";")).execute(database.store.db);
  let [tables, restores] = [[], 0];
  const database = {
    store: undefined,
    async reopen() {
      await database.store?.close();
      database.store = await openStore({ databaseUrl });
    },
    async keep() {
      const { rows } = await run(["select tablename from pg_tables where schemaname = 'public'"]);
      tables = rows.map(({ tablename }) => tablename);
      await run(["create schema kept", ...tables.map((name) => `create table kept.${name} as table ${name}`)]);
    },
    async restore() {
      // The ledger's triggers forbid deleting, and are lifted for this one transaction.
      await run([
        "set local session_replication_role = replica",
        ...tables.flatMap((name) => [`delete from ${name}`, `insert into ${name} table kept.${name}`]),
      ]);
      if (++restores % RESTORES_A_VACUUM === 0) await run([`vacuum ${tables.join()}`]);
    },
    async remove() {
      await database.store?.close();
      await cluster.remove();
    },
  };
  return database;
}
