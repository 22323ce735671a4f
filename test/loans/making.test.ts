import { expect, it } from "vitest";
import { loans } from "../../src/payments/loans/registers.js";
import { testServer } from "../support/server.js";
import { application, check, INPUTS, openDesk, why } from "./desk.js";

/** The status that a walk has reached, the action that takes it on, and every other action that it allows. */
const WALK = [
  ["Requested", "credit-decision", ["withdraw"]],
  ["Awaiting committee", "disapprove", ["approve", "withdraw"]],
  ["Disapproved", "reopen", []],
  ["Awaiting committee", "approve", ["disapprove", "withdraw"]],
  ["Approved", "obligate", ["change-amount", "withdraw"]],
  ["Obligated", "request-checks", ["change-amount", "record-manual", "withdraw"]],
  ["Check processed", "close", ["cancel"]],
  ["Active", "liquidate", ["pay", "write-down", "correct-note", "assume", "bankruptcy"]],
  ["In liquidation", "bankruptcy", ["pay", "correct-note", "reinstate"]],
  ["In bankruptcy", "complete-bankruptcy", ["pay", "correct-note"]],
  ["Active", "pay", ["write-down", "correct-note", "assume", "bankruptcy", "liquidate"]],
  ["Settled", undefined, []],
] as const;

it("takes a loan through its statuses, and refuses every action out of turn", async () => {
  const desk = await openDesk(testServer);
  await desk.save("loans", [application(1)]);
  const who = (action) => (action === "complete-bankruptcy" ? "demo-national" : "state");
  for (const [status, next, others] of WALK) {
    const record = await desk.loan(1);
    expect(record.status).toBe(status);
    for (const { id } of loans.lifeCycle.actions.filter(({ id }) => ![next, ...others].includes(id as never)))
      expect(await why(desk.apply("loans", [record], id, { reason: "Test", ...INPUTS[id] }, who(id)))).toContain(
        `It is ${status}.`,
      );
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
});

it("records a manual loan without paying it again (Notice FSFL-9)", async () => {
  const desk = await openDesk(testServer);
  await desk.obligated(97001, { manually_disbursed: "2010-06-07" });
  await desk.obligated(2, { manual_number: "97002" });
  await desk.obligated(3);
  expect(await why(desk.checks(97001, [20000]))).toContain("disbursed manually");
  expect(await why(desk.act(97001, "request-checks"))).toContain("already disbursed");
  expect(await why(desk.act(2, "record-manual"))).toContain("not a manual loan");
  expect(await desk.act(97001, "record-manual")).toMatchObject({
    status: "Active",
    values: { closing_date: "2010-06-07", installment: "3240.44" },
  });
  const view = async (id) => (await desk.list("loans", undefined, { view: id })).map((one) => one.values.loan_number);
  expect(await view("manual")).toEqual(["97001", "00002"]);
  expect(await view("undisbursed")).toEqual(["00002", "00003"]);
  expect(await view("behind")).toEqual(["97001"]);
});
