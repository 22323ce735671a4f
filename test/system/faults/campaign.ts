// Rounds of a county's work, with one fault in each. The seed fixes the work and the faults, but not the machine's timing.
import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { allPages, createClient } from "../../../src/api/client.js";
import { chunks, range } from "../../../src/core/values/collections.js";
import { actionsOn, amount } from "../../server/office.js";
import { withSnapshot } from "../../support/database.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor } from "../../support/server.js";
import { startRig } from "./rig.js";

/** Enough of them that nobody reaches a limit. */
const PRODUCERS = range(1001, 1200);
const PATHS = { submission: "/batches", run: "/batches", certifying: "/payments/certify", signing: "/payments/sign" };
/** 6.8% of $250 is $17 exactly. */
export const [UNIT_GROSS, UNIT_NET] = [250, 233];

/** The first eight rounds are the short version. After them, phase and fault are drawn at random. */
function planOf(count, seed, canRestart) {
  const restart = canRestart ? "restart" : "kill";
  const first = [
    ["submission", "drop"],
    ["submission", "kill"],
    ["run", "kill"],
    ["signing", "kill"],
    ["submission", "repeat"],
    ["signing", "repeat"],
    ["signing", canRestart ? restart : "drop"],
    ["run", canRestart ? restart : "hang up"],
  ];
  const round = fc.record({
    phase: fc.constantFrom(...Object.keys(PATHS), "submission", "signing"),
    fault: fc.constantFrom("kill", "kill", "kill", restart, restart, "drop", "repeat", "hang up"),
    percent: fc.nat(100),
    units: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 4, maxLength: 30, size: "max" }),
    givesUp: fc.constantFrom(false, false, true),
    earlier: fc.nat(),
  });
  return fc.sample(round, { numRuns: count, seed, unbiased: true }).map((one, index) => {
    const [phase, fault] = first[index] ?? [one.phase, one.fault];
    return { ...one, phase, fault, givesUp: one.givesUp || index === 1 };
  });
}

export async function campaign(place, cluster, count, seed) {
  const rig = await startRig(place);
  const once = (token) => createClient({ origin: rig.origin, token: () => token });
  const stubborn =
    (token) =>
    async (...request) => {
      for (const deadline = Date.now() + 120_000; ; await delay(50)) {
        try {
          return await once(token)(...request);
        } catch (error) {
          rig.requireAlive();
          if (!error.isPassing || Date.now() > deadline) throw error;
        }
      }
    };
  const county = stubborn("demo-county");
  await actionsOn({ county, worker: { drain() {} } }).enrol(PRODUCERS);

  const [batches, signatures, tally] = [[], [], {}];
  const took = {};
  const has = (query) => withSnapshot(place, ({ db }) => query(db).limit(1).executeTakeFirst());
  const isQueued = () => has((db) => db.selectFrom("accounts").select("id").where("standing", "=", "queued"));

  async function submit(farms, units, client = county) {
    const name = `Batch ${batches.length + 1}.`;
    const rows = farms.map((farm, index) =>
      amount(PRODUCERS[farm % PRODUCERS.length], farm, units[index] * UNIT_GROSS, { manual_reason: name }),
    );
    const batch = { name, farms, units, request: { key: randomUUID(), body: batchFor("plc", rows) } };
    batches.push(batch);
    try {
      batch.receipt = (await client("POST /batches", batch.request)).receipt;
      expect(batch.receipt, name).toMatch(/^R-/);
    } catch (error) {
      if (client === county || !error.isPassing) throw error;
    }
  }

  async function work(step, status, who) {
    const waiting = await allPages((after) => county("GET /payments", { query: { status, after } }));
    for (const ids of chunks(
      waiting.map(({ id }) => id),
      500,
    )) {
      const { done } = await stubborn(who)(`POST /payments/${step}`, { body: { ids } });
      if (step === "sign") signatures.push(...done);
    }
  }
  const pay = () => work("certify", "to-certify", "demo-certifier").then(() => work("sign", "to-sign", "demo-signer"));

  /** Gives the sender's answer, if any, once the fault is over. */
  async function inflict({ phase, fault, percent }, path, forward) {
    const line = new AbortController();
    let answered = false;
    const answer = forward(line.signal)
      .catch(() => undefined)
      .finally(() => (answered = true));
    if (fault === "drop") return answer.then(() => undefined);
    if (phase === "run") while (!answered && !(await isQueued())) await delay(1);
    else await delay(((took[path] ?? 100) * percent) / 100);
    tally["before the answer"] = (tally["before the answer"] ?? 0) + Number(!answered);
    if (fault === "hang up") line.abort();
    if (fault === "kill") await rig.crash();
    if (fault === "restart") await cluster.stop().then(cluster.start);
    if (fault === "repeat") {
      const answers = await Promise.all([answer, forward(), forward()]);
      const accepted = answers.filter((one) => one?.status < 300).map(({ text }) => JSON.parse(text));
      if (path.endsWith("/batches")) for (const one of accepted) expect(one).toEqual(accepted[0]);
      if (phase === "signing") signatures.push(...answers.slice(1).flatMap(({ text }) => JSON.parse(text).done ?? []));
    }
    return answer;
  }

  let nextFarm = 1;
  const newFarms = ({ length }) => range(nextFarm, (nextFarm += length) - 1);
  for (const round of planOf(count, seed, Boolean(cluster))) {
    const { phase, fault, units, givesUp, earlier } = round;
    let inflicted;
    rig.meddle = async (path, forward) => {
      if (!inflicted && path.endsWith(PATHS[phase])) return (inflicted = inflict(round, path, forward));
      const [start, answer] = [Date.now(), await forward()];
      took[path] = Math.min(Date.now() - start, 1000);
      return answer;
    };
    const old = batches.filter((one) => one.receipt && !one.corrected);
    const wrong = old[earlier % old.length];
    await Promise.all([
      submit(newFarms(units), units, givesUp ? once("demo-county") : county),
      submit(newFarms(units), units.toReversed()),
    ]);
    if (wrong) {
      // Had the late repeat any effect, it would undo this correction.
      wrong.corrected = true;
      await submit(
        wrong.farms,
        wrong.units.map((one) => (one % 3) + 1),
      );
      expect((await county("POST /batches", wrong.request)).receipt).toBe(wrong.receipt);
    }
    // Nothing asks for the run: it must resume by itself.
    await eventually(isQueued, { timeout: 120_000, interval: 50 }).toBeUndefined();
    await pay();
    expect(inflicted, `a fault in ${phase}`).toBeDefined();
    await inflicted;
    for (const name of [phase, fault]) tally[name] = (tally[name] ?? 0) + 1;
  }
  await eventually(() => has((db) => db.selectFrom("work").selectAll()), { timeout: 120_000 }).toBeUndefined();
  await pay();
  return { batches, signatures, tally };
}
