import { cents, step, times } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import {
  CONFLICTING,
  type FigureRow,
  type Figures,
  figureTable,
  type FigureTable,
  figureTerm,
} from "../../core/tables/figures.js";
import { choice, number, textKind } from "../../core/tables/kinds.js";
import { countyName, placeName, programYear, stateCounty, unknownCounty } from "../../core/tables/places.js";
import type { Term } from "../../core/tables/term.js";
import { lazy } from "../../core/values/collections.js";
import { yearBeingPaid } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { InputError } from "../../core/values/problems.js";
import { listOf, quoted } from "../../core/values/text.js";
import { coveredCrop } from "./crops.js";
import { yieldColumn } from "./farm.js";
import { benchmarkPrice, priceColumn, PROGRAM_DATA } from "./figures.js";
import { ACTUAL_RULE, BENCHMARK_RULE, effectivePrice, guaranteeOf } from "./revenue.js";

const PRACTICES = ["All", "Irrigated", "Nonirrigated"] as const;
export type Practice = (typeof PRACTICES)[number];

export const practice: Column<Practice> = column(
  "yield_designation",
  "Yield designation",
  choice(
    PRACTICES,
    { All: ["a"], Irrigated: ["i", "irr"], Nonirrigated: ["n", "ni", "non irr", "dryland"] },
    "a yield designation",
  ),
  "All, Irrigated or Nonirrigated.",
  { need: "key", aliases: ["practice", "arc-co yield designation", "yield type"] },
);
export const subCounty: Column<string> = column(
  "sub_county",
  "Sub-county",
  textKind((text) => {
    if (!/^[a-z]$/i.test(text))
      throw new InputError(`${quoted(text)} is not a sub-county.`, "Enter its letter, such as A.");
    return text.toUpperCase();
  }),
  "A or B, in a county that FSA divides.",
  { need: "optional", rare: true, width: 8 },
);

export function revenueColumn(name: string, label: string): Column<Decimal> {
  return column(name, label, number({ noiseAfter: 6, format: "$#,##0.00" }), "The amount in dollars per acre.", {
    neverZero: true,
  });
}

export const benchmarkYield: Column<Decimal> = yieldColumn(
  "benchmark_yield",
  "Benchmark yield",
  "The county's benchmark yield.",
);
export const actualYield: Column<Decimal> = yieldColumn("actual_yield", "Actual yield", "The county's actual yield.");
export const nationalPrice: Column<Decimal> = priceColumn("national_price", "National price");
export const benchmarkRevenue: Column<Decimal> = revenueColumn("benchmark_revenue", "Benchmark revenue");
export const guarantee: Column<Decimal> = revenueColumn("guarantee", "Guarantee");
export const actualRevenue: Column<Decimal> = revenueColumn("actual_revenue", "Actual revenue");
/** Kept only for a row whose published rate does not follow from its published revenues. */
export const publishedRate: Column<Decimal> = revenueColumn("payment_rate", "Payment rate");

/** A row holds a revenue only where FSA's published one is to be used instead of yield times price. */
export const countyFigures: FigureTable = figureTable({
  id: "county_figures",
  title: "ARC-CO county figures",
  keys: [programYear, stateCounty, subCounty, coveredCrop, practice],
  values: [
    benchmarkYield,
    benchmarkPrice,
    actualYield,
    nationalPrice,
    benchmarkRevenue,
    guarantee,
    actualRevenue,
    publishedRate,
  ],
  renewal: {
    neededOn: (day) => [[yearBeingPaid(day)]],
    waits: "ARC-CO payments wait for it, and so do 2025's PLC payments.",
    published: `FSA publishes it each October, ${PROGRAM_DATA}`,
  },
  remedy:
    "Load FSA's final county file for the year under Figures (or with --county-data). If FSA's row does not add up, a national user must choose which figure to use.",
});

/** Filled by approving a State yield. */
export const approvedYields: FigureTable = figureTable({
  id: "state_yields",
  title: "Approved State yields",
  keys: [programYear, stateCounty, coveredCrop, practice],
  values: [{ ...actualYield, name: "state_yield", label: "State committee's yield" }],
  remedy: "Have it entered and approved under Records, State yields.",
});

export interface CountyCrop {
  readonly year: string;
  readonly county: string;
  readonly subCounty: string;
  readonly crop: string;
  readonly practice: Practice;
}

/** The columns to point at when a county's figures are not found. */
export interface Blame {
  readonly county?: Column;
  readonly practice?: Column;
  readonly row?: number;
}

function find(figures: Figures, where: CountyCrop): FigureRow | undefined {
  return figures.row(countyFigures, [where.year, where.county, where.subCounty, where.crop, where.practice]);
}

