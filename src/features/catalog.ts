import type { FunctionSpec } from "../core/calculation/functions.js";
import type { FigureTable } from "../core/tables/figures.js";
import type { Register } from "../core/tables/register.js";
import { functionsWith, registersWith, tablesWith } from "../payments/catalog.js";
import type { Feature } from "../server/platform/feature.js";
import { agreementsFeature } from "./agreements/index.js";
import { applicationsFeature } from "./applications/index.js";
import { dairyContractsFeature } from "./dairy-contracts/index.js";
import { dcpTransitionFeature } from "./dcp-transition/index.js";
import { deceasedFeature } from "./deceased/index.js";
import { farmContractsFeature } from "./farm-contracts/index.js";
import { loansFeature } from "./loans/index.js";
import { receivablesFeature } from "./receivables/index.js";

/** Hooks run in this order. A feature may import only from those before it. */
export const FEATURES: readonly Feature[] = [
  agreementsFeature,
  receivablesFeature,
  applicationsFeature,
  dairyContractsFeature,
  farmContractsFeature,
  dcpTransitionFeature,
  deceasedFeature,
  loansFeature,
];

export const REGISTERS: readonly Register[] = registersWith(FEATURES);
export const FIGURE_TABLES: readonly FigureTable[] = tablesWith(FEATURES);
export const FUNCTIONS: readonly FunctionSpec[] = functionsWith(FEATURES);
