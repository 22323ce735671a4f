import { SAMPLE_COUNTY } from "../../core/calculation/sample.js";
import { readBuiltIn } from "../../core/tables/built-in.js";
import type { FigureRow } from "../../core/tables/figures.js";
import { countyNames } from "../../core/tables/places.js";
import { countyFigures } from "./county-figures.js";

const COUNTY = SAMPLE_COUNTY.state + SAMPLE_COUNTY.county;
const SOURCE = "Made-up sample yields, at 2016's national prices";
const YIELDS_AND_PRICES = `
Source: ${SOURCE}
program_year | crop     | yield_designation | benchmark_yield | benchmark_price | actual_yield | national_price
2016         | Corn     | All               | 130             | 4.79            | 150          | 3.36
2016         | Corn     | Irrigated         | 185             | 4.79            | 214          | 3.36
2016         | Corn     | Nonirrigated      | 118             | 4.79            | 141          | 3.36
2016         | Soybeans | All               | 35              | 11.87           | 41           | 9.47
2016         | Wheat    | All               | 48              | 6.70            | 66           | 3.89
`;

/** The made-up county that the samples lie in. */
export const SAMPLE_FIGURES: readonly FigureRow[] = [
  { source: SOURCE, status: "final", table: countyNames.id, key: COUNTY, values: { name: SAMPLE_COUNTY.name } },
  ...readBuiltIn(YIELDS_AND_PRICES, 3).map(({ key: [year, ...crop], ...row }) => ({
    ...row,
    table: countyFigures.id,
    key: [year, COUNTY, "", ...crop].join("|"),
  })),
];
