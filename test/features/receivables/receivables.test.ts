import { toCents } from "../../../src/core/values/money.js";
import { establishReceivables } from "../../../src/features/receivables/server/establish.js";
import { member, number, PARTNERSHIP } from "../../payments/records.js";
import { amount, AWAY, HOME, openOffice } from "../../server/office.js";
import { inputsFor, testServer } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { debtsOf, findings, handEntered, refusal } from "./office.js";

const parts = async (office, status) =>
  (await office.payments(status)).at(-1).paidTo.map(({ to, amount }) => `${to} ${amount}`);

/** $10,000 less 6.8% is signed on May 1, 2017, and on July 13, 73 days later, the producer fails the AGI test. */
async function overpaid(start) {
  const office = await openOffice(start);
  await office.record([amount(1, 1, 10_000)]);
  await office.pay();
  office.setDate("2017-07-13");
  await office.determine(1, { agi: "Not Met - Producer" });
  await office.send();
  return [office, debtsOf(office)];
}
const DEMAND = { demanded_on: "2017-07-13", program_rate: "2%", late_rate: "1%" };

describeStores("a receivable", (start) => {
  it("goes from an AGI overpayment through its letter, a collection and an offset", async () => {
    const [office, debts] = await overpaid(start);
    expect((await debts.list())[0].values).toMatchObject({
      debt_reference: "OP-2",
      debt_principal: "9320",
      basis_code: "427",
      disbursed_on: "2017-05-01",
    });
    expect(await refusal(debts.act("demand", { demanded_on: "2017-07-13" }))).toMatch(/Program interest rate: It is/);
    expect(await refusal(debts.act("demand", { ...DEMAND, late_rate: "" }))).toMatch(/\(2017-07-01\) is not loaded/);
    await debts.act("demand", DEMAND);
    // 9,320 x 2% x 73 / 365 = 37.28.
    expect(await debts.standing()).toEqual(["Demanded 9357.28"]);

    const stale = await debts.list();
    await debts.collect("2057.28", "a1");
    expect(await refusal(debts.collect("5", "A1"))).toMatch(/A1 is already recorded/);
    expect(await refusal(debts.collect("7300.01", "A2"))).toMatch(/Only \$7,300 was owed/);
    expect(await refusal(debts.collect("5", "A2", "2017-07-14"))).toMatch(/future/);
    const again = { entry_amount: "5", receipt_number: "A2", entry_date: "2017-07-13" };
    expect(await refusal(debts.apply("collect", stale, again))).toMatch(/has changed it/);

    // The 20th workday is August 10, and the 90th day October 11: 7,300 x (1% x 62 + 4% x 10) / 365 = 12.40 + 8.
    office.setDate("2017-10-21");
    expect((await debts.list({ view: "ageing" }))[0].values).toMatchObject({ days_old: "100", age_180: "7320.4" });
    await office.enrol([1], {}, "2017");
    await office.allot(50_000, { program_year: "2017" });
    const assignment = { payee_type: "Assignment", payee_name: "Bank", assigned_amount: "5000" };
    await office.save("payees", [{ program_year: "2017", customer_number: number(1), ...assignment }]);
    await office.record([amount(1, 7, 10_000, { program_year: "2017", ...AWAY })]);
    const expected = ["Receivable OP-2 7320.40", "Bank 1999.60"];
    expect(await parts(office, "to-certify")).toEqual(expected);
    await office.pay();
    expect([await parts(office, "signed"), await debts.standing()]).toEqual([expected, ["Paid 0"]]);
    expect((await debts.document("balance", "2017-08-10")).note).toMatch(/\$7,300 is owed/);
    const letter = async () => (await debts.document("demand-letter")).paragraphs.join();
    expect(await letter()).toMatch(/No mailing address.*owe \$9,357.28.*by 08\/10\/2017.*Coahoma.*Appeals Division/);
    await office.save("producers", [office.producer(1, { mailing_address: "1 Made-up Road" })]);
    expect(await letter()).toMatch(/Producer 1, customer \d+\n1 Made-up Road/);

    // As if never paid: 9,357.28 x (1% x 62 + 4% x 10) / 365 = 15.89 + 10.25, less the offset.
    await debts.act("reverse", { receipt_number: "A1", entry_reason: "Dishonored" });
    expect(await debts.standing()).toEqual(["Demanded 2063.02"]);
    expect(await findings(office)).toEqual([]);
    const { db } = office.services.store;
    await expect(db.deleteFrom("debt_events").execute()).rejects.toMatchObject({ message: "The ledger only grows" });
    await db.updateTable("payments").set({ paid_to: "[]" }).execute();
    expect(await findings(office)).toContainEqual(expect.objectContaining({ check: "receivables" }));
  });
});

