import { allPages } from "../../../src/api/client.js";
import { inputsOf } from "../../../src/core/calculation/changes.js";
import { plc } from "../../../src/programs/plc/index.js";
import { number } from "../../payments/records.js";
import { calculated } from "../../support/calculation.js";
import { refusalOf } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { openWorklist, wheat } from "./office.js";

/** Marks a row as the pane does, from the sheet's own calculation. */
function mark(office, user, row, reviewed = true) {
  const amounts = calculated("plc", [row]).amounts.map((amount) => {
    const { year, county, unit, customer, item, gross } = amount;
    return { year, county, unit, customer, item, gross: gross.toFixed(2), inputs: inputsOf(plc, amount) };
  });
  return office.call(user, "POST /reviews", { body: { program: "plc", amounts, reviewed } });
}

const waiting = async (office) =>
  (await allPages((after) => office.county("GET /reviews/waiting", { query: { limit: 2, after } }))).map(
    ({ unit }) => unit,
  );

describeStores("reviews", (start) => {
  it("count from before a row is confirmed until its inputs change, and never come back", async () => {
    const office = await openWorklist(start);
    const reviews = async () => (await office.listFor("certifier", "to-certify"))[0].reviews;
    await mark(office, "state", wheat(1, 1));
    await office.record([wheat(1, 1)]);
    expect(await reviews()).toEqual([{ item: "Wheat", by: "state", at: "2017-05-01T15:00:00.000Z", own: false }]);
    expect(await waiting(office)).toEqual([]);

    // The same amount from other inputs.
    await office.record([wheat(1, 1, { base_acres: "420", plc_yield: "30" })]);
    expect(await reviews()).toEqual([]);
    await office.record([wheat(1, 1)]);
    expect(await reviews()).toEqual([]);
    expect(await waiting(office)).toEqual(["1"]);
    expect((await office.county("GET /accounts/:id", { params: { id: 1 } })).pastReviews).toMatchObject([
      { by: "state" },
    ]);
  });

  it("are of no use for other inputs, from the one who entered them, or from another county", async () => {
    const office = await openWorklist(start);
    await office.record([wheat(1, 1)]);
    await mark(office, "state", wheat(1, 1, { base_acres: "301" }));
    await mark(office, "demo-county", wheat(1, 1));
    expect((await refusalOf(mark(office, "away", wheat(1, 1)))).status).toBe(403);
    expect((await office.accounts())[0].reviews).toMatchObject([{ by: "demo-county", own: true }]);
    expect(await waiting(office)).toEqual(["1"]);

    await mark(office, "home", wheat(1, 1));
    await mark(office, "state", wheat(1, 1), false);
    expect(await waiting(office)).toEqual([]);
    await mark(office, "home", wheat(1, 1), false);
    expect(await waiting(office)).toEqual(["1"]);
  });

  it("are listed with the largest doubt first, and then the largest amount", async () => {
    const office = await openWorklist(start);
    office.setDate("2019-05-01");
    await office.record([
      wheat(1, 1),
      wheat(1, 2, { base_acres: "600" }),
      wheat(2, 3, { original_approval_date: "2018-06-15" }),
      wheat(3, 4, { share_percent: "1" }),
      wheat(3, 5, { stated_amount: "18000", manual_reason: "Appeal" }),
    ]);
    // At stake: $17,071 on farm 4, $757 on farm 5 and $34.49 on farm 3.
    expect(await waiting(office)).toEqual(["4", "5", "3", "2", "1"]);
  });
});

describeStores("a receipt's checklist", (start) => {
  it("lists exactly what its payments still need, filled in as far as is known", async () => {
    const office = await openWorklist(start);
    await office.allot(20_000);
    const { receipt } = await office.record([wheat(1, 1), wheat(4, 2), wheat(5, 3)]);
    await office.record([wheat(6, 4)]);
    const needs = async () =>
      (await office.call("demo-county", "GET /receipts/:receipt", { params: { receipt } })).needs;
    const open = async () => (await needs()).filter(({ done }) => !done).map(({ text }) => text);
    // Two gross amounts of $17,243, less the $3,930 that the first payment leaves.
    expect(await open()).toEqual([
      "Add 2 producers",
      "Enter the eligibility of 2 producers",
      "Allot up to $30,556 more",
      "Certify 1 payment",
      "Sign the payments",
    ]);
    expect((await needs())[0].drafts[0].values).toEqual({
      ...{ customer_number: number(4), producer_name: "Producer 4", state_code: "28", county_code: "027" },
    });

    await office.save("producers", [office.producer(4), office.producer(5, { business_type: "02", id_type: "EIN" })]);
    const member = (customer) => ({ entity_number: number(5), member_number: number(customer), share_percent: "50%" });
    await office.save(
      "members",
      [2, 3].map((one) => ({ program_year: "2015", ...member(one) })),
    );
    const members = (await needs()).find(({ kind }) => kind === "members");
    expect(members.drafts.map(({ values }) => values)).toMatchObject(
      [2, 3].map((one) => ({ program_year: "2016", ...member(one) })),
    );

    await office.save(
      "members",
      [2, 3].map((one) => ({ program_year: "2016", ...member(one) })),
    );
    await office.save("eligibility", [office.eligibility(4, { agi: "Not Compliant" }), office.eligibility(5)]);
    // $16,070, less the same $3,930.
    expect(await open()).toEqual([
      "Allot up to $12,140 more",
      "Producer 4, PLC, farm 2. Not payable: AGI: Not Compliant",
      "Certify 1 payment",
      "Sign the payments",
    ]);
    await office.allot(100_000);
    await office.determine(4, {});
    await office.pay();
    expect(await open()).toEqual([]);
    expect((await refusalOf(office.call("away", "GET /receipts/:receipt", { params: { receipt } }))).status).toBe(403);
  });
});
