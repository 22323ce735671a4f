import { loans } from "../../../src/features/loans/rules/registers.js";
import { debtsOf, findings } from "../receivables/office.js";
import { member, number, PARTNERSHIP } from "../../payments/records.js";
import { testServer, inputsFor } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { application, check, INPUTS, openDesk, why } from "./desk.js";

/** The status that a walk has reached, the action that takes it on, and every other action that it allows. */
const WALK = [
  ["Requested", "credit-decision", ["withdraw"]],
  ["Awaiting committee", "disapprove", ["approve", "withdraw"]],
  ["Disapproved", "reopen", []],
  ["Awaiting committee", "approve", ["disapprove", "withdraw"]],
  ["Approved", "obligate", ["change-amount", "withdraw"]],
  ["Obligated", "request-checks", ["change-amount", "record-manual", "withdraw"]],
  ["Check processed", "return-checks", ["cancel"]],
  ["Obligated", "request-checks", ["change-amount", "record-manual", "withdraw"]],
  ["Disbursed", "close", ["cancel"]],
  ["Active", "liquidate", ["pay", "write-down", "correct-note", "assume", "bankruptcy"]],
  ["In liquidation", "bankruptcy", ["pay", "correct-note", "reinstate"]],
  ["In bankruptcy", "complete-bankruptcy", ["plan-pay", "correct-note"]],
  ["Active", "pay", ["write-down", "correct-note", "assume", "bankruptcy", "liquidate"]],
  ["Settled", undefined, ["refund"]],
] as const;

it("takes a loan through its statuses, and refuses every action out of turn", async () => {
  const desk = await openDesk(testServer);
  await desk.save("loans", [application(1)]);
  const who = (action) => (["complete-bankruptcy", "return-checks"].includes(action) ? "demo-national" : "state");
  for (const [status, next, others] of WALK) {
    if (status === "Disbursed") for (const action of ["certify", "sign"]) await desk.pass(1, action);
    const record = await desk.loan(1);
    expect(record.status).toBe(status);
    for (const { id } of loans.lifeCycle.actions.filter(
      ({ id, take }) => !take && ![next, ...others].includes(id as never),
    ))
      expect(
        await why(
          desk.apply("loans", [record], id, inputsFor("loans", id, { reason: "Test", ...INPUTS[id] }), who(id)),
        ),
      ).toContain(`It is ${status}.`);
    if (status === "Obligated") await desk.checks(1, [20000]);
    if (next) await desk.act(1, next, next === "pay" ? check("2011-06-07", 20650) : {}, who(next));
  }
});

it("refuses faulty applications and approvals", async () => {
  const desk = await openDesk(testServer);
  for (const [typed, message] of [
    [{ net_cost: "20000", requested_amount: "17000.01" }, "limit of $17,000.00"],
    [{ requested_amount: "500000.01" }, "limit of $500,000.00"],
    [{ microloan: "Yes", net_cost: "20000", requested_amount: "19000.01" }, "limit of $19,000.00"],
    [{ microloan: "Yes", requested_amount: "50000.01" }, "limit of $50,000.00"],
    [{ term_years: "8" }, "8 is not offered"],
    [{ date_received: "2017-05-02" }, "in the future"],
    [{ loan_number: "97000" }, "disbursed manually"],
    [{ manually_disbursed: "2010-06-07" }, "numbered from 97000"],
    [{ manual_number: "12" }, "once had a number"],
    [{ customer_number: "77" }, "not on file"],
  ])
    expect(await why(desk.save("loans", [application(1, typed)]))).toContain(message);

  await desk.save("loans", [application(1), application(2, { partial_loan_number: "1" })]);
  for (const loan of [1, 2]) await desk.act(loan, "credit-decision");
  expect(await why(desk.act(1, "approve", {}, "demo-county"))).toContain("You entered it yourself");
  expect(await why(desk.act(1, "approve", {}, "away"))).toContain("no access to Coahoma");
  expect(await why(desk.act(1, "approve", { interest_rate: "0.0325" }))).toContain("not between");
  expect(await why(desk.act(1, "approve", { approved_amount: "500001" }))).toContain("over the limit");
  await desk.act(1, "approve");
  expect(await why(desk.act(2, "approve", { decision_date: "2010-03-02" }))).toContain("approved on 03/01/2010");
  expect(await why(desk.act(2, "approve", { approved_amount: "480001" }))).toContain("over $500,000.00");
  expect((await desk.act(2, "approve")).status).toBe("Approved");
  expect((await desk.act(2, "withdraw")).status).toBe("Withdrawn");
});

