import { SAMPLE_COUNTY } from "../../core/calculation/sample.js";
import { readBuiltIn } from "../../core/tables/built-in.js";
import type { FigureRow } from "../../core/tables/figures.js";
import { countyNames } from "../../core/tables/places.js";
import type { RowValues } from "../../core/tables/row.js";
import { countyFigures } from "./county-figures.js";
import { cropLine } from "./crops.js";
import { sampleFarms } from "./farm-program.js";
import { baseAcres } from "./farm.js";
import { plcYield } from "./price-loss.js";

const COUNTY = SAMPLE_COUNTY.state + SAMPLE_COUNTY.county;
const SOURCE = "Made-up sample yields, at the year's national prices";
const YIELDS_AND_PRICES = `
Source: ${SOURCE}
program_year | crop     | yield_designation | benchmark_yield | benchmark_price | actual_yield | national_price
2016         | Corn     | All               | 130             | 4.79            | 150          | 3.36
2016         | Corn     | Irrigated         | 185             | 4.79            | 214          | 3.36
2016         | Corn     | Nonirrigated      | 118             | 4.79            | 141          | 3.36
2016         | Soybeans | All               | 35              | 11.87           | 41           | 9.47
2016         | Wheat    | All               | 48              | 6.70            | 66           | 3.89
2025         | Corn     | All               | 142             | 5.03            | 139          | 4.16
2025         | Soybeans | All               | 37              | 12.17           | 39           | 10.50
2025         | Wheat    | All               | 52              | 6.98            | 58           | 5.06
`;

/** The made-up county that the samples lie in. */
export const SAMPLE_FIGURES: readonly FigureRow[] = [
  { source: SOURCE, status: "final", table: countyNames.id, key: COUNTY, values: { name: SAMPLE_COUNTY.name } },
  ...readBuiltIn(YIELDS_AND_PRICES, 3).map(({ key: [year, ...crop], ...row }) => ({
    ...row,
    status: "final" as const,
    table: countyFigures.id,
    key: [year, COUNTY, "", ...crop].join("|"),
  })),
];

/** Farms for the year that is being paid, in which each crop gets the higher of ARC-CO and PLC. */
export const SAMPLE_2025: readonly RowValues[] = sampleFarms(
  2025,
  [cropLine, baseAcres, plcYield],
  [
    "4101 1 100% Corn 400 131",
    "4101 1 100% Wheat 220.5 42",
    "4101 1 100% Soybeans 180 33",
    "5102 2 50% Corn 350 140",
    "5102 6 50% Corn 350 140",
    "5103 8 100% Wheat 1250 48",
  ],
  { original_approval_date: "2025-04-10" },
);
