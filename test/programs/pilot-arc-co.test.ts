import { call, calculated } from "../support/calculation.js";

// Sample County corn: benchmark 130 x 4.79 = 622.70, guarantee 535.52, maximum 62.27, actual 150 x 3.36 = 504.00; rate 31.52.
const row = (changes = {}) => ({
  ...{
    program_year: "2016",
    state_code: "38",
    county_code: "998",
    farm_number: "1",
    customer_number: "1",
    share_percent: "100%",
  },
  ...{ crop: "Corn", base_acres: "100", alternate_yield: "145", ...changes },
});

describe("Pilot ARC-CO", () => {
  it.each([
    // 85 x 48.32 = 4,107, less 85 x 31.52 = 2,679
    ["145", { "1 Corn": "1428" }],
    // At the maximum: 5,293 - 2,679
    ["100", { "1 Corn": "2614" }],
    ["160", {}],
  ])("pays the difference of two whole-dollar payments at a yield of %s", (alternate, paid) => {
    expect(calculated("pilot-arc-co", [row({ alternate_yield: alternate })])).toMatchObject({ paid, errors: [] });
  });

  it("has the ordinary rate and payment as functions", () => {
    expect([call("ARCCO.RATE", 2016, 38998, "Corn"), call("ARCCO.PAYMENT", 2016, "38998", "Corn", 100)]).toEqual([
      31.52, 2679,
    ]);
    // Gove, Kansas, irrigated sorghum in 2023: 370.75 x 86% = 318.845 rounds up.
    expect(call("ARCCO.FORMULA", 2023, 86.02, 4.31, 63.52, 4.93)).toBe(5.7);
  });

  it.each([
    [{ crop: "Oats" }, /^1 county_code: No county figures are loaded for 2016 Oats/],
    [{ crop: "Wheat", irrigated_percent: "50" }, /^1 irrigated_percent: .* has All figures/],
    [{ irrigated_percent: "50" }, /^1 alternate_irrigated_yield: It is blank/],
    [{ physical_county: "38996" }, /^1 physical_county: North Dakota has no county 996/],
    [{ program_year: "2015" }, /^1 program_year: Pilot ARC-CO does not cover 2015/],
  ])("says what is wrong with %o", (changes, error) => {
    expect(calculated("pilot-arc-co", [row(changes)]).errors).toEqual([expect.stringMatching(error)]);
  });
});
