import fc from "fast-check";
import { Decimal, exceeds, fromCell } from "../../src/core/values/decimal.js";
import { millionths } from "../../src/programs/crops/published/county-chain.js";

const RUNS = { seed: 2023, numRuns: 5000 };
const written = fc
  .tuple(
    fc.oneof(fc.integer({ min: -20, max: 2000 }), fc.integer({ min: 0, max: 1e15 })),
    fc.integer({ min: -16, max: 2 }),
  )
  .map(([digits, exponent]) => `${digits}e${exponent}`);

it("reads a cell as decimal.js reads its first 15 digits", () => {
  const edges = fc.constantFrom(1e-7, 0.9999999, 0.99999999, 9999999.9999999, 1e7 + 0.5, 0.1 + 0.2, 5e-324);
  const cells = fc.oneof(written.map(Number), fc.double({ min: -1e9, max: 1e9, noNaN: true }), edges);
  fc.assert(
    fc.property(cells, (cell) => {
      const expected = new Decimal(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
      expect(fromCell(cell)).toEqual(expected);
    }),
    RUNS,
  );
});

it("gives a cell's whole millionths as its column would read them, or none", () => {
  fc.assert(
    fc.property(written, (text) => {
      const [value, found] = [new Decimal(text), millionths(Number(text))];
      if (value.gte(0) && value.lt(1e5) && value.decimalPlaces() <= 6) expect(found).not.toBeNaN();
      if (!Number.isNaN(found)) expect(found).toBe(value.toDecimalPlaces(6).times(1e6).toNumber());
    }),
    RUNS,
  );
  expect([0.1 + 0.2, -1, 100_000, 1.0000005, undefined].map((cell) => millionths(cell))).toEqual([
    300_000,
    NaN,
    NaN,
    NaN,
    NaN,
  ]);
});

it("compares as decimal.js does", () => {
  const signed = fc
    .tuple(fc.constantFrom("", "-"), fc.oneof(written, fc.constant("0")))
    .map(([sign, text]) => new Decimal(sign + text.replace(/^-/, "")));
  fc.assert(
    fc.property(signed, signed, (left, right) => exceeds(left, right) === left.gt(right) && !exceeds(left, left)),
    RUNS,
  );
});
