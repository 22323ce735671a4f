import { sql, type Selectable } from "kysely";
import { asCents, centsText, formatMoney } from "../../../core/money.js";
import type { Schema } from "../../store/schema.js";
import type { Db } from "../../store/store.js";

export interface Finding {
  /** The invariant that is broken. */
  readonly check: string;
  readonly subject: string;
  readonly problem: string;
}

/** Reads a snapshot, a page at a time, and gives what is wrong in it. */
export type Check = (db: Db) => AsyncIterable<Finding>;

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
  for (let after = sql`1 = 1`; ;) {
    const { rows } = await sql<RowOf<T>>`
      select * from ${sql.table(table)} where ${after} order by ${sql.ref(key)} limit ${size}`.execute(db);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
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

export function dollars(cents: number): string {
  return formatMoney(centsText(asCents(cents)));
}

export function* agree(what: string, stored: number, source: string, proved: number): Generator<string> {
  if (stored !== proved) yield `${what} is ${dollars(stored)}, but ${source} ${dollars(proved)}.`;
}
