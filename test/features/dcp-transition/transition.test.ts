import { number } from "../../payments/records.js";
import { amount, HOME, openOffice } from "../../server/office.js";
import { batchFor, testServer } from "../../support/server.js";
import { debtsOf, findings, refusal } from "../receivables/office.js";

const crop = (farm, name, base_acres, direct_yield, pfc) => ({
  program_year: "2002",
  ...HOME,
  ...{ farm_number: String(farm), customer_number: number(1), producer_name: "Producer 1", share_percent: "100%" },
  ...{ crop: name, base_acres, direct_yield, pfc_payment: String(pfc) },
});
// 85 x 40 x 0.52 = 1,768, and 68 x 50 x 0.024 = 81.60, or $82.
const wheat = (farm) => crop(farm, "Wheat", "100", "40", 768);
const oats = (farm, pfc) => crop(farm, "Oats", "80", "50", pfc);
const RUN = [{ ...HOME, run_completed: "2017-05-01" }];

async function open() {
  const office = await openOffice(testServer);
  await office.enrol([1], {}, "2002");
  await office.allot(90_000, { program: "dcp", program_year: "2002" });
  const params = { register: "transition-overpayments" };
  const overpayments = debtsOf(office, params.register);
  const transfer = async (rows = undefined) => {
    await office.save(params.register, rows ?? (await office.county("GET /:register/drafts", { params, query: {} })));
    const waiting = (await overpayments.list()).filter(({ status }) => status !== "Transferred");
    return (await overpayments.apply("transfer", waiting)).map(({ values }) => [values.overpayment, values.basis_code]);
  };
  return { office, debts: debtsOf(office), overpayments, transfer };
}

it("holds 2002's direct payments for the run, and offsets 10-315 on its own farm only", async () => {
  const { office, debts, overpayments, transfer } = await open();
  await office.record([wheat(1), wheat(2), oats(2, 87)], "dcp");
  expect(await office.statuses()).toEqual(Array(2).fill(expect.stringMatching(/^Held: .*transition run is not done/)));
  expect(await refusal(office.save("transition-runs", RUN))).toMatch(/1 overpayment to transfer/);
  expect(await transfer()).toEqual([["5", "10-315"]]);
  expect((await overpayments.document("calculation")).rows.map((row) => row[2])).toEqual(["68", "82", "5", "5"]);
  expect(await refusal(debts.act("small-balance"))).toMatch(/never written off/);
  expect(await refusal(debts.act("write-off", { entry_reason: "Small" }, "state"))).toMatch(/never written off/);
  expect(await refusal(debts.act("demand", { demanded_on: "2017-05-01" }))).toMatch(/no letter/);

  await office.save("transition-runs", RUN);
  await office.pay();
  const paid = (await office.payments("signed")).map(({ unit, paidTo }) => [unit, ...paidTo.map((one) => one.amount)]);
  expect(paid.sort()).toEqual([
    ["1", "1000.00"],
    ["2", "5.00", "995.00"],
  ]);

  expect(await refusal(office.record([oats(2, 84)], "dcp"))).toMatch(/overpayment \$2, but \$5 is on file/);
  expect(await refusal(office.record([oats(2, 82)], "dcp"))).toMatch(/overpayment \$0, but \$5 is on file/);
  const corrected = { ...oats(2, 84), program_year: undefined, producer_name: undefined };
  expect(await transfer([corrected])).toEqual([["2", "10-315"]]);
  expect((await debts.list())[0]).toMatchObject({ status: "Paid", values: { refund_due: "3" } });
  await office.record([wheat(2), oats(2, 84)], "dcp");

  await office.record([oats(2, 80)], "dcp");
  expect(await office.statuses()).toContainEqual(expect.stringMatching(/^Held: .*not transferred/));
  await transfer();
  expect((await debts.list())[0]).toMatchObject({ status: "Withdrawn", values: { refund_due: "5" } });
  expect([await office.amounts("to-certify"), await findings(office)]).toEqual([["2.00"], []]);
});

