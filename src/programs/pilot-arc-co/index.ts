import { defineFunction } from "../../core/calculation/functions.js";
import { type Program, SHARE_OR_ALL } from "../../core/calculation/program.js";
import { cents, max, minus, step, times } from "../../core/calculation/terms.js";
import { optional } from "../../core/tables/columns.js";
import { programYear, stateCounty } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { ONE } from "../../core/values/decimal.js";
import { arcCo } from "../arc-co/index.js";
import { inTheCropsUnit, likeTheCounty } from "../crops/cautions.js";
import {
  afterFarmRules,
  countyCoverage,
  type CountyPayment,
  CROP_FACTS,
  CROP_PARTS,
  cropAcres,
  irrigatedPercent,
  type Part,
} from "../crops/county-coverage.js";
import { actualYield, approvedYields, countyFigures, subCounty } from "../crops/county-figures.js";
import { cropLine } from "../crops/crops.js";
import { baseAcreProgram } from "../crops/election.js";
import { sampleFarms } from "../crops/farm-program.js";
import { baseAcres, exemption, farmBaseAcres, favAcres, yieldColumn } from "../crops/farm.js";
import { cropPrices, cropTerms } from "../crops/figures.js";
import { argumentsAsFarm } from "../crops/function-arguments.js";
import { ACTUAL_RULE } from "../crops/revenue.js";

const YEARS = [2016, 2018] as const;
/** Both yields measure the same county's harvest, so they seldom differ by more than this many times. */
const PILOT_SPREAD = 1.35;

const alternateYield = {
  ...yieldColumn("alternate_yield", "Alternate yield", "The pilot's alternate actual county yield.", [
    "alternate actual yield",
    "alternative yield",
  ]),
  width: 10,
  cautions: [likeTheCounty(actualYield, PILOT_SPREAD), inTheCropsUnit],
};
const alternateIrrigatedYield = optional(
  yieldColumn(
    "alternate_irrigated_yield",
    "Alternate irrigated yield",
    "The alternate yield for the irrigated part of a crop that is only partly irrigated.",
  ),
  { rare: true, cautions: [likeTheCounty(actualYield, PILOT_SPREAD, asIrrigated), inTheCropsUnit] },
);

function asIrrigated(row: Row): Row {
  const irrigated = new Row(row.number, row);
  irrigated.set(irrigatedPercent, ONE);
  return irrigated;
}

function alternateRevenue({ row, practice, county }: Part): Term {
  const blended = practice === "Irrigated" && !row.get(irrigatedPercent).eq(1);
  const revenue = cents(times(row.term(blended ? alternateIrrigatedYield : alternateYield), county.price()));
  return step(`Actual revenue at the alternate yield${county.suffix}`, revenue, ACTUAL_RULE);
}

function supplement(payment: CountyPayment): Term {
  const ordinary = payment();
  const alternate = payment({ suffix: " at the alternate yield", actualOf: alternateRevenue });
  return step("Pilot supplement", max(0, minus(alternate, ordinary)), "2-ARCPLC 267 A; formula assumed");
}

export const pilotArcCo: Program = {
  id: "pilot-arc-co",
  name: "Pilot ARC-CO",
  code: "2862",
  summary: "The supplement to ARC-CO at an alternate county yield",
  years: YEARS,
  ...baseAcreProgram("ARC-CO", [favAcres, alternateYield], [...CROP_PARTS, alternateIrrigatedYield]),
  lasting: [baseAcres, farmBaseAcres, exemption],
  facts: [...CROP_FACTS, { per: [cropLine, ...CROP_PARTS], columns: [alternateYield, alternateIrrigatedYield] }],
  supplements: arcCo,
  tables: [countyFigures, approvedYields, cropPrices, cropTerms],
  functions: [
    defineFunction({
      id: "PILOT.SUPPLEMENT",
      description:
        "The Pilot ARC-CO supplement for one crop on one farm, in whole dollars. The year's county file must be loaded.",
      parameters: [programYear, stateCounty, cropLine, alternateYield, baseAcres, SHARE_OR_ALL, favAcres, subCounty],
      example: '2016, "38998", "Corn", 138, 400, 50%',
      run(call) {
        const year = Number(call.args.get(programYear));
        if (year < YEARS[0] || year > YEARS[1])
          throw call.args.error(programYear, `There was no pilot in ${year}.`, "Use 2016 to 2018.");
        const { rows, context } = argumentsAsFarm(call);
        return supplement(countyCoverage(cropAcres(rows, context), context));
      },
    }),
  ],
  sample: sampleFarms(
    2016,
    [cropLine, baseAcres, favAcres, alternateYield],
    [
      "4101 1 100% Corn 400 0 138",
      "4101 1 100% Wheat 220.5 0 63",
      "4102 2 50% Corn 612.4 8.5 138",
      "4102 6 50% Corn 612.4 8.5 138",
      "4103 7 100% Soybeans 305 0 36",
    ],
    { original_approval_date: "2016-06-15" },
  ),
  calculate(rows, context) {
    const term = afterFarmRules(supplement(countyCoverage(cropAcres(rows, context), context)), rows, context);
    return [{ row: rows[0], item: rows[0].get(cropLine), term }];
  },
};
