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

type LawShares = readonly (Decimal | undefined)[];

/** The guarantee's and the maximum rate's shares of the benchmark. */
export function sharesUnder(lawOf: string, figures: Figures): LawShares {
  return [guaranteeShare, capShare].map((share) => figures.maybe(cropTerms, share, lawOf)?.value);
}

const MILLION = 1_000_000;

const millionths = new WeakMap<Decimal, number>();

/** A value from zero to under ten million as a whole number of parts, such as 100 for cents; otherwise NaN. */
export function inParts(value: Decimal | undefined, parts: 100 | typeof MILLION): number {
  if (!value) return NaN;
  let units = millionths.get(value);
  if (units === undefined) {
    const plain = value.toNumber();
    units = plain >= 0 && plain < 1e7 && value.decimalPlaces() <= 6 ? Math.round(plain * MILLION) : NaN;
    millionths.set(value, units);
  }
  return units % (MILLION / parts) === 0 ? units / (MILLION / parts) : NaN;
}

/** Half up, and NaN where whole numbers are no longer exact. */
function divided(dividend: number, divisor: number): number {
  const raised = 2 * dividend + divisor;
  return Number.isSafeInteger(raised) ? (raised - (raised % (2 * divisor))) / (2 * divisor) : NaN;
}

function middleThree(five: readonly number[]): number {
  return five.reduce((sum, one) => sum + one) - Math.min(...five) - Math.max(...five);
}

function yieldInHundredths(row: Row, year: number): number {
  const five = published.yields.map((column) => inParts(row.peek(column), MILLION));
  const unit = yieldPlaces(year) ? 1 : 100;
  if (!averagesLint(year, row.get(coveredCrop))) return divided(middleThree(five), 30_000 * unit) * unit;
  const tenths = Math.round(SEED_COTTON_TO_LINT * 10);
  return divided(divided(middleThree(five.map((one) => divided(one, tenths * 1000))), 3) * tenths, 10);
}

/**
 * Whether a complete row is certain to equal `recalculateRow` in every column. Nearly all do, and whole hundredths show
 * it ten times sooner. No amount comes from here: a blank, long or large figure is NaN, and leaves the row to the chain.
 */
export function surelyMatches(row: Row, year: number, [guaranteed, capped]: LawShares): boolean {
  const stated = (column: Column<Decimal>): number => inParts(row.peek(column), 100);
  const scaled = (hundredths: number, factor: Decimal | undefined): number =>
    divided(hundredths * (inParts(factor, MILLION) || NaN), MILLION);
  const benchmarkYield = yieldInHundredths(row, year);
  const benchmark = scaled(benchmarkYield, row.peek(published.benchmarkPrice));
  const actual = scaled(stated(published.actualYield), row.peek(published.nationalPrice));
  const guarantee = scaled(benchmark, guaranteed);
  const maximum = scaled(benchmark, capped);
  const shortfall = Math.max(0, guarantee - actual);
  return (
    benchmarkYield === stated(published.benchmarkYield) &&
    benchmark === stated(published.benchmarkRevenue) &&
    actual === stated(published.actualRevenue) &&
    guarantee === stated(published.guarantee) &&
    maximum === stated(published.maximumRate) &&
    shortfall === stated(published.formulaRate) &&
    Math.min(shortfall, maximum) === stated(published.paymentRate)
  );
}
