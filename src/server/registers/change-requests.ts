// A save or an action that reaches other offices is kept as a request, and done once they have all approved it.
import type { Selectable } from "kysely";
import type { Push, PushOutcome } from "../../api/routes/registers.js";
import type { Column } from "../../core/tables/columns.js";
import { countyCode, placeName, programYear, stateCode } from "../../core/tables/places.js";
import { describeRecord } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { InputError } from "../../core/values/problems.js";
import { listOf, withoutTaxIds } from "../../core/values/text.js";
import { covers, type User } from "../../core/values/users.js";
import {
  changeRequests,
  REQUEST_STATUS,
  requestedBy,
  requestedChange,
  requestEffect,
  requestNumber,
} from "../../payments/registers/change-requests.js";
import { limitGroupOf } from "../ledger/limit-groups.js";
import { notify } from "../ledger/notify.js";
import { findRecords, rowOf, saveRevisions, TYPED } from "../ledger/records.js";
import { hashOf } from "../platform/hash.js";
import { Awaiting, Refused } from "../platform/refusals.js";
import type { Revision } from "../platform/register-hooks.js";
import type { RecordRow, Schema } from "../platform/schema.js";
import { type Services, stamp, type Stamp } from "../platform/services.js";
import { type Db, failureOf, type Tx } from "../platform/store.js";
import { type ActionRequest, applyAction } from "./actions.js";
import { registerById } from "./catalog.js";
import { commitWithinPlaces, type Effect, AffectsOthers } from "./other-offices.js";
import { producersNamed } from "./producer-hooks.js";
import { applyPush, type Commit } from "./push.js";

export type RegisterChange = { readonly register: string } & (
  { readonly push: Push } | { readonly action: ActionRequest }
);

type RequestRow = Selectable<Schema["change_requests"]>;

const { waiting, asked, approved } = REQUEST_STATUS;
const MOST_CHARACTERS = 1000;