it.each([
  ["nothing", undefined, ["Receivable OP-2, no longer owed 9320.00"], undefined],
  ["part", "4000", ["Receivable OP-2, no longer owed 5320.00", "Producer 1 4000.00"], undefined],
  ["all, with interest", "9357.28", ["Producer 1 9320.00"], "37.28"],
])("gives back just what was collected when the cause is corrected: %s", async (_, collected, paid, refund) => {
  const [office, debts] = await overpaid(testServer);
  await debts.act("demand", DEMAND);
  if (collected) await debts.collect(collected, "1");
  office.setDate("2018-01-02");
  await office.determine(1, {});
  await office.pay();
  expect([await parts(office, "signed"), await debts.standing()]).toEqual([paid, ["Withdrawn 0"]]);
  expect((await debts.list())[0].values.refund_due).toBe(refund);
  expect(await refusal(debts.act("refund", { entry_amount: "37.29", receipt_number: "R" }))).toMatch(/refund due is/);
  if (refund) await debts.act("refund", { entry_amount: refund, receipt_number: "R" });
  expect([await debts.list({ view: "refunds" }), await findings(office)]).toEqual([[], []]);
});

it("never pays again what was written off", async () => {
  const [office, debts] = await overpaid(testServer);
  await debts.act("write-off", { entry_reason: "Uncollectible" }, "state");
  expect(await debts.standing()).toEqual(["Written off 0"]);
  const notice = (await debts.document("balance")).paragraphs.join();
  expect([/will not be collected/.test(notice), /will add program interest/.test(notice)]).toEqual([true, false]);
  await office.determine(1, {});
  await office.pay();
  expect(await parts(office, "signed")).toEqual(["Receivable OP-2, no longer owed 9320.00"]);
});

it("takes another crop's payment on the same account as an offset, and still charges program interest", async () => {
  const office = await openOffice(testServer);
  const debts = debtsOf(office);
  await office.record([amount(1, 1, 10_000)]);
  await office.pay();
  await office.record([amount(1, 1, 0)]);
  await office.send();
  const [{ values }] = await debts.list();
  const { debt_reference, debt_origin, debt_year, debt_unit, established_on, disbursed_on } = values;
  const typed = { debt_origin, debt_year, debt_unit, established_on, disbursed_on, debt_cause: "Scheme or device" };
  const change = (principal) =>
    office.county("POST /:register", {
      params: { register: "receivables" },
      body: { rows: [{ row: 1, version: 1, values: handEntered(debt_reference, principal, typed) }] },
    });
  expect(await refusal(change(1))).toMatch(/no longer be changed/);
  await change(9320);
  office.setDate("2017-07-13");
  await office.record([amount(1, 1, 20_000, { crop: "Corn" })]);
  await office.pay();
  expect(await parts(office, "signed")).toEqual(["Receivable OP-2 9320.00", "Producer 1 9320.00"]);
  expect(await debts.standing()).toEqual(["Open 0"]);
  office.setDate("2017-09-01");
  await debts.act("demand", { ...DEMAND, demanded_on: "2017-09-01" });
  expect([await debts.standing(), await findings(office)]).toEqual([["Demanded 37.28"], []]);
});

