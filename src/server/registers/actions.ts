import { type RawBuilder, sql } from "kysely";
import type { Answered, Received } from "../../api/contract.js";
import { PROPOSE_CORRECTION, waitingCorrection } from "../../core/tables/corrections.js";
import { describeRecord, faultsOf, type Register, type RegisterAction } from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import { pluck } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { attempt, InputError, type Problem } from "../../core/values/problems.js";
import { listOf, plural, quoted } from "../../core/values/text.js";
import { covers, hasRole, type User } from "../../core/values/users.js";
import { findRecords, rowOf } from "../ledger/records.js";
import { notFound, Refused, requirePlaces } from "../platform/refusals.js";
import type { Revision } from "../platform/register-hooks.js";
import type { RecordRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, overChunks, type Tx } from "../platform/store.js";
import { type Commit, commitRevisions, reviseAndCheck } from "./push.js";

export type ActionRequest = Received<"POST /:register/actions">["body"];

/** In a query of records: the id of whoever last applied the action to each. */
export function lastToApply({ label }: RegisterAction): RawBuilder<string | null> {
  return sql`(select by_id from record_versions where record_id = records.id and action = ${label} order by version desc limit 1)`;
}

/** Those of the records whose earlier step this user took. */
async function begunBy(db: Db, user: User, { secondTo }: RegisterAction, records: RecordRow[]): Promise<Set<number>> {
  if (!secondTo) return new Set();
  const own = db.selectFrom("records").select("id").where(lastToApply(secondTo), "=", user.id);
  const found = await overChunks(pluck(records, "id"), (ids) => own.where("id", "in", ids).execute());
  return new Set(pluck(found, "id"));
}

function refusals(
  action: RegisterAction,
  record: RecordRow,
  [stored, row]: readonly [Row, Row | InputError],
  version: number | undefined,
  user: User,
  begun: ReadonlySet<number>,
): InputError[] {
  if (record.version !== version)
    return [new InputError(`${record.changed_by} has changed it.`, "Refresh the list and look at it again.")];
  if (!action.from.includes(record.status))
    return [
      new InputError(
        `It is ${record.status}.`,
        `${action.label} is for a record that is ${listOf(action.from, "or")}.`,
      ),
    ];
  if (action.where?.(stored) === false)
    return [
      new InputError(
        stored.isFilled(waitingCorrection) ? "A correction is waiting for approval." : "No correction is waiting.",
        "Refresh the list, and look at the record's details.",
      ),
    ];
  if (action.secondPerson && record.entered_by_id === user.id)
    return [new InputError("You entered it yourself.", "Ask a second person to do this step.")];
  if (begun.has(record.id))
    return [
      new InputError(`You did the step ${action.secondTo?.label} yourself.`, "Ask a second person to do this step."),
    ];
  return row instanceof InputError ? [row] : faultsOf(() => action.check?.(row));
}

