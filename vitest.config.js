import { defineConfig } from "vitest/config";

/** These replace globals, timers or modules, so each file needs a fresh start. */
const MOCKING = ["test/excel/*.test.ts", "test/addin/outbox.test.ts"];

const project = (name, groupOrder, test) => ({ extends: true, test: { name, sequence: { groupOrder }, ...test } });

export default defineConfig({
  test: {
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 150 } },
    maxWorkers: 2,
    // Loading the server anew for each file would add minutes.
    poolOptions: { forks: { isolate: false } },
    projects: [
      project("mocking", 0, { include: MOCKING, pool: "threads" }),
      project("product", 1, { include: ["test/**/*.test.ts"], exclude: MOCKING, pool: "forks" }),
    ],
  },
});
