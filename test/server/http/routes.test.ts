// Walks every route in the OpenAPI document. Two servers differ only in one county's data, so a user of another
// county must be refused, or get the same answer from both: no row, count or total may show through.
import { randomUUID } from "node:crypto";
import { strFromU8, unzipSync } from "fflate";
import { API_ROOT } from "../../../src/api/client.js";
import { allColumns } from "../../../src/core/tables/register.js";
import { Row } from "../../../src/core/tables/row.js";
import { ROLES } from "../../../src/core/values/users.js";
import { REGISTERS } from "../../../src/features/catalog.js";
import { number } from "../../payments/records.js";
import { testIssuer } from "../../support/issuer.js";
import { testServer } from "../../support/server.js";
import { actionsOn, amount, pushOf } from "../office.js";
import { COUNTY, requestsFor, rowFor } from "./routes-requests.js";

const PUBLIC = [`GET ${API_ROOT}/sign-in`];
const FIGURES = "program_year,crop,mya_price,source\n2016,Wheat,3.79,Made-up example\n";
const LOCAL_ROLES = ROLES.filter((role) => role !== "national");
const NOW = "2017-05-01T15:00:00.000Z";

async function openServer(issuer) {
  const server = await testServer({
    signIn: issuer.signIn(),
    clock: () => new Date(NOW),
    logs: { level: process.env.LOGS ? "error" : "silent", stream: process.stderr },
  });
  const as = (sub) => async (route, request) => server.as(await issuer.token({ sub, roles: ROLES }))(route, request);
  const office = actionsOn({ ...server, as, county: as("county"), national: as("national") });
  // Figures belong to no county.
  await office.national("POST /figure-loads", { query: { fileName: "figures.csv" }, body: Buffer.from(FIGURES) });
  return office;
}

/** Payments in every status, and a record in every register. */
async function fillCounty(office) {
  await office.enrol([1, 2, 3]);
  await office.allot(9_000_000);
  await office.record([amount(1, 1, 1000), amount(2, 2, 2000)]);
  await office.pay();
  const { receipt } = (await office.accounts())[1];
  await office.record([amount(2, 2, 500, { seen: receipt }), amount(3, 3, 3000)]);
  await office.certify();
  await office.record([amount(1, 4, 4000), amount(9, 5, 5000)]);
  // Every county may see how much of the nation's allotment is used.
  await office.services.store.db.updateTable("records").set({ removed: 1 }).where("place", "=", "").execute();
  const filled = new Set(
    (await office.table("records")).filter(({ place }) => place === COUNTY).map(({ register }) => register),
  );
  for (const register of REGISTERS.filter(({ id }) => !filled.has(id))) {
    const row = rowFor(register);
    const record = {
      ...{
        register: register.id,
        key: row.key(register.key),
        content: JSON.stringify(row.toValues(allColumns(register))),
      },
      ...{ year: 2016, place: COUNTY, producer: number(1), related: "", together: "", search: "" },
      ...{ status: register.lifeCycle?.statuses[0] ?? "", version: 1, removed: 0 },
      ...{ entered_by_id: "county", changed_by: "county", changed_at: NOW },
    };
    await office.services.store.db.insertInto("records").values(record).execute();
  }
}

/** What a route's own parameters are given: a register's are those of its record in the county. */
async function knownFor(office, path) {
  if (path.includes("/producer/")) return { register: "applications", document: "" };
  const register = REGISTERS.find(({ id }) => id === path.split("/")[3]);
  if (!register) {
    const payments = path.includes("payment-file") && (await office.county("GET /payment-file", { query: {} }));
    return { file: payments ? await payments.text() : FIGURES };
  }
  const { key, version, content } = (await office.table("records")).find(
    (one) => one.register === register.id && one.place === COUNTY,
  );
  const values = Row.of(register.columns, JSON.parse(content)).toValues(register.columns);
  const listed = { document: register.documents?.map(({ id }) => id), view: register.views?.map(({ id }) => id) };
  return { key, version, listed, action: register.lifeCycle?.actions[0]?.id, ...pushOf([values]) };
}

