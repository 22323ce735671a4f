import { testServer } from "../../support/server.js";
import { debtsOf, findings, statementOf } from "../receivables/office.js";
import { check, openDesk, why } from "./desk.js";

it("corrects a closing date with a second person, and replays the payments", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(1, "20000", "3.65", { closing_date: "2010-07-07" });
  await desk.pay(1, "2011-06-07", 3000);
  expect(await why(desk.act(1, "correct-note", { closing_date: "2010-06-07" }))).toMatch(
    /does not take "closing_date"/,
  );
  const correct = async (closing_date) => {
    await desk.act(1, "correct", { closing_date, correction_reason: "The note says so" }, "demo-county");
    return desk.act(1, "approve-correction");
  };
  expect(await why(correct("2011-07-01"))).toMatch(/has a payment of 06\/07\/2011/);
  await desk.act(1, "withdraw-correction");
  await correct("2010-06-07");
  // $2 a day for 365 days, where it was 335.
  expect((await desk.transactions(1))[0].values).toMatchObject({ interest_paid: "730", new_balance: "17730" });
  desk.setDate("2011-06-07");
  expect(await statementOf(desk, 1)).toEqual({ Signed: 20_000, Paid: 20_000, Collected: 3000, Owed: 17_730 });
  expect(await findings(desk)).toEqual([]);
});

it("corrects a payment with a preview and a second person, and changes nothing until then", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(1, "20000", "3.65");
  await desk.pay(1, "2011-06-07", 300, "77");
  await desk.pay(1, "2011-06-07", 500, "78");
  desk.setDate("2011-06-07");
  const first = async () => (await desk.transactions(1)).slice(0, 1);
  const act = async (action, inputs, who) => desk.apply("loan-transactions", await first(), action, inputs, who);
  const preview = async (action, inputs) => {
    const body = { action, inputs, records: (await first()).map(({ key, version }) => ({ key, version })) };
    const params = { register: "loan-transactions" };
    const { totals } = await desk.county("POST /:register/actions/preview", { params, body });
    return totals.map(({ name, before, after }) => `${name} ${before} ${after}`);
  };
  // $2 a day for 365 days makes $20,730.
  const inputs = { payment_amount: "3000", correction_reason: "The check says so" };
  expect(await preview("correct", inputs)).toEqual(["Collected 800.00 3500.00", "Owed 19930.00 17230.00"]);
  expect(await preview("reverse", { reason: "Slip" })).toEqual(["Collected 800.00 500.00", "Owed 19930.00 20230.00"]);
  expect(await why(preview("correct", { ...inputs, remittance_number: "078" }))).toMatch(/already recorded/);

  await act("correct", inputs, "demo-county");
  expect(await why(act("approve-correction", {}, "demo-county"))).toMatch(/yourself/);
  expect((await statementOf(desk, 1)).Owed).toBe(19_930);
  await act("approve-correction", {}, "state");
  expect((await desk.transactions(1)).map(({ values }) => values.new_balance)).toEqual(["17730", "17230"]);
  expect(await findings(desk)).toEqual([]);
});

it("credits one remittance to two loans only up to its total (2-FSFL 462 C)", async () => {
  const desk = await openDesk(testServer);
  for (const loan of [1, 2]) await desk.closed(loan);
  await desk.act(1, "pay", { ...check("2011-06-07", 1200, "77"), remittance_total: "2000" });
  for (const more of [{}, { remittance_total: "4000" }])
    expect(await why(desk.act(2, "pay", { ...check("2011-06-08", 2000, "0077"), ...more }))).toMatch(
      /1,200 of this remittance/,
    );
  await desk.pay(2, "2011-06-08", 800, "77");
  await desk.pay(1, "2012-06-07", 2000, "78");
  expect(await why(desk.pay(2, "2012-06-07", 2000, "78"))).toMatch(/already credited to loan 2011\/00001/);
});

it("previews a national user's correction of the note, which then waits for a second person", async () => {
  const desk = await openDesk(testServer);
  const { key, version } = await desk.closed(1, "20000", "3.65");
  desk.setDate("2011-06-07");
  const body = {
    action: "correct-note",
    inputs: { interest_rate: "1.825", reason: "Half" },
    records: [{ key, version }],
  };
  const { totals } = await desk.national("POST /:register/actions/preview", { params: { register: "loans" }, body });
  // $2 a day for 365 days, and then $1.
  expect(totals).toEqual([{ name: "Owed", before: "20730.00", after: "20365.00" }]);
  expect((await desk.act(1, "correct-note", body.inputs, "demo-national")).values.payoff).toBe("20730");
  expect(await why(desk.act(1, "approve-correction", {}, "demo-national"))).toMatch(/yourself/);
  expect((await desk.act(1, "approve-correction")).values.payoff).toBe("20365");
  const amount = { approved_amount: "2000", correction_reason: "A zero too many" };
  expect(await why(desk.act(1, "correct", amount))).toMatch(/must equal the loan's checks/);
});

it("undoes a cancellation with a second person, and owes its checks once if it is cancelled again", async () => {
  const desk = await openDesk(testServer);
  const debts = debtsOf(desk);
  await desk.obligated(1);
  await desk.checks(1, [15_000], [5000, "Made-up builder"]);
  await desk.act(1, "request-checks");
  await desk.pass(1, "certify");
  await desk.pass(1, "sign", "signer", 1);
  await desk.act(1, "cancel");
  expect(await why(desk.act(1, "undo-cancellation"))).toMatch(/yourself/);
  expect((await desk.act(1, "undo-cancellation", {}, "demo-county")).status).toBe("Check processed");
  expect([await debts.standing(), (await statementOf(desk, 1)).Owed]).toEqual([["Withdrawn 0"], 15_000]);
  for (const action of ["certify", "sign"]) await desk.pass(1, action);
  await desk.act(1, "cancel");
  expect(await debts.standing()).toEqual(["Open 20000"]);
  await debts.collect("45", "PART-1");
  await desk.act(1, "undo-cancellation", {}, "demo-county");
  expect((await debts.list())[0].values.refund_due).toBe("45");
  await desk.act(1, "cancel");
  await debts.collect("15000", "VOID-1");
  expect(await why(desk.act(1, "undo-cancellation", {}, "demo-county"))).toMatch(/no longer has the money/);
  expect(await findings(desk)).toEqual([]);
});

it("counts a payment that is held under a bankruptcy plan as collected, and applies it if the plan began later", async () => {
  const desk = await openDesk(testServer);
  await desk.closed(1, "20000", "3.65");
  desk.setDate("2011-07-07");
  await desk.act(1, "bankruptcy");
  await desk.act(1, "plan-pay");
  expect(await statementOf(desk, 1)).toMatchObject({ Collected: 100, Owed: 20_790 });
  expect(await findings(desk)).toEqual([]);
  await desk.act(
    1,
    "correct",
    { bankruptcy_date: "2011-07-01", correction_reason: "The order says July" },
    "demo-county",
  );
  await desk.act(1, "approve-correction");
  expect(await statementOf(desk, 1)).toMatchObject({ Collected: 100, Owed: 20_690 });
});
