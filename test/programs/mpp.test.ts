import fc from "fast-check";
import { call, calculated, callWith } from "../support/calculation.js";

const row = (changes = {}) => ({
  ...{ program_year: "2016", state_code: "55", county_code: "065", tract_number: "1", customer_number: "1" },
  ...{
    share_percent: "100%",
    production_history_lb: "6000000",
    coverage_percent: "90%",
    coverage_level: "6.50",
    ...changes,
  },
});

describe("MPP-Dairy", () => {
  it.each([
    [2016, 2, 7.14868],
    // (8.335685 + 7.655395) / 2; to the cent it would be $8.00 and pay nothing.
    [2015, 1, 7.99554],
    [2018, 2, 6.88349],
  ])("has the margin of %i period %i", (year, period, margin) => expect(call("MPP.MARGIN", year, period)).toBe(margin));

  it.each([
    // 40,000 cwt x 0.090 + 14,000 x 0.290
    [2016, 6_000_000, 0.9, 6.5, 7660],
    // 15,000 cwt x 0.225, the discount being in the table
    [2015, 3_000_000, 0.5, 7.5, 3375],
    // 50,000 cwt x 0.142 + 4,000 x 1.360
    [2018, 6_000_000, 0.9, 8, 12540],
  ])("charges the premium by tier in %i", (year, history, percent, level, premium) => {
    expect(call("MPP.PREMIUM", year, history, percent, level)).toBe(premium);
  });

  it("pays 2018 by month, and names the month that is missing", () => {
    const { paid, problems, errors } = calculated("mpp", [row({ program_year: "2018", coverage_level: "7.00" })]);
    // (7.00 - 6.88349) x 54,000 / 12 = 524.295
    expect(paid["1 02"]).toBe("524");
    expect(errors).toEqual([]);
    expect(problems).toMatchObject([{ severity: "warning", message: expect.stringContaining("2018-12") }]);
  });

  const loaded = (table, key, values) => [{ table, key, values, source: "Made up", status: "final" }];

  it("covers tier 1 at $5.00 in 2018", () => {
    const december = (margin) =>
      callWith(
        loaded("dairy_months", "2018-12", { margin_usd_cwt: margin }),
        "MPP.PAYMENT",
        2018,
        12,
        6_000_000,
        0.9,
        4,
      );
    // 0.40 x 50,000 / 12, and (1.50 x 50,000 + 0.50 x 4,000) / 12
    expect([december("4.60"), december("3.50")]).toEqual([1667, 6417]);
  });

  it("establishes a history by each method", () => {
    expect(call("MPP.HISTORY", 5_800_000, 6_000_000, null)).toBe(6_000_000);
    // 410,000 / 16.4%
    expect(call("MPP.SEASONALHISTORY", [[200_000], [210_000]], [[0.08], [0.084]])).toBe(2_500_000);
    expect(call("MPP.SEASONALHISTORY", [[200_000], [210_000]], 0.08)).toMatchObject({ error: "#VALUE!" });
    expect(call("MPP.HERDHISTORY", 120, 22_000)).toBe(2_640_000);
  });

  it("raises a history year by year, and names an increase that is missing", () => {
    expect(call("MPP.INCREASEDHISTORY", 2016, 6_000_000, 2015)).toBe(6_156_600);
    expect(call("MPP.INCREASEDHISTORY", 2018, 6_000_000, 2015)).toMatchObject({
      error: "#N/A",
      message: expect.stringContaining("Production history increase (2017)"),
    });
    // 6,156,600 x 1.01 = 6,218,166; x 1.0186 = 6,333,823.89
    expect(
      callWith(
        loaded("mpp_history_increases", "2017", { history_increase_factor: "1.01" }),
        "MPP.INCREASEDHISTORY",
        2018,
        6_000_000,
        2015,
      ),
    ).toBe(6_333_824);
  });

  it.each([
    // Three of six periods are left, which is $3,830.
    [2016, "05/10/2016", 1915, [3830, 0, 1915]],
    [2016, "06/30/2016", 5000, [2660, 1170, 0]],
    [2016, "05/01/2016", 7660, [0, 3830, 0]],
    [2016, "11/01/2016", 0, [0, 0, 7660]],
    // Seven of twelve.
    [2018, "05/10/2018", 0, [4468.33, 0, 3191.67]],
  ])("waives and refunds a premium of %i on %s with $%i paid", (year, date, paid, expected) => {
    expect(["WAIVER", "REFUND", "BALANCE"].map((id) => call(`MPP.${id}`, year, date, 7660, paid))).toEqual(expected);
  });

  it("pays nobody for the periods after a dissolution", () => {
    const rows = (date) => [
      row({ coverage_level: "8.00", share_percent: "50%", dissolution_date: date }),
      row({ coverage_level: "8.00", share_percent: "50%", customer_number: "2" }),
    ];
    // 0.85132 x 54,000 / 6 / 2
    expect(calculated("mpp", rows("2016-04-30")).paid).toEqual({ "1 02": "3831", "2 02": "3831" });
    expect(calculated("mpp", rows("2017-04-30")).errors[0]).toBe("1 dissolution_date: 04/30/2017 is not in 2016.");
  });

  it("equals the same payment in exact fractions", () => {
    const inputs = fc.tuple(
      fc.integer({ min: 1, max: 9e7 }),
      fc.integer({ min: 5, max: 18 }),
      fc.integer({ min: 1, max: 10_000 }),
    );
    fc.assert(
      fc.property(inputs, ([history, fives, hundredths]) => {
        const numerator = (800_000n - 714_868n) * BigInt(history) * BigInt(fives * 5) * BigInt(hundredths);
        const denominator = 100_000n * 100n * 100n * 10_000n * 6n;
        const expected = Number((2n * numerator + denominator) / (2n * denominator));
        expect(call("MPP.PAYMENT", 2016, 2, history, fives / 20, 8, hundredths / 10_000)).toBe(expected);
      }),
    );
  });

  it.each([
    [{ coverage_level: "6.25" }, "coverage_level: 6.25 is not offered."],
    [{ coverage_level: "8.50" }, "coverage_level: 8.5 is not offered."],
    [{ coverage_percent: "95" }, "coverage_percent: 95% is not offered."],
    [{ share_percent: "100.01" }, "share_percent: 100.01% is over 100%."],
    [{ production_history_lb: "" }, "production_history_lb: It is blank."],
    [{ production_history_lb: "lots" }, 'production_history_lb: "lots" is not a number.'],
    [{ program_year: "2019" }, "program_year: MPP-Dairy does not cover 2019."],
    [{ county_code: "999" }, "county_code: Wisconsin has no county 999."],
    [{ customer_number: "123-45-6789" }, 'customer_number: "***" is not a number of up to 9 digits.'],
    [{ stated_07: "5" }, "stated_07: 2016 has no period 07."],
    [{ stated_03: "5.50" }, "stated_03: $5.50 has too many decimal places."],
  ])("marks the cell of %o and still calculates the good row", (changes, error) => {
    const { errors, paid } = calculated("mpp", [row(changes), row({ tract_number: "2", customer_number: "2" })]);
    expect(errors).toEqual([`1 ${error}`]);
    expect(paid).toEqual({ "2 03": "6635" });
  });

  it("refuses shares that total over 100%, and rows that disagree about the operation", () => {
    const second = (changes) =>
      calculated("mpp", [row({ share_percent: "60" }), row({ customer_number: "2", ...changes })]);
    expect(second({ share_percent: "41" }).errors).toEqual(
      [1, 2].map((at) => `${at} share_percent: The shares in rows 1, 2 total 101%.`),
    );
    expect(second({ share_percent: "40", coverage_level: "7" }).errors).toEqual([
      "2 coverage_level: Row 1 gives 6.5 here, and the two rows must agree.",
    ]);
  });

  it("takes only the periods that a report states, and a different amount only with a reason", () => {
    const reported = row({ coverage_level: "8.00", stated_03: "20135" });
    expect(calculated("mpp", [reported]).paid).toEqual({ "1 03": "20135" });
    expect(calculated("mpp", [{ ...reported, stated_03: "20000" }]).errors).toHaveLength(1);
    const { amounts } = calculated("mpp", [{ ...reported, stated_03: "20000", manual_reason: "Relief" }]);
    expect(amounts.map(({ item, gross, basis }) => [item, gross.toNumber(), basis])).toEqual([["03", 20000, "manual"]]);
  });
});
