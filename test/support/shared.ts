import { existsSync } from "node:fs";
import { resolve } from "node:path";

const ROOT = resolve("../shared");

export const sharedPath = (...parts) => resolve(ROOT, ...parts);

function describeOrSkip(available, what) {
  return available && !globalThis.QUICK ? describe : (name, suite) => describe.skip(`${name} (needs ${what})`, suite);
}

/** A suite that needs a program which the set-up installs. In CI a missing program is a failure, not a reason to skip. */
export function describeIf(available, what) {
  if (!available && process.env.CI && !globalThis.QUICK) throw new Error(`CI needs ${what}`);
  return describeOrSkip(available, what);
}

/** No set-up can fetch the reference files, so CI may lack them too. A skipped suite's body still runs: read them in tests. */
export const describeShared = describeOrSkip(existsSync(ROOT), "the reference files in ../shared");
