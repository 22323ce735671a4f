import { REPORT_IDS } from "../../../src/payments/reports.js";
import { CORPORATION, member, number, PARTNERSHIP } from "../../payments/records.js";
import { assignment, AWAY, manual, TODAY, typedDebt, wheat } from "../../system/release/make/office.js";
import { describeStores } from "../../support/stores.js";
import { openCounties, refusal, unlessRefused, ZERO } from "../two-counties.js";

const COMBINED = { program_year: "2016", customer_number: number(1), combined_with: number(9) };
const AWAY_PRODUCER = { customer_number: number(9) };
const AFTER_NOTICE = "2024-04-04";

describeStores("another office's money", (start) => {
  /** Producer 9 is recorded in the other State. */
  async function open() {
    const office = await openCounties(start);
    await office.enrol([9], "2016", AWAY);
    return office;
  }
  /** Each county has signed $100,000 for its own producer, which is $93,200 after 6.8%. */
  async function bothSigned() {
    const office = await open();
    await office.record("plc", [manual(1, 1, 100_000)], "home");
    await office.record("plc", [manual(9, 9, 100_000, AWAY)], "away");
    await office.pay();
    return office;
  }
  const decide = (office, action, user) => office.act("change-requests", AWAY, action, {}, user);

  it("is combined with a producer here only once that office, which is told, approves", async () => {
    const office = await bothSigned();
    expect(await refusal(office.save("combinations", [COMBINED], "home"))).toContain("waits there as request");
    expect([await office.list("combinations"), await office.owed()]).toEqual([[], 0]);
    expect(await office.notices("away")).toEqual([expect.stringContaining("Approve or decline it")]);
    for (const user of ["home", "home-2"])
      expect(await refusal(decide(office, "approve", user))).toContain("no access");
    expect(await office.owed()).toBe(0);

    await decide(office, "approve", "away");
    // $75,000 is over the one limit, less 6.8%.
    expect(await office.owed()).toBe(69_900);
  });

  it("is untouched by a combination that its office declines", async () => {
    const office = await bothSigned();
    expect(await refusal(office.save("combinations", [COMBINED], "home"))).toContain("waits there");
    await decide(office, "decline", "away");
    expect([await office.list("combinations"), await office.owed()]).toEqual([[], 0]);
    expect(await office.notices("home")).toEqual([expect.stringContaining("declined")]);
  });

  it("is not put into overpayment by a combination that is saved before the amount here is", async () => {
    const office = await open();
    await office.record("plc", [manual(9, 9, 100_000, AWAY)], "away");
    await office.pay();
    await unlessRefused(office.save("combinations", [COMBINED], "home"));
    await office.record("plc", [manual(1, 1, 125_000, { original_approval_date: "2016-01-04" })], "home");
    await office.payAll();
    expect([await office.cash(9), await office.owed()]).toEqual([93_200, 0]);
  });

  it("is not put into overpayment by an earlier approval, or by a membership, entered here", async () => {
    const office = await bothSigned();
    const earlier = { original_approval_date: "2016-01-04" };
    await office.enrol([4], "2016", CORPORATION);
    await office.save("members", [member(4, 9, 100)], "home");
    await office.record("plc", [manual(9, 2, 125_000, earlier), manual(4, 3, 125_000, earlier)], "home");
    await office.payAll();
    // Only $25,000 of the limit was left.
    expect([(await office.cash(9)) + (await office.cash(4)), await office.owed()]).toEqual([116_500, 0]);
  });

  it("is not lowered or redirected by records that are typed here for its producer", async () => {
    const office = await open();
    await office.record("plc", [wheat(9, 9, AWAY)], "away");
    expect(await refusal(office.save("payees", [assignment(9, 10_000)], "home"))).toContain("no access");
    expect(
      await refusal(office.change("producers", AWAY_PRODUCER, { producer_name: "Somebody Else" }, "home")),
    ).toContain("no access");
    expect(await refusal(office.change("eligibility", AWAY_PRODUCER, { agi: "Not Met - Producer" }, "home"))).toContain(
      "no access",
    );
    await office.pay();
    expect(await office.payments("signed")).toMatchObject([{ paidTo: [{ to: "Producer 9", amount: "16070.00" }] }]);
  });

  it("is not redirected by an assignment that the recording county enters, until the paying county approves", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 9, AWAY)], "away");
    expect(await refusal(office.save("payees", [assignment(1, 10_000)], "home"))).toContain("waits there");
    await decide(office, "approve", "away");
    expect(await office.list("payees")).toHaveLength(1);
  });

  it("is not offset for a debt that is typed here, even with a letter and an approval from here", async () => {
    const office = await open();
    await office.save("receivables", [typedDebt(9, 5000, TODAY)], "home");
    expect(await office.notices("away")).toEqual([expect.stringContaining(number(9))]);
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home");
    await office.act("receivables", {}, "approve-offset", {}, "home-2");
    await office.setDate(AFTER_NOTICE);
    await office.record("plc", [wheat(9, 9, AWAY)], "away");
    await office.pay();
    expect(await office.cash()).toBe(16_070);

    expect(await refusal(office.act("receivables", {}, "ask-offset", {}, "home-2"))).toContain("waits there");
    await decide(office, "approve", "away");
    await office.record("plc", [wheat(9, 10, AWAY)], "away");
    await office.pay();
    expect(await office.owed()).toBe(0);
  });

  it("is not offset for a cost that one person here adds to a small overpayment", async () => {
    const office = await open();
    await office.record("plc", [manual(9, 1, 1000)], "home");
    await office.pay();
    await office.record("plc", [manual(9, 1, 1000, ZERO)], "home");
    await office.step("send");
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home");
    const cost = { entry_date: TODAY, entry_amount: "15000", entry_reason: "Meant for another debt" };
    await unlessRefused(office.act("receivables", {}, "cost", cost, "home"));
    await office.record("plc", [wheat(9, 9, AWAY)], "away");
    await office.payAll();
    // The $932 that was overpaid is taken back, and no more.
    expect(await office.cash()).toBe(16_070);
  });

  it("is offset for a typed debt only after its letter, a second person's approval and 30 days", async () => {
    const office = await open();
    let farm = 0;
    const isOffset = async () => {
      await office.record("plc", [wheat(1, ++farm)], "home");
      await office.pay();
      return (await office.cash()) < farm * 16_070;
    };
    await office.save("receivables", [typedDebt(1, 5000, TODAY)], "home");
    expect(await refusal(office.act("receivables", {}, "approve-offset", {}, "home-2"))).toContain("7 CFR 3.25");
    expect(await isOffset()).toBe(false);
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home");
    expect(await refusal(office.act("receivables", {}, "approve-offset", {}, "home"))).toMatch(
      /someone else|second person/i,
    );
    await office.act("receivables", {}, "approve-offset", {}, "home-2");
    expect(await isOffset()).toBe(false);
    await office.setDate(AFTER_NOTICE);
    expect(await isOffset()).toBe(true);
  });

  it("does not let whoever typed a debt approve its offset after a colleague has issued the letter", async () => {
    const office = await open();
    await office.save("receivables", [typedDebt(1, 5000, TODAY)], "home");
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home-2");
    expect(await refusal(office.act("receivables", {}, "approve-offset", {}, "home"))).toMatch(
      /someone else|second person/i,
    );
  });

  it("keeps its members' names and determinations out of previews, payments and reports here", async () => {
    const office = await open();
    await office.enrol([8], "2016", { ...AWAY, ...PARTNERSHIP });
    await office.enrol([7], "2016", AWAY);
    await office.save("members", [member(8, 9, 50), member(8, 7, 50)], "away");
    await office.change("eligibility", AWAY_PRODUCER, { agi: "Not Met - Producer" }, "away");
    const rows = [manual(8, 1, 10_000)];
    const isPrivate = /Producer [79]|00000000[79]|AGI|Not Met/;
    expect(JSON.stringify(await office.preview("plc", rows, "demo-county"))).toMatch(isPrivate);
    expect(JSON.stringify(await office.preview("plc", rows, "home"))).not.toMatch(isPrivate);

    await office.record("plc", rows, "home");
    const read = async (route, request) => JSON.stringify(await office.call("home", route, request));
    const [{ account: id }] = await office.payments("to-certify");
    expect(await read("GET /payments", { query: { status: "to-certify" } })).not.toMatch(isPrivate);
    await office.pay();
    expect(await read("GET /accounts/:id", { params: { id } })).not.toMatch(isPrivate);
    for (const report of REPORT_IDS)
      expect(await read("GET /reports/:report", { params: { report }, query: {} }), report).not.toMatch(isPrivate);
    // The eligible half, less 6.8%.
    expect(await office.cash()).toBe(4660);
  });

  it("keeps its producer's name and determinations out of the previews and errors of records here", async () => {
    const office = await open();
    await office.change("eligibility", AWAY_PRODUCER, { agi: "Not Met - Producer" }, "away");
    await office.enrol([4], "2016", CORPORATION);
    for (const [register, values] of [
      ["eligibility", { program_year: "2016", ...AWAY_PRODUCER }],
      ["members", member(4, 9, 100)],
      ["combinations", COMBINED],
      ["payees", assignment(9, 1)],
      ["receivables", typedDebt(9, 1, TODAY)],
    ]) {
      const request = { params: { register }, body: { rows: [{ row: 1, values }] } };
      const answer = await office.call("home", "POST /:register/preview", request).then(JSON.stringify, String);
      expect(answer, register).not.toMatch(/Producer 9|Not Met/);
    }
  });

  it("is still paid in each county to a producer who farms in both", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1)], "home");
    await office.pay();
    await office.record("plc", [wheat(1, 1, AWAY)], "away");
    await office.record("plc", [wheat(9, 2)], "home");
    await office.pay();
    expect([await office.cash(1), await office.cash(9), await office.owed()]).toEqual([32_140, 16_070, 0]);
  });
});
