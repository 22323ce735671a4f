import { type Kysely, sql } from "kysely";
import { InputError } from "../../core/values/problems.js";
import { plural } from "../../core/values/text.js";
import { type Location, mayExist } from "../platform/dialects.js";
import { upgrade } from "../platform/migrate.js";
import { unnested } from "../platform/postgres-arrays.js";
import { ROWS_A_STATEMENT } from "../platform/store.js";
import { damaged, type Header, readArchive, type TableStart } from "./archive.js";
import { connected, type Connection } from "./connection.js";
import { continueAfter, type TableShape, tablesOf } from "./tables.js";

const CHARACTERS_A_STATEMENT = 4_000_000;
const VALUES_A_STATEMENT = ROWS_A_STATEMENT * 20;

/** Reads a backup to its end, to prove that it is whole. */
export async function verifyBackup(file: string): Promise<Header> {
  let header: Header | undefined;
  for await (const [part] of readArchive(file)) header ??= part as Header;
  return header as Header;
}

async function requireEmpty(connection: Connection): Promise<void> {
  if (connection.migrations.length === 0 && (await tablesOf(connection)).length === 0) return;
  throw new InputError(
    "The database is not empty, and has not been touched.",
    "Restore into a new folder or a new database, before any server starts on it.",
  );
}

function shapeOf(tables: readonly TableShape[], { table, columns }: TableStart): TableShape {
  const shape = tables.find(({ name }) => name === table);
  if (shape && columns.every((column) => shape.columns.includes(column))) return { ...shape, columns };
  throw new InputError(
    `The backup's table ${table} is not one that this release makes, so nothing was restored.`,
    "Keep other tables in another schema, and back up again.",
  );
}

async function load(connection: Connection, file: string, skip: number): Promise<void> {
  const tables = await tablesOf(connection);
  const numbers = new Map<TableShape, number>();
  const rows: unknown[][] = [];
  let table: TableShape | undefined;
  let [characters, restored] = [0, 0];
  const insert = async (): Promise<void> => {
    if (!table || rows.length === 0) return;
    connection.db.onProgress?.(`Restoring ${table.name}: ${plural((restored += rows.length), "row")} in all`);
    const [{ name, columns }, some] = [table, rows.splice(0)];
    const source =
      connection.engine === "postgres"
        ? unnested(name, columns, (_, at) => some.map((row) => row[at]))
        : sql`values ${sql.join(some.map((row) => sql`(${sql.join(row)})`))}`;
    characters = 0;
    await sql`insert into ${sql.id(name)} (${sql.join(columns.map((one) => sql.id(one)))}) ${source}`.execute(
      connection.db,
    );
  };
  for await (const parts of readArchive(file))
    for (const part of parts) {
      if (Array.isArray(part)) {
        if (part.length !== table?.columns.length) throw damaged();
        rows.push(part);
        for (const value of part) characters += typeof value === "string" ? value.length : 0;
        if (characters > CHARACTERS_A_STATEMENT || rows.length * part.length > VALUES_A_STATEMENT) await insert();
      } else if ("table" in part) {
        await insert();
        table = shapeOf(tables, part);
        numbers.set(table, part.lastNumber + skip);
        // The backup has its own copy of any rows that a migration begins a table with.
        const first = await sql`select 1 from ${sql.id(table.name)} limit 1`.execute(connection.db);
        if (first.rows.length > 0) await sql`delete from ${sql.id(table.name)}`.execute(connection.db);
      }
    }
  await insert();
  for (const [numbered, last] of numbers) await continueAfter(connection, numbered, last);
}

/**
 * Fills an empty database in one transaction, under the schema of the backup's release, and then upgrades it.
 * `skip` leaves that many numbers of each kind unused, for those given out after the backup was taken.
 */
export async function restoreBackup(location: Location, file: string, header: Header, skip: number = 0): Promise<void> {
  // Merely opening SQLite to write can change its file.
  if (mayExist(location)) await connected(location, "read", requireEmpty);
  await connected(location, "write", async (connection) => {
    const [db, { engine }] = [connection.db as Kysely<unknown>, connection];
    await requireEmpty(connection);
    await upgrade(db, engine, { to: header.migrations.at(-1), inTransaction: true });
    // A backup's tables come in any order.
    if (engine === "postgres") await sql`set constraints all deferred`.execute(db);
    await load(connection, file, skip);
    if (engine === "postgres") await sql`set constraints all immediate`.execute(db);
    await upgrade(db, engine, { inTransaction: true });
  });
}
