import fc from "fast-check";
import { FUNCTIONS } from "../../src/features/catalog.js";
import { call } from "../support/calculation.js";

describe("custom functions", () => {
  it("takes the Olympic average of a column, or of each row", () => {
    expect(call("OLYMPIC", [[41], [54], [70], [68], [72]])).toBe(64);
    expect(
      call(
        "OLYMPIC",
        [
          [1, 2, 2, 9, 9],
          [5, 5, 5, 5, 5],
          [null, null, null, null, null],
        ],
        2,
      ),
    ).toEqual([[4.33], [5], [""]]);
  });

  it("looks up prices and parameters", () => {
    expect([
      call("PRICE", 2014, "Wheat"),
      call("PRICE", 2014, "wheat", "benchmark"),
      call("PRICE", 2014, "Wheat", "annual 3"),
    ]).toEqual([5.99, 6.6, 7.24]);
    expect([
      call("PARAMETER", "guarantee_percent", 2025),
      call("PARAMETER", "dairy_premiums.tier2_premium", 2016, 7),
    ]).toEqual([0.9, 0.83]);
  });

  it("gives one error cell for one bad row", () => {
    expect(call("MPP.PAYMENT", 2016, 3, 6_000_000, 0.9, [[6.5], [6.25], [4]])).toEqual([
      [6635],
      [{ error: "#VALUE!", message: "coverage_level: 6.25 is not offered. Use $4.00 to $8.00, by $0.50." }],
      [0],
    ]);
  });

  it.each([null, 0, ""])("never takes a blank passed as %o for a price", (blank) => {
    expect(call("MPP.FEEDCOST", 3.57, blank, 144)).toMatchObject({
      error: "#VALUE!",
      message: expect.stringContaining("soybean_meal_usd_ton"),
    });
  });

  it("answers #N/A for a figure that is missing or projected", () => {
    expect(call("MPP.MARGIN", 2018, 12)).toMatchObject({ error: "#N/A", message: expect.stringContaining("2018-12") });
    expect(call("PRICE", 2025, "Rice (temperate japonica)")).toMatchObject({
      error: "#N/A",
      message: expect.stringMatching(/projected.*0\.196/),
    });
  });

  it("spills the steps of a function and of a table's row", () => {
    const steps = call("EXPLAIN", "FSA.MPP.PAYMENT", 2016, 3, 6_000_000, 0.9, 6.5);
    expect(steps.at(-1)).toEqual([
      ...[
        "Gross payment, period 03",
        6635,
        "Payment rate, period 03 × Covered production (cwt) × 1 ÷ 6",
        "0.73723 × 54,000 × 1 ÷ 6",
      ],
      ...["6,635.07 rounded half up to a whole number", "7 U.S.C. 9056(c); 2-MPP 180 C"],
    ]);
    const table = [
      ["Program year", "State", "County", "Farm", "Customer", "Share", "Crop", "Base acres", "Alternate yield"],
      [2016, 38, 998, 1, 1, 1, "Corn", 100, 145],
    ];
    expect(call("EXPLAIN", "pilot-arc-co", table, 2).at(-1).slice(0, 2)).toEqual(["Pilot supplement", 1428]);
  });

  it.each(FUNCTIONS.map(({ id }) => id))("%s answers anything with cells, never null or an exception", (id) => {
    const cell = fc.oneof(
      fc.constantFrom(null, "", true, 0, 1, 0.5, 3, 6.5, 2016, 2025, 42000, -1, "Corn", "38998", "mpp", "MPP.PAYMENT"),
      fc.double(),
      fc.string(),
    );
    const argument = fc.oneof(
      { weight: 5, arbitrary: cell },
      {
        weight: 1,
        arbitrary: fc.array(fc.array(cell, { minLength: 2, maxLength: 2 }), { minLength: 1, maxLength: 5 }),
      },
    );
    fc.assert(
      fc.property(fc.array(argument, { maxLength: 9 }), (args) => {
        for (const answer of [call(id, ...args)].flat(2))
          expect(typeof answer === "object" ? answer.message.length > 0 : answer === answer).toBe(true);
      }),
    );
  });
});
