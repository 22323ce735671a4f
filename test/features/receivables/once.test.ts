// A debt is owed once, and a check is credited once, whatever it is entered under.
import { number } from "../../payments/records.js";
import { amount, HOME, openOffice } from "../../server/office.js";
import { testServer } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { check, openDesk } from "../loans/desk.js";
import { debtsOf, findings, handEntered, refusal, statementOf } from "./office.js";

const REASON = { correction_reason: "Typed wrongly" };

function debtsIn(office) {
  const debts = debtsOf(office);
  const on = async (reference, action, inputs = {}, who = undefined) =>
    debts.apply(
      action,
      (await debts.list()).filter(({ values }) => values.debt_reference === reference),
      inputs,
      who,
    );
  const collect = (reference, entry_amount, receipt_number, more = {}) =>
    on(reference, "collect", { entry_date: "2017-05-01", entry_amount, receipt_number, ...more });
  return { ...debts, on, collect };
}

describeStores("one check", (start) => {
  it("pays debts, a loan and a dairy bill only up to its total", async () => {
    const desk = await openDesk(start);
    const debts = debtsIn(desk);
    await desk.closed(1);
    await desk.save("receivables", [handEntered("A", 2000), handEntered("B", 2500)]);
    await desk.save("receivables", [handEntered("C", 2000, { customer_number: number(2) })]);
    const site = { operation_number: "1", ...HOME, tract_number: "1" };
    const signed = { ...site, customer_number: number(1), signature_type: "Paper", signature_date: "2016-11-01" };
    const history = {
      first_year: "2017",
      farm_number: "1",
      history_method: "Carried over",
      stated_history_lb: "2400000",
    };
    await desk.save("dairy-operations", [{ ...signed, ...history }]);
    await desk.apply("dairy-operations", await desk.list("dairy-operations"), "approve", {
      decision_date: "2016-11-02",
    });
    const election = { program_year: "2017", share_percent: "100", coverage_percent: "90", coverage_level: "8.00" };
    await desk.save("dairy-contracts", [{ ...signed, ...election }]);
    const remit = (applied_amount) =>
      desk.save("dairy-remittances", [
        {
          ...{ ...site, program_year: "2017", remittance_type: "Personal check", item_number: "1234" },
          ...{ received_date: "2017-04-28", remittance_amount: "2000", applied_amount },
        },
      ]);

    await debts.collect("A", "1200", "1234", { remittance_total: "2000" });
    const spent = /of this remittance is already credited to/;
    expect(await refusal(debts.collect("B", "2000", "Check No. 01234"))).toMatch(spent);
    expect(await refusal(debts.collect("B", "801", "1234", { remittance_total: "5000" }))).toMatch(spent);
    expect(await refusal(desk.act(1, "pay", check("2017-04-27", 2000, "#1234")))).toMatch(spent);
    expect(await refusal(remit("801"))).toMatch(spent);
    await remit("300");
    await desk.act(1, "pay", check("2017-04-27", 400, "1234"));
    expect(await refusal(debts.collect("B", "101", "1234"))).toMatch(/\$1,900 of this remittance/);
    await debts.collect("B", "100", "1234");
    await debts.collect("C", "2000", "1234");
    expect((await statementOf(desk, 1)).Collected).toBe(2000);
    expect(await findings(desk)).toEqual([]);
  });
});

it("refuses a typed debt that is already owed under another reference, or as an overpayment", async () => {
  const office = await openOffice(testServer);
  const typed = (reference, principal, more = {}) =>
    office.save("receivables", [handEntered(reference, principal, more)]);
  await typed("LOAN-114", 700, { debt_unit: "114" });
  expect(await refusal(typed("loan 0114", 700))).toMatch(/already has this debt.*LOAN-114/);
  expect(await refusal(typed("AGAIN", 700, { debt_unit: "0114" }))).toMatch(/already has this debt/);
  await typed("AGAIN", 700, { debt_unit: "114", debt_remarks: "The second rental, not LOAN-114." });

  await office.record([amount(1, 1, 1000)]);
  await office.pay();
  await office.record([amount(1, 1, 0)]);
  const overpayment = { debt_origin: "PLC", debt_unit: "1" };
  expect(await refusal(typed("WHEAT", 932, overpayment))).toMatch(/already a pending overpayment/);
  await office.send();
  for (const more of [overpayment, { debt_origin: "PLC" }])
    expect(await refusal(typed("WHEAT", 932, more))).toMatch(/as OP-2/);
});

it("applies a refund to the producer's other debts before any of it is returned", async () => {
  const office = await openOffice(testServer);
  const debts = debtsIn(office);
  await office.save("receivables", [handEntered("WRONG", 1500)]);
  await debts.collect("WRONG", "1500", "1");
  await debts.on("WRONG", "withdraw", { entry_reason: "Never owed" }, "state");
  await office.record([amount(1, 1, 1000)]);
  await office.pay();
  await office.record([amount(1, 1, 0)]);
  await office.send();

  const refund = (entry_amount) => debts.on("WRONG", "refund", { entry_amount, receipt_number: "R1" });
  expect(await refusal(refund("1500"))).toMatch(/still owes OP-2/);
  await debts.on("WRONG", "apply-refund");
  expect(await debts.standing()).toEqual(["Withdrawn 0", "Paid 0"]);
  const undo = { entry_kind: "Refund", entry_amount: "932", entry_reason: "Slip" };
  expect(await refusal(debts.on("WRONG", "reverse-entry", undo, "state"))).toMatch(/cannot be reversed alone/);
  expect(await refusal(refund("568.01"))).toMatch(/refund due is \$568/);
  await refund("568");
  expect([(await statementOf(office, 1)).Owed, await findings(office)]).toEqual([undefined, []]);

  // The debt that the refund paid is still checked for a second collection.
  const { db } = office.services.store;
  const { id, ...paidOff } = (await office.table("debt_events")).findLast(({ type }) => type === "collection");
  await db
    .insertInto("debt_events")
    .values({ ...paidOff, cents: 100, receipt: String(id) })
    .execute();
  expect(await findings(office)).toContainEqual(
    expect.objectContaining({ problem: "More has been collected than was owed." }),
  );
});

