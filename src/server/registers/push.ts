// What saving a sheet's rows would do to a register, and what stands in the way.
import type { Push, PushOutcome, RecordChange } from "../../api/routes/registers.js";
import { producerName } from "../../core/calculation/program.js";
import { countyCode, countyName, unknownCounty } from "../../core/tables/places.js";
import {
  actedColumns,
  faultsOf,
  hasOwnPlace,
  ownPlace,
  type Register,
  removal,
  sheetProblems,
} from "../../core/tables/register.js";
import { Row, type RowValues } from "../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { type InputError, inRowOrder, type Problem } from "../../core/values/problems.js";
import { plural, quoted } from "../../core/values/text.js";
import { covers, type User } from "../../core/values/users.js";
import { nameOnFile } from "../../payments/registers/eligibility.js";
import { producers } from "../../payments/registers/producers.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { describeStored, findRecords, nextVersion, rowOf, saveRevisions } from "../ledger/records.js";
import { Refused, requirePlaces } from "../platform/refusals.js";
import type { Revision } from "../platform/register-hooks.js";
import type { RecordRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, overChunks, type Tx } from "../platform/store.js";
import { hooksOf } from "./catalog.js";

export interface PushPlan extends PushOutcome {
  readonly revisions: readonly Revision[];
}

/** What these records held at the older versions that a sheet's rows were filled from, by record. */
async function valuesAsPulled(db: Db, versions: ReadonlyMap<number, number>): Promise<Map<number, RowValues>> {
  const history = await overChunks(versions.keys(), (ids) =>
    db
      .selectFrom("record_versions")
      .select(["record_id", "version", "content"])
      .where("record_id", "in", ids)
      .execute(),
  );
  return new Map(
    history
      .filter(({ record_id, version }) => versions.get(record_id) === version)
      .map(({ record_id, content }) => [record_id, JSON.parse(content) as RowValues]),
  );
}

/**
 * Each row laid over its stored record, which keeps whatever the sheet has no column for, and whatever an action has
 * since put in a cell that the sheet left alone.
 */
async function mergedRows(
  db: Db,
  register: Register,
  push: Push,
): Promise<{ row: Row; stored?: RecordRow; version?: number }[]> {
  const typed = [...register.columns, removal];
  const unknown = push.rows
    .flatMap(({ values }) => Object.keys(values))
    .find((name) => !typed.some((one) => one.name === name));
  if (unknown !== undefined)
    throw new Refused(
      400,
      `${register.title} has no column ${quoted(unknown)} to fill in.`,
      "Remove it, or reload the add-in.",
    );
  const keys = push.rows.map(({ values }) => Row.of(register.key, values).key(register.key));
  const found = new Map(
    (await findRecords(db, register, "key", keys, { removedToo: true })).map((record) => [record.key, record]),
  );
  const offered = push.columns ?? pluck(typed, "name");
  const acted = actedColumns(register);
  const behind = push.rows.flatMap(({ version }, index) => {
    const stored = found.get(keys[index] ?? "");
    return acted.length > 0 && stored && version && version !== stored.version ? [[stored.id, version] as const] : [];
  });
  const pulled = await valuesAsPulled(db, new Map(behind));
  return push.rows.map(({ row, values, version }, index) => {
    const stored = found.get(keys[index] ?? "");
    const kept =
      stored && !stored.removed
        ? Object.entries(JSON.parse(stored.content) as RowValues).filter(([name]) => !offered.includes(name))
        : [];
    const merged = Row.of([...typed, ...(register.derived ?? [])], { ...Object.fromEntries(kept), ...values }, row);
    if (acted.length > 0 && stored && !stored.removed && version !== stored.version) {
      const [then, now] = [Row.of(acted, pulled.get(stored.id) ?? {}), rowOf(register, stored)];
      for (const column of acted) if (merged.agrees(then, column)) merged.set(column, now.peek(column));
    }
    return { stored, version, row: merged };
  });
}

