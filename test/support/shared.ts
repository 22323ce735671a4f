import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { describe } from "vitest";

const ROOT = resolve(import.meta.dirname, "../../../shared");

export const sharedPath = (...parts) => resolve(ROOT, ...parts);

/** A suite that needs something outside the checkout: skipped with the reason where it is missing, but never in CI. */
export function describeIf(available, what) {
  if (available) return describe;
  if (process.env.CI) throw new Error(`CI needs ${what}`);
  return (name, suite) => describe.skip(`${name} (skipped: needs ${what})`, suite);
}

/** Read the files inside tests or hooks: a skipped suite's body still runs. */
export const describeShared = describeIf(existsSync(ROOT), "the reference files in ../shared");
