// Released migrations are built from these, so they never change what they do.
import { sql, type ColumnDataType, type CreateTableBuilder, type Kysely } from "kysely";

export type Engine = "sqlite" | "postgres";

type Table = CreateTableBuilder<string, string>;

export function numbered(db: Kysely<unknown>, engine: Engine, name: string): Table {
  const table = db.schema.createTable(name);
  return engine === "sqlite"
    ? table.addColumn("id", "integer", (column) => column.primaryKey().autoIncrement())
    : table.addColumn("id", "bigserial", (column) => column.primaryKey());
}

export function required(table: Table, columns: Readonly<Record<string, ColumnDataType>>): Table {
  return Object.entries(columns).reduce(
    (built, [name, type]) => built.addColumn(name, type, (column) => column.notNull()),
    table,
  );
}

/** Has the database itself refuse to change or remove a row. */
export async function appendOnly(db: Kysely<unknown>, engine: Engine, table: string): Promise<void> {
  const [name, target] = [sql.raw(`${table}_only_grows`), sql.table(table)];
  if (engine === "postgres") {
    await sql`create function ${name}() returns trigger language plpgsql as $$ begin raise exception 'The ledger only grows'; end $$`.execute(
      db,
    );
    await sql`create trigger ${name} before update or delete or truncate on ${target} execute function ${name}()`.execute(
      db,
    );
    return;
  }
  for (const change of ["update", "delete"].map((word) => sql.raw(word))) {
    await sql`create trigger ${name}_${change} before ${change} on ${target} begin select raise(abort, 'The ledger only grows'); end`.execute(
      db,
    );
  }
}
