// PostgreSQL tests a foreign key with a query for each row, which took a ninth of a national run. The three keys that
// a run tests are kept by triggers instead, which refuse the same changes with one query for each statement.
import { type Kysely, sql } from "kysely";
import type { Engine } from "./tools.js";

const REFERENCES = [
  { key: "entries_of_account", table: "entries", column: "account_id", parent: "accounts" },
  { key: "entries_of_batch", table: "entries", column: "batch_id", parent: "batches" },
  { key: "payments_of_account", table: "payments", column: "account_id", parent: "accounts" },
] as const;

const PARENTS_EXIST = `create function parents_exist() returns trigger language plpgsql as $$
declare missing bigint;
begin
  execute format(
    'select wanted from (select distinct %I as wanted from added) as own
      where wanted is not null and (select 1 from %I.%I where id = wanted) is null limit 1',
    tg_argv[0], tg_table_schema, tg_argv[1]) into missing;
  if missing is not null then
    raise foreign_key_violation using message = format(
      'insert on table "%s" violates foreign key constraint "%s": %s has no row %s', tg_table_name, tg_name, tg_argv[1], missing);
  end if;
  return null;
end $$`;

const KEY_STAYS = `create function key_stays() returns trigger language plpgsql as $$
begin
  raise foreign_key_violation using message = format(
    '%s on table "%s" violates foreign key constraint "%s"', lower(tg_op), tg_table_name, tg_name);
end $$`;

export async function references(db: Kysely<unknown>, engine: Engine): Promise<void> {
  if (engine === "sqlite") return;
  for (const statement of [
    PARENTS_EXIST,
    KEY_STAYS,
    ...REFERENCES.flatMap(({ key, table, column, parent }) => [
      `alter table ${table} drop constraint ${key}`,
      `create trigger ${key} after insert on ${table} referencing new table as added
        execute function parents_exist('${column}', '${parent}')`,
    ]),
    // A reference that was good stays so without a lock, since neither side can change. Entries and batches only grow.
    "create trigger accounts_stay before delete or truncate or update of id on accounts execute function key_stays()",
    "create trigger payments_stay before update of account_id on payments execute function key_stays()",
  ])
    await sql.raw(statement).execute(db);
}
