// A ledger in which release 1 paid twice. `make/mistakes.ts` has each case; case N has the customers from N01 up.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { verifyBackup } from "../../../src/server/admin/restore.js";
import { number } from "../../payments/records.js";
import { restoreBackup } from "../../support/database.js";
import { afterTest } from "../../support/lifecycle.js";
import { POSTGRES_BIN, startCluster } from "../../support/postgres.js";
import { batchFor, confirm } from "../../support/server.js";
import { describeIf } from "../../support/shared.js";
import { fixturePath } from "./files.js";
import { checked, copyReleased, openReleased, RELEASE, serveReleased } from "./released.js";

/** The rule that each case breaks. */
const BROKEN = [
  ...["1 replaced rows", "2 claims", "3 claims", "4 claims", "5 contracts", "6 limits", "6 transfers", "7 payees"],
  ...["8 payees", "9 two people", "10 offsets", "11 limits", "12 contracts", "13 contracts", "14 contracts"],
].sort();

const caseOf = (customer) => Math.floor(Number(customer) / 100);
const casesIn = ({ findings }) =>
  [...new Set(findings.map(({ subject, check }) => `${caseOf(/ustomer (\d+)/.exec(subject)[1])} ${check}`))].sort();

async function expectUpgraded(office, location) {
  expect(casesIn(await checked(location))).toEqual(BROKEN);
  const held = (await office.accounts()).filter(({ status }) => status.startsWith("Held"));
  expect(held.map(({ customer }) => Number(customer))).toEqual([
    101, 201, 201, 302, 401, 402, 501, 1201, 1302, 1305, 1401,
  ]);
  // Only the payment whose assignment came after certifying can go on, and it must be certified again.
  expect(await office.payments("to-sign")).toEqual([]);
  expect(await office.payments("to-certify")).toMatchObject([
    { customer: number(702), amount: "16070.00", note: expect.stringContaining("changed after it was certified") },
  ]);
}

/** Confirms a producer's recorded rows again, as Modify recorded payments does. */
async function modify(office, program, year, county, change) {
  const rows = await office.county("GET /recorded-rows", { query: { program, year, county } });
  const own = rows.flatMap(({ values, seen }) => (change(values) ? [{ values: change(values), seen }] : []));
  const batch = batchFor(
    program,
    own.map(({ values }) => values),
  );
  await confirm(office.county, { ...batch, rows: batch.rows.map((row, at) => ({ ...row, seen: own[at].seen })) });
  await office.worker.drain();
}

describe("a ledger in which release 1 let mistakes through", () => {
  it("is checked as it is, and every mistake is found", async () => {
    const directory = copyReleased("mistakes");
    const bytes = () => readFileSync(join(directory, "payments.sqlite"));
    const before = bytes();
    const outcome = await checked({ directory });
    expect(casesIn(outcome)).toEqual(BROKEN);
    expect(outcome.digest).toBe(RELEASE.digests.mistakes);
    expect(bytes().equals(before)).toBe(true);
  });

  it("leaves out the faults of earlier signings once they are reviewed", async () => {
    const directory = copyReleased("mistakes");
    const lasting = BROKEN.filter((one) => !/payees|two people|offsets|transfers/.test(one));
    expect(casesIn(await checked({ directory }, undefined, "2024-03-05"))).toEqual(lasting);
    expect(casesIn(await checked({ directory }, undefined, "2024-03-04"))).toEqual(BROKEN);
  });

  it("opens with its unsigned doubtful payments held", async () => {
    const office = await openReleased("mistakes");
    await expectUpgraded(office, { directory: office.folder });
  });

  it("shows each county its own double claims, and nothing private of another's", async () => {
    const office = await openReleased("mistakes");
    const away = office.as("away");
    const { items } = await away("GET /reports/:report", { params: { report: "to-correct" }, query: {} });
    expect(items).toHaveLength(1);
    expect(items[0].at(-1)).toMatch(
      /claimed twice: here, and in Coahoma, Mississippi, on receipt R-000004\. Set the wrong/,
    );
    const { waiting } = await away("GET /summary", { query: { year: 2023, place: "55065" } });
    expect(waiting).toContainEqual(expect.objectContaining({ text: "Payments to correct", count: 1 }));
  });

  it("releases the right claim when the wrong ones are set to zero", async () => {
    const office = await openReleased("mistakes");
    const zero = (chosen) => (values) => chosen(values) && { ...values, action: "Set to zero" };
    await modify(
      office,
      "dmc",
      2023,
      "28027",
      zero(({ tract_number }) => tract_number === "202"),
    );
    expect(casesIn(await checked({ directory: office.folder }))).toContain("2 claims");
    await modify(
      office,
      "dmc",
      2023,
      "55065",
      zero(() => true),
    );
    await modify(office, "plc", 2016, "28027", (values) => values.customer_number === number(101) && values);

    expect(casesIn(await checked({ directory: office.folder }))).toEqual(BROKEN.filter((one) => !/^[12] /.test(one)));
    const own = (await office.accounts()).filter(({ customer }) => [101, 201].includes(Number(customer)));
    expect(own.map(({ status }) => status)).toEqual([
      "Signed: $16,070 net",
      "Signed: $87,976.20 net",
      "Computed to zero",
      "Computed to zero",
    ]);
  });
});

describeIf(POSTGRES_BIN, "Debian's postgresql package")("its backup on PostgreSQL", () => {
  it("has the same mistakes found and held", async () => {
    const cluster = await startCluster();
    afterTest(() => cluster.remove());
    const [location, file] = [{ databaseUrl: await cluster.newDatabase() }, fixturePath("mistakes.backup")];
    await restoreBackup(location, file, await verifyBackup(file));
    expect(casesIn(await checked(location))).toEqual(BROKEN);
    await expectUpgraded(await serveReleased(location), location);
  });
});
