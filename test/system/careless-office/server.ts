// The real handlers and worker, called in this process, with a queue that moves only when the test says so.
import { ROUTES } from "../../../src/api/contract.js";
import { InputError } from "../../../src/core/values/problems.js";
import { findingsIn } from "../../../src/server/admin/check.js";
import { handlersOf } from "../../../src/server/http/handlers.js";
import { queueNightly } from "../../../src/server/ledger/queue.js";
import { MIGRATION_NAMES } from "../../../src/server/platform/migrate.js";
import { Awaiting } from "../../../src/server/platform/refusals.js";
import { startWorker } from "../../../src/server/platform/worker.js";
import { stepsOf } from "../../../src/server/server.js";
import { USERS } from "./cast.js";

class Crash extends Error {}

const isCrash = (error) => error instanceof Crash || (error?.cause !== undefined && isCrash(error.cause));

export function serverOn(database, onFailure) {
  let [day, statementsLeft] = [2, Infinity];
  const clock = () => new Date(Date.UTC(2022, 4, day, 15));
  const fuse = {
    transformQuery({ node }) {
      if (--statementsLeft === 0) throw new Crash("The test made this statement fail.");
      return node;
    },
    transformResult: async ({ result }) => result,
  };
  const transact = (work) =>
    database.store.transact((tx) =>
      work(statementsLeft === Infinity ? tx : { ...tx, db: Object.assign(tx.db.withPlugin(fuse), tx.db) }),
    );
  const services = {
    get store() {
      return { ...database.store, transact };
    },
    clock,
    catchUp: async () => false,
    logFailure: (error) => isCrash(error) || onFailure(error),
  };
  const steps = stepsOf(database.store.db);
  const handlers = handlersOf(database.store.db.features);
  const workThroughQueue = () => startWorker(services, steps).drain();

  const server = {
    /** Throws what the API would answer with. After a crash the user sends the same request again. */
    async call(who, route, { params, query = {}, body, key }: any = {}) {
      const schemas = ROUTES[route];
      const request = { params, query: schemas.query?.parse(query), body: schemas.body?.parse?.(body) ?? body, key };
      const send = () => handlers[route](request, USERS[who], services);
      return send().catch((error) => (isCrash(error) ? send() : Promise.reject(error)));
    },
    save: (who, register, rows) =>
      server.call(who, "POST /:register", {
        params: { register },
        body: { rows: rows.map(({ version, ...values }, index) => ({ row: index + 1, values, version })) },
      }),
    act: (who, register, action, records, inputs = {}) =>
      server.call(who, "POST /:register/actions", {
        params: { register },
        body: { action, inputs, records: records.map(({ key, version }) => ({ key, version })) },
      }),
    async load(csv) {
      const file = { query: { fileName: "made-up.csv" }, body: Buffer.from(csv) };
      const { id } = await server.call("analyst", "POST /figure-loads", file);
      const decision = { params: { id }, body: { decision: "approved" } };
      await server.call("national", "POST /figure-loads/:id/decision", decision);
    },
    async figures(own) {
      const ask = (state) => server.call("state", "GET /figures", { query: { state } });
      return [...(await ask(undefined)).rows, ...(await ask(own)).rows];
    },

    from: (table) => database.store.db.selectFrom(table).selectAll(),
    /** A register's records that hold these values. */
    async records(register, values = {}) {
      const rows = await server.from("records").where("register", "=", register).orderBy("id").execute();
      return rows
        .map((row) => ({ ...row, values: JSON.parse(row.content) }))
        .filter((row) => !row.removed && Object.entries(values).every(([name, value]) => row.values[name] === value));
    },
    async findings() {
      const found = [];
      for await (const one of findingsIn({ db: database.store.db, migrations: MIGRATION_NAMES })) found.push(one);
      return found;
    },

    drain: () => workThroughQueue().catch((error) => (isCrash(error) ? workThroughQueue() : Promise.reject(error))),
    /** Makes one statement of the work fail, if the work has that many. Says whether it did. */
    async failing(statement, work) {
      statementsLeft = statement;
      try {
        await work();
        return statementsLeft <= 0;
      } finally {
        statementsLeft = Infinity;
      }
    },
    /** Whatever is queued stays in the database for the next server. */
    restart: () => database.reopen(),
    async night() {
      day++;
      await queueNightly(services.store, clock);
      await server.drain();
    },
  };
  return server;
}

/** What became of a request. Anything but a refusal is thrown. */
export const outcomeOf = (request) =>
  request.then(
    () => ({ outcome: "accepted" }),
    (error) => {
      if (!(error instanceof InputError)) throw error;
      const { status = 422, message, problems = [] } = error;
      const waiting = error instanceof Awaiting;
      const outcome = waiting ? "waiting" : status === 422 ? "refused" : `answered ${status}`;
      return { outcome, why: problems[0]?.message ?? message };
    },
  );
