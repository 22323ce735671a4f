import type { Feature } from "../../server/platform/feature.js";
import { contracts } from "./rules/contracts.js";
import { farmProducers, farms, plantings } from "./rules/farm-registers.js";

export const farmContractsFeature: Feature = {
  registers: [farms, farmProducers, plantings, contracts],
  server: () => import("./server/index.js"),
};
