// SQLite frees a query's memory only between turns of the event loop, so long reads pause for one.
import { setImmediate as breathe } from "node:timers/promises";
import { type Selectable, sql } from "kysely";
import type { AccountKey } from "../../../core/calculation/amounts.js";
import { formatCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import { plural } from "../../../core/values/text.js";
import type { Check, Finding } from "../../platform/feature.js";
import type { AccountRow, Schema } from "../../platform/schema.js";
import { openSqlite, type Sqlite } from "../../platform/sqlite.js";
import type { Db } from "../../platform/store.js";

export type Numbered = { [T in keyof Schema]: "id" extends keyof Schema[T] ? T : never }[keyof Schema];
export type RowOf<T extends keyof Schema> = Selectable<Schema[T]>;

export const PAGE = 500;
/** For tables in which one row may hold a whole sheet. */
export const SMALL_PAGE = 20;

/** A whole table in order of a unique column. No page is empty. */
export async function* pagesOf<T extends keyof Schema>(
  db: Db,
  table: T,
  key: keyof RowOf<T> & string,
  size: number = PAGE,
): AsyncGenerator<RowOf<T>[]> {
  for (let after = sql`1 = 1`, read = 0; ;) {
    const { rows } = await sql<RowOf<T>>`
      select * from ${sql.table(table)} where ${after} order by ${sql.ref(key)} limit ${size}`.execute(db);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    db.onProgress?.(`Checking ${table}: ${plural((read += rows.length), "row")} read`);
    await breathe();
    after = sql`${sql.ref(key)} > ${last[key]}`;
  }
}

/** Finds rows that point at one that is gone. */
export function parentsExist<T extends Numbered>(
  table: T,
  column: keyof Schema[T] & string,
  parent: Numbered,
  name: (id: number) => string,
): Check {
  return async function* (db) {
    const own = sql.ref(`own.${column}`);
    const { rows } = await sql<{ id: number; first: number; count: number }>`
      select ${own} as id, min(own.id) as first, count(*) as count from ${sql.table(table)} own
      where ${own} is not null and not exists (select 1 from ${sql.table(parent)} parent where parent.id = ${own})
      group by ${own} order by ${own}`.execute(db);
    for (const { id, first, count } of rows) {
      const problem = `It is missing, but ${table} has ${count} for it, from number ${first}.`;
      yield { check: "missing", subject: name(id), problem };
    }
  };
}

/** Content too damaged to read is itself a finding. */
export function problemsOf(find: () => Iterable<string>): string[] {
  const problems: string[] = [];
  try {
    for (const problem of find()) problems.push(problem);
  } catch {
    problems.push("What is stored cannot be read.");
  }
  return problems;
}

export function* agree(what: string, stored: number, source: string, proved: number): Generator<string> {
  if (stored !== proved) yield `${what} is ${formatCents(stored)}, but ${source} ${formatCents(proved)}.`;
}

export function accountSubject({
  id,
  program,
  year,
  county,
  unit,
  customer,
}: AccountKey & { id: number; program: string }): string {
  return `Account ${id} (${program} ${year} county ${county} unit ${unit} customer ${customer})`;
}

/** Lends a check a temporary file to add things up in, since a nation's keys are too many for memory. */
export async function* withTally(check: (tally: Sqlite) => AsyncIterable<Finding>): AsyncGenerator<Finding> {
  const tally = openSqlite("");
  try {
    tally.exec("begin");
    yield* check(tally);
  } finally {
    tally.close();
  }
}

/** Every account, a county's year at a time, since those share their batches and records. */
export async function* countyYears(db: Db): AsyncGenerator<[AccountRow, ...AccountRow[]]> {
  const all = await db
    .selectFrom("accounts")
    .select(["county", "year"])
    .distinct()
    .orderBy("county")
    .orderBy("year")
    .execute();
  for (const [index, { county, year }] of all.entries()) {
    db.onProgress?.(`Checking counties: ${index} of ${all.length} done`);
    await breathe();
    const own = db.selectFrom("accounts").selectAll().where("county", "=", county).where("year", "=", year);
    yield (await own.orderBy("id").execute()) as [AccountRow];
  }
}

/** For checks that read what others prove whole. Those others report the damage, and a database's failure is thrown. */
export async function unlessDamaged<T>(read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) return undefined;
    throw error;
  }
}
