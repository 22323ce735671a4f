import { type SelectQueryBuilder, sql } from "kysely";
import type { Answered } from "../../api/contract.js";
import type { PushOutcome, RegisterFilter, RegisterRecord } from "../../api/routes/registers.js";
import { allColumns, isYearly, type Register, type RegisterView } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { dayOf } from "../../core/values/dates.js";
import { covers, hasRole, type User } from "../../core/values/users.js";
import { describeStored, findRecords, rowOf } from "../ledger/records.js";
import { notFound, outsidePlaces, placesToList, Refused } from "../platform/refusals.js";
import type { RecordRow, Schema } from "../platform/schema.js";
import { contains } from "../platform/search.js";
import type { Services } from "../platform/services.js";
import { afterId, type Db, pageOf, withinPlaces } from "../platform/store.js";
import { hooksOf } from "./catalog.js";

/** Everyone may read a record of the nation or State that their county lies in. */
function placesAbove(places: readonly string[]): string[] {
  return [...new Set(["", ...places.map((place) => place.slice(0, 2))])];
}

export async function visibleRecord(db: Db, register: Register, user: User, key: string): Promise<RecordRow> {
  const [record] = await findRecords(db, register, "key", [key], { removedToo: true });
  if (!record) throw notFound("such record");
  if (!covers(user, record.place) && !placesAbove(user.places).includes(record.place))
    throw outsidePlaces(record.place);
  return record;
}

export function viewOf(register: Register, id: string | undefined): RegisterView | undefined {
  const view = register.views?.find((one) => one.id === id);
  if (id && !view) throw notFound("such view");
  return view;
}

/** How the keys of one unit's records begin, where a filter names a unit. */
export function unitPrefix({ nationwide }: Register, { year, place, unit }: RegisterFilter): string | undefined {
  if (unit === undefined) return undefined;
  if (!nationwide || !year || place?.length !== 5)
    throw new Refused(
      400,
      "A farm can be looked up by its number only under nationwide service.",
      "Give its year and county too.",
    );
  return `${year}|${place.slice(0, 2)}|${place.slice(2)}|${nationwide.unit.kind.parse(unit, {})}|`;
}

/** The user's own part of the filter's place; or, for one exact unit under nationwide service, any county. */
export function placesOfFilter(register: Register, user: User, filter: RegisterFilter): string[] {
  const serving = unitPrefix(register, filter) && hasRole(user, register.editors);
  return serving ? [filter.place as string] : placesToList(user, filter.place);
}

/** Records as a list would show them, with the columns that change without the record changing. */
export async function withDerived(
  { store: { db }, clock }: Services,
  register: Register,
  records: readonly RegisterRecord[],
): Promise<readonly RegisterRecord[]> {
  const { derive } = hooksOf(db, register);
  if (!derive) return records;
  const columns = allColumns(register);
  const rows = records.map(({ values }) => Row.of(columns, values));
  await derive(db, rows, dayOf(clock()));
  return records.map((record, index) => ({ ...record, values: (rows[index] as Row).toValues(columns) }));
}

export async function outcomeWithDerived(
  services: Services,
  register: Register,
  { changes, problems }: PushOutcome,
): Promise<PushOutcome> {
  const saved = problems.length > 0 ? [] : changes.flatMap(({ after }) => after ?? []);
  const shown = new Map((await withDerived(services, register, saved)).map((record) => [record.key, record]));
  return {
    problems,
    changes: changes.map((change) => ({ ...change, after: shown.get(change.after?.key ?? "") ?? change.after })),
  };
}

function filtered(
  db: Db,
  register: Register,
  user: User,
  filter: RegisterFilter,
): SelectQueryBuilder<Schema, "records", object> {
  const { year, search = "", status, view } = filter;
  const [places, prefix] = [placesOfFilter(register, user, filter), unitPrefix(register, filter)];
  const { statuses, onePerGroup, onePerProducer } = viewOf(register, view) ?? {};
  let query = db
    .selectFrom("records")
    .where("register", "=", register.id)
    .where("removed", "=", 0)
    .where((where) => where.or([withinPlaces("place", places), where("place", "in", placesAbove(places))]));
  if (year && isYearly(register)) query = query.where("year", "=", year);
  if (prefix) query = query.where("key", "like", `${prefix}%`);
  if (status) query = query.where("status", "=", status);
  if (statuses) query = query.where("status", "in", statuses);
  if (onePerGroup || onePerProducer)
    query = query.where(
      sql<boolean>`not exists (select 1 from records other where other.register = records.register
        and other.together = records.together and other.removed = 0 and other.id < records.id
        ${onePerProducer ? sql`and other.producer = records.producer` : sql``})`,
    );
  for (const word of search.split(/\s+/).filter(Boolean).slice(0, 8)) query = query.where(contains(db, "search", word));
  return query;
}

/** A view's own conditions are applied to each page, so a page may be short although more follow. */
export async function listRecords(
  { store: { db }, clock }: Services,
  register: Register,
  user: User,
  filter: RegisterFilter & { after?: string; limit: number },
): Promise<{ items: RegisterRecord[]; next?: string }> {
  const { from = "0000", to = "9999", after, limit } = filter;
  const view = viewOf(register, filter.view);
  const records = await filtered(db, register, user, filter)
    .selectAll()
    .where("id", ">", afterId(after))
    .orderBy("id")
    .limit(limit)
    .execute();
  const rows = records.map((record) => rowOf(register, record));
  await hooksOf(db, register).derive?.(db, rows, dayOf(clock()));
  const inSpan = (row: Row): boolean => {
    const date = view?.dated && row.peek(view.dated);
    return date ? from <= date && date <= to : !view?.dated || !(filter.from || filter.to);
  };
  const columns = allColumns(register);
  const items = records.flatMap((record, index) => {
    const row = rows[index] as Row;
    return inSpan(row) && (view?.where?.(row) ?? true)
      ? [{ ...describeStored(record), values: row.toValues(columns) }]
      : [];
  });
  return pageOf(records, limit, items);
}

/** Records that are checked together, such as a contract's rows, count as one. */
export async function progressOf(
  db: Db,
  register: Register,
  user: User,
  filter: RegisterFilter,
): Promise<Answered<"GET /:register/progress", never>> {
  const count = sql<number>`count(distinct ${sql.ref(register.together ? "together" : "id")})`.as("count");
  const records = filtered(db, register, user, filter).orderBy("place");
  const counts = await records.select(["place", "status", count]).groupBy(["place", "status"]).execute();
  const also = register.lifeCycle?.alsoCounted;
  if (!also) return counts;
  const holding = records.where(
    contains(db, "content", JSON.stringify({ [also.column.name]: also.value }).slice(1, -1)),
  );
  const further = await holding.select(["place", count]).groupBy("place").execute();
  return [...counts, ...further.map((one) => ({ ...one, status: also.label }))];
}
