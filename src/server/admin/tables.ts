// Tables as the database itself lists them, so that a new one is backed up without a word here.
import { sql } from "kysely";
import type { Connection } from "./connection.js";

export interface TableShape {
  readonly name: string;
  readonly columns: readonly string[];
  /** The column that numbers its rows, if one does. */
  readonly numbered?: string;
}

/** Other PostgreSQL schemas, such as a job queue's, are not part of the ledger. */
export async function tablesOf({ db, engine }: Connection): Promise<TableShape[]> {
  const own =
    engine === "postgres"
      ? (await sql<{ name: string }>`select current_schema() as name`.execute(db)).rows[0]?.name
      : undefined;
  return (await db.introspection.getTables())
    .filter(({ schema, isView }) => !isView && schema === own)
    .map(({ name, columns }) => ({
      name,
      columns: columns.map((column) => column.name),
      numbered: columns.find(({ isAutoIncrementing }) => isAutoIncrementing)?.name,
    }));
}

/** One row of these tables may hold a whole sheet, so few are read at a time. */
const LARGE_ROWS = ["batches", "requests", "change_requests", "figure_loads"];

/** A table's rows, some at a time. */
export async function* rowsIn({ db, engine }: Connection, { name, columns }: TableShape): AsyncGenerator<unknown[][]> {
  type Found = Record<string, unknown>;
  const valuesOf = (row: Found): unknown[] => columns.map((column) => row[column]);
  const size = LARGE_ROWS.includes(name) ? 20 : 2000;
  const all = db.selectFrom(name as never).selectAll();
  if (engine === "sqlite") {
    const some: unknown[][] = [];
    for await (const row of all.stream()) if (some.push(valuesOf(row as Found)) === size) yield some.splice(0);
    yield some;
    return;
  }
  await sql`declare backup no scroll cursor for select * from ${sql.table(name)}`.execute(db);
  for (let more = true; more;) {
    const { rows } = await sql<Found>`fetch ${sql.lit(size)} from backup`.execute(db);
    yield rows.map(valuesOf);
    more = rows.length > 0;
  }
  await sql`close backup`.execute(db);
}

/** The highest number ever given out, which may be above that of any row. */
export async function lastNumber({ db, engine }: Connection, { name, numbered }: TableShape): Promise<number> {
  if (!numbered) return 0;
  type Last = { last: number | null };
  const query =
    engine === "postgres"
      ? sql<Last>`select pg_sequence_last_value(pg_get_serial_sequence(${name}, ${numbered})::regclass) as last`
      : sql<Last>`select seq as last from sqlite_sequence where name = ${name}`;
  return (await query.execute(db)).rows[0]?.last ?? 0;
}

export async function continueAfter(
  { db, engine }: Connection,
  { name, numbered }: TableShape,
  last: number,
): Promise<void> {
  if (!numbered || last === 0) return;
  if (engine === "postgres") {
    await sql`select setval(pg_get_serial_sequence(${name}, ${numbered}), ${last})`.execute(db);
    return;
  }
  await sql`delete from sqlite_sequence where name = ${name}`.execute(db);
  await sql`insert into sqlite_sequence (name, seq) values (${name}, ${sql.lit(last)})`.execute(db);
}