it("disburses only checks that total the approved amount, and then locks them", async () => {
  const desk = await openDesk(testServer);
  await desk.obligated(1);
  expect(await why(desk.checks(9, [1]))).toContain("no loan 2011/00009");
  expect(await why(desk.checks(1, [5000], [15000]))).toContain("Only one check");
  expect(await why(desk.checks(1, [5000], ["15000.01", "Builder"]))).toContain("total $20,000.01");
  await desk.checks(1, [5000], [14000, "Builder"]);
  expect(await why(desk.act(1, "request-checks"))).toContain("total $19,000.00");
  expect((await desk.act(1, "change-amount", { approved_amount: "19000" })).status).toBe("Approved");
  await desk.act(1, "obligate");
  await desk.act(1, "request-checks");
  expect(await why(desk.checks(1, [4000]))).toContain("cannot be changed");
  await desk.act(1, "cancel");
  expect((await desk.list("loan-check-requests", 1)).map(({ status }) => status)).toEqual(["Cancelled", "Cancelled"]);
  expect(await debtsOf(desk).list()).toEqual([]);
});

it("holds a partial and a final loan to their one facility's limit", async () => {
  const desk = await openDesk(testServer);
  // 85% of $40,000 is $34,000.
  await desk.obligated(1, { net_cost: "40000" });
  const final = { net_cost: "40000", partial_loan_number: "1" };
  expect(await why(desk.obligated(2, final))).toContain("over $34,000.00");
  await desk.act(2, "approve", { approved_amount: "14000" });
  expect(await why(desk.act(1, "change-amount", { approved_amount: "20000.01" }))).toContain("over $34,000.00");
});

async function requested(start) {
  const desk = await openDesk(start);
  await desk.obligated(1);
  await desk.checks(1, [5000], [15000, "Builder"]);
  await desk.act(1, "request-checks");
  return desk;
}

