// A national year, run by two server processes on one PostgreSQL. BENCH_PAYMENTS sets its size.
import assert from "node:assert/strict";
import { type ChildProcess, execSync, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import pg from "pg";
import { range } from "../src/core/values/collections.js";
import { FEATURES } from "../src/features/catalog.js";
import { preload } from "../src/server/figures/loads.js";
import { queueNightly } from "../src/server/ledger/queue.js";
import { stamp, SYSTEM } from "../src/server/platform/services.js";
import { openStore } from "../src/server/platform/store.js";
import { startCluster } from "../test/support/postgres.js";
import { createClient } from "../src/api/client.js";
import { type Benchmark, CLI, type Comparison, type Usage, usageOf } from "./measure.js";
import { firstRelease } from "./release.js";
import { assertLedgerAddsUp, insertPlainly, makeDurable, numberFrom } from "./national-database.js";
import { measureUsers, OFFICERS, usersOf } from "./national-users.js";
import { figuresOf, PAYMENTS_A_COUNTY } from "./national-year.js";

const PAYMENTS = Number(process.env.BENCH_PAYMENTS ?? 1_000_000);
const PROCESSES = 2;
/** A folder for each process's CPU profile. */
const PROFILES = process.env.BENCH_PROFILES;
/** Ten minutes for a million. */
const MS_A_PAYMENT = 0.6;

async function timed(what: string, work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  const took = performance.now() - start;
  console.error(`  (${what}: ${(took / 1000).toFixed(1)} s)`);
  return took;
}

function start(script: string, ...given: unknown[]): ChildProcess {
  return fork(join(import.meta.dirname, script), given.map(String), {
    execArgv: [...process.execArgv, ...(PROFILES ? ["--cpu-prof", `--cpu-prof-dir=${PROFILES}`] : [])],
  });
}

function messageFrom<T>(child: ChildProcess): Promise<T> {
  return new Promise((resolve, reject) => {
    child.once("message", resolve).once("exit", () => reject(new Error("A server process ended.")));
  });
}

function usedBy(server: ChildProcess): Promise<Pick<Usage, "cpu" | "megabytes">> {
  server.send("usage");
  return messageFrom(server);
}

async function load(databaseUrl: string, counties: number): Promise<void> {
  const [store, clock] = [await openStore({ databaseUrl, features: FEATURES }), (): Date => new Date()];
  await preload(store, { title: "Made-up counties", fileName: "", rows: figuresOf(counties) }, stamp(SYSTEM, clock));
  // As on a server that is up, where tonight's run has not yet come.
  await queueNightly(store, clock);
  await store.close();
  const loaders = range(0, PROCESSES - 1).map((part) =>
    start("national-load.ts", databaseUrl, counties, part, PROCESSES),
  );
  for (const [status] of await Promise.all(loaders.map((one) => once(one, "exit")))) assert.equal(status, 0);
}

async function finished(db: pg.Client, servers: readonly ChildProcess[]): Promise<void> {
  while (await numberFrom(db, "select max(id) from work where kind = 'run'")) {
    assert.ok(
      servers.every(({ connected }) => connected),
      "A server process ended.",
    );
    await delay(200);
  }
}

interface Year {
  readonly run: number;
  readonly plain: number;
  readonly cpu: number;
  readonly megabytes: number;
  readonly answers: Comparison[];
}

async function runYear(url: string, payments: number, withUsers: boolean): Promise<Year> {
  const counties = Math.ceil(payments / PAYMENTS_A_COUNTY);
  const [db, servers] = [new pg.Client(url), [] as ChildProcess[]];
  await db.connect();
  try {
    assert.equal(
      await numberFrom(
        db,
        "select count(*) from pg_settings where name in ('fsync', 'synchronous_commit', 'full_page_writes') and setting = 'on'",
      ),
      3,
    );
    await timed(`loading ${counties} counties`, () => load(url, counties).then(() => db.query("analyze")));
    const plain = await timed("plain inserts", () => insertPlainly(db, payments));
    servers.push(
      ...range(1, PROCESSES).map(() =>
        start("national-server.ts", url, JSON.stringify([...usersOf(counties), ...OFFICERS])),
      ),
    );
    const starting = servers.map(messageFrom<string>);
    // The first that is up begins the run at once.
    await Promise.race(starting);
    const run = await timed("the run", () => finished(db, servers));
    const origins = await Promise.all(starting);
    const cpu = (await Promise.all(servers.map(usedBy))).reduce((sum, one) => sum + one.cpu, 0);
    const paid = await numberFrom(db, "select count(*) from payments where status = 'to-certify'");
    assert.ok(paid >= payments, `Only ${paid} payments were issued.`);
    await timed(`adding up the ledger of ${paid} payments`, () => assertLedgerAddsUp(db));
    const peaks = (await Promise.all(servers.map(usedBy))).map((one) => one.megabytes);
    const national = createClient({ origin: origins[0] ?? "", token: () => "national" });
    let topUp: Promise<void> = Promise.resolve();
    const keepRunning = (): Promise<void> =>
      (topUp = topUp.then(async () => {
        if ((await numberFrom(db, "select count(*) from (select 1 from work limit 2000) as waiting")) < 2000)
          await national("POST /runs", { body: {} });
      }));
    const answers = withUsers ? await measureUsers(origins, counties, keepRunning) : [];
    return { run, plain, cpu, megabytes: Math.max(...peaks), answers };
  } finally {
    const running = servers.filter(({ connected }) => connected);
    for (const server of running) server.disconnect();
    await Promise.all([db.end(), ...running.map((server) => once(server, "exit"))]);
  }
}

/** The first release's own benchmark of the same year, without its users. */
function releasedRun(): { run: number; megabytes: number } {
  const env = { ...process.env, BENCH_PAYMENTS: String(PAYMENTS), BENCH_USER_ROUNDS: "0" };
  const said = execSync("npx tsx bench/run.ts national", { cwd: firstRelease(), env, encoding: "utf8" });
  const figure = (line: string): number => Number(new RegExp(`${line} +(\\d+)`).exec(said)?.[1]);
  return { run: figure("plain inserts"), megabytes: figure("1 GB") };
}

/** A whole command on a database. `restore` ends with a check of its own. */
function upkeep(folder: string, command: "check" | "backup" | "restore", url: string, backup: string): Usage {
  const file = command === "check" ? [] : [join(folder, backup)];
  const usage = usageOf(folder, "env", `DATABASE_URL=${url}`, process.execPath, CLI, command, ...file);
  assert.equal(usage.status, 0, usage.stderr);
  return usage;
}

export const benchmark: Benchmark = async function* () {
  const cluster = await startCluster();
  try {
    const [first, second] = [await cluster.newDatabase(), await cluster.newDatabase()];
    makeDurable(first);
    const tenth = await runYear(first, PAYMENTS / 10, false);
    const { run, plain, cpu, megabytes, answers } = await runYear(second, PAYMENTS, true);
    const [size, less] = [PAYMENTS, PAYMENTS / 10].map((count) => count.toLocaleString("en-US"));
    yield* [
      { what: `Run of ${size} / 10 minutes a million`, unit: "ms", ours: run, peer: PAYMENTS * MS_A_PAYMENT, most: 1 },
      { what: "Run / as many plain inserts", unit: "ms", ours: run, peer: plain },
      { what: `Run of ${size} / ${less}`, unit: "ms", ours: run, peer: tenth.run, most: 12 },
      { what: "The servers' CPU time / the run", unit: "ms", ours: cpu, peer: run },
      { what: "Peak memory of a process / 1 GB", unit: "MB", ours: megabytes, peer: 1024, most: 1 },
      { what: `Peak memory at ${size} / ${less}`, unit: "MB", ours: megabytes, peer: tenth.megabytes },
      ...answers,
    ] satisfies Comparison[];

    const released = releasedRun();
    yield { what: "Run / the first release", unit: "ms", ours: run, peer: released.run, most: 0.6 };
    yield { what: "Peak memory / the first release", unit: "MB", ours: megabytes, peer: released.megabytes, most: 1 };

    const [emptyFirst, emptySecond, folder] = [
      await cluster.newDatabase(),
      await cluster.newDatabase(),
      cluster.folder,
    ];
    for (const name of ["check", "backup", "restore"] as const) {
      const small = upkeep(folder, name, name === "restore" ? emptyFirst : first, "small");
      const large = upkeep(folder, name, name === "restore" ? emptySecond : second, "large");
      yield { what: `${name} of ${size} / ${less}`, unit: "ms", ours: large.wall, peer: small.wall, most: 12 };
      yield { what: `${name}, peak memory / 1 GB`, unit: "MB", ours: large.megabytes, peer: 1024, most: 1 };
    }
  } finally {
    await cluster.remove();
  }
};
