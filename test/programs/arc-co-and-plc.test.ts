import { calculated, call } from "../support/calculation.js";

const row = (changes = {}) => ({
  ...{ program_year: "2016", state_code: "38", county_code: "998", farm_number: "1", customer_number: "1" },
  ...{ share_percent: "100%", crop: "Corn", base_acres: "100", ...changes },
});
const figure = (table, key, values) => ({ table, key, values, source: "Made up", status: "final" });
const county = (key, [benchmark_yield, benchmark_price, actual_yield, national_price]) =>
  figure("county_figures", key, { benchmark_yield, benchmark_price, actual_yield, national_price });

describe("ARC-CO", () => {
  it("weights revenues over physical counties before taking one shortfall", () => {
    // Benchmarks 622.70 and 479.00, guarantees 535.52 and 411.94, actuals 504.00 and 420.00, half each:
    // 473.73 - 462.00 = 11.73 on 170 acres. Averaging the rates of 31.52 and 0 would pay 2,679.
    const rows = [row(), row({ physical_county: "38017" })];
    expect(calculated("arc-co", rows, [county("2016|38017||Corn|All", ["100", "4.79", "125", "3.36"])]).paid).toEqual({
      "1 Corn": "1994",
    });
  });

  it("blends irrigated and non-irrigated revenues", () => {
    // Guarantee 0.4 x 762.09 + 0.6 x 486.09 = 596.49; actual 0.4 x 719.04 + 0.6 x 473.76 = 571.87; 85 x 24.62.
    expect(calculated("arc-co", [row({ irrigated_percent: "40" })]).paid).toEqual({ "1 Corn": "2093" });
    // 762.09 - 719.04 = 43.05
    expect(calculated("arc-co", [row({ irrigated_percent: "100" })]).paid).toEqual({ "1 Corn": "3659" });
  });

  it("takes FAV acres off the payment acres, and never below zero", () => {
    expect(calculated("arc-co", [row({ fav_acres: "5" })]).paid).toEqual({ "1 Corn": "2522" });
    expect(calculated("arc-co", [row({ fav_acres: "90" })])).toMatchObject({ paid: {}, errors: [] });
  });

  it("asks for the sub-county where FSA divides a county", () => {
    const divided = ["A", "B"].map((part) => county(`2016|38017|${part}|Corn|All`, ["130", "4.79", "150", "3.36"]));
    expect(calculated("arc-co", [row({ county_code: "017" })], divided).errors).toEqual([
      expect.stringMatching(/^1 sub_county: .*by sub-county/),
    ]);
    expect(calculated("arc-co", [row({ county_code: "017", sub_county: "b" })], divided).paid).toEqual({
      "1 Corn": "2679",
    });
  });

  it.each([
    [2018, 60, 10],
    [2024, 60, 10],
    [2025, 100, 12],
  ])("uses the farm bill of %i", (year, atFullLoss, capPercent) => {
    // A benchmark of 1,000: against 800 the shortfall is 60 at 86% and 100 at 90%.
    expect([call("ARCCO.FORMULA", year, 200, 5, 200, 4), call("ARCCO.FORMULA", year, 200, 5, 100, 4)]).toEqual([
      atFullLoss,
      capPercent * 10,
    ]);
  });
});

describe("PLC", () => {
  const wheat = (changes) => row({ crop: "Wheat", plc_yield: "40", ...changes });

  it("pays the reference price less the higher of MYA price and loan rate", () => {
    expect([
      call("PLC.RATE", 2016, "Wheat"),
      call("PLC.RATE", 2016, "Soybeans"),
      call("PLC.PAYMENT", 2016, "Wheat", 100, 40, 0.5),
    ]).toEqual([1.61, 0, 2737]);
    // At a price of $2.00 the loan rate of $2.94 is the effective price: 85 x 40 x 2.56.
    expect(calculated("plc", [wheat()], [figure("crop_prices", "2016|Wheat", { mya_price: "2" })]).paid).toEqual({
      "1 Wheat": "8704",
    });
  });

  it("attributes generic base by plantings, and only to 2017", () => {
    const generic = (wheatAcres, oatsAcres, changes = {}) =>
      calculated("plc", [
        wheat({ crop: "Wheat-Gen", planted_acres: wheatAcres, ...changes }),
        wheat({ crop: "Oats-Gen", planted_acres: oatsAcres, ...changes }),
      ]);
    // 30 acres x 85% x 40 x 1.61; then 100 x 150 / 200 = 75 acres.
    expect([generic("30", "20").paid["1 Wheat-Gen"], generic("150", "50").paid["1 Wheat-Gen"]]).toEqual([
      "1642",
      "4106",
    ]);
    expect(generic("30", "20", { program_year: "2018" }).errors[0]).toMatch(/Generic base ended/);
  });

  it("judges ten acres over all the farm's crops", () => {
    expect(calculated("plc", [wheat({ base_acres: "6" })]).paid).toEqual({});
    expect(
      calculated("plc", [wheat({ base_acres: "6" }), wheat({ crop: "Soybeans", base_acres: "4.5" })]).paid,
    ).toEqual({ "1 Wheat": "328" });
  });
});

describe("2025's higher-of rule", () => {
  const figures = [
    county("2025|38998||Corn|All", ["200", "5", "220", "4"]),
    figure("crop_prices", "2025|Corn", { reference_price: "4.42", mya_price: "4", loan_rate: "2.2" }),
  ];
  const in2025 = (program, plcYield, known = figures) =>
    calculated(program, [row({ program_year: "2025", plc_yield: plcYield })], known);

  it.each(["arc-co", "plc"])("pays %s the higher of the two", (program) => {
    // ARC-CO: 85 x (900 - 880) = 1,700. PLC: 85 x 0.42 x the yield.
    expect([in2025(program, "40").paid, in2025(program, "150").paid]).toEqual([
      { "1 Corn": "1700" },
      { "1 Corn": "5355" },
    ]);
  });

  it("gives an estimate only where the other side cannot be worked out", () => {
    expect(in2025("arc-co", "")).toMatchObject({
      amounts: [{ estimate: true }],
      errors: [expect.stringMatching(/^1 plc_yield: Estimate only/)],
    });
    const elsewhere = row({ program_year: "2025", plc_yield: "150", county_code: "017" });
    expect(calculated("plc", [elsewhere], figures)).toMatchObject({
      paid: { "1 Corn": "5355" },
      amounts: [{ estimate: true }],
    });
  });
});
