import { type ReactElement, useCallback } from "react";
import { isError } from "../../../core/values/problems.js";
import { listOf, plural } from "../../../core/values/text.js";
import { saveAndGoOn } from "../../sheets/checklist.js";
import { noteAction, previewRegister, recordsAhead } from "../../sheets/register-actions.js";
import { type RegisterSheet, versionIn } from "../../sheets/register-sheet.js";
import { SheetCautions } from "../parts/Cautions.js";
import { SheetProblems } from "../parts/Problems.js";
import { RecordActions } from "../parts/RecordActions.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { useLoad, useObserved, useRole, useRuntime } from "../parts/hooks.js";
import { Notice } from "../parts/notices.js";
import { Section } from "../parts/page.js";

export function RegisterReview({ sheet }: { readonly sheet: RegisterSheet }): ReactElement {
  const runtime = useRuntime();
  const { register, table } = sheet;
  const problems = sheet.problems.filter(isError);
  const fromChecklist = useObserved(runtime.fromChecklist);
  const receipt = fromChecklist?.sheetId === sheet.info.id ? fromChecklist.receipt : undefined;
  const editor = useRole(register.editors);
  // Others move a record on while the user is elsewhere. Where the server cannot say, the sheet stays as it is.
  const mayBeBehind = editor && register.lifeCycle !== undefined;
  const ahead = useLoad(
    useCallback(async () => (mayBeBehind ? recordsAhead(runtime, sheet) : []), [runtime, mayBeBehind, sheet]),
  );
  const { row: first = 0, rowCount = 0, column = -1 } = useObserved(runtime.live.selection) ?? {};
  const selected = table.rows
    .filter(({ number = 0 }) => number > first && number <= first + rowCount)
    .flatMap((row) => versionIn(sheet, row) ?? []);
  const isReady = problems.length === 0 && table.rows.length > 0;
  const pointed = table.columns.find(({ name }) => table.header.positions.get(name) === column);
  return (
    <>
      <p>
        {plural(table.rows.length, "row")}. <span className="quiet">{register.summary}</span>
      </p>
      {Boolean(ahead.data?.length) && (
        <Notice tone="info">
          <p>Others have signed or decided some of these records since the sheet was filled.</p>
          <TaskButton doing="Updating the sheet" task={async () => void (await previewRegister(runtime))}>
            Update the sheet
          </TaskButton>
        </Notice>
      )}
      {!editor && <Notice tone="info">Only a {listOf(register.editors, "or")} user can save changes.</Notice>}
      {editor && (
        <Actions>
          {receipt && (
            <TaskButton primary disabled={!isReady} doing="Saving" task={() => saveAndGoOn(runtime, receipt)}>
              Save and go on
            </TaskButton>
          )}
          <Button primary={!receipt} disabled={!isReady} onClick={() => runtime.show("save")}>
            Preview changes
          </Button>
        </Actions>
      )}
      {problems.length > 0 && <Notice tone="error">Fix {plural(problems.length, "problem")} before saving.</Notice>}
      <SheetProblems sheet={sheet} problems={problems} />
      <SheetCautions sheet={sheet} problems={sheet.problems} />
      {register.lifeCycle && (
        <Section
          title={selected.length > 0 ? `${plural(selected.length, "saved row")} selected` : "No saved row is selected"}
        >
          <p className="quiet">Select rows in the sheet to see what you can do with them. Save any changes first.</p>
          <RecordActions register={register} records={selected} onDone={(records) => noteAction(runtime, records)} />
        </Section>
      )}
      {pointed && (
        <Section title={pointed.label}>
          <p className="quiet">{pointed.help}</p>
        </Section>
      )}
    </>
  );
}
