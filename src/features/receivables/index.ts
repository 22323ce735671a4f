import type { Feature } from "../../server/platform/feature.js";
import { DEBT_TABLES } from "./rules/figures.js";
import { debtFunctions } from "./rules/functions.js";
import { receivables } from "./rules/receivables.js";

export const receivablesFeature: Feature = {
  registers: [receivables],
  tables: DEBT_TABLES,
  functions: debtFunctions,
  server: () => import("./server/index.js"),
};
