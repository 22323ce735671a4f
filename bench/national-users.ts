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
const ROUND = ["confirm", "report", "worklist", "summary", "report"] as const;
type Action = (typeof ROUND)[number];
const ROUNDS = Number(process.env.BENCH_USER_ROUNDS ?? 2);
/** The mean pause before each request; a pause is anything from nothing to twice this. */
const THINK_MS = Number(process.env.BENCH_THINK_MS ?? 10_000);

const countyOf = (user: number, counties: number): number => Math.floor((user * counties) / USERS);

export function usersOf(counties: number): User[] {
  return range(0, USERS - 1).map((user) => ({
    ...{ id: `user-${user}`, name: `Sample User ${user}`, roles: ["county", "certifier"] },
    places: [countyAt(countyOf(user, counties))],
  }));
}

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

export async function measureUsers(origins: readonly string[], counties: number): Promise<Comparison[]> {
  const times: Record<Action, number[]> = { confirm: [], report: [], worklist: [], summary: [] };
  const [random, figures] = [seeded(), new Figures(figuresOf(counties))];
  const sessions = usersOf(counties).map(({ id, places: [place] }, user) => {
    const api = createClient({ origin: origins[user % origins.length] ?? "", token: () => id });
    const county = new County(countyOf(user, counties), counties);
    const batches = range(0, ROUNDS - 1).map((round) =>
      newFarms(county, 1000 + (user * ROUNDS + round) * ROWS, figures),
    );
    const query = { place, year: YEAR };
    const actions: Record<Action, () => Promise<number>> = {
      confirm: async () => (await api("POST /batches", { body: batches.pop() as Batch, key: randomUUID() })).recorded,
      report: async () =>
        (
          await api("GET /reports/:report", {
            params: { report: "submitted-payments" },
            query: { ...query, limit: 2000 },
          })
        ).items.length,
      worklist: async () => (await api("GET /payments", { query: { ...query, status: "to-certify" } })).items.length,
      summary: async () => (await api("GET /summary", { query })).money.length,
    };
    const pauses = range(1, ROUNDS * ROUND.length).map(() => 2 * THINK_MS * random());
    return async (): Promise<void> => {
      for (const [step, pause] of pauses.entries()) {
        await delay(pause);
        const [action, start] = [ROUND[(user + step) % ROUND.length] as Action, performance.now()];
        const count = await actions[action]();
        times[action].push(performance.now() - start);
        assert.ok(action === "confirm" ? count === ROWS : count > 0, `${action} gave ${count}`);
      }
    };
  });
  await Promise.all(sessions.map((session) => session()));
  const line = (what: string, action: Action, most?: number): Comparison => {
    const ours = times[action].toSorted((a, b) => a - b)[Math.ceil(times[action].length * 0.95) - 1] ?? NaN;
    return { what: `${what}, 95th percentile of ${times[action].length} / 1 s`, unit: "ms", ours, peer: 1000, most };
  };
  return [
    line("500-row confirmation", "confirm", 1),
    line("County report", "report", 1),
    line("County worklist", "worklist"),
    line("County summary", "summary"),
  ];
}
