import type { Feature } from "../../server/platform/feature.js";
import { loanFunctions } from "./rules/functions.js";
import { loanRates } from "./rules/rates.js";
import { LOAN_REGISTERS } from "./rules/registers.js";

export const loansFeature: Feature = {
  registers: LOAN_REGISTERS,
  tables: [loanRates],
  functions: loanFunctions,
  server: () => import("./server/index.js"),
};
