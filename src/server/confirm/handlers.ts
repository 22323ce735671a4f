import { pluck } from "../../core/values/collections.js";
import { inRowOrder } from "../../core/values/problems.js";
import { programById } from "../../programs/catalog.js";
import { accountsWithKeys, describeAccount } from "../ledger/accounts.js";
import { shownTo } from "../ledger/privacy.js";
import { onlyOnce } from "../platform/idempotency.js";
import { requirePlaces } from "../platform/refusals.js";
import type { Handlers } from "../platform/services.js";
import { backgroundOf, cautionsOf } from "./cautions.js";
import { confirmBatch } from "./confirm.js";
import { expectedNet } from "./expected-net.js";
import { orphanedPayments } from "./orphaned-payments.js";
import { conflictsOf, linesOf, planBatch } from "./plan.js";
import { authorizeBatch, checkBatch } from "./recalculate.js";
import { recordedRows } from "./recorded-rows.js";

/** The run of a larger batch seldom ends within the wait, which would only delay its receipt. */
const ACCOUNTS_WORTH_WAITING_FOR = 200;

export const batchHandlers = {
  async "POST /batches/preview"({ body }, user, { store, clock }) {
    const { program, rows } = authorizeBatch(body, user);
    const plan = await planBatch(store.db, await checkBatch(store.db, body, program, rows, user, clock()));
    return {
      lines: linesOf(plan),
      expected: await expectedNet(store.db, plan, user),
      conflicts: await conflictsOf(store.db, plan, body, user),
      leftBehind: await orphanedPayments(store.db, plan, body, user),
      problems: inRowOrder([...plan.problems, ...(await cautionsOf(store.db, plan, user))]),
      asOf: plan.accounts.reduce((latest, { existing }) => Math.max(latest, existing?.batch_id ?? 0), 0),
    };
  },

  async "POST /batches"({ body, key }, user, services) {
    const authorize = (): ReturnType<typeof authorizeBatch> => authorizeBatch(body, user);
    const receipt = await onlyOnce(services, key, body, authorize, (tx, read) =>
      confirmBatch(tx, body, read, user, services.clock),
    );
    const caughtUp = services.catchUp();
    if (receipt.accounts.length <= ACCOUNTS_WORTH_WAITING_FOR) await caughtUp;
    return receipt;
  },

  async "POST /accounts/look-up"({ body }, user, { store }) {
    requirePlaces(user, pluck(body.keys, "county"));
    const own = await accountsWithKeys(store.db, body.program, body.keys);
    return (await shownTo(store.db, user, own)).map(describeAccount);
  },

  async "POST /accounts/background"({ body }, user, { store }) {
    requirePlaces(user, pluck(body.keys, "county"));
    const program = programById(body.program);
    const { rows, names } = await backgroundOf(store.db, program, body.keys, user);
    return { rows: rows.map((row) => row.toValues(program.columns)), names: Object.fromEntries(names) };
  },

  "GET /recorded-rows"({ query }, user, { store }) {
    requirePlaces(user, [query.county]);
    return recordedRows(store.db, programById(query.program), query.year, query.county);
  },
} satisfies Partial<Handlers>;
