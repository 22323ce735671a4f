import fc from "fast-check";
import { Decimal, formatNumber, roundHalfUp } from "../../src/core/values/decimal.js";
import { centsText, formatMoney, toCents } from "../../src/core/values/money.js";

describe("money", () => {
  it("rounds a product of quotients as exact fractions do", () => {
    const small = fc.integer({ min: 1, max: 60 });
    fc.assert(
      fc.property(small, small, small, small, fc.integer({ min: 0, max: 2 }), (a, b, c, d, places) => {
        const [numerator, denominator] = [BigInt(a * c * 10 ** places), BigInt(b * d)];
        const expected = new Decimal(String((2n * numerator + denominator) / (2n * denominator))).div(10 ** places);
        expect(roundHalfUp(new Decimal(a).div(b).times(new Decimal(c).div(d)), places).toString()).toBe(
          expected.toString(),
        );
      }),
      { numRuns: 3000 },
    );
  });

  it("keeps every amount through cents and back", () => {
    fc.assert(fc.property(fc.integer({ min: -1e13, max: 1e13 }), (cents) => toCents(centsText(cents)) === cents));
    expect(() => toCents("0.005")).toThrow(/whole number of cents/);
  });

  it("shows amounts as people write them", () => {
    expect(["1234567", "1234.5", "-0.07", "0"].map(formatMoney)).toEqual(["$1,234,567", "$1,234.50", "-$0.07", "$0"]);
    expect(formatNumber(new Decimal(4000).div(3))).toBe("1,333.33333333…");
  });
});