it("refuses a receipt number that would be taken for a transfer", async () => {
  const office = await openOffice(testServer);
  await office.save("receivables", [handEntered("A", 1500)]);
  expect(await refusal(debtsIn(office).collect("A", "100", "transfer 1.1"))).toMatch(/numbers its own transfers/);
});

it("takes a collection again under its true date after an offset has overtaken it, but no second payoff", async () => {
  const office = await openOffice(testServer);
  const debts = debtsIn(office);
  await debts.enterWithNotice(handEntered("A", 1000));
  await office.save("receivables", [handEntered("B", 1000, { customer_number: number(2) })]);
  await debts.collect("A", "100", "7");
  office.setDate("2017-06-01");
  await office.record([amount(1, 1, 1000)]);
  await office.pay();
  await debts.on("A", "reverse", { receipt_number: "7", entry_reason: "It was for $1,000" });
  await debts.collect("A", "1000", "7");
  expect((await debts.list())[0].values.refund_due).toBe("900");

  await debts.collect("B", "900", "8", { entry_date: "2017-06-01" });
  expect(await refusal(debts.collect("B", "900", "9"))).toMatch(/Only \$100 was owed/);
  expect(await findings(office)).toEqual([]);
});

it("takes a check that came before the offset which paid the debt, and owes it back", async () => {
  const office = await openOffice(testServer);
  const debts = debtsIn(office);
  await debts.enterWithNotice(handEntered("A", 500));
  office.setDate("2017-06-01");
  await office.record([amount(1, 1, 1000)]);
  await office.pay();
  expect(await refusal(debts.collect("A", "120", "7", { entry_date: "2017-06-01" }))).toMatch(/Only \$0 was owed/);
  await debts.collect("A", "120", "7", { entry_date: "2017-05-20" });
  expect([(await debts.list())[0].values.refund_due, await findings(office)]).toEqual(["120", []]);
});

it("offsets nothing after one person reverses a collection, until a second approves the debt again", async () => {
  const office = await openOffice(testServer);
  const debts = debtsIn(office);
  await debts.enterWithNotice(handEntered("A", 500));
  await debts.collect("A", "500", "7");
  await debts.on("A", "reverse", { receipt_number: "7", entry_reason: "The check bounced" }, "state");
  office.setDate("2017-06-01");
  const paid = async (farm) => {
    await office.record([amount(1, farm, 1000)]);
    await office.pay();
    return debts.standing();
  };
  expect(await paid(1)).toEqual(["Demanded 500"]);
  const approve = (who) => debts.on("A", "approve-offset", { mailed_on: "2017-05-01" }, who);
  expect(await refusal(approve("state"))).toMatch(/reversed a collection on this debt yourself/);
  await approve("home");
  expect(await paid(2)).toEqual(["Paid 0"]);
});

it("ends a letter about one debt with the statement's total for all of them", async () => {
  const office = await openOffice(testServer);
  const debts = debtsIn(office);
  await debts.enterWithNotice(handEntered("A", 500));
  await office.save("receivables", [handEntered("B", 250)]);
  for (const document of ["demand-letter", "balance"])
    expect((await debts.document(document)).paragraphs.at(-1)).toMatch(
      /debts, bills and loans at this office, \$750 is owed/,
    );
});

it("corrects a cause after the letter, and charges the program interest that it bears", async () => {
  const office = await openOffice(testServer);
  const debts = debtsOf(office);
  await office.save("receivables", [handEntered("A", 7300, { debt_origin: "PLC", disbursed_on: "2017-01-21" })]);
  const demand = () => debts.act("demand", { demanded_on: "2017-05-01", late_rate: "1%" });
  await debts.act("correct", { debt_principal: "730", ...REASON });
  expect(await refusal(demand())).toMatch(/correction of this debt is waiting/);
  await debts.act("withdraw-correction");
  await demand();
  expect(await refusal(debts.act("correct", { debt_cause: "AGI", ...REASON }))).toMatch(/Program interest rate: It is/);
  expect(await refusal(debts.act("correct", { debt_cause: "PFC debt", ...REASON }))).toMatch(/cannot be changed/);
  await debts.act("correct", { debt_cause: "AGI", program_rate: "2%", ...REASON });
  await debts.act("approve-correction", {}, "state");
  // 7,300 x 2% x 100 / 365 = 40.
  expect((await debts.list())[0].values).toMatchObject({ balance_due: "7340", basis_code: "427" });
  expect((await debts.document("balance")).paragraphs.at(-1)).toMatch(
    /at this office, \$7,340 is owed on 05\/01\/2017/,
  );
});
