import fc from "fast-check";
import { addDays } from "../../../src/core/values/dates.js";
import { number } from "../../payments/records.js";
import { amount, HOME, openOffice } from "../../server/office.js";
import { testServer } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { debtsOf, findings, refusal, statementOf } from "./office.js";

const REASON = { correction_reason: "Typed wrongly" };

/** $10,000 less 6.8% is signed on May 1, 2017, and 73 days later the producer fails the AGI test. */
async function overpaid(start = testServer) {
  const office = await openOffice(start);
  await office.record([amount(1, 1, 10_000)]);
  await office.pay();
  office.setDate("2017-07-13");
  await office.determine(1, { agi: "Not Met-SED" });
  await office.send();
  return [office, debtsOf(office)];
}
const demand = (program_rate, more = {}) => ({ demanded_on: "2017-07-13", program_rate, late_rate: "1%", ...more });

it("refuses a corrected text that would be read as a correction of another entry", async () => {
  const [, debts] = await overpaid();
  const inputs = { debt_unit: "12; Principal: 1", ...REASON };
  expect(await refusal(debts.act("correct", inputs))).toMatch(/correction of something else/);
});

describeStores("a demand letter's rate", (start) => {
  it("is questioned, corrected by two people after a preview, and the letter replaced", async () => {
    const [office, debts] = await overpaid(start);
    expect(await refusal(debts.act("demand", demand("25")))).toMatch(/25% a year is an unlikely rate/);
    await debts.act("demand", demand("25", { entry_reason: "As I read it" }));
    // 9,320 x 25% x 73 / 365 = 466, and at 0.25% it is 4.66.
    expect(await debts.standing()).toEqual(["Demanded 9786"]);
    await debts.collect("9786", "1234");

    const [{ key, version }] = await debts.list();
    const body = { action: "correct", inputs: { program_rate: ".25", ...REASON }, records: [{ key, version }] };
    const { totals } = await office.county("POST /:register/actions/preview", {
      params: { register: "receivables" },
      body,
    });
    expect(totals).toEqual([{ name: "Owed", before: "0.00", after: "-461.34" }]);
    expect((await debts.list())[0].version).toBe(version);

    await debts.act("correct", body.inputs);
    expect((await debts.list())[0].values).toMatchObject({ program_rate: "25%", balance_due: "0" });
    expect(await refusal(debts.act("approve-correction"))).toMatch(/yourself/);
    const { waiting } = await office.as("state")("GET /summary", { query: { year: 2016 } });
    expect(waiting).toContainEqual(expect.objectContaining({ text: "Receivables: corrections to approve", count: 1 }));
    await debts.act("approve-correction", {}, "state");
    expect(await refusal(debts.act("approve-correction", {}, "home"))).toMatch(/No correction is waiting/);
    expect((await debts.list())[0].values).toMatchObject({ refund_due: "461.34" });
    expect((await debts.document("demand-letter")).paragraphs.join()).toMatch(
      /replaces our letter of 07\/13\/2017.*owe \$9,324.66/,
    );

    await debts.act("refund", { entry_amount: "461.34", receipt_number: "R1" });
    expect(await statementOf(office, 1)).toEqual({ Paid: 9320, Collected: 9786, Refunded: 461.34 });
    expect(await findings(office)).toEqual([]);
  });
});

it("refuses an input that an action does not take, a check under another spelling, and a calculated principal's correction", async () => {
  const [, debts] = await overpaid();
  expect(await refusal(debts.act("demand", demand("1", { debt_principal: "5" })))).toMatch(
    /does not take "debt_principal"/,
  );
  await debts.collect("100", "1234");
  for (const again of ["001234", "#1234", "No. 1,234"])
    expect(await refusal(debts.collect("100", again))).toMatch(/already recorded/);
  expect(await refusal(debts.act("correct", { debt_principal: "5", ...REASON }))).toMatch(/follows from a calculation/);
  expect(await refusal(debts.act("correct", { late_rate: "2", ...REASON }))).toMatch(/nothing to correct/);
});

