import type { Register } from "../../core/register.js";
import { stateYields } from "../../programs/arc-co/state-yields.js";
import { applications } from "../agreements/applications/register.js";
import { contracts } from "../agreements/contracts/contracts.js";
import { farmProducers, farms, plantings } from "../agreements/contracts/farm-registers.js";
import { dairyChanges } from "../agreements/dairy/changes.js";
import { dairyContracts } from "../agreements/dairy/contracts.js";
import { dairyOperations } from "../agreements/dairy/operations.js";
import { dairyRemittances } from "../agreements/dairy/remittances.js";
import { receivables } from "../debts/receivables.js";
import { transitionOverpayments, transitionRuns } from "../debts/transition.js";
import { deceasedReviews } from "../deceased/register.js";
import { LOAN_REGISTERS } from "../loans/registers.js";
import { changeRequests } from "./change-requests.js";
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
  deceasedReviews,
  allotments,
  maintenanceReductions,
  stateYields,
  dairyOperations,
  dairyContracts,
  dairyChanges,
  dairyRemittances,
  applications,
  countyAddresses,
  changeRequests,
  farms,
  farmProducers,
  plantings,
  contracts,
  receivables,
  transitionOverpayments,
  transitionRuns,
  ...LOAN_REGISTERS,
];