/** Applies one action to all the records, or to none. */
export async function applyAction(
  tx: Tx,
  register: Register,
  request: ActionRequest,
  user: User,
  stamp: Stamp,
  commit: Commit = (revisions) => commitRevisions(tx, revisions, stamp),
): Promise<RecordRow[]> {
  const action = register.lifeCycle?.actions.find(({ id }) => id === request.action);
  if (!action)
    throw new Refused(400, `${register.title} has no action ${quoted(request.action)}.`, "Reload the add-in.");
  if (!hasRole(user, action.roles))
    throw new Refused(
      403,
      `${action.label} needs the ${listOf(action.roles, "or")} role.`,
      "Ask a colleague who has that role, or ask your administrator for it.",
    );
  const columns = action.inputs ?? [];
  const inputs = Row.of(columns, request.inputs ?? {});
  const [unknown] =
    Object.entries(request.inputs ?? {}).find(([name, value]) => value && !columns.some((one) => one.name === name)) ??
    [];
  if (unknown !== undefined)
    throw new Refused(
      422,
      `${action.label} does not take ${quoted(unknown)}, so nothing was done.`,
      `Leave it out. To change an earlier entry, use ${PROPOSE_CORRECTION}.`,
    );
  if (action.take && request.records.length > 1 && columns.length > 0)
    throw new Refused(422, `${action.label} is for one record at a time.`, "Select only that record.");
  for (const column of columns) {
    const [fault] = faultsOf(() => void (column.need === "optional" ? inputs.maybe(column) : inputs.get(column)));
    if (fault) throw new Refused(422, `${column.label}: ${fault.message}`, fault.remedy);
  }

  await tx.lock(["registers"]);
  const versions = new Map(request.records.map(({ key, version }) => [key, version]));
  const records = await findRecords(tx.db, register, "key", versions.keys());
  if (records.length < versions.size) throw notFound("such record any more");
  const serving = request.nationwide && register.nationwide?.actions.includes(action.id);
  if (register.nationwide && request.nationwide && !serving && records.some(({ place }) => !covers(user, place)))
    throw new Refused(
      403,
      `${action.label} is for the record's own county.`,
      "Ask that county to do it, or clear that record's box and try again.",
    );
  requirePlaces(user, serving ? [] : pluck(records, "place"));

  const untaken = new Map<Row, InputError>();
  const revisions = records.map((before, index): Revision => {
    const row = rowOf(register, before, index + 1);
    for (const column of action.take ? [] : columns) if (inputs.isFilled(column)) row.set(column, inputs.get(column));
    const fault = attempt(() => action.take?.(row, inputs));
    if (fault instanceof InputError) untaken.set(row, fault);
    action.apply?.(row, user.name, dayOf(stamp.at), user.places);
    const { place, status } = before;
    const visiting = !covers(user, place);
    return { register, before, row, place, status: action.to ?? status, action: action.label, visiting };
  });
  const begun = await begunBy(tx.db, user, action, records);
  const own = revisions.flatMap(({ before, row }) =>
    refusals(
      action,
      before as RecordRow,
      [rowOf(register, before as RecordRow), untaken.get(row) ?? row],
      versions.get(before?.key ?? ""),
      user,
      begun,
    ).map((fault) => fault.toProblem({ row: row.number })),
  );
  const revised = own.length > 0 ? undefined : await reviseAndCheck(tx.db, register, revisions, stamp);
  if (revised?.problems.length === 0)
    return (await commit(revised.revisions)).filter((saved) => saved.register === register.id);

  const problems = revised?.problems ?? own;
  const named = problems.map(({ row = 1, column, message, remedy }): Problem => {
    const label = [...register.columns, ...columns].find(({ name }) => name === column)?.label;
    return {
      severity: "error",
      message: `${describeRecord(register.key, (revisions[row - 1] as Revision).row)}: ${label ? `${label}: ` : ""}${message}`,
      remedy,
    };
  });
  throw new Refused(
    422,
    `Nothing was done: ${plural(new Set(pluck(problems, "row")).size, "record")} cannot take this action.`,
    "Fix those records, or clear their boxes and try again.",
    named,
  );
}

/** What stands in the way of this user's actions on some records, as far as can be told before any input is given. */
export async function refusedActions(
  db: Db,
  register: Register,
  keys: readonly string[],
  user: User,
): Promise<Answered<"POST /:register/refused-actions", never>> {
  const records = (await findRecords(db, register, "key", keys)).filter(({ place }) => covers(user, place));
  const own = new Set(pluck(records, "key"));
  const refused: Awaited<ReturnType<typeof refusedActions>> = [];
  for (const action of (register.lifeCycle?.actions ?? []).filter(({ roles }) => hasRole(user, roles))) {
    const begun = await begunBy(db, user, action, records);
    const unchecked = action.inputs || action.apply ? { ...action, check: undefined } : action;
    for (const record of records.filter(({ status }) => action.from.includes(status))) {
      const row = rowOf(register, record);
      const [fault] = refusals(unchecked, record, [row, row], record.version, user, begun);
      // An action that is not for this record needs no explaining.
      const reason = action.where?.(row) === false ? "" : `${fault?.message} ${fault?.remedy}`;
      if (fault) refused.push({ key: record.key, action: action.id, reason });
    }
    // Another county's key is answered alike whether or not it is on file.
    for (const key of register.nationwide?.actions.includes(action.id) ? [] : keys.filter((one) => !own.has(one)))
      refused.push({ key, action: action.id, reason: "It is not a record of your county." });
  }
  return refused;
}