it("issues no letter once the cause is corrected, and its statement balances at every step", async () => {
  const [office, debts] = await overpaid();
  expect(await statementOf(office, 1)).toEqual({ Paid: 9320, Owed: 9320 });
  await debts.collect("320", "1");
  await office.determine(1, {});
  expect(await refusal(debts.act("demand", demand("1")))).toMatch(/cause has been corrected/);
  expect(await findings(office)).toEqual([]);
  await office.pay();
  expect(await statementOf(office, 1)).toEqual({
    Earned: 9320,
    Signed: 9320,
    Offset: 9000,
    Paid: 9640,
    Collected: 320,
  });
  expect(await findings(office)).toEqual([]);
  await office.services.store.db.updateTable("payments").set({ paid_to: "[]" }).execute();
  expect(await findings(office)).toContainEqual(expect.objectContaining({ check: "statements" }));
});

it("ends with the same balance after any slip and its correction as if it had never been made", async () => {
  const office = await openOffice(testServer);
  const debts = debtsOf(office);
  office.setDate("2018-06-01");
  const day = (least, most) =>
    fc.integer({ min: least, max: most }).map((days) => addDays("2017-01-01" as never, days));
  const rate = fc.integer({ min: 1, max: 40 }).map((quarters) => `${quarters / 4}%`);
  const entries = {
    debt_principal: fc.integer({ min: 2000, max: 9000 }).map(String),
    disbursed_on: day(0, 30),
    established_on: day(31, 60),
    demanded_on: day(61, 120),
    program_rate: rate,
    late_rate: rate,
  };
  let serial = 0;

  async function history(typed, collections) {
    const reference = `T-${++serial}`;
    const own = async () =>
      (await debts.list({ search: `${reference} ` })).filter(({ values }) => values.debt_reference === reference);
    const act = async (action, inputs, who = undefined) => debts.apply(action, await own(), inputs, who);
    const { demanded_on, program_rate, late_rate, ...debt } = typed;
    const whose = { ...HOME, customer_number: number(1), debt_origin: "PLC", debt_year: "2016", debt_cause: "AGI" };
    await office.save("receivables", [{ ...whose, debt_reference: reference, ...debt }]);
    await act("demand", { demanded_on, program_rate, late_rate });
    for (const [at, entry_date] of collections.toSorted().entries())
      await act("collect", { entry_date, entry_amount: "500", receipt_number: `${reference}-${at + 1}` });
    return { act, balance: async () => (await own())[0].values.balance_due };
  }

  const slips = fc.subarray(Object.keys(entries), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      fc.record(entries),
      fc.record(entries),
      slips,
      fc.array(day(121, 400), { maxLength: 3 }),
      fc.boolean(),
      async (right, wrong, slipped, collections, writesOff) => {
        fc.pre(slipped.some((name) => right[name] !== wrong[name]));
        const careless = await history(
          { ...right, ...Object.fromEntries(slipped.map((name) => [name, wrong[name]])) },
          collections,
        );
        const stray = writesOff ? ["Write-off", await careless.balance()] : ["Cost", "75"];
        if (writesOff) await careless.act("write-off", { entry_reason: "Slip" }, "state");
        else
          await careless.act("cost", { entry_date: "2018-06-01", entry_amount: "75", entry_reason: "Slip" }, "state");
        await careless.act("correct", { ...right, ...REASON });
        await careless.act("approve-correction", {}, "state");
        await careless.act("reverse-entry", { entry_kind: stray[0], entry_amount: stray[1], entry_reason: "Slip" });
        expect(await careless.balance()).toBe(await (await history(right, collections)).balance());
      },
    ),
    { numRuns: 15 },
  );
  expect(await findings(office)).toEqual([]);
});