it("makes it a 10-428 debt once the payment is issued, written off only where the farm's total is under $10", async () => {
  const { office, debts, transfer } = await open();
  await office.save("transition-runs", RUN);
  await office.record([wheat(1), wheat(2)], "dcp");
  await office.pay();
  const unenrolled = (farm, name, pfc_payment) => ({
    ...{ ...HOME, farm_number: farm, customer_number: number(1) },
    ...{ crop: name, enrolled: "No", pfc_payment },
  });
  const rows = [
    unenrolled("1", "Oats", "9.99"),
    unenrolled("2", "Oats", "6"),
    unenrolled("2", "Barley", "4"),
    unenrolled("2", "Corn", "0.99"),
  ];
  expect((await transfer(rows)).sort()).toEqual([
    ["0", undefined],
    ...["4", "6", "9.99"].map((one) => [one, "10-428"]),
  ]);
  const onFarm = async (farm) => (await debts.list()).filter(({ values }) => values.debt_unit === farm);
  await debts.apply("small-balance", await onFarm("1"));
  expect(await refusal(debts.apply("small-balance", await onFarm("2")))).toMatch(/total is \$10,/);
  expect(await debts.list({ view: "outstanding" })).toHaveLength(2);

  await office.record([wheat(3)], "dcp");
  await office.pay();
  expect((await debts.standing()).sort()).toEqual(["Paid 0", "Paid 0", "Written off 0"]);
  expect(await findings(office)).toEqual([]);
});

it("foresees, before confirming, the hold that a batch's own overpayment will cause", async () => {
  const { office } = await open();
  await office.save("transition-runs", RUN);
  const body = batchFor("dcp", [wheat(1), wheat(2), oats(2, 87)]);
  const { expected } = await office.county("POST /batches/preview", { body });
  expect(expected.map(({ settlement }) => settlement.hold)).toEqual([
    undefined,
    expect.stringContaining("not transferred"),
  ]);
});

it("offsets the overpayment of the row as last confirmed, and takes the rest from another farm's payment", async () => {
  const { office, debts, transfer } = await open();
  await office.record([wheat(1), oats(1, 87)], "dcp");
  await office.record([wheat(1), oats(1, 1870)], "dcp");
  expect(await transfer()).toEqual([["1788", "10-315"]]);
  await office.save("transition-runs", RUN);
  await office.pay();
  expect(await debts.standing()).toEqual(["Open 788"]);
  await office.record([amount(1, 5, 1000)]);
  await office.pay();
  expect((await office.payments("signed")).at(-1).paidTo.map((one) => one.amount)).toEqual(["788.00", "144.00"]);
  expect(await findings(office)).toEqual([]);
});

it("never makes a debt of a PFC payment that was deducted from a paid crop", async () => {
  const { office, transfer } = await open();
  await office.record([wheat(1)], "dcp");
  await office.save("transition-runs", RUN);
  await office.pay();
  const notEnrolled = { ...wheat(1), program_year: undefined, producer_name: undefined, enrolled: "No" };
  expect(await refusal(transfer([notEnrolled]))).toMatch(/already deducted/);
});

it.each([
  [1, 2],
  [2, 1],
])("takes the rest of a 10-315 amount within one signing: farm %s's from farm %s", async (own, other) => {
  const { office, debts, transfer } = await open();
  await office.record([wheat(1), wheat(2), oats(own, 1870)], "dcp");
  await transfer();
  await office.save("transition-runs", RUN);
  await office.pay();
  const paid = (await office.payments("signed")).map(({ unit, paidTo }) => [unit, paidTo.map((one) => one.amount)]);
  expect(Object.fromEntries(paid)).toEqual({ [own]: ["1000.00"], [other]: ["788.00", "212.00"] });
  expect([await debts.standing(), await findings(office)]).toEqual([["Paid 0"], []]);
});

it("offsets a 10-315 amount whose farm has no direct payment, and raises that same debt when it comes back", async () => {
  const { office, debts, transfer } = await open();
  const notEnrolled = (pfc_payment) => [
    { ...HOME, farm_number: "7", customer_number: number(1), crop: "Oats", enrolled: "No", pfc_payment },
  ];
  expect(await transfer(notEnrolled("300"))).toEqual([["300", "10-315"]]);
  await office.record([amount(1, 4, 1000)]);
  await office.pay();
  expect(await debts.standing()).toEqual(["Open 300"]);
  office.setDate("2017-05-31");
  await office.record([amount(1, 5, 1000)]);
  await office.pay();
  expect(await debts.standing()).toEqual(["Paid 0"]);
  for (const pfc of ["30", "300"]) await transfer(notEnrolled(pfc));
  expect([await debts.standing(), await debts.list({ view: "refunds" })]).toEqual([["Paid 0"], []]);
});
