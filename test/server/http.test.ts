import { request } from "node:http";
import { describe, expect, it } from "vitest";
import { mpp } from "../../src/programs/mpp/index.js";
import { batchFor, confirm, refusalOf, testServer } from "../support/server.js";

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
