import fc from "fast-check";
import { Decimal } from "../../../src/core/values/decimal.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { Row } from "../../../src/core/tables/row.js";
import {
  millionths,
  recalculateRow,
  sharesUnder,
  surelyMatches,
} from "../../../src/programs/crops/published/county-chain.js";
import * as published from "../../../src/programs/crops/published/county-columns.js";

const INPUTS = [...published.yields, published.actualYield, published.benchmarkPrice, published.nationalPrice];
const figure = (most, places) => fc.integer({ min: 1, max: most }).map((digits) => `${digits}e-${places}`);
const eight = (yields, prices) => fc.tuple(...Array(6).fill(yields), prices, prices);
const year = fc.constantFrom(2014, 2018, 2019, 2023, 2025);
const crop = fc.constantFrom("Corn", "Seed Cotton");
const figures = new Figures();

/** A row whose results are what the chain gives. */
function rowOf(year, crop, inputs) {
  const values = Object.fromEntries(INPUTS.map(({ name }, at) => [name, inputs[at]]));
  const row = Row.of(published.COUNTY_COLUMNS, { ...values, crop });
  const results = [...recalculateRow(row, year, String(year), figures)];
  for (const [column, { value }] of results) row.set(column, value);
  const given = () => Float64Array.from(published.FIGURES, (column) => millionths(row.peek(column)?.toNumber()));
  return { row, results, confirmed: () => surelyMatches(given(), year, crop, sharesUnder(String(year), figures)) };
}

it("confirms an ordinary row that follows from its inputs, ties included", () => {
  const inputs = fc.oneof(eight(figure(500_000, 2), figure(190_000, 4)), eight(figure(200, 1), figure(200, 2)));
  fc.assert(
    fc.property(year, crop, inputs, (year, crop, inputs) => rowOf(year, crop, inputs).confirmed()),
    { seed: 2023, numRuns: 2000 },
  );
});

it("never confirms a row in which the chain finds a difference or a gap", () => {
  const any = fc.oneof(figure(500_000, 2), figure(1e9, 4), figure(1e7, 6), figure(200, 1));
  const price = fc.oneof(any, figure(300_000, 4), fc.constantFrom("0", "-1.5", ""));
  const change = fc.constantFrom("0.01", "-0.01", "0.000001", "1");
  fc.assert(
    fc.property(year, crop, eight(any, price), change, (year, crop, inputs, change) => {
      const { row, results, confirmed } = rowOf(year, crop, inputs);
      if (results.length < 7) expect(confirmed()).toBe(false);
      for (const [column, { value }] of results) {
        row.set(column, value.plus(new Decimal(change)));
        expect(confirmed()).toBe(false);
        row.set(column, value);
      }
    }),
    { seed: 2023, numRuns: 2000 },
  );
});
