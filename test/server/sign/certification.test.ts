import { number } from "../../payments/records.js";
import { assignment, manual, TODAY, typedDebt, wheat } from "../../system/release/make/office.js";
import { describeStores } from "../../support/stores.js";
import { openCounties, unlessRefused } from "../two-counties.js";

const payee = (customer, payee_type, more = {}) => ({
  ...{ program_year: "2016", customer_number: number(customer), payee_type, payee_name: "Sample Payee", ...more },
});
const of = (customer) => ({ customer_number: number(customer) });
const partsOf = ({ paidTo }) => paidTo.map(({ to, amount }) => `${to} ${amount}`);

describeStores("what was certified", (start) => {
  it("is sent back by an assignment, and pays the assignee only after a second look", async () => {
    const office = await openCounties(start);
    await office.record("plc", [wheat(1, 1)]);
    await office.step("certify");
    const certified = await office.payments("to-sign");
    await office.save("payees", [assignment(1, 10_000)]);
    expect((await office.take("sign", certified, "signer")).done).toEqual([]);
    expect(await office.payments("to-certify")).toMatchObject([{ note: expect.stringContaining("assignment") }]);
    await office.pay();
    expect((await office.payments("signed")).map(partsOf)).toEqual([["Sample Bank 10000.00", "Producer 1 6070.00"]]);
  });

  it("is sent back by any other change of a payee or of the amount, and by nothing else", async () => {
    const office = await openCounties(start);
    const all = [1, 2, 3, 4, 5, 6, 7];
    await office.enrol(all.slice(3));
    await office.save("payees", [assignment(1, 5000), assignment(2, 5000)]);
    await office.record(
      "plc",
      all.map((one) => wheat(one, one)),
    );
    await office.step("certify");
    const certified = await office.payments("to-sign");

    await office.change("payees", of(1), { assigned_amount: "6000" });
    await office.change("payees", of(2), { action: "Delete" });
    await office.save("payees", [payee(3, "Joint payee"), payee(4, "FSA-325 claimant", { share_percent: "100%" })]);
    await office.change("producers", of(5), { producer_name: "Sample Producer E" });
    await office.record("plc", [wheat(6, 6, { base_acres: "310" })]);
    // Neither of these bears on a 2016 PLC payment.
    await office.save("payees", [payee(7, "Joint payee", { program_year: "2017" })]);
    await office.change("producers", of(7), { mailing_address: "1 Sample Road" });

    await office.take("sign", certified, "signer");
    expect(await office.payments("signed")).toMatchObject([{ customer: number(7) }]);
    expect(await office.payments("to-certify")).toHaveLength(6);
  });

  it("is not signed with a larger deduction than the certifier saw, after a cost is added to a debt", async () => {
    const office = await openCounties(start);
    await office.save("receivables", [typedDebt(1, 50, TODAY)], "home");
    await office.act("receivables", {}, "demand", { demanded_on: TODAY }, "home");
    await office.act("receivables", {}, "approve-offset", {}, "home-2");
    await office.setDate("2024-04-04");
    await office.record("plc", [wheat(1, 1)]);
    await office.step("certify");
    const certified = await office.payments("to-sign");
    const cost = { entry_date: "2024-04-04", entry_amount: "15000", entry_reason: "Meant for another debt" };
    await unlessRefused(office.act("receivables", {}, "cost", cost, "home"));
    await office.take("sign", certified, "signer");
    const parts = (await office.payments("signed")).flatMap(({ paidTo }) => paidTo);
    // The $50 and its interest are all that anyone approved.
    expect(parts.filter(({ as, amount }) => as === "Deduction" && Number(amount) > 51)).toEqual([]);
  });

  it("is the version that the certifier was shown", async () => {
    const office = await openCounties(start);
    await office.record("plc", [wheat(1, 1), wheat(2, 2)]);
    const certify = (shown) => {
      const versions = Object.fromEntries(shown.map(({ id, version }) => [id, version]));
      return office.call("certifier", "POST /payments/certify", { body: { ids: shown.map(({ id }) => id), versions } });
    };
    const [first, second] = await office.payments("to-certify");
    await office.save("payees", [assignment(Number(first.customer), 10_000)]);
    expect(await certify([first, second])).toEqual({
      done: [second.id],
      refused: [{ id: first.id, reason: expect.stringContaining("changed after you opened the list") }],
    });
    expect((await certify(await office.payments("to-certify"))).refused).toEqual([]);
  });

  it("names the payee as on file, whatever the sheet says before or after certifying", async () => {
    const office = await openCounties(start);
    await office.record("plc", [wheat(1, 1, { producer_name: "Somebody Else" }), wheat(2, 2)]);
    await office.step("certify");
    await office.record("plc", [wheat(2, 2, { producer_name: "Somebody Else" })]);
    await office.payAll();
    const signed = await office.payments("signed");
    expect(signed.flatMap(partsOf).sort()).toEqual(["Producer 1 16070.00", "Producer 2 16070.00"]);
    expect(signed.map(({ name }) => name).sort()).toEqual(["Producer 1", "Producer 2"]);
  });

  it("does not pay an assignee more than was assigned, whatever the order of signing", async () => {
    const office = await openCounties(start);
    await office.save("payees", [assignment(1, 10_000)]);
    await office.record("plc", [wheat(1, 1), wheat(1, 2)]);
    await office.step("certify");
    for (const one of (await office.payments("to-sign")).reverse()) await office.take("sign", [one], "signer");
    const parts = (await office.payments("signed")).flatMap(partsOf);
    expect(parts.sort()).toEqual(["Producer 1 16070.00", "Producer 1 6070.00", "Sample Bank 10000.00"]);
  });

  it("is not signed by whoever entered its amount, its payee, the name on file or its contract", async () => {
    const office = await openCounties(start);
    const user = "county-signer";
    await office.enrol([4, 5, 6]);
    await office.record("plc", [wheat(1, 1), manual(2, 2, 9000)], user);
    // A colleague's small change does not clear the way.
    const [{ receipt: seen }] = await office.all("GET /accounts");
    await office.record("plc", [manual(2, 2, 9001, { seen }), wheat(3, 3), wheat(4, 4), wheat(6, 6)]);
    await office.save("payees", [assignment(3, 1000)], user);
    await office.change("producers", of(4), { producer_name: "Sample Producer D" }, user);
    await office.contract(5, 5, "PLC");
    await office.change("contracts", { farm_number: 5 }, { signature_date: "2016-01-06" }, user);
    await office.act("contracts", {}, "enroll", { enrollment_date: "2016-01-06" });
    await office.decide(5, "approve");
    await office.step("certify");

    const { refused } = await office.take("sign", await office.payments("to-sign"), user);
    expect(refused.map(({ reason }) => reason)).toEqual(Array(5).fill(expect.stringMatching(/^You entered/)));
    expect(await office.payments("signed")).toMatchObject([{ customer: number(6) }]);
    await office.step("sign");
    expect(await office.payments("signed")).toHaveLength(6);
  });
});
