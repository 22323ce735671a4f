import type { Register } from "../../core/register.js";
import { dairyChanges } from "../../payments/agreements/dairy/changes.js";
import { dairyRemittances } from "../../payments/agreements/dairy/remittances.js";
import { receivables } from "../../payments/debts/receivables.js";
import { transitionOverpayments, transitionRuns } from "../../payments/debts/transition.js";
import { deceasedReviews } from "../../payments/deceased/register.js";
import { REGISTERS } from "../../payments/registers/catalog.js";
import { eligibility } from "../../payments/registers/eligibility.js";
import { allotments, maintenanceReductions } from "../../payments/registers/funds.js";
import { combinations, members } from "../../payments/registers/ownership.js";
import { payees } from "../../payments/registers/payees.js";
import { producers } from "../../payments/registers/producers.js";
import { stateYields } from "../../programs/arc-co/state-yields.js";
import { PAYMENT_SOURCES } from "../agreements/catalog.js";
import { FARM_HOOKS } from "../agreements/contracts/farm-hooks.js";
import { dairyChangeHooks } from "../agreements/dairy/changes.js";
import { dairyRemittanceHooks } from "../agreements/dairy/remittances.js";
import { agreementHooks } from "../agreements/life-cycle.js";
import { reviseDeaths } from "../deceased/hold.js";
import { deceasedHooks } from "../deceased/hooks.js";
import { LOAN_HOOKS } from "../loans/hooks.js";
import { receivableHooks } from "../receivables/hooks.js";
import { paymentsReached } from "../receivables/reach.js";
import { transitionHooks, transitionRunHooks } from "../receivables/transition-hooks.js";
import { notFound } from "../refusals.js";
import { allotmentHooks } from "./allotment-hooks.js";
import type { RegisterHooks } from "./hooks.js";
import { combinationHooks, eligibilityHooks, memberHooks, producerHooks, rerunsProducers } from "./producer-hooks.js";
import { stateYieldHooks } from "./state-yield-hooks.js";

const HOOKS = new Map<Register, RegisterHooks>([
  [producers, { ...producerHooks, revise: reviseDeaths }],
  [deceasedReviews, deceasedHooks],
  [
    eligibility,
    { ...eligibilityHooks, document: (db, _id, record, _row, _asOf, user) => paymentsReached(db, record, user) },
  ],
  [members, memberHooks],
  [combinations, combinationHooks],
  [payees, rerunsProducers],
  ...PAYMENT_SOURCES.map((source) => [source.agreement, agreementHooks(source)] as const),
  [dairyChanges, dairyChangeHooks],
  [dairyRemittances, dairyRemittanceHooks],
  ...FARM_HOOKS,
  [stateYields, stateYieldHooks],
  [allotments, allotmentHooks],
  [maintenanceReductions, rerunsProducers],
  [receivables, receivableHooks],
  [transitionOverpayments, transitionHooks],
  [transitionRuns, transitionRunHooks],
  ...LOAN_HOOKS,
]);

export function hooksOf(register: Register): RegisterHooks {
  return HOOKS.get(register) ?? {};
}

export function registerById(id: string): Register {
  const register = REGISTERS.find((one) => one.id === id);
  if (!register) throw notFound("such register");
  return register;
}
