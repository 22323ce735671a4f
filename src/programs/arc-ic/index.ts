import { approvalDate, type Program } from "../../core/calculation/program.js";
import { programYear } from "../../core/tables/places.js";
import { electionClaims } from "../crops/claims.js";
import { cropLine } from "../crops/crops.js";
import { sampleFarms, farmProgram } from "../crops/farm-program.js";
import {
  baseAcres,
  exemption,
  FARM_STANDING,
  farmBaseAcres,
  grassOrIdle,
  plantedAcres,
  stillGrass,
  unassignedBase,
} from "../crops/farm.js";
import { cropPrices, cropTerms } from "../crops/figures.js";
import { ARC_PLC_TERMS } from "../crops/terms.js";
import { individualCoverage } from "./calculation.js";
import { notComparedIn2025 } from "./cautions.js";
import { farmYields, favPlanted, preventedAcres, production, tYield } from "./columns.js";
import { arcIcFunctions } from "./functions.js";
import { arcIcLayout } from "./layout.js";

const CROP_FIGURES = [baseAcres, plantedAcres, production, tYield, ...farmYields];
const RARELY = [preventedAcres, favPlanted, farmBaseAcres, exemption, ...FARM_STANDING];

export const arcIc: Program = {
  id: "arc-ic",
  name: "ARC-IC",
  code: "2840",
  summary: "Agriculture Risk Coverage, individual: one rate over a producer's farms in a State",
  years: [2014, 2031],
  ...farmProgram(cropLine, [...CROP_FIGURES, approvalDate, ...RARELY]),
  added: FARM_STANDING,
  cautions: [[programYear, [stillGrass, notComparedIn2025]]],
  group: [],
  wholeGroup: true,
  lasting: [baseAcres, tYield, farmBaseAcres, exemption, unassignedBase, grassOrIdle],
  facts: [
    { per: [], columns: [favPlanted, farmBaseAcres, ...FARM_STANDING] },
    { per: [cropLine], columns: [...CROP_FIGURES, preventedAcres] },
  ],
  claims: electionClaims("ARC-IC"),
  terms: ARC_PLC_TERMS,
  tables: [cropPrices, cropTerms],
  functions: arcIcFunctions,
  sample: sampleFarms(
    2016,
    [cropLine, ...CROP_FIGURES],
    [
      "3101 1 100% Corn 200 240 36000 150 162 148 171 155 168",
      "3101 1 100% Soybeans 150 110 4620 42 44 38 46 41 47",
      "3102 2 75% Wheat 310.5 280 14560 50 52 48 33 57 55",
      "3102 3 25% Wheat 310.5 280 14560 50 52 48 33 57 55",
      "3102 2 75% Oats 40 0 0 - - - - - -",
      "3102 3 25% Oats 40 0 0 - - - - - -",
    ],
    { original_approval_date: "2016-09-28" },
  ),
  layout: arcIcLayout,
  calculate: individualCoverage,
};