/** Checks that the county and the producers named exist, notes the name on file, and gives each row's place. */
async function placesOf(
  db: Db,
  register: Register,
  rows: readonly Row[],
  faults: InputError[],
): Promise<Map<Row, string>> {
  const named = [register.producer, register.related].filter((column) => column !== undefined);
  const onFile = await findRecords(
    db,
    producers,
    "producer",
    rows.flatMap((row) => named.flatMap((column) => row.peek(column) ?? [])),
  );
  const byCustomer = new Map(onFile.map((record) => [record.producer, record]));
  const figures = await figuresFor(db, [], []);
  const places = new Map<Row, string>();
  for (const row of rows) {
    const records = named.map((column) => byCustomer.get(row.peek(column) ?? ""));
    const missing = named.find((column, index) => row.isFilled(column) && !records[index]);
    const place = hasOwnPlace(register) ? ownPlace(row) : (records[0]?.place ?? "");
    const shown = records.findLast(Boolean);
    if (shown && register.derived?.includes(nameOnFile))
      row.set(nameOnFile, rowOf(producers, shown).peek(producerName) ?? "");
    if (missing)
      faults.push(row.error(missing, `Producer ${row.get(missing)} is not on file.`, "Add them to Producers first."));
    else if (place.length === 5 && !countyName(place, figures))
      faults.push(row.error(countyCode, unknownCounty(place).message, unknownCounty(place).remedy));
    else places.set(row, place);
  }
  return places;
}

/** A register's rule over several records, applied to the stored ones as they would be. */
async function togetherFaults(db: Db, register: Register, revisions: readonly Revision[]): Promise<Problem[]> {
  const { together } = register;
  if (!together) return [];
  const revised = new Set(revisions.map(({ row }) => row.key(register.key)));
  const groups = groupBy(revisions, ({ row }) => row.key(together.by));
  const stored = groupBy(
    (await findRecords(db, register, "together", groups.keys())).filter(({ key }) => !revised.has(key)),
    (record) => record.together,
  );
  return [...groups].flatMap(([key, own]) => {
    const [first, ...others] = [
      ...own.filter(({ removed }) => !removed).map(({ row }) => row),
      ...(stored.get(key) ?? []).map((record) => rowOf(register, record)),
    ];
    const faults = first ? faultsOf(() => together.check([first, ...others])) : [];
    const inSheet = faults.filter(({ place }) => place.row !== undefined);
    return (inSheet.length > 0 ? inSheet : faults.slice(0, 1)).map((fault) => ({
      ...fault.toProblem(),
      row: fault.place.row ?? own[0].row.number,
    }));
  });
}

function statusAfter({ lifeCycle, key }: Register, row: Row, current: RecordRow | undefined): string | InputError {
  if (!lifeCycle || !current) return lifeCycle?.statuses[0] ?? "";
  const allowed = row.isFilled(removal)
    ? lifeCycle.removable.includes(current.status)
      ? current.status
      : undefined
    : lifeCycle.afterChange[current.status];
  return (
    allowed ??
    row.error(
      key.at(-1) ?? removal,
      `The record is ${current.status}, and cannot be ${row.isFilled(removal) ? "removed" : "changed"}.`,
      "Undo the change in this row.",
    )
  );
}

export async function planPush(db: Db, register: Register, push: Push, user: User, stamp: Stamp): Promise<PushPlan> {
  const merged = await mergedRows(db, register, push);
  const problems = sheetProblems(register, pluck(merged, "row"));
  if (problems.length > 0) return { changes: [], revisions: [], problems: inRowOrder(problems) };

  const faults: InputError[] = [];
  const places = await placesOf(
    db,
    register,
    merged.filter(({ row }) => !row.isFilled(removal)).map(({ row }) => row),
    faults,
  );
  const serving = push.nationwide && register.nationwide;
  requirePlaces(user, [
    ...(serving ? [] : places.values()),
    ...merged.flatMap(({ row, stored }) =>
      stored && !stored.removed && (!serving || row.isFilled(removal)) ? [stored.place] : [],
    ),
  ]);
  const [changes, revisions]: [RecordChange[], Revision[]] = [[], []];
  for (const { row, stored, version } of merged) {
    const [current, removed] = [stored?.removed ? undefined : stored, row.isFilled(removal)];
    const place = removed ? (current?.place ?? "") : places.get(row);
    if (place === undefined) continue;
    const before = current && describeStored(current);
    if (removed ? !current : current && rowOf(register, current).key(register.columns) === row.key(register.columns)) {
      changes.push({ row: Number(row.number), change: "unchanged", conflict: false, before, after: before });
      continue;
    }
    const status = statusAfter(register, row, current);
    if (typeof status !== "string") {
      faults.push(status);
      continue;
    }
    const action = removed ? "Removed" : current ? "Changed" : "Entered";
    const revision = {
      register,
      before: stored,
      row: removed && current ? rowOf(register, current, row.number) : row,
      place,
      status,
      removed,
      action,
      visiting: !covers(user, place),
    };
    // A row with no version, as in a file just imported, may replace only what the same user entered.
    const conflict =
      version === undefined
        ? current !== undefined && current.entered_by_id !== user.id
        : stored !== undefined && stored.version !== version;
    revisions.push(revision);
    changes.push({
      row: Number(row.number),
      change: removed ? "removed" : current ? "changed" : "added",
      conflict,
      before: stored && describeStored(stored),
      after: removed ? undefined : describeStored(nextVersion(revision, stamp)),
    });
  }
  if (faults.length > 0) return { changes, revisions, problems: inRowOrder(faults.map((fault) => fault.toProblem())) };
  const revised = await reviseAndCheck(db, register, revisions, stamp);
  const own = revised.revisions.filter((one) => one.register === register);
  const after = new Map(own.map((one) => [one.row.key(register.key), describeStored(nextVersion(one, stamp))]));
  return {
    revisions: revised.revisions,
    changes: changes.map((change) => ({
      ...change,
      after: change.after && (after.get(change.after.key) ?? change.after),
    })),
    problems: inRowOrder([...(await togetherFaults(db, register, own)), ...revised.problems]),
  };
}

