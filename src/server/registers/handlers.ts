import { sheetColumn } from "../../core/tables/columns.js";
import { placeName } from "../../core/tables/places.js";
import { allColumns, isYearly } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { resultColumn } from "../../core/tables/sheet.js";
import { previewShownTo } from "../ledger/privacy.js";
import { describeStored, rowOf } from "../ledger/records.js";
import { download } from "../platform/downloads.js";
import { type Handlers, stamp } from "../platform/services.js";
import { previewAction } from "./action-preview.js";
import { refusedActions } from "./actions.js";
import { hooksOf, registerById } from "./catalog.js";
import { pushCautions } from "./cautions.js";
import { changeRegister } from "./change-requests.js";
import { documentOf, documentPdf } from "./documents.js";
import {
  listRecords,
  outcomeWithDerived,
  placesOfFilter,
  progressOf,
  unitPrefix,
  viewOf,
  visibleRecord,
  withDerived,
} from "./lists.js";
import { planPush } from "./push.js";

export const registerHandlers = {
  "GET /:register": ({ params, query }, user, services) =>
    listRecords(services, registerById(services.store.db, params.register), user, query),

  async "GET /:register/drafts"({ params, query }, user, { store }) {
    const register = registerById(store.db, params.register);
    const places = placesOfFilter(register, user, query);
    return (
      (await hooksOf(store.db, register).drafts?.(store.db, {
        ...query,
        places,
        keyPrefix: unitPrefix(register, query),
      })) ?? []
    );
  },

  "GET /:register/progress": ({ params, query }, user, { store }) =>
    progressOf(store.db, registerById(store.db, params.register), user, query),

  "GET /:register/document": ({ params, query }, user, services) =>
    documentOf(services, registerById(services.store.db, params.register), user, query),

  async "GET /:register/document.pdf"({ params, query }, user, services) {
    return documentPdf(
      query.document,
      await documentOf(services, registerById(services.store.db, params.register), user, query),
      services.clock,
    );
  },

  async "GET /:register/history"({ params, query: { key } }, user, { store: { db } }) {
    const register = registerById(db, params.register);
    const record = await visibleRecord(db, register, user, key);
    const versions = await db
      .selectFrom("record_versions")
      .selectAll()
      .where("record_id", "=", record.id)
      .orderBy("version", "desc")
      .execute();
    const [{ conceal }, rows] = [hooksOf(db, register), versions.map((one) => rowOf(register, one))];
    await conceal?.(db, rows);
    return versions.map((one, index) => ({
      ...describeStored({ ...record, ...one, changed_by: one.by_name, changed_at: one.at }),
      ...(conceal && { values: (rows[index] as Row).toValues(allColumns(register)) }),
      action: one.action,
    }));
  },

  "GET /:register/export"({ params, query }, user, services) {
    const register = registerById(services.store.db, params.register);
    const view = viewOf(register, query.view);
    const columns = view?.columns ?? allColumns(register);
    const sheet = {
      name: register.title,
      title: `${view?.title ?? register.title}: ${[isYearly(register) && query.year, placeName(query.place ?? "")].filter(Boolean).join(", ")}`,
      note: register.summary,
      columns: [...columns.map(sheetColumn), ...(register.lifeCycle ? [resultColumn("Status", 14)] : [])],
    };
    return download(view?.id ?? register.id, query.format, services.clock, sheet, async (after) => {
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

  async "POST /:register/preview"({ params, body }, user, services) {
    const register = registerById(services.store.db, params.register);
    const plan = await planPush(services.store.db, register, body, user, stamp(user, services.clock));
    const outcome = await previewShownTo(
      services.store.db,
      user,
      register,
      await outcomeWithDerived(services, register, plan),
    );
    return { ...outcome, cautions: await pushCautions(services.store.db, register, plan, user) };
  },

  async "POST /:register"({ params: { register }, body }, user, services) {
    return outcomeWithDerived(
      services,
      registerById(services.store.db, register),
      await changeRegister(services, { register, push: body }, user),
    );
  },

  "POST /:register/refused-actions": ({ params, body }, user, { store }) =>
    refusedActions(store.db, registerById(store.db, params.register), body.keys, user),

  "POST /:register/actions/preview": ({ params, body }, user, services) =>
    previewAction(services, registerById(services.store.db, params.register), body, user),

  async "POST /:register/actions"({ params: { register }, body }, user, services) {
    const records = await changeRegister(services, { register, action: body }, user);
    return [...(await withDerived(services, registerById(services.store.db, register), records.map(describeStored)))];
  },
} satisfies Partial<Handlers>;
