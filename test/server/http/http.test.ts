import { request } from "node:http";
import { sql } from "kysely";
import { demoSignIn } from "../../../src/main/demo-users.js";
import { mpp } from "../../../src/programs/mpp/index.js";
import { testIssuer } from "../../support/issuer.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm, refusalOf, testServer } from "../../support/server.js";
import { describePostgres } from "../../support/stores.js";

const statusWith = (url, headers) =>
  new Promise((resolve) => request(url, { headers }, (response) => resolve(response.resume().statusCode)).end());

describe("the API's guards", () => {
  it("refuses foreign Host and Origin headers", async () => {
    const { url } = await testServer();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const foreign = [
      { host: "example.test" },
      { host: "localhost.example.test" },
      { origin: "https://example.test" },
      { origin: "null" },
      { origin: "http://127.0.0.1:1" },
    ];
    for (const headers of foreign) expect(await statusWith(`${url}/api/v1/sign-in`, headers)).toBe(403);
    expect(await statusWith(`${url}/api/v1/sign-in`, { origin: url })).toBe(200);
  });

  it("checks role and county", async () => {
    const server = await testServer();
    const elsewhere = batchFor("mpp", [{ ...mpp.sample[0], county_code: "017" }]);
    const local = server.as("demo-county-2");
    const refused = [
      confirm(server.as("nobody"), elsewhere),
      confirm(server.as("demo-reviewer"), elsewhere),
      confirm(local, elsewhere),
      local("POST /batches/preview", { body: elsewhere }),
      local("GET /recorded-rows", { query: { program: "mpp", year: 2016, county: "38017" } }),
    ];
    expect((await Promise.all(refused.map(refusalOf))).map(({ status }) => status)).toEqual([401, 403, 403, 403, 403]);
  });

  it("answers a malformed request with a message and a remedy", async () => {
    const { url } = await testServer();
    for (const body of ["{", "{}", "[]"]) {
      const headers = { authorization: "Bearer demo-county", "content-type": "application/json" };
      const response = await fetch(`${url}/api/v1/batches/preview`, { method: "POST", headers, body });
      expect([response.status, Object.keys(await response.json())]).toEqual([400, ["message", "remedy"]]);
    }
  });
});

