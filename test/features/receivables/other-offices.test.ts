import { member, number, PARTNERSHIP } from "../../payments/records.js";
import { openCounties, refusal } from "../../server/two-counties.js";
import { testServer } from "../../support/server.js";
import { AWAY, manual, TODAY, typedDebt } from "../../system/release/make/office.js";

const MAILED = "2024-01-10";
const REASON = { correction_reason: "Typed wrongly" };

/** A debt of $500, whose letter is entered on March 4, 2024. */
async function demanded(demanded_on) {
  const office = await openCounties(testServer);
  let farm = 0;
  const act = (action, inputs, who) => office.act("receivables", {}, action, inputs, who);
  await office.save("receivables", [typedDebt(1, 500, "2024-01-02")], "home");
  await act("demand", { demanded_on, late_rate: "3.65%" }, "home");
  async function isOffset() {
    await office.record("plc", [manual(1, ++farm, 100)], "home");
    await office.pay();
    return (await office.cash()) < farm * 93;
  }
  return { office, act, isOffset };
}

describe("the notice before an offset", () => {
  it("runs from the day that an old letter is entered, while interest follows the letter's date", async () => {
    const { office, act, isOffset } = await demanded(MAILED);
    // The 20th workday is February 8, and 500 x 3.65% x 25 / 365 = 1.25.
    expect(await office.owed()).toBe(501.25);
    await act("approve-offset", {}, "home-2");
    expect(await isOffset()).toBe(false);
    await office.setDate("2024-04-02");
    expect(await isOffset()).toBe(false);
    await office.setDate("2024-04-03");
    expect(await isOffset()).toBe(true);
  });

  it("runs from the letter's date once a second person gives the same date", async () => {
    const { act, isOffset } = await demanded(MAILED);
    expect(await refusal(act("approve-offset", { mailed_on: "2024-01-11" }, "home-2"))).toContain("01/10/2024");
    await act("approve-offset", { mailed_on: MAILED }, "home-2");
    expect(await isOffset()).toBe(true);
  });

  it("is not shortened by whoever entered the letter on a colleague's debt", async () => {
    const office = await openCounties(testServer);
    await office.save("receivables", [typedDebt(1, 500, "2024-01-02")], "home");
    await office.act("receivables", {}, "demand", { demanded_on: MAILED }, "home-2");
    const confirmed = office.act("receivables", {}, "approve-offset", { mailed_on: MAILED }, "home-2");
    expect(await refusal(confirmed)).toContain("cannot also confirm its date");
  });

  it("is not shortened by a corrected date until that is confirmed, and begins again for a larger debt", async () => {
    const { act, isOffset } = await demanded(TODAY);
    await act("approve-offset", {}, "home-2");
    await act("correct", { demanded_on: MAILED, ...REASON }, "home-2");
    await act("approve-correction", {}, "home");
    const confirm = (who) => act("approve-offset", { mailed_on: MAILED }, who);
    expect(await refusal(confirm("home-2"))).toContain("cannot also confirm its date");
    await act("approve-offset", {}, "home-2");
    expect(await isOffset()).toBe(false);

    await act("correct", { debt_principal: "5000", ...REASON }, "home");
    await act("approve-correction", {}, "home-2");
    expect(await refusal(confirm("state"))).toContain("raised after that letter");
    await act("approve-offset", {}, "state");
    expect(await isOffset()).toBe(false);
  });

  it("is not skipped by calling a typed debt a 10-315 amount", async () => {
    const office = await openCounties(testServer);
    const reduction = { ...typedDebt(1, 500, TODAY), debt_cause: "PFC reduction", debt_unit: "7" };
    await office.save("receivables", [reduction], "home");
    await office.act("receivables", {}, "approve-offset", {}, "home-2");
    const paid = async (farm) => {
      await office.record("plc", [manual(1, farm, 1000)], "home");
      await office.pay();
      return office.owed();
    };
    expect(await paid(1)).toBe(500);
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home");
    await office.setDate("2024-04-03");
    expect(await paid(2)).toBe(0);
  });
});

it("keeps another county's member and their determination out of a debt's remarks", async () => {
  const office = await openCounties(testServer);
  await office.enrol([8], "2016", PARTNERSHIP);
  await office.enrol([9], "2016", AWAY);
  await office.save("members", [member(8, 9, 50), member(8, 1, 50)]);
  await office.record("plc", [manual(8, 1, 10_000)], "home");
  await office.pay();
  for (const customer of [1, 9])
    await office.change("eligibility", { customer_number: number(customer) }, { agi: "Not Met - Producer" });
  await office.step("send");

  const params = { register: "receivables" };
  const [{ key }] = await office.list("receivables");
  const remarks = async () => {
    const { items } = await office.call("home", "GET /:register", { params, query: {} });
    const history = await office.call("home", "GET /:register/history", { params, query: { key } });
    return [...items, ...history].map(({ values }) => values.debt_remarks);
  };
  const readable = await remarks();
  expect(readable).toEqual(Array(2).fill(expect.stringMatching(/another county: Reduced by a record.*Producer 1: /)));
  expect(readable.join()).not.toContain("Producer 9");

  // The first release stored the payment's whole reason.
  const { db } = office.services.store;
  const [{ reason }] = await office.payments("receivable");
  const stored = await db.selectFrom("records").selectAll().where("key", "=", key).executeTakeFirstOrThrow();
  const content = JSON.stringify({ ...JSON.parse(stored.content), debt_remarks: reason });
  expect(content).toContain("Producer 9");
  await db.updateTable("records").set({ content, version: 2 }).where("id", "=", stored.id).execute();
  const { id: _, ...first } = await db
    .selectFrom("record_versions")
    .selectAll()
    .where("record_id", "=", stored.id)
    .executeTakeFirstOrThrow();
  await db
    .insertInto("record_versions")
    .values({ ...first, version: 2, content })
    .execute();
  expect(await remarks()).toEqual(Array(3).fill(readable[0]));
});
