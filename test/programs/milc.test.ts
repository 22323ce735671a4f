import fc from "fast-check";
import { HOME, openOffice } from "../server/office.js";
import { call, calculated, sharedLines } from "../support/calculation.js";
import { batchFor, testServer } from "../support/server.js";
import { describeShared } from "../support/shared.js";

const row = (changes = {}) => ({
  program_year: "2006",
  ...HOME,
  contract_number: "48",
  customer_number: "1",
  share_percent: "100%",
  start_month: "December",
  ...changes,
});
const paid = (...rows) => calculated("milc", rows.map(row)).paid;
const loaded = (key, values) => ({ table: "milc_rates", key, values, source: "Made up", status: "final" });
const SPLIT = [
  { feb_lb: "95000", feb_share_percent: "50%" },
  { customer_number: "2", share_percent: "0%", feb_share_percent: "50%" },
];

describeShared("the published MILC figures", () => {
  it("are built in", () => {
    const table = (name) =>
      sharedLines(`figures/milc-${name}.csv`)
        .slice(1)
        .map((line) => line.split(","));
    for (const [month, rate] of table("rates")) expect(call("MILC.RATE", month)).toBe(Number(rate));
    for (const [first, last, ...values] of table("terms"))
      for (const month of [first, last])
        expect(
          ["base_price_usd_cwt", "shortfall_percent", "cap_lb", "feed_threshold_usd_cwt"]
            .map((name) => call("PARAMETER", name, month))
            .map((one) => (one.error ? 0 : one)),
        ).toEqual(values.map(Number));
  });
});

describe("MILC-X", () => {
  it.each([
    ["2006-01", 100_000, 105.4],
    ["2006-02", 95_000, 100.13],
    ["2006-04", 50_000, 419.9],
    ["2006-05", 60_000, 554.88],
    ["2006-06", 70_000, 699.72],
    ["2006-06", 75_000, 749.7],
  ])("pays %s on %i pounds as Notice PS-596 does", (month, pounds, amount) =>
    expect(call("MILC.PAYMENT", month, pounds)).toBe(amount),
  );

  it("adds a producer for one month, and gives the odd cent once", () => {
    expect(paid({ ...SPLIT[0], jan_lb: "100000" }, SPLIT[1])).toEqual({
      "1 01": "105.4",
      "1 02": "50.07",
      "2 02": "50.06",
    });
    expect(calculated("milc", [row(SPLIT[0])]).errors).toEqual([
      "1 feb_share_percent: The shares for February total 50%.",
    ]);
  });

  it("splits any month into parts that add up to the whole", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 2_400_000 }), fc.nat(5000), fc.nat(5000), (pounds, first, second) => {
        const rows = [first, second, 10_000 - first - second].map((share, at) => ({
          customer_number: `${at + 1}`,
          share_percent: `${share / 100}%`,
          jun_lb: `${pounds}`,
        }));
        const cents = Object.values(paid(...rows)).reduce((sum, part) => sum + Math.round(part * 100), 0);
        expect(cents).toBe(Math.floor((pounds * 9996 + 5000) / 10_000));
      }),
    );
  });

  it("uses the cap from the start month, and not in a month with no rate to pay", () => {
    const year = { nov_lb: "900000", jan_lb: "1500000", may_lb: "1000000", jun_lb: "1000000" };
    expect(paid({ ...year, start_month: "October" })).toEqual({ "1 01": "1581", "1 05": "8323.2" });
    expect(paid({ ...year, start_month: "May" })).toEqual({ "1 05": "9248", "1 06": "9996" });
  });

  it("works a rate out from prices", () => {
    expect(call("MILC.RATE", "2006-06", 14)).toBe(0.9996);
    // 8.82 is 20% over the threshold: (16.94 x 1.09 - 14) x 45%
    expect([call("MILC.RATE", "2009-02", 14, 8.82), call("MILC.RATE", "2009-02", 20, 7)]).toEqual([2.00907, 0]);
    const rows = [row({ program_year: "2009", feb_lb: "3000000" })];
    const boston = loaded("2009-02", { boston_class1_usd_cwt: "14" });
    expect(calculated("milc", rows, [boston]).errors).toEqual(["1 program_year: Ration cost (2009-02) is not loaded."]);
    // 29,850 cwt x 2.00907
    expect(calculated("milc", rows, [boston, loaded("2009-02", { ration_cost_usd_cwt: "8.82" })]).paid).toEqual({
      "1 02": "59970.74",
    });
  });

  it("names a missing rate, and holds back the months after it", () => {
    const { paid, problems } = calculated(
      "milc",
      [row({ jun_lb: "70000", jul_lb: "1", aug_lb: "1" })],
      [loaded("2006-08", { rate_usd_cwt: "1" })],
    );
    expect(paid).toEqual({ "1 06": "699.72" });
    expect(problems).toMatchObject([
      { message: "Nothing is calculated for period 07, 08. MILC rate (2006-07) is not loaded." },
    ]);
  });
});

