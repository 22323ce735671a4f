import fc from "fast-check";
import { addDays } from "../../../src/core/values/dates.js";
import { testServer } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { check, keyOf, openDesk, why } from "./desk.js";

const splitOf = ({ values }) => [values.interest_paid, values.principal_paid, values.new_balance];
const statuses = async (desk, loan) => (await desk.transactions(loan)).map(({ status }) => status);

it("gives the three inquiries of 2-FSFL 463 B", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(4, "114000", "2.375", { closing_date: "2011-11-29", recorded_installment: "17869.13" });
  // The handbook omits the earlier payments; these made-up ones lead to its balance and arrears.
  await desk.pay(4, "2012-11-29", "17869.13");
  await desk.pay(4, "2013-11-29", "19201.84");
  await desk.pay(4, "2014-12-10", "16167.12");
  const saying = (facts) => Object.fromEntries(facts.map(([item, text]) => [item, expect.stringContaining(text)]));
  expect(await desk.statement(4, "inquiry", "2015-01-27")).toMatchObject(
    saying([
      ["Payment status", "$369.30 Behind"],
      ["Current amount due", "369.30"],
      ["Next installment", "2015-11-29 | 17869.13 | As recorded on the note; the formula gives $17,869.16"],
      ["Next installment total due", "18238.43"],
      ["Outstanding interest", "211.85 | $67,830.40 × 2.375% × 48 days ÷ 365"],
      ["Total to pay off", "68042.25 | Principal and interest; each further day adds $4.413622"],
    ]),
  );
  expect(await desk.statement(4, "inquiry", "2015-05-10")).toMatchObject(
    saying([
      ["Payment status", "$369.30 Behind"],
      ["Outstanding interest", "666.46"],
      ["Total to pay off", "68496.86"],
    ]),
  );
  await desk.pay(4, "2015-01-27", 400);
  expect(await desk.statement(4, "inquiry", "2015-01-27")).toMatchObject(
    saying([
      ["Payment status", "$30.70 Ahead"],
      ["Current amount due", "0.00"],
      ["Next installment total due", "17838.43"],
      ["Total to pay off", "67642.25 | Principal and interest; each further day adds $4.401379"],
    ]),
  );
  expect((await desk.statement(4, "payoff", "2015-01-26"))["Outstanding principal"]).toContain("67830.40");
  expect(await desk.statement(4, "payoff", "2011-11-28")).toHaveProperty("No balance");
  expect((await desk.statement(4, "schedule"))["1"]).toContain("2012-11-29 | 366 | 17869.13");
});

describeStores("loan corrections", (start) => {
  it("redates the payment of 2-FSFL 501, and replays the one after it", async () => {
    const desk = await openDesk(start);
    await desk.closed(6, "50000", "3.25", { closing_date: "2011-12-18" });
    await desk.pay(6, "2012-12-18", "21699.29");
    await desk.pay(6, "2013-11-16", "8012.43");
    await desk.pay(6, "2014-11-15", "1000");
    expect(splitOf((await desk.transactions(6))[1])).toEqual(["887.45", "7124.98", "22805.18"]);
    await desk.correct(6, 2, "reverse");
    await desk.correct(6, 2, "reapply", { payment_date: "2013-11-15" });
    const [, redated, later] = await desk.transactions(6);
    expect(splitOf(redated)).toEqual(["884.78", "7127.65", "22802.51"]);
    expect(splitOf(later)).toEqual(["741.08", "258.92", "22543.59"]);
    const request = { params: { register: "loan-transactions" }, query: { key: later.key } };
    const history = await desk.county("GET /:register/history", request);
    expect(history.map(({ action }) => action)).toEqual(["Replayed", "Replayed", "Entered"]);
  });
});

