// Fifty county users at once, each in a county of their own.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import { batchOf } from "../src/api/batch.js";
import { createClient } from "../src/api/client.js";
import type { Batch } from "../src/api/routes/batches.js";
import { calculate } from "../src/core/calculation/calculate.js";
import { Figures } from "../src/core/tables/figures.js";
import { range } from "../src/core/values/collections.js";
import type { User } from "../src/core/values/users.js";
import { plc } from "../src/programs/plc/index.js";
import { rowsOf } from "../src/server/ledger/current-inputs.js";
import type { Comparison } from "./measure.js";
import { County, countyAt, figuresOf, YEAR } from "./national-year.js";

const USERS = 50;
const ROWS = 500;
/** Each user does these in turn, starting at a different one. */
const ROUND = ["confirm", "report", "save", "certify", "summary", "sign"] as const;
type Action = (typeof ROUND)[number];
const ROUNDS = Number(process.env.BENCH_USER_ROUNDS ?? 2);
/** The mean pause before each request; a pause is anything from nothing to twice this. */
const THINK_MS = Number(process.env.BENCH_THINK_MS ?? 10_000);

const countyOf = (user: number, counties: number): number => Math.floor((user * counties) / USERS);

export function usersOf(counties: number): User[] {
  return range(0, USERS - 1).map((user) => ({
    ...{ id: `user-${user}`, name: `Sample User ${user}`, roles: ["county"] },
    places: [countyAt(countyOf(user, counties))],
  }));
}

/** Whoever enters an amount may not certify it, so each user turns to these for that. The last starts runs. */
export const OFFICERS: readonly User[] = (["certifier", "signer", "national"] as const).map((id) => ({
  id,
  name: id,
  roles: [id],
  places: [""],
}));
const AT_ONCE = 20;

/** New farms of producers who have been paid already, so that the run has their other accounts to settle too. */
function newFarms(county: County, first: number, figures: Figures): Batch {
  const rows = rowsOf(
    plc,
    range(1, ROWS).map((row) => ({ row, values: county.cropRow("plc", first + row - 1, "Wheat") })),
  );
  return batchOf(plc, rows, calculate(plc, rows, figures));
}

/** The same numbers from 0 to 1 on every run. */
function seeded(): () => number {
  let state = 2016;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** `keepRunning` is called first and before each request, so that the national run lasts as long as the users do. */
export async function measureUsers(
  origins: readonly string[],
  counties: number,
  keepRunning: () => Promise<void>,
): Promise<Comparison[]> {
  const times: Record<Action, number[]> = { confirm: [], report: [], save: [], certify: [], summary: [], sign: [] };
  const [random, figures] = [seeded(), new Figures(figuresOf(counties))];
  let added = 0;
  const sessions = usersOf(counties).map(({ id, places: [place] }, user) => {
    const as = (token: string): ReturnType<typeof createClient> =>
      createClient({ origin: origins[user % origins.length] ?? "", token: () => token });
    const api = as(id);
    const county = new County(countyOf(user, counties), counties);
    const batches = range(0, ROUNDS - 1).map((round) =>
      newFarms(county, 1000 + (user * ROUNDS + round) * ROWS, figures),
    );
    const query = { place, year: YEAR };
    // The run may not have reached the county yet, and a list with nothing on it is not counted.
    const work = async (step: "certify" | "sign", status: "to-certify" | "to-sign", who: string): Promise<number> => {
      const { items } = await as(who)("GET /payments", { query: { ...query, status } });
      const ids = items
        .filter(({ unusual }) => !unusual)
        .slice(0, AT_ONCE)
        .map((one) => one.id);
      if (ids.length > 0) await as(who)(`POST /payments/${step}`, { body: { ids } });
      return ids.length;
    };
    const actions: Record<Action, () => Promise<number>> = {
      confirm: async () => (await api("POST /batches", { body: batches.pop() as Batch, key: randomUUID() })).recorded,
      report: async () =>
        (
          await api("GET /reports/:report", {
            params: { report: "submitted-payments" },
            query: { ...query, limit: 2000 },
          })
        ).items.length,
      async save() {
        const values = {
          ...county.records()[0]?.[1][0],
          customer_number: String(800_000_000 + ++added),
          producer_name: `Sample Newcomer ${added}`,
        };
        await api("POST /:register", { params: { register: "producers" }, body: { rows: [{ row: 1, values }] } });
        return 1;
      },
      certify: () => work("certify", "to-certify", "certifier"),
      sign: () => work("sign", "to-sign", "signer"),
      summary: async () => (await api("GET /summary", { query })).money.length,
    };
    const pauses = range(1, ROUNDS * ROUND.length).map(() => 2 * THINK_MS * random());
    return async (): Promise<void> => {
      for (const [step, pause] of pauses.entries()) {
        await delay(pause);
        await keepRunning();
        const [action, start] = [ROUND[(user + step) % ROUND.length] as Action, performance.now()];
        const count = await actions[action]();
        if (count > 0) times[action].push(performance.now() - start);
        assert.ok(action !== "confirm" || count === ROWS, `${count} rows were recorded`);
      }
    };
  });
  // Queueing a nation takes seconds. Users who waited for that would all start in the same instant.
  await keepRunning();
  await Promise.all(sessions.map((session) => session()));
  const line = (what: string, action: Action, most?: number): Comparison => {
    const ours = times[action].toSorted((a, b) => a - b)[Math.ceil(times[action].length * 0.95) - 1] ?? NaN;
    return { what: `${what}, 95th percentile of ${times[action].length} / 1 s`, unit: "ms", ours, peer: 1000, most };
  };
  return [
    line("500-row confirmation", "confirm", 1),
    line("County report", "report", 1),
    line("Register save", "save", 1),
    line("Listing and certifying", "certify", 1),
    line("Listing and signing", "sign", 1),
    line("County summary", "summary"),
  ];
}
