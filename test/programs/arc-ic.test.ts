import { call, calculated } from "../support/calculation.js";

// 2016 corn: annual prices 6.22, 6.89, 4.46, 3.70, 3.70, and MYA 3.36. At 100 bushels a year the benchmark is
// (622 + 446 + 370) / 3 = 479.33 and the maximum rate 47.93, which a harvest of 100 an acre reaches.
const row = (changes = {}) => ({
  ...{
    program_year: "2016",
    state_code: "27",
    county_code: "111",
    farm_number: "1",
    customer_number: "1",
    share_percent: "100%",
  },
  ...{ crop: "Corn", base_acres: "100", planted_acres: "100", production: "10000", t_yield: "100" },
  ...{ yield_1: "100", yield_2: "100", yield_3: "100", yield_4: "100", yield_5: "100", ...changes },
});
const paid = (...rows) => calculated("arc-ic", rows).paid;
const unplanted = { planted_acres: "0", production: "0" };

describe("ARC-IC", () => {
  it("averages revenues, not yields and prices, with the yield floor", () => {
    expect(call("ARCIC.BENCHMARK", 2016, "corn", 100, [[100, 100, 100, 100, 100]])).toBe(479.33);
    // 70 x 6.22 = 435.40, 689, 446, 370, 370
    expect(call("ARCIC.BENCHMARK", 2016, "corn", 100, [[10], [100], [100], [100], [100]])).toBe(417.13);
  });

  it("holds the rate between zero and the maximum", () => {
    expect([300, 400, 500].map((actual) => call("ARCIC.RATE", 2016, 479.33, actual))).toEqual([47.93, 12.22, 0]);
    expect(call("ARCIC.PAYMENT", 2016, 100, 1, 47.93)).toBe(3115);
  });

  it("pays a base crop that was not planted, and nothing where nothing was", () => {
    expect(paid(row(), row({ crop: "Oats-Gen", base_acres: "20", ...unplanted, t_yield: "", yield_1: "" }))).toEqual({
      "1 Corn": "3115",
      "1 Oats-Gen": "623",
    });
    expect(paid(row(unplanted))).toEqual({});
  });

  it("rounds an exact half up although the share of the farm is a third", () => {
    // 3,000 x 65% x 1/3 x 47.93 = 31,154.5
    const other = row({
      customer_number: "2",
      crop: "Wheat",
      base_acres: "0",
      planted_acres: "200",
      production: "90000",
    });
    expect(paid(row({ base_acres: "3000" }), other)).toEqual({ "1 Corn": "31155" });
  });

  it("counts prevented acres, at no yield, only where nothing was planted", () => {
    expect(paid(row({ ...unplanted, prevented_acres: "50" }))).toEqual({ "1 Corn": "3115" });
    expect(paid(row({ production: "20000" }), row({ crop: "Wheat", ...unplanted, prevented_acres: "500" }))).toEqual(
      {},
    );
  });

  it("takes fruit and vegetables over 35% of base off the payment acres", () => {
    expect(paid(row({ fav_planted_acres: "35" }))).toEqual({ "1 Corn": "3115" });
    // (65 - 10) x 47.93
    expect(paid(row({ fav_planted_acres: "45" }))).toEqual({ "1 Corn": "2636" });
  });

  it("pays nothing on ten acres or less, unless the year's law exempts the producer", () => {
    const small = (changes) => calculated("arc-ic", [row({ base_acres: "10", ...changes })]);
    expect(small({})).toMatchObject({ paid: {}, problems: [{ severity: "warning", column: "base_acres" }] });
    expect(small({ ten_acre_exemption: "Veteran farmer" }).paid).toEqual({});
    for (const way of [{ ten_acre_exemption: "Limited resource" }, { farm_base_acres: "10.01" }])
      expect(small(way).paid).toEqual({ "1 Corn": "312" });
  });

  it("counts a producer's farms together for the ten-acre rule from 2019", () => {
    const farms = (year) =>
      [1, 2].map((farm) => row({ program_year: year, farm_number: String(farm), base_acres: "6", production: "0" }));
    expect(paid(...farms("2018"))).toEqual({});
    // 370.00 benchmark, so 37.00 x 6 x 65%
    expect(paid(...farms("2019"))).toEqual({ "1 Corn": "144" });
  });

  it("holds up a producer's other farms for one bad row, but nobody else's", () => {
    const rows = [row({ crop: "Kale" }), row({ farm_number: "2" }), row({ farm_number: "3", customer_number: "3" })];
    expect(calculated("arc-ic", rows)).toMatchObject({
      paid: { "3 Corn": "3115" },
      errors: ['1 crop: "Kale" is not a covered crop.', expect.stringMatching(/^2 .*together with row 1/)],
    });
  });

  it("never lets a blank yield stand for zero", () => {
    expect(calculated("arc-ic", [row({ yield_3: "" })])).toMatchObject({
      paid: {},
      errors: ["1 yield_3: It is blank."],
    });
  });

  it("gives an estimate on projected prices, and an error without prices", () => {
    expect(calculated("arc-ic", [row({ program_year: "2026" })])).toMatchObject({
      amounts: [{ estimate: true }],
      errors: ["1 program_year: Estimate only: MYA price (2026 Corn) is projected."],
    });
    expect(calculated("arc-ic", [row({ program_year: "2029" })]).errors).toEqual([
      expect.stringMatching(/^1 program_year: .*Corn.* is not loaded/),
    ]);
  });
});
