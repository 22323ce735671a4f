import { type ReactElement, useCallback } from "react";
import type { Push, RecordChange } from "../../../api/routes/registers.js";
import { formatDate } from "../../../core/values/dates.js";
import { isUnanswered } from "../../../core/values/problems.js";
import type { Register } from "../../../core/tables/register.js";
import { listOf, plural } from "../../../core/values/text.js";
import { goOn } from "../../sheets/checklist.js";
import { dropRow, noteVersions, type Previewed, previewRegister, saveRegister } from "../../sheets/register-actions.js";
import { useLoad, useRuntime } from "../parts/hooks.js";
import { SheetCautions } from "../parts/Cautions.js";
import { SheetProblems } from "../parts/Problems.js";
import { RecordChanges, recordTitle } from "../parts/RecordChanges.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Page } from "../parts/page.js";

const CHANGE_TEXT = { added: "New", changed: "Changed", removed: "Removed", unchanged: "Unchanged" } as const;

/** What is allowed, but does more than the changed cells show. */
function warningsOf({ caution, lifeCycle }: Register, push: Push, changing: readonly RecordChange[]): string[] {
  const versioned = new Set(push.rows.filter(({ version }) => version !== undefined).map(({ row }) => row));
  const moved = changing.filter(({ row, before }) => !before && versioned.has(row)).map(({ row }) => row);
  const all = [
    moved.length > 0 &&
      `Row ${listOf(moved.slice(0, 10), "and")} came from a saved record, and now makes a new one. The old record stays: to remove it, restore its row and choose Delete under Action.`,
    changing.some(({ change }) => change !== "added") && caution,
    ...changing.map(
      ({ before, after }) => before && before.status !== after?.status && lifeCycle?.leaving?.[before.status],
    ),
  ];
  return [...new Set(all.flatMap((text) => text || []))];
}

function ChangeItem({
  register,
  change,
  onResolved,
}: {
  readonly register: Register;
  readonly change: RecordChange;
  onResolved(): void;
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
          {before.changedBy} changed this on {formatDate(before.changedAt)}. Each line shows their value, and then
          yours.
        </p>
      )}
      {before && after && change.change === "changed" && (
        <RecordChanges columns={register.columns} before={before.values} after={after.values} />
      )}
      {conflict && before && (
        <Actions>
          <TaskButton doing="Changing the sheet" task={() => dropRow(runtime, change).then(onResolved)}>
            Keep theirs and drop my row
          </TaskButton>
          <TaskButton doing="Changing the sheet" task={() => noteVersions(runtime, [before]).then(onResolved)}>
            Replace with mine
          </TaskButton>
        </Actions>
      )}
    </>
  );
}

function Changes({
  previewed: { sheet, push, changes, problems, cautions = [] },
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
    const { receipt, sheetId } = runtime.fromChecklist.get() ?? {};
    if (receipt && sheetId === sheet.info.id) await goOn(runtime, receipt, sheet.register);
    else runtime.show("review");
    return `${plural(saved, "record")} saved.`;
  };
  const counts = Object.entries(CHANGE_TEXT).map(
    ([kind, text]) => [text, changes.filter(({ change }) => change === kind).length] as const,
  );
  return (
    <>
      {problems.length > 0 && <Notice tone="error">Fix {plural(problems.length, "problem")} before saving.</Notice>}
      <SheetProblems sheet={sheet} problems={problems} />
      <SheetCautions sheet={sheet} problems={cautions} onAnswered={recheck} />
      {conflicts.length > 0 && (
        <Notice tone="warning">Resolve {plural(conflicts.length, "conflict")} before saving.</Notice>
      )}
      {problems.length === 0 && <Facts facts={counts.filter(([, count]) => count > 0)} />}
      {problems.length === 0 &&
        warningsOf(sheet.register, push, changing).map((text) => (
          <Notice key={text} tone="warning">
            {text}
          </Notice>
        ))}
      {problems.length + changing.length === 0 && <Notice tone="info">The sheet matches what is saved.</Notice>}
      <Actions>
        {problems.length + conflicts.length === 0 && !cautions.some(isUnanswered) && changing.length > 0 ? (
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
          {(change) => <ChangeItem register={sheet.register} change={change} onResolved={recheck} />}
        </List>
      )}
    </>
  );
}

export function Save(): ReactElement {
  const runtime = useRuntime();
  const loading = useLoad(useCallback(() => previewRegister(runtime), [runtime]));
  return (
    <Page title="Save changes">
      <Loaded loading={loading} label="Comparing with the server">
        {(previewed) => <Changes previewed={previewed} recheck={loading.reload} />}
      </Loaded>
    </Page>
  );
}
