import type { Feature } from "../../server/platform/feature.js";
import { dairyChanges } from "./rules/changes.js";
import { dairyContracts } from "./rules/contracts.js";
import { dairyOperations } from "./rules/operations.js";
import { dairyRemittances } from "./rules/remittances.js";

export const dairyContractsFeature: Feature = {
  registers: [dairyOperations, dairyContracts, dairyChanges, dairyRemittances],
  server: () => import("./server/index.js"),
};