/** Has the register's hooks complete some revisions, and judge them. */
export async function reviseAndCheck(
  db: Db,
  register: Register,
  asked: readonly Revision[],
  stamp: Stamp,
): Promise<Pick<PushPlan, "revisions" | "problems">> {
  const { revise, check } = hooksOf(db, register);
  const { revisions, faults } = (await revise?.(db, asked, stamp)) ?? { revisions: asked, faults: [] };
  const refused = faults.length > 0 ? faults : ((await check?.(db, revisions, stamp)) ?? []);
  const problems = refused.map((fault) => fault.toProblem());
  return { revisions, problems: distinctBy(problems, ({ row, column, message }) => `${row}|${column}|${message}`) };
}

/** Saves revisions and does what follows from them. The caller holds the `registers` lock. */
export async function commitRevisions(tx: Tx, revisions: readonly Revision[], stamp: Stamp): Promise<RecordRow[]> {
  const saved = await saveRevisions(tx.db, revisions, stamp);
  for (const [register, own] of groupBy(revisions, (one) => one.register)) {
    const hooks = hooksOf(tx.db, register);
    await hooks.saved?.(tx, own, stamp);
    for (const [other, forced] of groupBy((await hooks.entails?.(tx.db, own)) ?? [], (one) => one.register))
      await commitRevisions(
        tx,
        (await hooksOf(tx.db, other).revise?.(tx.db, forced, stamp))?.revisions ?? forced,
        stamp,
      );
  }
  return saved;
}

/** Saves revisions that have passed their checks. */
export type Commit = (revisions: readonly Revision[]) => Promise<RecordRow[]>;

export async function applyPush(
  tx: Tx,
  register: Register,
  push: Push,
  user: User,
  stamp: Stamp,
  commit: Commit = (revisions) => commitRevisions(tx, revisions, stamp),
): Promise<PushOutcome> {
  await tx.lock(["registers"]);
  const { changes, problems, revisions } = await planPush(tx.db, register, push, user, stamp);
  if (problems.length > 0)
    throw new Refused(
      422,
      `Nothing was saved: there ${problems.length > 1 ? "are" : "is"} ${plural(problems.length, "problem")}.`,
      "Fix each problem, and save again.",
      problems,
    );
  const conflicts = changes
    .filter(({ conflict }) => conflict)
    .map(({ row, before }): Problem => ({
      severity: "error",
      row,
      message: `${before?.changedBy} has changed this record.`,
      remedy: "Compare your row with theirs, and choose which one to keep.",
    }));
  if (conflicts.length > 0)
    throw new Refused(
      409,
      `Nothing was saved: someone else changed ${plural(conflicts.length, "record")}.`,
      "Choose Preview changes again to see what they changed.",
      conflicts,
    );
  await commit(revisions);
  return { changes, problems };
}

/** Saves made-up records in the server's own name. */
export async function saveSamples(tx: Tx, stamp: Stamp, ...samples: [Register, RowValues[]][]): Promise<void> {
  for (const [register, all] of samples) {
    const rows = all.map((values, index) => ({ row: index + 1, values }));
    await applyPush(tx, register, { rows }, { ...stamp.by, roles: [], places: [""] }, stamp);
  }
}