async function send({ url: origin }, { url, headers, ...request }, token) {
  const response = await fetch(origin + url, {
    ...request,
    headers: { ...headers, "idempotency-key": randomUUID(), ...(token && { authorization: `Bearer ${token}` }) },
  });
  const bytes = new Uint8Array(await response.arrayBuffer());
  // A workbook's zip entries, and a PDF's ID and date, come from the time of day.
  const parts =
    bytes[0] === 0x50 && bytes[1] === 0x4b
      ? Object.values(unzipSync(bytes, { filter: ({ name }) => name.startsWith("xl/") }))
      : [bytes];
  return {
    status: response.status,
    text: parts
      .map((part) => strFromU8(part))
      .join()
      .replace(/\/ID \[.+\]|\(D:\d+Z\)/g, ""),
  };
}

it("keeps every route from strangers, other roles and other counties", async () => {
  const issuer = await testIssuer();
  const [office, empty] = [await openServer(issuer), await openServer(issuer)];
  await fillCounty(office);
  const contents = async () => [
    await office.snapshot(),
    (await office.table("records")).filter(({ place }) => place === COUNTY),
  ];
  const before = await contents();
  const { paths } = await (await fetch(`${office.url}/openapi.json`)).json();
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
  const nameOf = ({ method, path }) => `${method} ${path}`;
  expect(operations.filter(({ security }) => !security?.length).map(nameOf)).toEqual(PUBLIC);

  const everyone = { sub: "insider", roles: ROLES, customer: number(1) };
  const insider = await issuer.token(everyone);
  const strangers = [
    undefined,
    await issuer.token({ ...everyone, exp: 1 }),
    await issuer.token({ ...everyone, aud: "other" }),
  ];
  // The next county in the same State.
  const outsider = await issuer.token({ sub: "outsider", roles: LOCAL_ROLES, places: ["28029"], customer: number(77) });
  const walked = [];
  for (const operation of operations.filter((one) => !PUBLIC.includes(nameOf(one)))) {
    const name = nameOf(operation);
    const requests = requestsFor(operation, await knownFor(office, operation.path));
    const allowed = /^Roles: (.+)\.$/.exec(operation.description)[1].split(", ");
    const otherRoles = await issuer.token({
      ...everyone,
      roles: ROLES.filter((role) => !allowed.includes(role)),
      places: [COUNTY],
    });
    for (const token of strangers) expect((await send(office, requests[0], token)).status, name).toBe(401);
    expect((await send(office, requests[0], otherRoles)).status, `${name} in other roles`).toBe(403);
    for (const request of requests) {
      const answer = await send(office, request, outsider);
      expect(answer.status, request.url).toBeLessThan(500);
      if (answer.status !== 403)
        expect(answer, `${request.method} ${request.url} from another county`).toEqual(
          await send(empty, request, outsider),
        );
    }
    walked.push(...requests);
  }
  await office.worker.drain();
  expect(await contents()).toEqual(before);

  // The same requests must reach their handlers, and the county's data, for someone who is entitled.
  for (const request of walked.sort((a, b) => a.method.localeCompare(b.method))) {
    if (request.url.includes("format=") && !request.url.includes("format=csv")) continue;
    const { status, text } = await send(office, request, insider);
    // A generated record may break its register's rules, which is found only after access is granted.
    const reached = request.method === "GET" && !request.url.includes("/document") ? [200] : [200, 409, 422];
    expect(reached, `${request.method} ${request.url} cannot be exercised: ${text.slice(0, 200)}`).toContain(status);
    if (request.method === "GET" && REGISTERS.some(({ id }) => request.url === `${API_ROOT}/${id}?`))
      expect(JSON.parse(text).items, request.url).not.toEqual([]);
  }
  expect(new Set(before[0][1].map(({ status }) => status)).size).toBeGreaterThanOrEqual(4);
}, 300_000);
