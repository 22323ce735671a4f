// One row of a national table, recalculated.
import { max, olympic, round } from "../../../core/calculation/terms.js";
import { type Figures, isFinal } from "../../../core/tables/figures.js";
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

export function finalPrice(figures: Figures, column: Price, year: number, crop: string): Term | undefined {
  const term = figures.maybe(prices.cropPrices, column, year, crop);
  return term && isFinal(term) ? term : undefined;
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

/** A table without the five MYA prices is held to those in force, or failing that to the statutory price as a floor. */
function referenceOf({ year, crop, law, price }: PricedRow, figures: Figures, found: Found): Term | undefined {
  const enacted = law === year ? finalPrice(figures, prices.statutoryPrice, year, crop) : undefined;
  const [statutory, stated] = [price(prices.statutoryPrice) ?? enacted, price(prices.referencePrice)];
  const starts = benchmarkYears(year);
  const history =
    allFive(starts.map((start) => price(published.myaColumn(start, year)))) ??
    allFive(starts.map((start) => finalPrice(figures, prices.myaPrice, start, crop)));
  if (!statutory || !history || year < prices.EFFECTIVE_FROM)
    return stated && statutory ? max(stated, statutory) : stated;

  const { cap, average, price: effective } = prices.effectiveReference(statutory, history, crop, law, figures);
  const places = prices.pricePlaces(crop, law);
  // Some editions show flaxseed's cap in full.
  found.set(published.cappedPrice, price(published.cappedPrice)?.value.eq(cap.value) ? cap : round(cap, places));
  found.set(published.averagePrice, round(average, places));
  return effective;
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
  if (annual) found.set(prices.benchmarkPrice, round(olympic(annual), prices.benchmarkPlaces(row.year, row.crop)));
  return found;
}

/** What each working column is made from. */
const MADE_FROM: ReadonlyMap<Price, readonly Price[]> = new Map([
  [published.effectivePrice, [prices.myaPrice, prices.loanRate]],
  [published.plcRate, [prices.referencePrice, prices.myaPrice]],
  [published.maximumRate, [prices.referencePrice, prices.loanRate]],
  [published.cappedPrice, [prices.statutoryPrice]],
  [prices.referencePrice, [prices.statutoryPrice]],
  [prices.benchmarkPrice, prices.annualPrices],
]);

/**
 * The prices that may be wrong, given the columns that differ. A price that another column or the figure in force bears out
 * is not among them, unless the payment rate itself differs.
 */
export function pricesInDoubt(row: PricedRow, found: Found, differing: readonly Price[], figures: Figures): Set<Price> {
  const isBorneOut = (input: Price): boolean =>
    Boolean(finalPrice(figures, input, row.year, row.crop)?.value.eq(row.price(input)?.value ?? -1)) ||
    [...MADE_FROM].some(([made, from]) => {
      const reads =
        made === published.effectivePrice
          ? found.get(made)?.value.eq(row.price(input)?.value ?? -1)
          : row.price(made)?.value.gt(0);
      return from.includes(input) && row.price(made) && found.has(made) && reads && !differing.includes(made);
    });
  const inputs = differing.flatMap((column) => MADE_FROM.get(column) ?? []).filter((input) => !isBorneOut(input));
  return new Set([...differing, ...inputs, ...(differing.includes(published.plcRate) ? [prices.referencePrice] : [])]);
}
