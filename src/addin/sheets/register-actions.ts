import type { Push, PushOutcome, RecordChange, RegisterRecord } from "../../api/routes/registers.js";
import { InputError, isError } from "../../core/values/problems.js";
import { removal } from "../../core/tables/register.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import type { Pacing } from "../../core/values/stepwise.js";
import type { Runtime } from "./runtime.js";
import { pushOf, recordWrites, type RegisterSheet, versionIn } from "./register-sheet.js";

export async function currentRegister({ live }: Runtime): Promise<RegisterSheet> {
  const active = await live.refresh();
  if (active.kind === "unreadable") throw active.error;
  if (active.kind !== "register")
    throw new InputError("The active sheet does not hold records.", "Open one under Records.");
  return active.sheet;
}

export async function openSheet(runtime: Runtime, spec: SheetSpec, pacing?: Pacing): Promise<void> {
  await runtime.workbook.addSheet(spec, pacing);
  await runtime.live.refresh();
  runtime.show("review");
}

/** Notes in the sheet that its rows now stand for these versions. */
export async function noteVersions(runtime: Runtime, records: readonly RegisterRecord[]): Promise<void> {
  const sheet = await currentRegister(runtime);
  await runtime.live.write(sheet.info.id, recordWrites(sheet, records));
}

export interface Previewed extends PushOutcome {
  readonly sheet: RegisterSheet;
  readonly push: Push;
}

function stillSays(sheet: RegisterSheet, push: Push): boolean {
  return JSON.stringify(pushOf(sheet)) === JSON.stringify(push);
}

/** What saving would do. With nothing to save, the sheet catches up with what others have signed or decided. */
export async function previewRegister(runtime: Runtime): Promise<Previewed> {
  const sheet = await currentRegister(runtime);
  const push = pushOf(sheet);
  const errors = sheet.problems.filter(isError);
  if (errors.length > 0 || push.rows.length === 0) return { sheet, push, changes: [], problems: errors };
  const params = { register: sheet.register.id };
  const outcome = await runtime.session.api("POST /:register/preview", { params, body: push });
  const isSaved = outcome.problems.length === 0 && outcome.changes.every(({ change }) => change === "unchanged");
  if (isSaved && stillSays(await currentRegister(runtime), push))
    await noteVersions(
      runtime,
      outcome.changes.flatMap(({ after }) => after ?? []),
    );
  return { sheet, push, ...outcome };
}

/** The records that others have signed or decided since the sheet was filled, where it has nothing to save. */
export async function recordsAhead({ session }: Runtime, sheet: RegisterSheet): Promise<RegisterRecord[]> {
  if (sheet.problems.some(isError) || sheet.table.rows.length === 0) return [];
  const { problems, changes } = await session.api("POST /:register/preview", {
    params: { register: sheet.register.id },
    body: pushOf(sheet),
  });
  const records = changes.flatMap(({ after }) => after ?? []);
  const isSaved = problems.length === 0 && changes.every(({ change }) => change === "unchanged");
  return isSaved && recordWrites(sheet, records).length > 0 ? records : [];
}

/** Notes what an action made of the rows. One that was already behind stays so, and will show its conflict. */
export async function noteAction(runtime: Runtime, records: readonly RegisterRecord[]): Promise<void> {
  const sheet = await currentRegister(runtime);
  const known = new Map(sheet.table.rows.flatMap((row) => versionIn(sheet, row) ?? []).map((one) => [one.key, one]));
  await noteVersions(
    runtime,
    records.filter(({ key, version }) => known.get(key)?.version === version - 1),
  );
}

/** Takes a row out of the sheet, so that the server's record stands. */
export async function dropRow(runtime: Runtime, { before }: RecordChange): Promise<void> {
  const { register, table, info } = await currentRegister(runtime);
  await runtime.live.write(
    info.id,
    [],
    table.rows.filter((row) => row.key(register.key) === before?.key).map(({ number }) => Number(number) - 1),
  );
}

/** Saves what was previewed, and only if the sheet still says the same. Gives how many records changed. */
export async function saveRegister(runtime: Runtime, previewed: Push): Promise<number> {
  const sheet = await currentRegister(runtime);
  if (!stillSays(sheet, previewed)) {
    throw new InputError(
      "The sheet changed after this page was opened, so nothing was saved.",
      "Go back and preview the changes again.",
    );
  }
  const { changes } = await runtime.session.api("POST /:register", {
    params: { register: sheet.register.id },
    body: previewed,
  });
  const now = await currentRegister(runtime);
  if (now.info.id === sheet.info.id) {
    const removed = now.table.rows.filter((row) => row.isFilled(removal)).map(({ number }) => Number(number) - 1);
    await runtime.workbook.write(
      now.info.id,
      recordWrites(
        now,
        changes.flatMap(({ after }) => after ?? []),
      ),
      removed,
    );
  }
  await runtime.live.resync();
  return changes.filter(({ change }) => change !== "unchanged").length;
}
