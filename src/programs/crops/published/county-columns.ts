// The columns of FSA's county tables, known by what their headers say.
import { range } from "../../../core/values/collections.js";
import { column, optional, type Column } from "../../../core/tables/columns.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { cellText, type Grid } from "../../../core/tables/grid.js";
import { findHeader, headerKey, type Header, type Matching } from "../../../core/tables/headers.js";
import { freeText, number } from "../../../core/tables/kinds.js";
import { programYear, stateCounty } from "../../../core/tables/places.js";
import { titleLines } from "../../../core/tables/table.js";
import * as county from "../county-figures.js";
import { coveredCrop } from "../crops.js";
import { yieldColumn } from "../farm.js";
import { benchmarkPrice as anyBenchmarkPrice } from "../figures.js";

/** FSA starts most headers with the year, and leaves a zero where it has no price. */
function published(base: Column<Decimal>, pattern: string): Column<Decimal> {
  return optional(
    { ...base, kind: number({ noiseAfter: 6, sign: "any" }) },
    { pattern: new RegExp(`^((\\d+|final|projected|preliminary|arc ?co|county) )*(${pattern})`) },
  );
}

export const yields: readonly Column<Decimal>[] = range(1, 5).map((year) =>
  optional(yieldColumn(`yield_${year}`, `Yield ${year}`, "A benchmark year's yield.")),
);
export const benchmarkYield: Column<Decimal> = published(
  county.benchmarkYield,
  "(bench ?mark|olympic (avg|average) yield)(?!.*(price|revenue|guarantee))",
);
export const benchmarkPrice: Column<Decimal> = published(
  anyBenchmarkPrice,
  "(national )?bench ?mark (national )?price",
);
export const benchmarkRevenue: Column<Decimal> = published(
  county.benchmarkRevenue,
  "bench ?mark (county )?revenue(?! guarantee)",
);
export const guarantee: Column<Decimal> = published(county.guarantee, "(bench ?mark )?(revenue )?guarantee");
export const maximumRate: Column<Decimal> = published(
  county.revenueColumn("max_payment_rate", "Maximum payment rate"),
  "max(imum)? (arc ?co )?(payment|pmt) rate",
);
export const actualYield: Column<Decimal> = published(county.actualYield, "actual (county )?yield");
export const nationalPrice: Column<Decimal> = published(county.nationalPrice, "((national|actual|mya|arc ?co) )+price");
export const actualRevenue: Column<Decimal> = published(county.actualRevenue, "actual (county |crop )*revenue");
export const formulaRate: Column<Decimal> = published(
  county.revenueColumn("formula_payment_rate", "Formula payment rate"),
  "formula (payment|pmt) rate",
);
export const paymentRate: Column<Decimal> = published(county.publishedRate, "(payment|pmt) rate");
export const countyName: Column<string> = optional(
  column("county_name", "County name", freeText(), "The county's name."),
  { aliases: ["county"], unread: /^(state( name)?|units?|first yield year)$/ },
);

/** The five yields come first. */
export const FIGURES: readonly Column<Decimal>[] = [
  ...yields,
  benchmarkYield,
  benchmarkPrice,
  benchmarkRevenue,
  guarantee,
  maximumRate,
  actualYield,
  nationalPrice,
  actualRevenue,
  formulaRate,
  paymentRate,
];

export const COUNTY_COLUMNS: readonly Column[] = [
  programYear,
  stateCounty,
  countyName,
  county.subCounty,
  coveredCrop,
  county.practice,
  ...FIGURES,
];

export interface CountyLayout {
  readonly header: Header;
  /** With the five yields, whose headers are their years. */
  readonly matching: Matching;
  readonly year?: string;
  readonly projected: boolean;
}

/** "80% of T" within a yield's header is its floor; a header that starts with T-yield is another column. */
const NOT_A_YIELD = /price|revenue|rate\b|acres|factor|^(\d{4} )?(t|transitional)[- ]yield/i;

function yearIn(text: string): string | undefined {
  return /(?<!\d)20\d\d(?!\d)/.exec(text)?.[0];
}

export function countyLayout(grid: Grid, told: Matching = {}): CountyLayout {
  const header = findHeader(grid, COUNTY_COLUMNS, told);
  const dated = header.unknown
    .filter(({ text }) => yearIn(text) && !NOT_A_YIELD.test(text))
    .sort((a, b) => Number(yearIn(a.text)) - Number(yearIn(b.text)));
  const matched =
    dated.length === 5 ? dated.map(({ text }, index) => [headerKey(text), `yield_${index + 1}`] as const) : [];
  const titles = titleLines(grid, header).join(" ");
  const headers = (grid.rows[header.row] ?? []).map(cellText);
  const revenueHeader = headers[header.positions.get(benchmarkRevenue.name) ?? -1] ?? "";
  return {
    header,
    matching: { ...Object.fromEntries(matched), ...told },
    year: yearIn(revenueHeader) ?? /(?:program|crop) year:? (20\d\d)/i.exec(titles)?.[1],
    projected: /projected|preliminary/i.test([titles, ...headers].join(" ")),
  };
}