it("finds a member's attributed payments, and parts an overpayment by its causes", async () => {
  const office = await openOffice(testServer);
  await office.enrol([9], { 9: PARTNERSHIP });
  await office.save("members", [member(9, 1, 50), member(9, 2, 50)]);
  await office.record([amount(9, 1, 10_000), amount(1, 2, 1000, AWAY), amount(2, 3, 1000)]);
  await office.pay();
  await office.record([amount(9, 1, 8000)]);
  await office.determine(1, { agi: "Not Met - Producer" });
  const reach = (who) =>
    office.as(who)("GET /:register/document", {
      params: { register: "eligibility" },
      query: { key: `2016|${number(1)}|`, document: "reach" },
    });
  const reached = (await reach("state")).rows.map((row) => `${row[4]} ${row[6]}`);
  expect(reached.sort()).toEqual(["As a member 4000.00", "Directly 1000.00"]);
  expect(await reach("home")).toMatchObject({ rows: [expect.anything()], note: expect.stringMatching(/1 more/) });

  // Nobody sends them, so they go on the 20th workday. $2,000 was lowered and $4,000 lost to AGI, each less 6.8%.
  office.setDate("2017-05-30");
  await office.run();
  const found = (await debtsOf(office).list()).map(({ values }) => [values.debt_principal, values.basis_code]);
  expect(found.sort()).toEqual([
    ["1864", undefined],
    ["3728", "427"],
    ["932", "427"],
  ]);
  expect(await findings(office)).toEqual([]);
});

it("keeps debts that are entered by hand, or established once by their reference", async () => {
  const office = await openOffice(testServer);
  const debts = debtsOf(office);
  const gain = { debt_origin: "10CORNLND", debt_cause: "Denied market gain", program_charges: "106.99" };
  await office.save("receivables", [handEntered("LOAN-1", 15_000, gain)]);
  expect(await debts.standing()).toEqual(["Open 15106.99"]);
  expect(await refusal(office.save("receivables", [handEntered("OP-7", 5)]))).toMatch(/given automatically/);
  expect(await refusal(office.save("receivables", [handEntered("A", 5, { debt_cause: "AGI" })]))).toMatch(/blank/);
  office.setDate("2017-05-10");
  await debts.collect("15106.99", "7", "2017-05-03");
  office.setDate("2017-05-12");
  await debts.act("reverse", { receipt_number: "7", entry_reason: "Mistyped" });
  await debts.collect("106.99", "7", "2017-05-02");
  expect((await debts.document("balance", "2017-05-05")).note).toMatch(/\$15,000 principal, \$0 interest/);
  expect(await refusal(debts.act("small-balance"))).toMatch(/Only a 10-428/);
  await debts.act("withdraw", { entry_reason: "Entered in error" }, "state");
  expect((await debts.list())[0]).toMatchObject({ status: "Withdrawn", values: { refund_due: "106.99" } });

  const county = HOME.state_code + HOME.county_code;
  const debt = { reference: "BILL-1", customer: number(2), county, origin: "mpp", year: 2016, cause: "Other" };
  const stamp = { by: { id: "test", name: "Test" }, at: office.clock().toISOString() };
  for (const principal of ["100", "200"].map(toCents))
    await office.services.store.transact((tx) => establishReceivables(tx, [{ ...debt, principal }], stamp));
  expect([await debts.standing(), await findings(office)]).toEqual([["Withdrawn 0", "Open 100"], []]);
});

it("gives neither one sum nor one month's rate to several debts", async () => {
  const office = await openOffice(testServer);
  const debts = debtsOf(office);
  const paidOn = (disbursed_on) => handEntered(disbursed_on, 100, { debt_cause: "AGI", disbursed_on });
  await office.save("receivables", ["2016-10-03", "2016-11-03"].map(paidOn));
  const inputs = { ...DEMAND, demanded_on: "2017-05-01", entry_date: "2017-05-01", entry_amount: "5" };
  const both = async (action) =>
    refusal(
      debts.apply(action, await debts.list(), inputsFor("receivables", action, { ...inputs, receipt_number: "1" })),
    );
  expect(await both("demand")).toMatch(/different months/);
  expect(await both("collect")).toMatch(/several receivables/);
});
