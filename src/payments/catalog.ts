import type { FunctionSpec } from "../core/calculation/functions.js";
import type { FigureTable } from "../core/tables/figures.js";
import type { Register } from "../core/tables/register.js";
import { stateYields } from "../programs/arc-co/state-yields.js";
import { PROGRAMS } from "../programs/catalog.js";
import { withGeneralFunctions } from "../programs/general-functions.js";
import { PAYMENT_TABLES } from "./figures.js";
import { paymentFunctions } from "./functions.js";
import { changeRequests } from "./registers/change-requests.js";
import { countyAddresses } from "./registers/county-addresses.js";
import { eligibility } from "./registers/eligibility.js";
import { allotments, maintenanceReductions } from "./registers/funds.js";
import { combinations, members } from "./registers/ownership.js";
import { payees } from "./registers/payees.js";
import { producers } from "./registers/producers.js";

/** What a feature adds for users to see. It does no I/O, so the add-in and the server share it. */
export interface Declarations {
  readonly registers?: readonly Register[];
  readonly tables?: readonly FigureTable[];
  readonly functions?: readonly FunctionSpec[];
}

const BASE_REGISTERS = [
  producers,
  eligibility,
  members,
  combinations,
  payees,
  allotments,
  maintenanceReductions,
  stateYields,
  countyAddresses,
  changeRequests,
];

export function registersWith(features: readonly Declarations[]): Register[] {
  return [...BASE_REGISTERS, ...features.flatMap(({ registers = [] }) => registers)];
}

export function tablesWith(features: readonly Declarations[]): FigureTable[] {
  return [...new Set([...PROGRAMS, { tables: PAYMENT_TABLES }, ...features].flatMap(({ tables = [] }) => tables))];
}

export function functionsWith(features: readonly Declarations[]): readonly FunctionSpec[] {
  const own = [...PROGRAMS, { functions: paymentFunctions }, ...features].flatMap(({ functions = [] }) => functions);
  return withGeneralFunctions(tablesWith(features), own);
}
