// One row of a county table, recalculated from its five yields to its payment rate.
import { cents, olympic, over, round, times } from "../../../core/calculation/terms.js";
import type { Column } from "../../../core/tables/columns.js";
import type { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import { type Decimal } from "../../../core/values/decimal.js";
import { coveredCrop } from "../crops.js";
import { capShare, cropTerms, guaranteeShare } from "../figures.js";
import { guaranteeOf, maximumRate, paymentRate, shortfallOf } from "../revenue.js";
import * as published from "./county-columns.js";

/** Pounds of seed cotton to a pound of lint; from 2021 FSA averages the lint yields. */
const SEED_COTTON_TO_LINT = 2.4;

const averagesLint = (year: number, crop: string): boolean => crop === "Seed Cotton" && year >= 2021;
const yieldPlaces = (year: number): number => (year < 2019 ? 0 : 2);

export function benchmarkYieldOf(year: number, crop: string, yields: readonly Term[]): Term {
  if (!averagesLint(year, crop)) return round(olympic(yields), yieldPlaces(year));
  const lint = round(olympic(yields.map((one) => round(over(one, SEED_COTTON_TO_LINT), 2))), 2);
  return round(times(lint, SEED_COTTON_TO_LINT), 2);
}

export function priceIn(row: Row, column: Column<Decimal>): Term | undefined {
  return row.peek(column)?.isZero() ? undefined : row.maybeTerm(column);
}

/** What each column should hold, as far as the row's inputs go. `lawOf` is the year whose shares apply. */
export function recalculateRow(row: Row, year: number, lawOf: string, figures: Figures): Map<Column<Decimal>, Term> {
  const found = new Map<Column<Decimal>, Term>();
  const keep = (column: Column<Decimal>, term: Term): Term => (found.set(column, term), term);
  const five = published.yields.map((one) => row.maybeTerm(one)).filter((term) => term !== undefined);
  const benchmarkYield =
    five.length === 5
      ? keep(published.benchmarkYield, benchmarkYieldOf(year, row.get(coveredCrop), five))
      : row.maybeTerm(published.benchmarkYield);
  const revenue = (column: Column<Decimal>, yields?: Term, price?: Term): Term | undefined =>
    yields && price ? keep(column, cents(times(yields, price))) : undefined;
  const benchmark = revenue(published.benchmarkRevenue, benchmarkYield, priceIn(row, published.benchmarkPrice));
  const actual = revenue(
    published.actualRevenue,
    row.maybeTerm(published.actualYield),
    priceIn(row, published.nationalPrice),
  );
  if (!benchmark) return found;
  const guarantee = keep(published.guarantee, guaranteeOf(figures, lawOf, benchmark));
  const maximum = keep(published.maximumRate, maximumRate(figures, lawOf, benchmark));
  if (actual)
    keep(published.paymentRate, paymentRate(keep(published.formulaRate, shortfallOf(guarantee, actual)), maximum));
  return found;
}

const MILLION = 1_000_000;

/** The guarantee's and the maximum rate's shares of the benchmark, in millionths. */
export function sharesUnder(lawOf: string, figures: Figures): number[] {
  return [guaranteeShare, capShare].map((share) =>
    millionths(figures.maybe(cropTerms, share, lawOf)?.value.toNumber()),
  );
}

/** A cell from zero to under 100,000 as the whole millionths that its column would read; otherwise NaN. */
export function millionths(cell: number = NaN): number {
  const scaled = cell * MILLION;
  const whole = Math.round(scaled);
  return scaled >= 0 && whole < 100_000 * MILLION && Math.abs(scaled - whole) < 0.01 ? whole : NaN;
}

/** Half up, and NaN where whole numbers are no longer exact. */
function divided(dividend: number, divisor: number): number {
  const raised = 2 * dividend + divisor;
  return raised < 2 ** 52 ? Math.floor(raised / (2 * divisor)) : NaN;
}

/** The sum of the first five without their highest and lowest, each first divided and rounded. */
function middleThree(given: Float64Array, divisor: number): number {
  let [sum, least, most] = [0, Infinity, 0];
  for (let at = 0; at < published.yields.length; at++) {
    const one = divided(given[at] ?? NaN, divisor);
    sum += one;
    least = Math.min(least, one);
    most = Math.max(most, one);
  }
  return sum - least - most;
}

function yieldInHundredths(given: Float64Array, year: number, crop: string): number {
  const unit = yieldPlaces(year) ? 1 : 100;
  if (!averagesLint(year, crop)) return divided(middleThree(given, 1), 30_000 * unit) * unit;
  const tenths = Math.round(SEED_COTTON_TO_LINT * 10);
  return divided(divided(middleThree(given, tenths * 1000), 3) * tenths, 10);
}

const scaled = (hundredths: number, factor?: number): number => divided(hundredths * (factor || NaN), MILLION);

/**
 * Whether a complete row is certain to equal `recalculateRow` in every column, given its `FIGURES` in millionths. Nearly
 * all rows do, and whole numbers show it without a Decimal for each cell. No amount comes from here: a blank, long or
 * large figure is NaN, and leaves the row to the chain.
 */
export function surelyMatches(given: Float64Array, year: number, crop: string, shares: readonly number[]): boolean {
  const exact = (column: Column<Decimal>): number => given[published.FIGURES.indexOf(column)] ?? NaN;
  const states = (column: Column<Decimal>, hundredths: number): boolean => exact(column) === hundredths * 10_000;
  const benchmarkYield = yieldInHundredths(given, year, crop);
  const actualYield = divided(exact(published.actualYield), 10_000);
  const benchmark = scaled(benchmarkYield, exact(published.benchmarkPrice));
  const actual = scaled(actualYield, exact(published.nationalPrice));
  const guarantee = scaled(benchmark, shares[0]);
  const maximum = scaled(benchmark, shares[1]);
  const shortfall = Math.max(0, guarantee - actual);
  return (
    states(published.benchmarkYield, benchmarkYield) &&
    states(published.actualYield, actualYield) &&
    states(published.benchmarkRevenue, benchmark) &&
    states(published.actualRevenue, actual) &&
    states(published.guarantee, guarantee) &&
    states(published.maximumRate, maximum) &&
    states(published.formulaRate, shortfall) &&
    states(published.paymentRate, Math.min(shortfall, maximum))
  );
}