describe("a server for an agency", () => {
  it("answers behind a proxy at its public address only", async () => {
    const origin = "https://pay.example.test";
    const { url } = await testServer({ signIn: (await testIssuer()).signIn(), origin, trustProxy: "127.0.0.1" });
    const proxied = { host: "pay.example.test", "x-forwarded-proto": "https" };
    const cases = [
      [proxied, 200],
      [{ ...proxied, origin, host: "inside:3000", "x-forwarded-host": "pay.example.test:443" }, 200],
      [{ ...proxied, origin: url }, 403],
      [{ ...proxied, host: "other.example.test" }, 403],
      [{ host: "pay.example.test" }, 403],
      [{}, 403],
    ];
    for (const [headers, status] of cases) expect(await statusWith(`${url}/api/v1/sign-in`, headers)).toBe(status);
    expect(await statusWith(`${url}/readyz`, {})).toBe(200);
  });

  it("states the limit that a request passes", async () => {
    const { url, as, county, national } = await testServer({ userRate: 2, addressRate: 2, samples: false });
    const batch = batchFor("mpp", [mpp.sample[0]]);
    const preview = (change) => refusalOf(county("POST /batches/preview", { body: { ...batch, ...change } }));
    expect((await preview({ rows: Array(5001).fill({ row: 1, values: {} }) })).message).toContain(
      "limit of 5,000 items",
    );
    expect(await preview({ program: "x".repeat(2 ** 23) })).toMatchObject({
      status: 413,
      message: "The request is over the limit of 8 MB.",
    });
    expect(await preview({})).toMatchObject({
      status: 429,
      message: "You have passed the limit of 2 requests a minute.",
    });
    for (const status of [401, 401, 429]) expect((await refusalOf(as("nobody")("GET /me"))).status).toBe(status);
    expect(Number((await fetch(`${url}/openapi.json`)).headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await national("GET /me")).id).toBe("demo-national");
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  });

  it("serves its cloud's pane for Office to frame, compressed and cached", async () => {
    const { url } = await testServer({ cloud: "dod", samples: false });
    const pane = await fetch(`${url}/taskpane.html`);
    const [officeJs, script] = [...(await pane.text()).matchAll(/<script[^>]* src="(.+?)"/g)].map(([, src]) => src);
    expect(officeJs).toBe("https://appsforoffice.dod.cdn.office.net/appsforoffice/lib/1/hosted/office.js");
    expect(pane.headers.get("content-security-policy")).toMatch(
      /script-src 'self' https:\/\/appsforoffice.dod.*frame-ancestors 'self' https:/,
    );
    expect([pane.headers.get("x-frame-options"), pane.headers.get("cache-control")]).toEqual([null, "no-cache"]);
    const headersOf = async (path, headers = {}) => {
      const response = await fetch(`${url}/${path}`, { headers });
      await response.arrayBuffer();
      return Object.fromEntries(response.headers);
    };
    expect(await headersOf("assets/open-32.png")).toMatchObject({ "cache-control": "public, max-age=86400" });
    expect(await headersOf(script)).toMatchObject({
      "content-encoding": "gzip",
      "cache-control": expect.stringContaining("immutable"),
    });
    expect(await headersOf("functions.json", { origin: "https://office.example.test" })).toMatchObject({
      "access-control-allow-origin": "*",
    });
    expect(await headersOf("openapi.json")).toMatchObject({ "content-encoding": "gzip" });
    expect(await headersOf("api/v1/sign-in")).toMatchObject({
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringContaining("frame-ancestors 'none'"),
    });
  });

  it("finishes the requests in hand when it stops, and takes no more", async () => {
    let arrive, release;
    const [arrived, released] = [new Promise((done) => (arrive = done)), new Promise((done) => (release = done))];
    const demo = demoSignIn();
    const userOf = (token) => (arrive(), released.then(() => demo.userOf(token)));
    const { url, county, close } = await testServer({ signIn: { ...demo, userOf } });
    const receipt = confirm(county, batchFor("mpp", [mpp.sample[0]]));
    await arrived;
    const closed = close();
    await eventually(async () => (await fetch(`${url}/readyz`)).status).toBe(503);
    release();
    expect((await receipt).recorded).toBeGreaterThan(0);
    await closed;
  });
});

describePostgres("a server in trouble", (start, cluster) => {
  it("logs no personal data, and answers 503 while the database is down", async () => {
    const lines = [];
    const demo = demoSignIn();
    const fail = () => sql`select ${"Secret Name\n    at Secret:1:1"}::integer`.execute(server.services.store.db);
    const server = await start({
      samples: false,
      signIn: { ...demo, userOf: (token) => (token === "secret-token" ? fail() : demo.userOf(token)) },
      logs: { level: "info", stream: { write: (line) => lines.push(line) } },
    });
    const search = () => server.county("GET /accounts", { query: { search: "Secret" } });
    const probes = () =>
      Promise.all(["healthz", "readyz"].map(async (path) => (await fetch(`${server.url}/${path}`)).status));
    await search();
    await fetch(`${server.url}/secret?secret`);
    const failure = await refusalOf(server.as("secret-token")("GET /me"));
    await cluster.stop();
    expect([(await refusalOf(search())).status, ...(await probes())]).toEqual([503, 200, 503]);
    await cluster.start();
    expect([(await search()).items, ...(await probes())]).toEqual([[], 200, 200]);

    expect(lines.join()).not.toMatch(/secret|demo-county/i);
    const logged = lines.map((line) => JSON.parse(line));
    expect(logged).toContainEqual(
      expect.objectContaining({ route: "/api/v1/accounts", status: 200, ms: expect.any(Number) }),
    );
    const { reqId, err } = logged.find(({ msg }) => msg === "request failed");
    expect([failure.status, failure.remedy.includes(reqId), err.code]).toEqual([500, true, "22P02"]);
  });
});
