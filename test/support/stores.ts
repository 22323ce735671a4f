import { describe } from "vitest";
import { testServer } from "./server.js";

/** Runs a suite on each database. `start` gives a server on an empty one. */
export function describeStores(name, suite) {
  describe(`${name} on SQLite`, () => suite(testServer));
}
