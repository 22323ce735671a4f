// One row of a county table, recalculated from its five yields to its payment rate.
import type { Column } from "../../../core/columns.js";
import type { Decimal } from "../../../core/decimal.js";
import type { Figures } from "../../../core/figures.js";
import type { Row } from "../../../core/row.js";
import { cents, olympic, over, round, times, type Term } from "../../../core/terms.js";
import { coveredCrop } from "../crops.js";
import { guaranteeOf, maximumRate, paymentRate, shortfallOf } from "../revenue.js";
import * as published from "./county-columns.js";

/** Pounds of seed cotton to a pound of lint; from 2021 FSA averages the lint yields. */
const SEED_COTTON_TO_LINT = 2.4;

export function benchmarkYieldOf(year: number, crop: string, yields: readonly Term[]): Term {
  if (crop !== "Seed Cotton" || year < 2021) return round(olympic(yields), year < 2019 ? 0 : 2);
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
  const five = published.yields.flatMap((one) => row.maybeTerm(one) ?? []);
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
