// The manual's own steps, on a PostgreSQL that asks for a password over TLS.
import { execFileSync } from "node:child_process";
import { chownSync, readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import pg from "pg";
import { backUp } from "../../../src/server/admin/backup.js";
import { verifyBackup } from "../../../src/server/admin/restore.js";
import { amount, openOffice } from "../../server/office.js";
import { scratchFolder } from "../../support/calculation.js";
import { freePort, privateCertificate } from "../../support/certificates.js";
import { restoreBackup, withSnapshot } from "../../support/database.js";
import { afterTest } from "../../support/lifecycle.js";
import { POSTGRES_BIN, startCluster } from "../../support/postgres.js";
import { refusalOf, testServer } from "../../support/server.js";
import { describeIf } from "../../support/shared.js";

const MANUAL = readFileSync("docs/administration.md", "utf8");
const STEPS = /```sql\n([^`]+)```/.exec(MANUAL)[1];

describeIf(POSTGRES_BIN, "Debian's postgresql package")("PostgreSQL, set up as the manual says", () => {
  let cluster, port, files;
  const psql = (input) =>
    execFileSync(
      join(POSTGRES_BIN, "psql"),
      ["-h", cluster.folder, "-p", String(port), "-U", "postgres", "-v", "ON_ERROR_STOP=1"],
      { input },
    );
  const urlOf = (database = "payments") =>
    /DATABASE_URL='([^']+)'/
      .exec(MANUAL)[1]
      .replace(/@[^/]+\/payments/, `@localhost:${port}/${database}`)
      .replace(/(?<=sslrootcert=)[^&]+/, files.ca);
  const fresh = (name) => (psql(`create database ${name} owner fsa`), urlOf(name));

  beforeAll(async () => {
    port = await freePort();
    cluster = await startCluster((data, user) => {
      files = privateCertificate(data);
      if (user) chownSync(files.key, user.uid, user.gid);
      writeFileSync(join(data, "pg_hba.conf"), "local all all trust\nhostssl all all 127.0.0.1/32 scram-sha-256\n");
      return `-p ${port} -c listen_addresses=127.0.0.1 -c ssl=on`;
    });
    psql(`${STEPS}\ncreate database unowned;`);
  });
  afterAll(() => cluster?.remove());

  it("pays, backs up and restores, as a role that is no superuser", async () => {
    const office = await openOffice((options) => testServer({ ...options, databaseUrl: urlOf() }));
    await office.record([amount(1, 1, 1000)]);
    await office.pay();
    expect(await office.amounts("signed")).toEqual(["932.00"]);
    const [file, databaseUrl] = [join(scratchFolder(), "ledger.backup"), fresh("restored")];
    await withSnapshot({ databaseUrl: urlOf() }, (snapshot) => backUp(snapshot, file));
    await restoreBackup({ databaseUrl }, file, await verifyBackup(file));
    const { county } = await testServer({ databaseUrl, samples: false });
    expect((await county("GET /payments", { query: { status: "signed" } })).items).toHaveLength(1);
  });

  it.each([
    ["another's database", () => urlOf("unowned"), /may not create.*owner/],
    ["no such database", () => urlOf("absent"), /no database of that name/],
    ["a wrong password", () => urlOf().replace(/:[^:@/]+@/, ":wrong@"), /password/],
    ["no password", () => urlOf().replace(/:[^:@/]+@/, "@"), /password/],
    ["no TLS", () => urlOf().split("?")[0], /without TLS.*sslmode/],
    ["no authority", () => urlOf().split("&")[0], /not trusted.*sslrootcert/],
    ["a missing authority file", () => `${urlOf()}.absent`, /certificate file/],
    ["a malformed address", () => urlOf().replace("@", "#/:x@"), /not a PostgreSQL address/],
  ])("says in a sentence what is wrong with %s", async (_, url, expected) => {
    const { message, remedy } = await refusalOf(testServer({ databaseUrl: url() }));
    expect(`${message} ${remedy}`).toMatch(expected);
    expect(message + remedy).not.toContain("localhost");
  });

  it("gives up on a stuck lock, changes nothing, and goes on when it is free", async () => {
    const databaseUrl = `${fresh("locked")}&lock_timeout=300`;
    const office = await openOffice((options) => testServer({ ...options, databaseUrl }));
    const stuck = new pg.Client(databaseUrl);
    await stuck.connect();
    await stuck.query("select pg_advisory_lock(hashtextextended('registers', 0))");
    expect(await refusalOf(office.record([amount(1, 1, 1000)]))).toMatchObject({
      status: 503,
      message: expect.stringMatching(/busy/),
    });
    expect(await office.accounts()).toEqual([]);
    await stuck.end();
    await office.record([amount(1, 1, 1000)]);
    expect(await office.amounts("to-certify")).toEqual(["932.00"]);
  });

  it("drops a connection that has gone silent", async () => {
    const pairs = [];
    const relay = createServer((near) => {
      const far = connect(port, "127.0.0.1");
      pairs.push([near, far]);
      for (const one of [near, far]) one.on("error", () => {});
      near.pipe(far).pipe(near);
    });
    const relayPort = await freePort();
    relay.listen(relayPort, "127.0.0.1");
    afterTest(() => (pairs.flat().forEach((one) => one.destroy()), relay.close()));
    const databaseUrl = `${fresh("silent").replace(`:${port}/`, `:${relayPort}/`)}&statement_timeout=2000`;
    const { county, worker } = await testServer({ databaseUrl, samples: false });
    await worker.drain();
    for (const [near, far] of pairs) far.unpipe(near);
    expect((await refusalOf(county("GET /accounts", { query: {} }))).status).toBe(503);
    expect((await county("GET /accounts", { query: {} })).items).toEqual([]);
  });
});
