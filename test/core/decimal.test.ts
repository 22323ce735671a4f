import fc from "fast-check";
import { Decimal, fromCell } from "../../src/core/values/decimal.js";
import { inParts } from "../../src/programs/crops/published/county-chain.js";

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

it("gives whole parts exactly, or none", () => {
  fc.assert(
    fc.property(written, fc.constantFrom(100, 1_000_000), (text, parts) => {
      const value = new Decimal(text);
      const fits = value.gte(0) && value.lt(1e7) && value.times(parts).isInteger();
      expect(inParts(value, parts)).toBe(fits ? value.times(parts).toNumber() : NaN);
    }),
    RUNS,
  );
});