describeStores("a loan's checks", (start) => {
  it("are certified by one person and signed once by another, before the loan closes", async () => {
    const desk = await requested(start);
    const waiting = async (who) => (await desk.as(who)("GET /summary", { query: { year: 2016 } })).waiting;
    expect(await waiting("certifier")).toMatchObject([{ text: "Loan check requests to certify", count: 2 }]);
    expect(await why(desk.pass(1, "certify", "state"))).toContain("needs the certifier");
    expect(await why(desk.pass(1, "certify", "away"))).toContain("no access");
    await desk.pass(1, "certify");
    await desk.act(1, "return-checks", {}, "demo-national");
    await desk.checks(1, [6000], [14000, "Builder"]);
    await desk.act(1, "request-checks");
    expect(await waiting("signer")).toEqual([]);
    await desk.pass(1, "certify");
    expect(await waiting("signer")).toMatchObject([{ text: "Loan check requests to sign", count: 2 }]);
    expect(await why(desk.pass(1, "sign", "certifier"))).toContain("Certify yourself");

    const [first] = await desk.list("loan-check-requests", 1);
    const race = await Promise.allSettled(
      [1, 2].map(() => desk.apply("loan-check-requests", [first], "sign", {}, "signer")),
    );
    expect(race.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect((await desk.list("loans", 1, { view: "undisbursed" }))[0].values.disbursed_amount).toBe("6000");
    expect(await why(desk.act(1, "close"))).toContain("It is Check processed");
    expect(await why(desk.act(1, "return-checks", {}, "demo-national"))).toContain("already signed");
    await desk.pass(1, "sign");
    expect(await desk.loan(1)).toMatchObject({ status: "Disbursed", values: { disbursed_amount: "20000" } });
    expect(await why(desk.checks(1, [6000], [14000, "Builder"], [1, "Other"]))).toContain("The loan is Disbursed");
    expect(await why(desk.act(1, "close", { closing_date: "2010-05-31" }))).toContain("before the lien search");
  });
});

it("makes a receivable of what was signed on a cancelled loan (2-FSFL 400 E)", async () => {
  const desk = await requested(testServer);
  await desk.pass(1, "certify");
  await desk.pass(1, "sign", "signer", 1);
  await desk.act(1, "cancel");
  expect((await desk.list("loan-check-requests", 1)).map(({ status }) => status)).toEqual(["Signed", "Cancelled"]);
  const debts = debtsOf(desk);
  expect(await debts.list()).toMatchObject([{ values: { debt_reference: "FSFL-2011/00001", balance_due: "5000" } }]);
  await debts.collect("5000", "Reissued to CCC");
  expect([await debts.standing(), await findings(desk)]).toEqual([["Paid 0"], []]);
});

it("signs no check while the death of an owner of the borrower is not reviewed (1-CM 976 A)", async () => {
  const desk = await openDesk(testServer);
  await desk.enrol([9], { 9: PARTNERSHIP });
  await desk.save("members", [member(9, 1, 50), member(9, 2, 50)]);
  await desk.obligated(1, { customer_number: number(9) });
  await desk.checks(1, [20000]);
  await desk.act(1, "request-checks");
  await desk.pass(1, "certify");
  await desk.save("producers", [desk.producer(2, { date_of_death: "2017-04-01" })]);
  expect(await why(desk.pass(1, "sign"))).toContain(`${number(2)} is listed as deceased`);
  await desk.reviewDeaths();
  expect((await desk.pass(1, "sign"))[0].status).toBe("Signed");
});

it("records a manual loan without paying it again (Notice FSFL-9)", async () => {
  const desk = await openDesk(testServer);
  await desk.obligated(97001, { manually_disbursed: "2010-06-07" });
  await desk.obligated(2, { manual_number: "97002" });
  await desk.obligated(3);
  for (const twice of ["97001", "97002"])
    expect(await why(desk.obligated(Number(twice.slice(1)), { manual_number: twice }))).toContain("already approved");
  expect(await why(desk.obligated(97003, { manually_disbursed: "2010-02-28" }))).toContain("before the committee");
  expect(await why(desk.checks(97001, [20000]))).toContain("disbursed manually");
  expect(await why(desk.act(97001, "request-checks"))).toContain("already disbursed");
  expect(await why(desk.act(2, "record-manual"))).toContain("not a manual loan");
  expect(await desk.act(97001, "record-manual")).toMatchObject({
    status: "Active",
    values: { closing_date: "2010-06-07", installment: "3240.44" },
  });
  const view = async (id) => (await desk.list("loans", undefined, { view: id })).map((one) => one.values.loan_number);
  expect(await view("manual")).toEqual(["97001", "00002", "07001", "07002", "97003"]);
  expect(await view("undisbursed")).toEqual(["00002", "00003"]);
  expect(await view("behind")).toEqual(["97001"]);
});

it("holds a microloan borrower to $50,000 on all their loans, and questions a rate that is not the month's", async () => {
  const desk = await openDesk(testServer);
  const micro = (amount) => ({ microloan: "Yes", requested_amount: amount });
  await desk.obligated(1, micro("30000"));
  expect(await why(desk.obligated(2, micro("20000.01")))).toMatch("the most that a microloan borrower may owe");
  await desk.obligated(3, micro("20000"));
  desk.setDate("2026-01-20");
  const january = { decision_date: "2026-01-15", reason: "" };
  expect(await why(desk.obligated(4, {}, january))).toMatch("in 2026-01 is 3.875%");
  expect((await desk.obligated(5, {}, { ...january, interest_rate: "3.875" })).status).toBe("Obligated");
});
