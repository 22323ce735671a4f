import type { FigureRow } from "../../core/tables/figures.js";
import { lineValues } from "../../core/tables/figures.js";
import { countyNames } from "../../core/tables/places.js";
import { SAMPLE_COUNTY } from "../../core/calculation/sample.js";
import { actualYield, benchmarkYield, countyFigures, nationalPrice } from "./county-figures.js";
import { benchmarkPrice } from "./figures.js";

const COUNTY = SAMPLE_COUNTY.state + SAMPLE_COUNTY.county;
const MADE_UP = { source: "Made-up sample yields, at 2016's national prices", status: "final" } as const;
const YIELDS_AND_PRICES: Readonly<Record<string, string>> = {
  "Corn|All": "130 4.79 150 3.36",
  "Corn|Irrigated": "185 4.79 214 3.36",
  "Corn|Nonirrigated": "118 4.79 141 3.36",
  "Soybeans|All": "35 11.87 41 9.47",
  "Wheat|All": "48 6.70 66 3.89",
};

/** The made-up county that the samples lie in. */
export const SAMPLE_FIGURES: readonly FigureRow[] = [
  { ...MADE_UP, table: countyNames.id, key: COUNTY, values: { name: SAMPLE_COUNTY.name } },
  ...Object.entries(YIELDS_AND_PRICES).map(([crop, line]) => ({
    ...MADE_UP,
    table: countyFigures.id,
    key: `2016|${COUNTY}||${crop}`,
    values: lineValues([benchmarkYield, benchmarkPrice, actualYield, nationalPrice], line),
  })),
];
