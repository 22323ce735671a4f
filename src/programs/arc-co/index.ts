import type { Program } from "../../core/calculation/program.js";
import { irrigatedPercent } from "../crops/county-coverage.js";
import { subCounty } from "../crops/county-figures.js";
import { cropLine } from "../crops/crops.js";
import { electionProgram } from "../crops/election.js";
import { sampleFarms } from "../crops/farm-program.js";
import { baseAcres, favAcres, physicalCounty } from "../crops/farm.js";
import { plcYield } from "../crops/price-loss.js";
import { arcCoFunctions } from "./functions.js";

export const arcCo: Program = {
  ...electionProgram("ARC-CO", [physicalCounty, irrigatedPercent], [subCounty, plcYield]),
  id: "arc-co",
  code: "2838",
  summary: "Agriculture Risk Coverage, county: a row for each crop and physical county",
  functions: arcCoFunctions,
  sample: sampleFarms(
    2016,
    [cropLine, baseAcres, irrigatedPercent, favAcres, plcYield],
    [
      "4101 1 100% Corn 400 - 0 131",
      "4101 1 100% Wheat 220.5 - 0 42",
      "5102 2 50% Corn 350 40% 4.5 140",
      "5102 6 50% Corn 350 40% 4.5 140",
      "5103 8 100% Wheat 7400 - 0 48",
    ],
    { original_approval_date: "2016-06-15" },
  ),
};
