import { openStore } from "./database.js";
import { POSTGRES_BIN, startCluster } from "./postgres.js";
import { testServer } from "./server.js";
import { describeIf } from "./shared.js";

/**
 * Runs a suite on a PostgreSQL cluster of its own. `start` gives a server on an empty database, or on the
 * `databaseUrl` of another server. `cluster.stop()` and `cluster.start()` make an outage.
 */
export function describePostgres(name, suite) {
  describeIf(POSTGRES_BIN, "Debian's postgresql package")(`${name} on PostgreSQL`, () => {
    let cluster, migrated;
    beforeAll(async () => {
      cluster = await startCluster();
      const databaseUrl = await cluster.newDatabase();
      await (await openStore({ databaseUrl })).close();
      migrated = new URL(databaseUrl).pathname.slice(1);
    });
    afterAll(() => cluster?.remove());
    const start = async (options = {}) => {
      const databaseUrl = options.databaseUrl ?? (await cluster.newDatabase(migrated));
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
