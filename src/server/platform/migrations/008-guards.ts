import { type Kysely, sql } from "kysely";
import type { Engine } from "./tools.js";

const refers = (column: string, table: string): string => `foreign key (${column}) references ${table} (id) deferrable`;

/** A table comes after those that it refers to. */
const GUARDS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  accounts: {
    batch: refers("batch_id", "batches"),
    amounts: "check (reduction >= 0 and sequestration >= 0 and net >= 0 and signed >= 0)",
  },
  entries: { of_account: refers("account_id", "accounts"), of_batch: refers("batch_id", "batches") },
  payments: {
    of_account: refers("account_id", "accounts"),
    closed: "check ((status in ('signed', 'receivable', 'cancelled')) = (closed_at is not null))",
    certified: "check (status not in ('to-sign', 'signed') or certified_by_id is not null)",
  },
  transactions: { of_payment: refers("payment_id", "payments"), of_account: refers("account_id", "accounts") },
  claims: { of_account: refers("account_id", "accounts"), share: "check (share >= 0)" },
  holds: { of_account: refers("account_id", "accounts") },
  figure_rows: { of_load: refers("load_id", "figure_loads") },
  record_versions: { of_record: refers("record_id", "records"), numbered: "check (version >= 1)" },
  debt_events: { of_record: refers("record_id", "records"), of_payment: refers("payment_id", "payments") },
};

/** SQLite adds a constraint only to a new table, so each is copied, as its manual for ALTER TABLE describes. */
async function rebuild(db: Kysely<unknown>, table: string, constraints: readonly string[]): Promise<void> {
  const { rows } = await sql<{ type: string; text: string }>`select type, sql as text from sqlite_master
    where tbl_name = ${table} and sql is not null`.execute(db);
  const definition = rows.find(({ type }) => type === "table")?.text ?? "";
  for (const statement of [
    `create table rebuilt ${definition.slice(definition.indexOf("("), -1)}, ${constraints.join(", ")})`,
    `insert into rebuilt select * from ${table}`,
    // A restore may have left numbers unused, and they must stay so.
    "delete from sqlite_sequence where name = 'rebuilt'",
    `update sqlite_sequence set name = 'rebuilt' where name = '${table}'`,
    `drop table ${table}`,
    `alter table rebuilt rename to ${table}`,
    ...rows.filter(({ type }) => type !== "table").map(({ text }) => text),
  ])
    await sql.raw(statement).execute(db);
}

/** Only new and changed rows are tested, so that a damaged ledger still opens and `fsa-pay check` can describe it. */
export async function guards(db: Kysely<unknown>, engine: Engine): Promise<void> {
  if (engine === "sqlite") await sql`pragma ignore_check_constraints = on`.execute(db);
  // Earlier releases filled pg-boss's own table from this trigger.
  else await sql`drop trigger if exists work_adds_job on work`.execute(db);
  for (const [table, rules] of Object.entries(GUARDS)) {
    const constraints = Object.entries(rules).map(([name, rule]) => `constraint ${table}_${name} ${rule}`);
    if (engine === "sqlite") await rebuild(db, table, constraints);
    else
      await sql.raw(`alter table ${table} ${constraints.map((one) => `add ${one} not valid`).join(", ")}`).execute(db);
  }
  if (engine === "sqlite") await sql`pragma ignore_check_constraints = off`.execute(db);
}