it("records each payment once, by action or from a sheet", async () => {
  const desk = await openDesk(testServer);
  const [loan, other] = [await desk.closed(1), await desk.closed(2)];
  const cash = { payment_date: "2011-06-07", payment_amount: "50", remittance_type: "Cash" };
  const race = await Promise.allSettled([1, 2].map(() => desk.apply("loans", [loan], "pay", cash)));
  expect(race.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  expect(await why(desk.apply("loans", [await desk.loan(1)], "pay", cash))).toContain("already recorded");
  expect(await why(desk.apply("loans", [await desk.loan(1), other], "pay", cash))).toContain("goes to one loan");

  const row = (nth, more = {}) => ({
    ...keyOf(1),
    transaction_number: String(nth),
    ...check("2011-06-07", 100, "12"),
    ...more,
  });
  const save = (...rows) => desk.save("loan-transactions", rows);
  expect(await why(save(row(2), row(3)))).toContain("already recorded");
  await save(row(2));
  expect((await save(row(2))).changes[0].change).toBe("unchanged");
  expect(await why(desk.pay(1, "2011-07-01", 100, "0012"))).toContain("as transaction 2");
  for (const [faulty, message] of [
    [row(3), "already recorded"],
    [row(2, { payment_amount: "5" }), "cannot be changed"],
    [row(2, { action: "Delete" }), "cannot be removed"],
    [row(3, { payment_date: "2010-06-06" }), "before the loan closed"],
    [row(3, { payment_date: "2017-05-02" }), "in the future"],
    [row(3, { remittance_type: "Write-down" }), "cannot be typed"],
    [row(3, { remittance_total: "99" }), "less than the payment"],
    [row(3, check("2011-06-07", "20500.01")), "payoff on that day, $20,500.00"],
  ])
    expect(await why(save(faulty))).toContain(message);

  expect(await why(desk.correct(1, 1, "dishonor"))).toContain("not a check");
  await desk.correct(1, 2, "reverse");
  await save(row(3));
  expect(await why(desk.correct(1, 2, "reapply", { payment_date: "2011-06-07" }))).toContain("already recorded");
  expect(await statuses(desk, 1)).toEqual(["Applied", "Reversed", "Applied"]);
});

it("writes down a small balance (2-FSFL 554), and reopens the loan if the check is dishonored", async () => {
  const desk = await openDesk(testServer);
  // A year's interest is $555.82, so the payoff is $17,024.61.
  await desk.closed(2, "16468.79", "3.375", { closing_date: "2014-01-07" });
  await desk.pay(2, "2015-01-07", "16999.61");
  expect(await why(desk.act(2, "write-down"))).toContain("left $25.00");
  await desk.pay(2, "2015-01-07", "22.70");
  expect(await desk.act(2, "write-down")).toMatchObject({ status: "Settled", values: { payoff: "0" } });
  const { values } = (await desk.transactions(2))[2];
  expect(values).toMatchObject({ payment_date: "2015-01-07", principal_paid: "2.3", interest_paid: "0" });
  await desk.correct(2, 2, "dishonor");
  expect(await statuses(desk, 2)).toEqual(["Applied", "Dishonored", "Reversed"]);
  expect(await desk.loan(2)).toMatchObject({ status: "Active", values: { outstanding_principal: "25" } });
  expect(await why(desk.correct(2, 2, "reapply", { payment_date: "2015-01-07" }))).toContain("It is Dishonored");
  await desk.pay(2, "2015-01-07", "0.01");
  expect((await desk.act(2, "write-down")).status).toBe("Settled");
});

it("holds a bankruptcy's payments until it is complete, and refunds what redating a payoff leaves", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(1);
  await desk.act(1, "bankruptcy");
  const typed = { ...keyOf(1), transaction_number: "1", ...check("2011-06-07", 20650) };
  expect(await why(desk.save("loan-transactions", [typed]))).toContain("in bankruptcy");
  expect(await why(desk.act(1, "plan-pay", check("2011-01-02", 5)))).toContain("No bankruptcy plan was in effect");
  const paid = await desk.act(1, "plan-pay", { ...check("2011-06-07", 20650), plan_due_date: "2011-06-01" });
  expect(paid.values.outstanding_principal).toBe("20000");
  expect(await desk.list("loan-transactions", 1, { view: "plan-payments" })).toMatchObject([
    { status: "Held under plan", values: { plan_debt: "Secured", plan_due_date: "2011-06-01" } },
  ]);
  expect(await why(desk.act(1, "complete-bankruptcy"))).toContain("national role");
  expect((await desk.act(1, "complete-bankruptcy", {}, "demo-national")).status).toBe("Settled");
  expect(await why(desk.act(1, "refund"))).toContain("No refund is due");
  await desk.correct(1, 1, "reverse");
  const [redated] = await desk.correct(1, 1, "reapply", { payment_date: "2011-06-06" });
  expect(redated.values).toMatchObject({ interest_paid: "648.22", paid_beyond_payoff: "1.78" });
  const refunds = async () => (await desk.list("loans", 1, { view: "refunds" })).map(({ values }) => values.refund_due);
  expect(await refunds()).toEqual(["1.78"]);
  expect(await why(desk.act(1, "refund", { payment_date: "2011-06-05" }))).toContain("before the last transaction");
  await desk.act(1, "refund");
  expect([await refunds(), (await desk.transactions(1))[1].values.payment_amount]).toEqual([[], "1.78"]);
  expect(await why(desk.act(1, "refund"))).toContain("No refund is due");

  // The check that was refunded on bounces, so the refund is owed too.
  await desk.correct(1, 1, "dishonor");
  expect(await desk.loan(1)).toMatchObject({ status: "Active", values: { outstanding_principal: "20001.78" } });
  await desk.correct(1, 2, "reverse");
  expect((await desk.loan(1)).values.outstanding_principal).toBe("20000");
});

