import { POSTGRES_BIN, startCluster } from "./postgres.js";
import { testServer } from "./server.js";
import { describeIf } from "./shared.js";

/**
 * Runs a suite on a PostgreSQL cluster of its own. `start` gives a server on an empty database, or on the
 * `databaseUrl` of another server. `cluster.stop()` and `cluster.start()` make an outage.
 */
export function describePostgres(name, suite) {
  describeIf(POSTGRES_BIN, "Debian's postgresql package")(`${name} on PostgreSQL`, () => {
    let cluster;
    beforeAll(async () => void (cluster = await startCluster()));
    afterAll(() => cluster?.remove());
    const start = async (options = {}) => {
      const databaseUrl = options.databaseUrl ?? (await cluster.newDatabase());
      return { ...(await testServer({ ...options, databaseUrl })), databaseUrl };
    };
    suite(start, { stop: () => cluster.stop(), start: () => cluster.start() });
  });
}

/** Runs a suite on each database. `start` gives a server on an empty one. */
export function describeStores(name, suite) {
  describe(`${name} on SQLite`, () => suite(testServer));
  describePostgres(name, suite);
}
