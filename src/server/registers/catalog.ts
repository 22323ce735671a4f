import type { Register } from "../../core/tables/register.js";
import { invariant } from "../../core/values/problems.js";
import { eligibility } from "../../payments/registers/eligibility.js";
import { allotments, maintenanceReductions } from "../../payments/registers/funds.js";
import { combinations, members } from "../../payments/registers/ownership.js";
import { payees } from "../../payments/registers/payees.js";
import { producers } from "../../payments/registers/producers.js";
import { stateYields } from "../../programs/arc-co/state-yields.js";
import type { Task } from "../platform/feature.js";
import { notFound } from "../platform/refusals.js";
import type { RegisterHooks } from "../platform/register-hooks.js";
import type { Db } from "../platform/store.js";
import { producerStatement } from "./producer-statement.js";
import { affectedPayments } from "./affected-payments.js";
import { allotmentHooks } from "./allotment-hooks.js";
import { combinationHooks, eligibilityHooks, memberHooks, producerHooks, rerunsProducers } from "./producer-hooks.js";
import { stateYieldHooks } from "./state-yield-hooks.js";

const HOOKS = new Map<Register, RegisterHooks>([
  [
    producers,
    {
      ...producerHooks,
      document: (db, _id, record, row, asOf, user) => producerStatement(db, record, row, asOf, user),
    },
  ],
  [
    eligibility,
    { ...eligibilityHooks, document: (db, _id, record, _row, _asOf, user) => affectedPayments(db, record, user) },
  ],
  [members, memberHooks],
  [combinations, combinationHooks],
  [payees, rerunsProducers],
  [stateYields, stateYieldHooks],
  [allotments, allotmentHooks],
  [maintenanceReductions, rerunsProducers],
]);

export function hooksOf({ features }: Db, register: Register): RegisterHooks {
  const added = features.flatMap(({ registerHooks = [] }) => registerHooks.filter(([own]) => own === register));
  return added.reduce(
    (all, [, hooks]) => {
      invariant(
        Object.keys(hooks).every((name) => !(name in all)),
        "a register has each hook once",
      );
      return { ...all, ...hooks };
    },
    HOOKS.get(register) ?? {},
  );
}

export function registerById({ registers }: Db, id: string): Register {
  const register = registers.find((one) => one.id === id);
  if (!register) throw notFound("such register");
  return register;
}

export const nightlyTask: Task = {
  kind: "register",
  async run(tx, { subject }, now) {
    const { nightly } = hooksOf(tx.db, registerById(tx.db, subject));
    if (!nightly) return;
    await tx.lock(["registers"]);
    await nightly(tx, now);
  },
};