it("corrects a note, changes its borrower, and calls in its whole balance", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(1);
  await desk.pay(1, "2011-06-07", 1600);
  await desk.act(1, "correct-note", { interest_rate: "3" });
  expect(splitOf((await desk.transactions(1))[0])).toEqual(["650", "950", "19050"]);
  expect(await why(desk.act(1, "approve-correction"))).toContain("yourself");
  await desk.act(1, "approve-correction", {}, "demo-county");
  expect(splitOf((await desk.transactions(1))[0])).toEqual(["600", "1000", "19000"]);
  expect(await why(desk.act(1, "assume", { customer_number: "77" }))).toContain("not on file");
  expect((await desk.act(1, "assume")).values.producer_name).toBe("Producer 2");
  await desk.act(1, "liquidate", { liquidation_date: "2011-06-07" });
  expect((await desk.statement(1, "inquiry", "2011-06-07"))["Current amount due"]).toContain("19000.00");
  expect((await desk.act(1, "reinstate")).values).not.toHaveProperty("liquidation_date");
});

it("leaves a loan with a reversed payment as if it had never been made", async () => {
  const desk = await openDesk(testServer);
  const payment = fc.tuple(fc.nat(2400), fc.integer({ min: 1, max: 3000 }));
  const histories = fc.array(payment, { minLength: 2, maxLength: 6 });
  let last = 0;
  const loanWith = async (payments) => {
    const loan = ++last;
    await desk.closed(loan);
    const rows = payments.map(([days, amount], index) => ({
      ...{ ...keyOf(loan), transaction_number: String(index + 1) },
      ...check(addDays("2010-06-07" as never, days), amount),
    }));
    await desk.save("loan-transactions", rows);
    return loan;
  };
  const outcome = async (loan) => [
    { ...(await desk.loan(loan)).values, loan_number: "" },
    (await desk.transactions(loan)).filter(({ status }) => status === "Applied").map(splitOf),
  ];
  await fc.assert(
    fc.asyncProperty(histories, fc.nat(), fc.constantFrom("reverse", "dishonor"), async (payments, pick, action) => {
      const index = pick % payments.length;
      const [made, never] = [await loanWith(payments), await loanWith(payments.toSpliced(index, 1))];
      await desk.correct(made, index + 1, action);
      expect(await outcome(made)).toEqual(await outcome(never));
    }),
    { numRuns: 6 },
  );
});
