import type { Insertable, SelectQueryBuilder } from "kysely";
import type { RegisterRecord } from "../../api/routes/registers.js";
import { customerNumber } from "../../core/calculation/program.js";
import { programYear } from "../../core/tables/places.js";
import { allColumns, describeRecord, type Register } from "../../core/tables/register.js";
import { Row, type RowValues } from "../../core/tables/row.js";
import { chunks } from "../../core/values/collections.js";
import { producers } from "../../payments/registers/producers.js";
import type { Revision } from "../platform/register-hooks.js";
import type { RecordRow, Schema } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, insertAll, inserting, overChunks, ROWS_A_STATEMENT } from "../platform/store.js";

export function rowOf(register: Register, { content }: Pick<RecordRow, "content">, number?: number): Row {
  return Row.of(allColumns(register), JSON.parse(content) as RowValues, number);
}

export function describeStored({
  key,
  content,
  status,
  version,
  changed_by,
  changed_at,
}: Omit<RecordRow, "id">): RegisterRecord {
  return {
    key,
    values: JSON.parse(content) as RowValues,
    status,
    version,
    changedBy: changed_by,
    changedAt: changed_at,
  };
}

type Index = "key" | "producer" | "related" | "together";

/** Removed records are left out, unless asked for. */
interface Only {
  readonly year?: number;
  readonly removedToo?: boolean;
}

function recordsOf(db: Db, register: Register, only: Only): SelectQueryBuilder<Schema, "records", object> {
  return db
    .selectFrom("records")
    .where("register", "=", register.id)
    .$if(only.year !== undefined, (own) => own.where("year", "=", only.year ?? 0))
    .$if(!only.removedToo, (own) => own.where("removed", "=", 0));
}

export function findRecords(
  db: Db,
  register: Register,
  by: Index,
  values: Iterable<string>,
  only: Only = {},
): Promise<RecordRow[]> {
  const query = recordsOf(db, register, only).selectAll();
  return overChunks(values, (some) => query.where(by, "in", some).execute());
}

export async function findRows(
  db: Db,
  register: Register,
  by: Index,
  values: Iterable<string>,
  year?: number,
): Promise<Row[]> {
  const query = recordsOf(db, register, { year }).select(["id", "content"]);
  const records = await overChunks(values, (some) => query.where(by, "in", some).execute());
  return records.sort((a, b) => a.id - b.id).map((record) => rowOf(register, record));
}

export function producerOf(register: Register, row: Row): string {
  const own = register === producers ? customerNumber : register.producer;
  return (own && row.peek(own)) ?? "";
}

export function nextVersion(
  { register, before, row, place, status, removed, action }: Revision,
  { by, at }: Stamp,
): Omit<RecordRow, "id"> {
  const columns = allColumns(register);
  const typed = TYPED.includes(action) || !before;
  return {
    register: register.id,
    key: row.key(register.key),
    year: Number(row.peek(programYear) ?? 0),
    place,
    producer: producerOf(register, row),
    related: (register.related && row.peek(register.related)) ?? "",
    together: register.together ? row.key(register.together.by) : "",
    status,
    version: (before?.version ?? 0) + 1,
    removed: removed ? 1 : 0,
    content: JSON.stringify(row.toValues(columns)),
    search: describeRecord(columns, row).toLowerCase(),
    entered_by_id: typed ? by.id : before.entered_by_id,
    changed_by: by.name,
    changed_at: at,
  };
}

const REWRITTEN = [
  "year",
  "place",
  "producer",
  "related",
  "together",
  "status",
  "version",
  "removed",
  "content",
  "search",
  "entered_by_id",
  "changed_by",
  "changed_at",
] as const;

/** Saves revisions, each with a line of history. The caller holds the `registers` lock. */
export async function saveRevisions(db: Db, revisions: readonly Revision[], stamp: Stamp): Promise<RecordRow[]> {
  const saved: RecordRow[] = [];
  for (const some of chunks(revisions, ROWS_A_STATEMENT)) {
    const next = some.map((revision) => nextVersion(revision, stamp));
    const ids = await inserting(db, "records", next)
      .onConflict((conflict) =>
        conflict
          .columns(["register", "key"])
          .doUpdateSet((set) => Object.fromEntries(REWRITTEN.map((name) => [name, set.ref(`excluded.${name}`)]))),
      )
      .returning(["id", "register", "key"])
      .execute();
    const idOf = new Map(ids.map(({ id, register, key }) => [`${register} ${key}`, id]));
    saved.push(...next.map((record) => ({ id: idOf.get(`${record.register} ${record.key}`) as number, ...record })));
  }
  const history = saved.map(({ id, version, status, content }, index): Insertable<Schema["record_versions"]> => {
    return {
      record_id: id,
      version,
      status,
      content,
      action: revisions[index]?.action ?? "",
      by_id: stamp.by.id,
      by_name: stamp.by.name,
      at: stamp.at,
    };
  });
  await insertAll(db, "record_versions", history);
  return saved;
}

/** The county that keeps each of these producers' records, for those who are on file. */
export async function recordingCounties(
  db: Db,
  customers: Iterable<string>,
): Promise<{ place: string; customer: string }[]> {
  const onFile = recordsOf(db, producers, {}).select(["place", "producer as customer"]);
  return overChunks(customers, (some) => onFile.where("producer", "in", some).execute());
}

/** Whether a version was typed, as against made by an action. */
export const TYPED: readonly string[] = ["Entered", "Changed"];
