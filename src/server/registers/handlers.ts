import type { RegisterFilter, RegisterRecord } from "../../api/routes/registers.js";
import { sheetColumn } from "../../core/columns.js";
import { dateOf } from "../../core/dates.js";
import { placeName, programYear } from "../../core/places.js";
import { allColumns, type Register } from "../../core/register.js";
import { Row } from "../../core/row.js";
import { resultColumn } from "../../core/sheet.js";
import { covers, type User } from "../../core/users.js";
import { download } from "../downloads.js";
import { notFound, outsidePlaces, placesToList } from "../refusals.js";
import { stamp, type Handlers, type Services } from "../services.js";
import { afterId, contains, pageOf, withinPlaces } from "../store/store.js";
import { applyAction } from "./actions.js";
import { hooksOf, registerById } from "./catalog.js";
import { applyPush, planPush } from "./push.js";
import { describeStored, findRecords, rowOf } from "./records.js";

/** Everyone may read a record of the nation or State that their county lies in. */
function placesAbove(places: readonly string[]): string[] {
  return [...new Set(["", ...places.map((place) => place.slice(0, 2))])];
}

async function listRecords(
  { store: { db }, clock }: Services,
  register: Register,
  user: User,
  { place, year, search = "", status, after, limit }: RegisterFilter & { after?: string; limit: number },
): Promise<{ items: RegisterRecord[]; next?: string }> {
  const places = placesToList(user, place);
  let query = db
    .selectFrom("records")
    .selectAll()
    .where("register", "=", register.id)
    .where("removed", "=", 0)
    .where("id", ">", afterId(after))
    .where((where) => where.or([withinPlaces("place", places), where("place", "in", placesAbove(places))]));
  if (year && register.columns.some(({ name }) => name === programYear.name)) query = query.where("year", "=", year);
  if (status) query = query.where("status", "=", status);
  for (const word of search.split(/\s+/).filter(Boolean).slice(0, 8)) query = query.where(contains("search", word));
  const records = await query.orderBy("id").limit(limit).execute();
  const rows = records.map((record) => rowOf(register, record));
  await hooksOf(register).derive?.(db, rows, dateOf(clock()));
  const columns = allColumns(register);
  return pageOf(
    records,
    limit,
    records.map((record, index) => ({ ...describeStored(record), values: rows[index]?.toValues(columns) ?? {} })),
  );
}

export const registerHandlers = {
  "GET /:register": ({ params, query }, user, services) =>
    listRecords(services, registerById(params.register), user, query),

  async "GET /:register/drafts"({ params, query }, user, { store }) {
    const places = placesToList(user, query.place);
    return (await hooksOf(registerById(params.register)).drafts?.(store.db, { ...query, places })) ?? [];
  },

  async "GET /:register/history"({ params, query: { key } }, user, { store: { db } }) {
    const [record] = await findRecords(db, registerById(params.register), "key", [key], { removedToo: true });
    if (!record) throw notFound("such record");
    if (!covers(user, record.place) && !placesAbove(user.places).includes(record.place))
      throw outsidePlaces(record.place);
    const versions = await db
      .selectFrom("record_versions")
      .selectAll()
      .where("record_id", "=", record.id)
      .orderBy("version", "desc")
      .execute();
    return versions.map((one) => ({
      ...describeStored({ ...record, ...one, changed_by: one.by_name, changed_at: one.at }),
      action: one.action,
    }));
  },

  "GET /:register/export"({ params, query }, user, services) {
    const register = registerById(params.register);
    const columns = allColumns(register);
    const sheet = {
      name: register.title,
      title: `${register.title}: ${[query.year, placeName(query.place ?? "")].filter(Boolean).join(", ")}`,
      note: register.summary,
      columns: [...columns.map(sheetColumn), ...(register.lifeCycle ? [resultColumn("Status", 14)] : [])],
    };
    return download(register.id, query.format, services.clock, sheet, async (after) => {
      const { items, next } = await listRecords(services, register, user, { ...query, after, limit: 2000 });
      const cellsOf = (row: Row): ReturnType<Row["toCell"]>[] => columns.map((column) => row.toCell(column));
      return {
        next,
        items: items.map(({ values, status }) => [
          ...cellsOf(Row.of(columns, values)),
          ...(register.lifeCycle ? [status] : []),
        ]),
      };
    });
  },

  async "POST /:register/preview"({ params, body }, user, { store, clock }) {
    const { changes, problems } = await planPush(
      store.db,
      registerById(params.register),
      body,
      user,
      stamp(user, clock),
    );
    return { changes, problems };
  },

  async "POST /:register"({ params, body }, user, { store, clock, catchUp }) {
    const outcome = await store.transact((tx) =>
      applyPush(tx, registerById(params.register), body, user, stamp(user, clock)),
    );
    await catchUp();
    return outcome;
  },

  async "POST /:register/actions"({ params, body }, user, { store, clock, catchUp }) {
    const records = await store.transact((tx) =>
      applyAction(tx, registerById(params.register), body, user, stamp(user, clock)),
    );
    await catchUp();
    return records.map(describeStored);
  },
} satisfies Partial<Handlers>;
