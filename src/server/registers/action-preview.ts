// What an action would change, found out by doing it and undoing it.
import type { Answered } from "../../api/contract.js";
import type { RegisterRecord } from "../../api/routes/registers.js";
import { isProposal } from "../../core/tables/corrections.js";
import type { Register } from "../../core/tables/register.js";
import { pluck } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { asCents, centsText } from "../../core/values/money.js";
import { ROLES, type User } from "../../core/values/users.js";
import { findAccounts } from "../ledger/accounts.js";
import { describeStored, findRecords, rowOf } from "../ledger/records.js";
import { callFeatures } from "../platform/feature.js";
import type { RecordRow } from "../platform/schema.js";
import { type Services, type Stamp, stamp } from "../platform/services.js";
import type { Tx } from "../platform/store.js";
import { featureKinds, queuedBy } from "../platform/work.js";
import { STATEMENT_AMOUNTS, statementFor, type StatementTotals, totalsOf } from "./producer-statement.js";
import { runOrSetAside } from "../run/isolation.js";
import { type ActionRequest, applyAction } from "./actions.js";
import { hooksOf } from "./catalog.js";
import { withDerived } from "./lists.js";

type Preview = Answered<"POST /:register/actions/preview", never>;

class Undone extends Error {
  constructor(readonly preview: Preview) {
    super("A preview is never saved");
  }
}

/** A proposed correction is previewed as it would be once someone else has approved it. */
const APPROVER = { id: "previewed approver", name: "A second person" };

/** Takes the action, and approves it too if it only proposes a correction. */
async function carryOut(tx: Tx, register: Register, request: ActionRequest, user: User, now: Stamp): Promise<void> {
  const done = await applyAction(tx, register, request, user, now);
  if (!register.lifeCycle?.actions.some((one) => one.id === request.action && isProposal(one))) return;
  const records = done.filter(({ key }) => key === request.records[0]?.key);
  const approver = { ...user, ...APPROVER, roles: ROLES };
  await applyAction(tx, register, { action: "approve-correction", records }, approver, { ...now, by: APPROVER });
}

async function tryAction(
  tx: Tx,
  services: Services,
  register: Register,
  request: ActionRequest,
  user: User,
): Promise<Preview> {
  const [{ db }, now] = [tx, stamp(user, services.clock)];
  await tx.lock(["registers"]);
  const keys = pluck(request.records, "key");
  const stored = await findRecords(db, register, "key", keys);
  const parties = await hooksOf(db, register).parties?.(
    db,
    stored.map((record) => rowOf(register, record)),
  );
  const named = [...pluck(stored, "producer"), ...pluck(stored, "related"), ...(parties ?? [])];
  const customers = [...new Set(named.filter(Boolean))];
  const standing = async (records: readonly RecordRow[]): Promise<[readonly RegisterRecord[], StatementTotals]> => [
    await withDerived({ ...services, store: { ...services.store, db } }, register, records.map(describeStored)),
    totalsOf(await statementFor(db, user, customers, dayOf(now.at))),
  ];
  const [before, was] = await standing(stored);
  const work = await queuedBy(db, () => carryOut(tx, register, request, user, now));
  const ofFeatures = work.filter(({ kind }) => featureKinds(db).includes(kind));
  for (const { apply } of await callFeatures(db, (feature) => feature.pendingChanges?.(db, ofFeatures)))
    await apply(tx, now.at);
  await runOrSetAside(tx, await findAccounts(db, "customer", customers), now.at, services.logFailure);
  const [after, is] = await standing(await findRecords(db, register, "key", keys));
  return {
    records: before.map((one) => ({ before: one, after: after.find(({ key }) => key === one.key) ?? one })),
    totals: STATEMENT_AMOUNTS.filter((name) => was[name] !== is[name]).map((name) => ({
      name,
      before: centsText(asCents(was[name])),
      after: centsText(asCents(is[name])),
    })),
  };
}

export async function previewAction(
  services: Services,
  register: Register,
  request: ActionRequest,
  user: User,
): Promise<Preview> {
  try {
    return await services.store.transact(async (tx) => {
      throw new Undone(await tryAction(tx, services, register, request, user));
    });
  } catch (error) {
    if (error instanceof Undone) return error.preview;
    throw error;
  }
}
