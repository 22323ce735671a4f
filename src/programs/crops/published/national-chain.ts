// One row of a national table, recalculated.
import { max, min, olympic, round, times } from "../../../core/calculation/terms.js";
import type { Figures } from "../../../core/tables/figures.js";
import type { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import { coveredCrop, CROPS } from "../crops.js";
import { benchmarkYears } from "../figures.js";
import * as prices from "../figures.js";
import { priceLoss } from "../price-loss.js";
import type { Price } from "./national-columns.js";
import * as published from "./national-columns.js";

const POUNDS: Readonly<Partial<Record<published.Unit, number>>> = { pound: 1, hundredweight: 100, ton: 2000 };

/** How many of the crop's own units the row's prices are for. */
export function unitsPriced(row: Row): number {
  const crop = row.get(coveredCrop);
  const [own, given] = [CROPS[crop]?.unit, row.maybe(published.unit)];
  const units = !given || given === own ? 1 : own === "pound" ? POUNDS[given] : undefined;
  if (units) return units;
  throw row.error(published.unit, `${crop} is not priced by the ${given}.`, `Give its prices by the ${own}.`);
}

function pricePlaces(crop: string): number {
  if (crop === "Flaxseed") return 3;
  return CROPS[crop]?.unit === "bushel" ? 2 : 4;
}

function benchmarkPlaces(year: number, crop: string): number {
  if (crop === "Flaxseed" && year < 2018) return 2;
  return year === 2018 && /med|japonica/.test(crop) ? 2 : pricePlaces(crop);
}

export function finalPrice(figures: Figures, column: Price, year: number, crop: string): Term | undefined {
  const term = figures.maybe(prices.cropPrices, column, year, crop);
  return term?.type === "figure" && term.figure.row.status === "final" ? term : undefined;
}

export interface PricedRow {
  readonly year: number;
  readonly crop: string;
  /** The year whose law the edition follows. */
  readonly law: number;
  /** A published price, by the crop's own unit. */
  price(column: Price): Term | undefined;
  isProjected(column: Price): boolean;
}

type Found = Map<Price, Term>;

function allFive(terms: readonly (Term | undefined)[]): Term[] | undefined {
  const known = terms.flatMap((term) => term ?? []);
  return known.length === 5 ? known : undefined;
}

/** 7 U.S.C. 9011(8). A table without the five MYA prices can only be held to the statutory price as a floor. */
function referenceOf({ year, crop, law, price }: PricedRow, figures: Figures, found: Found): Term | undefined {
  const enacted = law === year ? finalPrice(figures, prices.statutoryPrice, year, crop) : undefined;
  const [statutory, stated] = [price(prices.statutoryPrice) ?? enacted, price(prices.referencePrice)];
  const history = allFive(benchmarkYears(year).map((start) => price(published.myaColumn(start, year))));
  if (!statutory || !history || year < prices.EFFECTIVE_FROM)
    return stated && statutory ? max(stated, statutory) : stated;
  const places = pricePlaces(crop);
  const cap = times(statutory, figures.get(prices.cropTerms, prices.referenceCap, law));
  const average = times(olympic(history), figures.get(prices.cropTerms, prices.referenceShare, law));
  // Some editions show flaxseed's cap in full.
  found.set(published.cappedPrice, price(published.cappedPrice)?.value.eq(cap.value) ? cap : round(cap, places));
  found.set(published.averagePrice, round(average, places));
  return round(min(cap, max(statutory, average)), places);
}

function annualPricesOf(row: PricedRow, reference: Term, figures: Figures, found: Found): void {
  const { year, crop, price } = row;
  const starts = benchmarkYears(year);
  for (const [index, column] of prices.annualPrices.entries()) {
    const stated = price(column);
    const known = row.isProjected(column) ? undefined : finalPrice(figures, prices.myaPrice, starts[index] ?? 0, crop);
    if (stated) found.set(column, max(known ?? stated, reference));
  }
}

/** What each column should hold, as far as the row's inputs and the final MYA prices of earlier years go. */
export function recalculatePrices(row: PricedRow, figures: Figures): Found {
  const found: Found = new Map();
  const reference = referenceOf(row, figures, found);
  const [mya, loan] = [row.price(prices.myaPrice), row.price(prices.loanRate)];
  const effective = mya && loan && max(mya, loan);
  if (effective) found.set(published.effectivePrice, effective);
  if (reference) {
    found.set(prices.referencePrice, reference);
    annualPricesOf(row, reference, figures, found);
    if (effective) found.set(published.plcRate, priceLoss(reference, effective));
    if (loan) found.set(published.maximumRate, priceLoss(reference, loan));
  }
  const annual = allFive(prices.annualPrices.map((column) => found.get(column) ?? row.price(column)));
  if (annual) found.set(prices.benchmarkPrice, round(olympic(annual), benchmarkPlaces(row.year, row.crop)));
  return found;
}