function clipped(parts: readonly string[]): string {
  const text = withoutTaxIds([...new Set(parts)].join(" "));
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS - 1)}…` : text;
}

function describeRevision({ register, row, before, action }: Revision): string {
  const was = before && !before.removed ? rowOf(register, before) : undefined;
  const shown = (one: Row, column: Column): string => describeRecord([column], one) || "blank";
  const isTyped = TYPED.includes(action);
  const details = (isTyped ? register.columns : register.headline)
    .filter(
      (column) => !register.key.includes(column) && (was && isTyped ? !was.agrees(row, column) : row.isFilled(column)),
    )
    .map((column) => `${column.label}: ${was && isTyped ? `${shown(was, column)} to ` : ""}${shown(row, column)}`);
  const asked = { Entered: "Add", Changed: "Change", Removed: "Remove" }[action] ?? action;
  return `${asked} under ${register.title}: ${[describeRecord(register.key, row), ...details].join("; ")}.`;
}

/** A county is shown only the rows that concern its own payees, where those can be told from the rest. */
async function revisionsConcerning(
  db: Db,
  revisions: readonly Revision[],
  effects: readonly Effect[],
): Promise<readonly Revision[]> {
  const tied = new Set(pluck(effects, "customer"));
  for (const year of new Set(revisions.map(({ row }) => Number(row.peek(programYear) ?? 0))))
    for (const customer of (await limitGroupOf(db, year, [...tied])).customers) tied.add(customer);
  const own = revisions.filter((one) => producersNamed(one).some((customer) => tied.has(customer)));
  return own.length > 0 ? own : revisions;
}

/** Gives each county concerned that has none yet its record of a request, and tells it. */
async function ask(
  tx: Tx,
  id: number,
  requester: User,
  { revisions, effects }: AffectsOthers,
  at: string,
): Promise<void> {
  const home =
    revisions.find(({ place }) => place.length === 5 && covers(requester, place))?.place ?? requester.places[0] ?? "";
  const record = (place: string, status: string, about: readonly Revision[], effect: readonly string[]): Revision => {
    const row = new Row();
    row.set(stateCode, place.slice(0, 2));
    row.set(countyCode, place.slice(2) || undefined);
    row.set(requestNumber, String(id));
    row.set(requestedBy, withoutTaxIds(`${requester.name}, ${placeName(home)}`));
    row.set(requestedChange, clipped(about.map(describeRevision)));
    row.set(requestEffect, clipped(effect));
    return { register: changeRequests, row, place, status, action: "Asked for" };
  };
  const records = [
    record(home, asked, revisions, ["The change will be saved once the other offices have approved it."]),
  ];
  for (const [place, own] of groupBy(effects, (effect) => effect.place))
    records.push(record(place, waiting, await revisionsConcerning(tx.db, revisions, own), pluck(own, "text")));

  const known = new Set((await findRecords(tx.db, changeRequests, "together", [`${id}|`])).map(({ place }) => place));
  const added = records.filter(({ place }) => !known.has(place));
  const now = { by: requester, at };
  await saveRevisions(tx.db, added, now);
  const text = `${requester.name}, of ${placeName(home)}, asks for a change that affects your payments (request ${id}). Approve or decline it.`;
  await notify(
    tx,
    added.filter(({ status }) => status === waiting).map(({ place }) => ({ place, register: changeRequests, text })),
    now,
  );
}

async function keepRequest(
  tx: Tx,
  change: RegisterChange,
  user: User,
  affects: AffectsOthers,
  at: string,
): Promise<Refused> {
  const request = JSON.stringify(change);
  const content_hash = hashOf(user.id + request);
  const { id } =
    (await tx.db
      .selectFrom("change_requests")
      .select("id")
      .where("status", "=", "waiting")
      .where("content_hash", "=", content_hash)
      .executeTakeFirst()) ??
    (await tx.db
      .insertInto("change_requests")
      .values({
        content_hash,
        request,
        requester: JSON.stringify(user),
        customers: JSON.stringify(affects.customers),
        status: "waiting",
      })
      .returning("id")
      .executeTakeFirstOrThrow());
  await ask(tx, id, user, affects, at);

  const places = listOf([...new Set(affects.effects.map(({ place }) => placeName(place)))], "and");
  const rows = (await revisionsConcerning(tx.db, affects.revisions, affects.effects)).flatMap(
    ({ row }) => row.number ?? [],
  );
  const others =
    "push" in change && rows.length < affects.revisions.length && rows.length > 0
      ? ` To save the other rows now, withdraw the request under ${changeRequests.title}, and save row ${listOf(rows.slice(0, 10), "and")} apart.`
      : "";
  return new Awaiting(
    `Nothing is saved yet: this reaches payments in ${places}, so it waits there as request ${id}.`,
    `It is saved once that office approves it, and your Home page will say so.${others}`,
  );
}

/** Closes the records of a request that are still open, and tells their counties the outcome. */
async function closeRequest(
  tx: Tx,
  id: number,
  records: readonly RecordRow[],
  status: string,
  now: Stamp,
): Promise<void> {
  await tx.db.updateTable("change_requests").set({ status: "closed" }).where("id", "=", id).execute();
  const open = records.filter((record) => record.status === waiting || record.status === asked);
  await saveRevisions(
    tx.db,
    open.map((before) => ({
      register: changeRequests,
      before,
      row: rowOf(changeRequests, before),
      place: before.place,
      status,
      action: status,
    })),
    now,
  );
  const outcome = status === approved ? "and the change is saved" : "so nothing was saved";
  const text = `Request ${id} was ${status.toLowerCase()} by ${now.by.name}, ${outcome}.`;
  await notify(
    tx,
    open.map(({ place }) => ({ place, register: changeRequests, text })),
    now,
  );
}

/** Does the change as its requester, with the authority that the approvals add. */
async function carryOut(tx: Tx, request: RequestRow, records: readonly RecordRow[], now: Stamp): Promise<void> {
  const [change, requester] = [JSON.parse(request.request) as RegisterChange, JSON.parse(request.requester) as User];
  const user = { ...requester, places: [...requester.places, ...pluck(records, "place")] };
  const failure = await failureOf(tx, () => perform(tx, change, user, { by: user, at: now.at }));
  if (failure instanceof AffectsOthers) return ask(tx, request.id, requester, failure, now.at);
  if (failure instanceof InputError)
    throw new Refused(
      409,
      `Request ${request.id} can no longer be saved, since its records have changed.`,
      "Decline it. The other office can then ask again.",
    );
  if (failure) throw failure;
  await closeRequest(tx, request.id, records, approved, now);
}

async function followDecisions(tx: Tx, decided: readonly RecordRow[], now: Stamp): Promise<void> {
  for (const [together, [{ status }]] of groupBy(decided, (record) => record.together)) {
    const id = Number.parseInt(together);
    const records = await findRecords(tx.db, changeRequests, "together", [together]);
    const request = await tx.db.selectFrom("change_requests").selectAll().where("id", "=", id).executeTakeFirst();
    if (!request) throw new Refused(409, `Request ${id} is not on file.`, "Ask the other office to send it again.");
    if (status !== approved) await closeRequest(tx, id, records, status, now);
    else if (records.every((record) => record.status !== waiting)) await carryOut(tx, request, records, now);
  }
}

async function perform(tx: Tx, change: RegisterChange, user: User, now: Stamp): Promise<PushOutcome | RecordRow[]> {
  const register = registerById(tx.db, change.register);
  const commit: Commit = (revisions) => commitWithinPlaces(tx, revisions, user, now);
  if ("push" in change) return applyPush(tx, register, change.push, user, now, commit);
  const records = await applyAction(tx, register, change.action, user, now, commit);
  if (register === changeRequests) await followDecisions(tx, records, now);
  return records;
}

/** Saves rows or applies an action. Where that must wait for other offices, it is kept as a request and refused for now. */
export async function changeRegister<C extends RegisterChange>(
  { store, clock, catchUp }: Services,
  change: C,
  user: User,
): Promise<C extends { push: Push } ? PushOutcome : RecordRow[]> {
  const now = stamp(user, clock);
  try {
    return (await store.transact((tx) => perform(tx, change, user, now))) as never;
  } catch (error) {
    if (!(error instanceof AffectsOthers)) throw error;
    throw await store.transact(async (tx) => {
      await tx.lock(["registers"]);
      return keepRequest(tx, change, user, error, now.at);
    });
  } finally {
    await catchUp();
  }
}
