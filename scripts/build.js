// Builds the server and the pages side by side, and says how it is going.
import { spawn } from "node:child_process";
import { once } from "node:events";

const PARTS = { "the server": "tsc -p tsconfig.build.json", "the pages": "webpack" };
const [left, started] = [new Set(Object.keys(PARTS)), Date.now()];
const report = () =>
  console.error(`Building ${[...left].join(" and ")} (${Math.round((Date.now() - started) / 1000)} s)…`);

report();
setInterval(report, 10_000).unref();
await Promise.all(
  Object.entries(PARTS).map(async ([name, command]) => {
    const [status] = await once(spawn(command, { stdio: "inherit", shell: true }), "exit");
    left.delete(name);
    if (status !== 0) process.exitCode = 1;
  }),
);
