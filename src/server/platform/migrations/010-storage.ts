import { type Kysely, sql } from "kysely";
import type { Engine } from "./tools.js";

/** Indexed codes, which need no language's rules to be put in order. */
const CODES: Readonly<Record<string, readonly string[]>> = {
  accounts: ["program", "county", "unit", "customer"],
  payments: ["county", "status"],
  records: ["register", "place", "producer", "related"],
  work: ["kind", "subject"],
};

/** Makes a run cheaper for PostgreSQL, and changes no data. */
export async function storage(db: Kysely<unknown>, engine: Engine): Promise<void> {
  await sql`create index entries_notes on entries (account_id) where type in ('returned', 'answered', 'approval-date')`.execute(
    db,
  );
  if (engine === "sqlite") return;
  // An account doubles in size at its first run. With room on its own page, the update touches no index.
  await sql`alter table accounts set (fillfactor = 35)`.execute(db);
  for (const [table, columns] of Object.entries(CODES)) {
    const changes = columns.map((column) => `alter ${column} type text collate "C"`);
    await sql.raw(`alter table ${table} ${changes.join(", ")}; analyze ${table}`).execute(db);
  }
}
