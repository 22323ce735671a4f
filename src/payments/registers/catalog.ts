import type { Register } from "../../core/register.js";
import { stateYields } from "../../programs/arc-co/state-yields.js";
import { applications } from "../agreements/applications/register.js";
import { countyAddresses } from "./county-addresses.js";
import { eligibility } from "./eligibility.js";
import { allotments, maintenanceReductions } from "./funds.js";
import { combinations, members } from "./ownership.js";
import { payees } from "./payees.js";
import { producers } from "./producers.js";

export const REGISTERS: readonly Register[] = [
  producers,
  eligibility,
  members,
  combinations,
  payees,
  allotments,
  maintenanceReductions,
  stateYields,
  applications,
  countyAddresses,
];
