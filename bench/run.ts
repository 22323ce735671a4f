// npm run bench [-- NAME...]
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import type { Benchmark, Comparison } from "./measure.js";

const BENCHMARKS: Readonly<Record<string, () => Promise<{ benchmark: Benchmark }>>> = {
  verify: () => import("./verify.js"),
  calculate: () => import("./calculate.js"),
  growth: () => import("./growth.js"),
  pane: () => import("./pane.js"),
  edit: () => import("./edit.js"),
  national: () => import("./national.js"),
};

function line({ what, unit, ours, peer, most }: Comparison): string {
  const ratio = ours / peer;
  const verdict = most === undefined ? "" : `  at most ${most}: ${ratio <= most ? "met" : "MISSED"}`;
  const [left, right] = [ours, peer].map((value) => `${value.toFixed(0).padStart(6)} ${unit}`);
  return `  ${what.padEnd(58)}${left} /${right} = ${ratio.toFixed(2).padStart(5)}${verdict}`;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
console.log(
  `${cpus()[0]?.model}, ${availableParallelism()} cores, ${(totalmem() / 2 ** 30).toFixed(0)} GB, ` +
    `load ${loadavg()[0]?.toFixed(1)}, Node ${process.versions.node}`,
);
for (const name of names) {
  const load = BENCHMARKS[name];
  if (!load) throw new Error(`There is no benchmark "${name}". Use ${Object.keys(BENCHMARKS).join(", ")}.`);
  console.log(name);
  for await (const comparison of await (await load()).benchmark()) console.log(line(comparison));
}
