import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { verifyBackup } from "../../../src/server/admin/restore.js";
import { scratchFolder } from "../../support/calculation.js";
import { restoreBackup } from "../../support/database.js";
import { afterTest } from "../../support/lifecycle.js";
import { POSTGRES_BIN, startCluster } from "../../support/postgres.js";
import { describeIf } from "../../support/shared.js";
import { fixtureJson, fixturePath } from "./files.js";
import { checked, copyReleased, openReleased, RELEASE, serveReleased } from "./released.js";

const WHOLE = { findings: [], digest: RELEASE.digests.used };
const NEXT_DAY = "2024-03-05";

/** Sentences for people to read, which a later release may put better. */
const WORDING = /^(reason|text|label|rule|message|remedy|source)$|note$/i;

function withoutWording(answer, route) {
  const isAccount = (one) => route.startsWith("GET /accounts") && "amounts" in one;
  return JSON.parse(JSON.stringify(answer), function (name, value) {
    const isTyped = route.includes(":register") && !name.endsWith("_note");
    return (WORDING.test(name) && !isTyped) || (name === "status" && isAccount(this)) ? undefined : value;
  });
}

async function expectReleasedAnswers({ county }) {
  for (const { route, request, answer } of fixtureJson("answers.json.gz")) {
    const [today, asked] = [await county(route, request), `${route} ${JSON.stringify(request)}`];
    if (today instanceof Blob) expect(await today.text(), asked).toBe(answer);
    else if (route === "GET /entries/:id/calculation") {
      // An explanation may gain steps.
      const values = ({ steps, inputs }) => [...steps, ...inputs].map(({ value }) => value);
      expect(values(today), asked).toEqual(expect.arrayContaining(values(answer)));
    } else expect(today, asked).toMatchObject(withoutWording(answer, route));
  }
}

async function expectWorkToContinue(office, location) {
  const idsOf = async (status) => (await office.payments(status)).map(({ id }) => id);
  const [toCertify, toSign] = [await idsOf("to-certify"), await idsOf("to-sign")];
  const waiting = [...(await office.payments("to-certify")), ...(await office.payments("to-sign"))];
  expect([toCertify.length, toSign.length]).toEqual([2, 1]);
  office.setDate(NEXT_DAY);
  expect(await office.sign()).toMatchObject({ done: toSign, refused: [] });
  expect(await office.certify()).toMatchObject({ done: toCertify, refused: [] });
  expect(await office.sign()).toMatchObject({ done: toCertify, refused: [] });
  expect(await office.payments("signed")).toEqual(
    expect.arrayContaining(waiting.map(({ id, amount }) => expect.objectContaining({ id, amount }))),
  );
  expect(await checked(location, NEXT_DAY)).toEqual(WHOLE);
}

describe("a database of release 1", () => {
  it("checks clean before it is upgraded", async () => {
    expect(await checked({ directory: copyReleased("used") })).toEqual(WHOLE);
  });

  it("gives the same answers, checks clean and keeps its digest", async () => {
    const office = await openReleased("used");
    await expectReleasedAnswers(office);
    expect(await checked({ directory: office.folder })).toEqual(WHOLE);
  });

  it("is left as it was by a payment run for everyone", async () => {
    const office = await openReleased("used");
    const payments = await office.table("payments");
    expect((await office.run()).producers).toBeGreaterThan(0);
    expect(await office.table("payments")).toEqual(payments);
    expect(await checked({ directory: office.folder })).toEqual(WHOLE);
  });

  it("lets what was waiting be certified and signed", async () => {
    const office = await openReleased("used");
    await expectWorkToContinue(office, { directory: office.folder });
  });

  it("gives a repeated request its first answer, and records nothing", async () => {
    const office = await openReleased("used");
    const { request, answer } = fixtureJson("repeat.json");
    office.setDate(NEXT_DAY);
    expect(await office.county("POST /batches", request)).toMatchObject(answer);
    expect(await checked({ directory: office.folder })).toEqual(WHOLE);
  });

  it("was made by migrations that have not been edited since", () => {
    const hashOf = (path) =>
      createHash("sha256")
        .update(readFileSync(path.replace("/store/", "/platform/")))
        .digest("hex");
    const today = Object.keys(RELEASE.migrations).map((path) => [path, hashOf(path)]);
    expect(Object.fromEntries(today)).toEqual(RELEASE.migrations);
  });
});

async function expectRestored(location) {
  const file = fixturePath("used.backup");
  await restoreBackup(location, file, await verifyBackup(file));
  expect(await checked(location)).toEqual(WHOLE);
  const office = await serveReleased(location);
  await expectReleasedAnswers(office);
  await expectWorkToContinue(office, location);
}

describe("a backup of release 1 on SQLite", () => {
  it("restores whole, and work continues", () => expectRestored({ directory: scratchFolder() }));
});

describeIf(POSTGRES_BIN, "Debian's postgresql package")("a backup of release 1 on PostgreSQL", () => {
  it("restores whole, and work continues", async () => {
    const cluster = await startCluster();
    afterTest(() => cluster.remove());
    await expectRestored({ databaseUrl: await cluster.newDatabase() });
  });
});
