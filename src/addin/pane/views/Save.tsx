import { useCallback, type ReactElement } from "react";
import type { Push, PushOutcome, RecordChange } from "../../../api/routes/registers.js";
import { formatDate } from "../../../core/dates.js";
import type { Register } from "../../../core/register.js";
import { plural } from "../../../core/text.js";
import type { Runtime } from "../../runtime.js";
import { currentRegister, dropRow, noteVersions, saveRegister } from "../../sheets/register-actions.js";
import { pushOf, type RegisterSheet } from "../../sheets/register-sheet.js";
import { useLoad, useRuntime } from "../hooks.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Page } from "../parts/page.js";
import { SheetProblems } from "../parts/Problems.js";
import { RecordChanges, recordTitle } from "../parts/RecordChanges.js";

interface Previewed extends PushOutcome {
  readonly sheet: RegisterSheet;
  readonly push: Push;
}

const CHANGE_TEXT = { added: "New", changed: "Changed", removed: "Removed", unchanged: "Unchanged" } as const;

async function preview(runtime: Runtime): Promise<Previewed> {
  const sheet = await currentRegister(runtime);
  const push = pushOf(sheet);
  if (sheet.problems.length > 0 || push.rows.length === 0)
    return { sheet, push, changes: [], problems: [...sheet.problems] };
  const params = { register: sheet.register.id };
  const outcome = await runtime.session.api("POST /:register/preview", { params, body: push });
  // With nothing to save, the sheet still catches up with what others have signed or decided.
  if (outcome.problems.length === 0 && outcome.changes.every(({ change }) => change === "unchanged"))
    await noteVersions(
      runtime,
      outcome.changes.flatMap(({ after }) => after ?? []),
    );
  return { sheet, push, ...outcome };
}

function ChangeItem({
  register,
  change,
  onSettled,
}: {
  readonly register: Register;
  readonly change: RecordChange;
  onSettled(): void;
}): ReactElement {
  const runtime = useRuntime();
  const { row, before, after, conflict } = change;
  return (
    <>
      <strong>
        {conflict ? "Conflict" : CHANGE_TEXT[change.change]}, row {row}:
      </strong>{" "}
      {recordTitle(register, (after ?? before)?.values ?? {})}
      {conflict && before && (
        <p>
          {before.changedBy} changed this on {formatDate(before.changedAt)}. From theirs to yours:
        </p>
      )}
      {before && after && change.change === "changed" && (
        <RecordChanges columns={register.columns} before={before.values} after={after.values} />
      )}
      {conflict && before && (
        <Actions>
          <TaskButton doing="Changing the sheet" task={() => dropRow(runtime, change).then(onSettled)}>
            Keep theirs and drop my row
          </TaskButton>
          <TaskButton doing="Changing the sheet" task={() => noteVersions(runtime, [before]).then(onSettled)}>
            Replace with mine
          </TaskButton>
        </Actions>
      )}
    </>
  );
}

function Changes({
  previewed: { sheet, push, changes, problems },
  recheck,
}: {
  readonly previewed: Previewed;
  recheck(): void;
}): ReactElement {
  const runtime = useRuntime();
  const changing = changes.filter(({ change }) => change !== "unchanged");
  const conflicts = changing.filter(({ conflict }) => conflict);
  const save = async (): Promise<string> => {
    const saved = await saveRegister(runtime, push);
    runtime.show("review");
    return `${plural(saved, "record")} saved.`;
  };
  const counts = Object.entries(CHANGE_TEXT).map(
    ([kind, text]) => [text, changes.filter(({ change }) => change === kind).length] as const,
  );
  return (
    <>
      {problems.length > 0 && <Notice tone="error">Fix {plural(problems.length, "problem")} before saving.</Notice>}
      <SheetProblems sheet={sheet} problems={problems} />
      {conflicts.length > 0 && (
        <Notice tone="warning">Settle {plural(conflicts.length, "conflict")} before saving.</Notice>
      )}
      {problems.length === 0 && <Facts facts={counts.filter(([, count]) => count > 0)} />}
      {problems.length + changing.length === 0 && <Notice tone="info">The sheet matches what is saved.</Notice>}
      <Actions>
        {problems.length + conflicts.length === 0 && changing.length > 0 ? (
          <TaskButton primary doing="Saving" task={save}>
            Save {plural(changing.length, "change")}
          </TaskButton>
        ) : (
          <Button onClick={recheck}>Check again</Button>
        )}
        <Button onClick={() => runtime.show("review")}>Back</Button>
      </Actions>
      {problems.length === 0 && (
        <List items={[...conflicts, ...changing.filter(({ conflict }) => !conflict)]}>
          {(change) => <ChangeItem register={sheet.register} change={change} onSettled={recheck} />}
        </List>
      )}
    </>
  );
}

export function Save(): ReactElement {
  const runtime = useRuntime();
  const loading = useLoad(useCallback(() => preview(runtime), [runtime]));
  return (
    <Page title="Save changes">
      <Loaded loading={loading} label="Comparing with the server">
        {(previewed) => <Changes previewed={previewed} recheck={loading.reload} />}
      </Loaded>
    </Page>
  );
}
