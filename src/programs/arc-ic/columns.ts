import { RARE } from "../../core/calculation/program.js";
import { asLastYear, likeOthers } from "../../core/cautions/numbers.js";
import { column, type Column, optional } from "../../core/tables/columns.js";
import { number } from "../../core/tables/kinds.js";
import { range } from "../../core/values/collections.js";
import type { Decimal } from "../../core/values/decimal.js";
import { inTheCropsUnit } from "../crops/cautions.js";
import { acres, yieldColumn } from "../crops/farm.js";
import { benchmarkYears } from "../crops/figures.js";
import { asRecordedLastYear, type Harvest, unusualHarvest } from "./cautions.js";

const BENCHMARK = { what: "the row's other yields are", timesAbove: 3, timesBelow: 6 };
const allYields = (): Column[] => [tYield, ...farmYields];
const harvest: Harvest = { tYield: () => tYield, yields: () => farmYields };

// Needed only for a crop that was planted, so the calculation asks for them and the row's check does not.
export const production: Column<Decimal> = optional(
  column(
    "production",
    "Production",
    number({ format: "#,##0" }),
    "The farm's production of the crop, in bushels or pounds.",
    { width: 11, unit: "bu/lb", cautions: [unusualHarvest(harvest)] },
  ),
);
export const tYield: Column<Decimal> = optional(
  yieldColumn("t_yield", "T-yield", "The county's transitional yield.", ["transitional yield"]),
  {
    cautions: [asLastYear(1.25), likeOthers(allYields, { ...BENCHMARK, timesAbove: 2, timesBelow: 3 }), inTheCropsUnit],
  },
);
export const farmYields: readonly Column<Decimal>[] = range(1, 5).map((year) =>
  optional(
    yieldColumn(
      `yield_${year}`,
      `Yield ${year}`,
      `The farm's yield in benchmark year ${year} of 5, oldest first, with no trend adjustment. If it has none, use the county yield that FSA assigns.`,
    ),
    {
      dated: { prefix: "Yield", yearFor: (program) => benchmarkYears(program)[year - 1] ?? 0 },
      cautions: [asRecordedLastYear(harvest), likeOthers(allYields, BENCHMARK)],
    },
  ),
);

export const preventedAcres: Column<Decimal> = column(
  "prevented_acres",
  "Prevented acres",
  acres,
  "The crop's approved prevented planting acres. They count only if no covered crop was planted on the farm.",
  RARE,
);
export const favPlanted: Column<Decimal> = column(
  "fav_planted_acres",
  "Farm's fruit and vegetable acres",
  acres,
  "All fruit and vegetables planted on the farm's base acres.",
  { ...RARE, aliases: ["fav_acres"] },
);
