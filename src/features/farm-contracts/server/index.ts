import { ofSampleProducer, SAMPLE_PLACE } from "../../../core/calculation/sample.js";
import type { FeatureHooks } from "../../../server/platform/feature.js";
import { saveSamples } from "../../../server/registers/push.js";
import { agreementHooks } from "../../agreements/server/life-cycle.js";
import { contracts } from "../rules/contracts.js";
import { farmProducers, farms } from "../rules/farm-registers.js";
import { FARM_HOOKS } from "./farm-hooks.js";
import { contractSource } from "./source.js";

const FARM = { program_year: "2016", ...SAMPLE_PLACE, farm_number: "9001" };
const WHEAT = { crop: "Wheat", base_acres: "200", plc_yield: "40", election: "PLC", cropland_reported: "Yes" };
const CONTRACT = { ...FARM, form: "CCC-861", crop: "Wheat" };

export const hooks: FeatureHooks = {
  sources: [contractSource],
  registerHooks: [[contracts, agreementHooks(contractSource)], ...FARM_HOOKS],
  samples: (tx, stamp) =>
    saveSamples(
      tx,
      stamp,
      [farms, [{ ...FARM, tract_number: "9001", ...WHEAT }]],
      [
        farmProducers,
        ["Operator", "Owner"].map((type, at) => ofSampleProducer(at + 1, { ...FARM, producer_type: type })),
      ],
      [contracts, ["75%", "25%"].map((share, at) => ofSampleProducer(at + 1, { ...CONTRACT, share_percent: share }))],
    ),
};
