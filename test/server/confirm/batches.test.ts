import { randomUUID } from "node:crypto";
import { arcIc } from "../../../src/programs/arc-ic/index.js";
import { mpp } from "../../../src/programs/mpp/index.js";
import { pilotArcCo } from "../../../src/programs/pilot-arc-co/index.js";
import { describeStores } from "../../support/stores.js";
import { batchFor, confirm, refusalOf } from "../../support/server.js";

// Paid $6,635 for period 03, and nothing for the others.
const dairy = mpp.sample[0];
const other = { ...dairy, operation_number: "9", tract_number: "9", customer_number: "900000009" };

describeStores("recording batches", (start) => {
  const amountEntries = ({ services }) =>
    services.store.db
      .selectFrom("entries")
      .select(["item", "cents"])
      .where("type", "=", "amount")
      .orderBy("id")
      .execute();

  it.each([
    ["2161-09-28", "09/28/2161 is in the future."],
    ["2006-06-15", "06/15/2006 is before ARC-IC began."],
  ])("refuses a contract first approved on %s", async (original_approval_date, message) => {
    const { county } = await start();
    const batch = batchFor("arc-ic", [{ ...arcIc.sample[0], original_approval_date }]);
    expect((await refusalOf(confirm(county, batch))).problems).toMatchObject([{ row: 1, message }]);
  });

  it("finds a payment by any receipt that it has had", async () => {
    const { county } = await start();
    for (const rows of [[dairy], [other], [{ ...dairy, share_percent: "50%" }]])
      await confirm(county, batchFor("mpp", rows));
    const { items } = await county("GET /accounts", { query: { search: "R-000001" } });
    expect(items).toMatchObject([{ unit: dairy.tract_number, receipt: "R-000003" }]);
  });

  it("gives a repeat the first answer, and refuses the key with other content", async () => {
    const server = await start();
    const [key, batch] = [randomUUID(), batchFor("mpp", [dairy])];
    const answers = await Promise.all([1, 2, 3].map(() => confirm(server.county, batch, key)));
    expect(answers).toEqual(Array(3).fill(answers[0]));
    expect(answers[0]).toMatchObject({ receipt: "R-000001", recorded: 1, total: "6635.00" });
    expect(await refusalOf(confirm(server.county, batchFor("mpp", [other]), key))).toMatchObject({ status: 409 });
    expect(await amountEntries(server)).toEqual([{ item: "03", cents: 663500 }]);
  });

  it("records the same rows once, whoever sends them and under whatever key", async () => {
    const server = await start();
    const answers = await Promise.all(
      [server.county, server.as("demo-county-2"), server.county].map((user) => confirm(user, batchFor("mpp", [dairy]))),
    );
    expect(answers.map(({ recorded }) => recorded).sort()).toEqual([0, 0, 1]);
    expect(await amountEntries(server)).toHaveLength(1);
  });

  it.each([
    [
      "an amount that it does not calculate",
      (batch) => (batch.amounts[1].gross = "6636.00"),
      422,
      /server calculates \$6,635, not \$6,636/,
    ],
    ["an amount that is left out", (batch) => batch.amounts.pop(), 422, /not \$0/],
    ["a bad input", (batch) => (batch.rows[1].values.coverage_level = "9"), 422, /not offered/],
    ["newer rules", (batch) => (batch.rulesVersion = "999"), 409, /rules are newer/],
    [
      "older rules that give another amount",
      (batch) => Object.assign(batch, { rulesVersion: "0" }) && (batch.amounts[1].gross = "6636.00"),
      422,
      /older rules give \$6,636, and today's rules give \$6,635/,
    ],
    ["an unknown column", (batch) => (batch.rows[0].values.tax_id = "1"), 400, /no column/],
  ])("records nothing of a batch with %s", async (_, spoil, status, message) => {
    const server = await start();
    const batch = batchFor("mpp", [dairy, other]);
    spoil(batch);
    const refusal = await refusalOf(confirm(server.county, batch));
    expect([refusal.status, (refusal.problems[0] ?? refusal).message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
    expect(await amountEntries(server)).toEqual([]);
  });

  it("records a batch of older rules that give today's amounts", async () => {
    const { county } = await start();
    expect(await confirm(county, { ...batchFor("mpp", [dairy]), rulesVersion: "0" })).toMatchObject({
      total: "6635.00",
    });
  });

  it("never records an estimate", async () => {
    const server = await start();
    const refusal = await refusalOf(
      confirm(
        server.county,
        batchFor("arc-ic", [{ ...arcIc.sample[0], program_year: "2026", original_approval_date: "2026-10-01" }]),
      ),
    );
    expect(refusal.problems[0].message).toMatch(/^Estimate only/);
  });

  it("never overwrites a change that the sheet has not seen", async () => {
    const server = await start();
    const second = server.as("demo-county-2");
    await confirm(server.county, batchFor("mpp", [dairy]));
    await confirm(second, batchFor("mpp", [{ ...dairy, share_percent: "50%", seen: "R-000001" }]));
    for (const seen of ["R-000001", undefined, "R-000099"]) {
      const stale = batchFor("mpp", [{ ...dairy, share_percent: "25%", seen }, other]);
      expect((await server.county("POST /batches/preview", { body: stale })).conflicts).toMatchObject([
        { rows: [1], account: { receipt: "R-000002" } },
      ]);
      expect(await refusalOf(confirm(server.county, stale))).toMatchObject({ status: 409 });
    }
    await confirm(server.county, batchFor("mpp", [{ ...dairy, share_percent: "25%", seen: "R-000002" }]));
    expect((await amountEntries(server)).map(({ cents }) => cents)).toEqual([663500, 331800, 165900]);
  });

  it("lets only one of two simultaneous changes through", async () => {
    const server = await start();
    await confirm(server.county, batchFor("mpp", [dairy]));
    const change = (user, share) =>
      confirm(user, batchFor("mpp", [{ ...dairy, share_percent: share, seen: "R-000001" }]));
    const outcomes = await Promise.allSettled([
      change(server.county, "50%"),
      change(server.as("demo-county-2"), "25%"),
    ]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  it("zeroes, deletes and records again, each as a new entry", async () => {
    const server = await start();
    const changes = [];
    for (const action of ["", "Set to zero", "Delete", ""]) {
      const body = batchFor("mpp", [{ ...dairy, action }]);
      changes.push(...(await server.county("POST /batches/preview", { body })).lines.map(({ change }) => change));
      await confirm(server.county, body);
    }
    expect(changes).toEqual(["new", "zeroed", "deleted", "new"]);
    expect((await amountEntries(server)).map(({ cents }) => cents)).toEqual([663500, 0, 0, 663500]);
    await expect(server.services.store.db.deleteFrom("entries").execute()).rejects.toMatchObject({
      message: "The ledger only grows",
    });
  });

  it("does not pay one tract's whole share to two producers", async () => {
    const server = await start();
    const successor = { ...dairy, customer_number: "900000002" };
    await confirm(server.county, batchFor("mpp", [dairy]));
    expect((await refusalOf(confirm(server.county, batchFor("mpp", [successor])))).problems[0].message).toMatch(
      /total 200%/,
    );
    expect(await confirm(server.county, batchFor("mpp", [{ ...dairy, action: "Delete" }, successor]))).toMatchObject({
      recorded: 2,
    });
  });

  it("needs the original approval date at first, then locks it; only MPP can be deleted", async () => {
    const server = await start();
    const farm = pilotArcCo.sample[0];
    const problemOf = async (changes) =>
      (await refusalOf(confirm(server.county, batchFor("pilot-arc-co", [{ ...farm, ...changes }])))).problems[0];
    expect(await problemOf({ original_approval_date: "" })).toMatchObject({
      column: "original_approval_date",
      message: "It is blank.",
    });
    await confirm(server.county, batchFor("pilot-arc-co", [farm]));
    expect(await problemOf({ original_approval_date: "2016-10-01" })).toMatchObject({
      remedy: expect.stringContaining("Enter 06/15/2016."),
    });
    expect(await problemOf({ action: "Delete" })).toMatchObject({
      remedy: "Choose Set to zero in the Action column instead.",
    });
  });

  it("refuses an ARC-IC batch that leaves out one of the producer's farms, but lets another county's be counted", async () => {
    const server = await start();
    const [home, away] = [arcIc.sample[0], { ...arcIc.sample[1], county_code: "017" }];
    await confirm(server.county, batchFor("arc-ic", [home, away]));
    const local = server.as("demo-county-2");
    const changed = { ...home, base_acres: "100", seen: "R-000001" };
    expect((await refusalOf(confirm(local, batchFor("arc-ic", [changed])))).problems[0].message).toMatch(
      /^A farm or crop in Cass/,
    );
    expect(await refusalOf(confirm(local, batchFor("arc-ic", [changed, away])))).toMatchObject({ status: 403 });
    const rows = await local("GET /recorded-rows", { query: { program: "arc-ic", year: 2016, county: "38998" } });
    expect(rows.map(({ values }) => values.action)).toEqual([undefined, "Count only"]);
    expect(await confirm(local, batchFor("arc-ic", [changed, rows[1].values]))).toMatchObject({ recorded: 1 });
  });
});
