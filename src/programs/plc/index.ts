import { defineFunction } from "../../core/calculation/functions.js";
import { type Program, SHARE_OR_ALL } from "../../core/calculation/program.js";
import { programYear } from "../../core/tables/places.js";
import { CROP_PARTS, cropAcres } from "../crops/county-coverage.js";
import { coveredCrop, cropLine } from "../crops/crops.js";
import { electionProgram } from "../crops/election.js";
import { sampleFarms } from "../crops/farm-program.js";
import { baseAcres, favAcres } from "../crops/farm.js";
import { argumentsAsFarm } from "../crops/function-arguments.js";
import { newBaseFunction } from "../crops/new-base.js";
import { plcPayment, plcRate, plcYield } from "../crops/price-loss.js";

export const plc: Program = {
  ...electionProgram("PLC", [plcYield], CROP_PARTS),
  id: "plc",
  code: "2837",
  summary: "Price Loss Coverage: a row for each crop",
  functions: [
    newBaseFunction,
    defineFunction({
      id: "PLC.RATE",
      description: "The PLC payment rate, in dollars per bushel or per pound.",
      parameters: [programYear, coveredCrop],
      example: '2016, "Wheat"',
      run: ({ args, figures }) => plcRate(figures, args.get(programYear), args.get(coveredCrop)),
    }),
    defineFunction({
      id: "PLC.PAYMENT",
      description: "The PLC gross payment for one crop, in whole dollars, before the ten-acre and higher-of rules.",
      parameters: [programYear, cropLine, baseAcres, plcYield, SHARE_OR_ALL, favAcres],
      example: '2016, "Wheat", 300, 42, 50%',
      run(call) {
        const { rows, context } = argumentsAsFarm(call);
        return plcPayment(cropAcres(rows, context), call.figures);
      },
    }),
  ],
  sample: sampleFarms(
    2016,
    [cropLine, baseAcres, plcYield, favAcres],
    [
      "6101 1 100% Wheat 300 42 0",
      "6101 1 100% Oats 55.5 61 0",
      "6102 4 60% Corn 480 131 6",
      "6102 5 40% Corn 480 131 6",
      "6103 7 100% Wheat 2600 48 0",
    ],
    { original_approval_date: "2016-06-15" },
  ),
};
