import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { batchOf } from "../../src/api/batch.js";
import { createClient } from "../../src/api/client.js";
import { calculate } from "../../src/core/calculation/calculate.js";
import { Figures } from "../../src/core/tables/figures.js";
import { REGISTERS } from "../../src/features/catalog.js";
import { startServer } from "../../src/main/server.js";
import { programById } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { rowsOf } from "../../src/server/ledger/current-inputs.js";
import { afterTest } from "./lifecycle.js";

export const WEB_DIR = resolve(process.env.FSA_PAY_WEB_DIR ?? "dist/web");

/** A real server on a free loopback port, for the length of one test. */
export async function testServer(options = {}) {
  const server = await startServer({
    port: 0,
    webRoot: WEB_DIR,
    logs: process.env.LOGS && { level: "error", stream: process.stderr },
    ...options,
  });
  afterTest(() => server.close());
  const as = (token) => createClient({ origin: server.url, token: () => token });
  return { ...server, as, county: as("demo-county"), national: as("demo-national") };
}

/** A batch as the pane would send it. A row's `seen` is the receipt that it shows. */
export function batchFor(programId, values, figureRows = SAMPLE_FIGURES) {
  const program = programById(programId);
  const rows = rowsOf(
    program,
    values.map((one, index) => ({ row: index + 1, values: one })),
  );
  return batchOf(
    program,
    rows,
    calculate(program, rows, new Figures(figureRows)),
    (row) => values[row.number - 1].seen,
  );
}

export const confirm = (client, body, key = randomUUID()) => client("POST /batches", { body, key });

export const refusalOf = (promise) =>
  promise.then(
    (answer) => Promise.reject(new Error(`Not refused: ${JSON.stringify(answer)}`)),
    (error) => error,
  );

/** Those of a test's usual inputs that an action takes, since any other is refused. */
export function inputsFor(register, action, usual) {
  const { inputs = [] } =
    REGISTERS.find(({ id }) => id === register).lifeCycle.actions.find(({ id }) => id === action) ?? {};
  return Object.fromEntries(Object.entries(usual ?? {}).filter(([name]) => inputs.some((one) => one.name === name)));
}