describe("MILC-X corrections", () => {
  async function office(business) {
    const opened = await openOffice(testServer, { bare: true });
    await opened.enrol([1, 2, 3], business, "2006");
    await opened.allot(1e6, { program: "milc", program_year: "2006" });
    return {
      ...opened,
      correct: (...rows) => opened.record(rows.map(row), "milc"),
      flag: (customer, ad_1026) => opened.determine(customer, { program_year: "2006", ad_1026 }),
      open: async () => [...(await opened.amounts("to-certify")), ...(await opened.amounts("pending"))],
    };
  }

  it("take back what was paid when AGI is found not met, and not when it is only unfiled (Notice PL-256 3 F)", async () => {
    const { correct, pay, open, determine } = await office();
    await correct({ jun_lb: "70000" });
    await pay();
    await determine(1, { program_year: "2006", agi: "Not Filed" });
    expect(await open()).toEqual([]);
    await determine(1, { program_year: "2006", agi: "Not Met-SED", fraud: "Not Compliant" });
    expect(await open()).toEqual(["-699.72"]);
  });

  it("pay the difference, and can be corrected again", async () => {
    const { correct, pay, open } = await office();
    for (const [jun_lb, difference] of [
      ["70000", "699.72"],
      ["75000", "49.98"],
      ["72000", "-29.99"],
    ]) {
      await correct({ jun_lb });
      expect(await open()).toEqual([difference]);
      await pay();
    }
  });

  it("move half of a paid month to an added producer, but never pay it twice", async () => {
    const { correct, pay, open, county } = await office();
    await correct({ feb_lb: "95000" }).then(pay);
    await correct(...SPLIT);
    expect(await open()).toEqual(["50.06", "-50.06"]);
    const { problems } = await county("POST /batches/preview", { body: batchFor("milc", [row({ feb_lb: "95000" })]) });
    expect(problems).toMatchObject([{ message: expect.stringContaining("the shares total 150%") }]);
  });

  it("replace a payment that was not signed", async () => {
    const { correct, open, amounts } = await office();
    await correct({ feb_lb: "95000" });
    await correct(...SPLIT);
    expect([await amounts("cancelled"), await open()]).toEqual([["100.13"], ["50.07", "50.06"]]);
  });

  it("reach every later month through the cap", async () => {
    const { correct, pay, payments } = await office();
    await correct({ jan_lb: "1000000", mar_lb: "2000000" }).then(pay);
    await correct({ jan_lb: "1100000", mar_lb: "2000000" });
    expect(await payments("pending")).toMatchObject([
      {
        amount: "-302.60",
        lines: [
          { item: "01", net: "105.40" },
          { item: "03", net: "-408.00" },
        ],
      },
    ]);
  });

  it("pay once eligibility is put right, and leave what was paid while it held", async () => {
    const { correct, pay, open, flag } = await office();
    await flag(1, "Not Filed");
    await correct({ may_lb: "60000" });
    expect(await open()).toEqual([]);
    await flag(1, "Certified");
    expect(await open()).toEqual(["554.88"]);
    await pay();
    await flag(1, "Not Filed");
    expect(await open()).toEqual([]);
    await correct({ may_lb: "70000", jun_lb: "70000" });
    expect(await open()).toEqual([]);
    // 100 cwt x 0.9248
    await correct({ may_lb: "50000" });
    expect(await open()).toEqual(["-92.48"]);
  });

  it("leave a member what they were paid, and still pay the other member more", async () => {
    const { correct, pay, open, flag, save } = await office({ 3: { business_type: "02", id_type: "EIN" } });
    await save(
      "members",
      ["1", "2"].map((member_number) => ({
        program_year: "2006",
        entity_number: "3",
        member_number,
        share_percent: "50%",
      })),
    );
    await correct({ customer_number: "3", may_lb: "60000" }).then(pay);
    await flag(1, "Not Filed");
    expect(await open()).toEqual([]);
    await correct({ customer_number: "3", may_lb: "80000" });
    expect(await open()).toEqual(["92.48"]);
    await pay();
    await correct({ customer_number: "3", may_lb: "70000" });
    expect(await open()).toEqual(["-46.24"]);
  });
});
