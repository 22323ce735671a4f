import { testServer } from "../../support/server.js";
import { findings, statementOf } from "../receivables/office.js";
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