function notFound(figures: Figures, where: CountyCrop, blame: Blame): InputError {
  const at = (column: Column | undefined, message: string, remedy: string): InputError =>
    new InputError(message, remedy, { row: blame.row, column: column?.name });
  if (!countyName(where.county, figures)) {
    const { message, remedy } = unknownCounty(where.county);
    return at(blame.county, message, remedy);
  }
  const subject = `${where.year} ${where.crop} in ${placeName(where.county, figures)}`;
  const others = PRACTICES.filter((other) => find(figures, { ...where, practice: other }));
  if (others.length > 0) {
    const remedy = others.includes("All")
      ? `Leave "${blame.practice?.label}" blank.`
      : `Fill in "${blame.practice?.label}" to match.`;
    return at(
      blame.practice,
      `${subject} has ${listOf(others, "and")} figures, and none for ${where.practice}.`,
      remedy,
    );
  }
  const divisions = ["", "A", "B"].filter((other) =>
    PRACTICES.some((one) => find(figures, { ...where, subCounty: other, practice: one })),
  );
  if (divisions.includes(""))
    return at(subCounty, `${subject} has no sub-county ${where.subCounty}.`, "Leave the sub-county blank.");
  if (divisions.length > 0)
    return at(
      subCounty,
      `${subject} is published by sub-county.`,
      `Enter ${listOf(divisions, "or")} as the sub-county.`,
    );
  const remedy = `Check the crop and county, or load FSA's ${where.year} county file under Figures (or with --county-data).`;
  return at(blame.county, `No county figures are loaded for ${subject}.`, remedy);
}

/** The State committee's yield stands in only where FSA's final table has a price and no yield (2-ARCPLC 59 A). */
function stateYieldFor(
  figures: Figures,
  { year, county, crop, practice: own }: CountyCrop,
  { values, note }: FigureRow,
): Term | undefined {
  if (note?.endsWith(CONFLICTING) || actualYield.name in values || !(nationalPrice.name in values)) return undefined;
  return figures.maybe(approvedYields, approvedYields.values[0] as Column<Decimal>, year, county, crop, own);
}

const NO_YIELD_YET = "It has no actual yield yet, so the estimate takes the benchmark yield.";

/** One county's revenues for a crop and practice, in dollars an acre. */
export interface CountyRevenue {
  /** Tells its steps from another county's, as in `, Adams irrigated`. */
  readonly suffix: string;
  readonly benchmark: Term;
  readonly guarantee: Term;
  readonly benchmarkYield: () => Term;
  readonly benchmarkPrice: () => Term;
  /** Apart, since a table of benchmarks has none yet. */
  readonly actual: () => Term;
  readonly publishedRate?: Term;
  price(): Term;
}

export function countyRevenue(figures: Figures, where: CountyCrop, blame: Blame): CountyRevenue {
  return figures.once(["county revenue", where.year, where.county, where.subCounty, where.crop, where.practice], () => {
    const listed = find(figures, where);
    if (!listed) throw notFound(figures, where, blame);
    const stateYield = stateYieldFor(figures, where, listed);
    // Before the harvest a table has benchmarks only.
    const isAhead =
      listed.status === "projected" && ![actualYield, nationalPrice].some(({ name }) => name in listed.values);
    const note = isAhead ? `${listed.note ?? ""} ${NO_YIELD_YET}`.trim() : listed.note;
    const row: FigureRow = stateYield ? { ...listed, status: "final", note: undefined } : { ...listed, note };
    const figure = (column: Column<Decimal>): Term => figureTerm(countyFigures, column, row);
    const published = (column: Column<Decimal>): Term | undefined =>
      column.name in row.values ? figure(column) : undefined;
    const price = (): Term =>
      stateYield || isAhead ? effectivePrice(figures, where.year, where.crop) : figure(nationalPrice);
    const suffix = `, ${countyName(where.county, figures)}${where.practice === "All" ? "" : ` ${where.practice.toLowerCase()}`}`;
    const revenue = (own: Column<Decimal>, product: () => Term, rule: string): Term =>
      step(own.label + suffix, published(own) ?? cents(product()), `${rule}; 2-ARCPLC 281 E`);
    const benchmark = revenue(
      benchmarkRevenue,
      () => times(figure(benchmarkYield), figure(benchmarkPrice)),
      BENCHMARK_RULE,
    );
    return {
      suffix,
      benchmark,
      price,
      benchmarkYield: () => figure(benchmarkYield),
      benchmarkPrice: () => figure(benchmarkPrice),
      guarantee: published(guarantee) ?? guaranteeOf(figures, where.year, benchmark, suffix),
      actual: lazy(() =>
        revenue(
          actualRevenue,
          () => times(stateYield ?? figure(isAhead ? benchmarkYield : actualYield), price()),
          ACTUAL_RULE,
        ),
      ),
      publishedRate: published(publishedRate),
    };
  });
}
