import type { ReactElement } from "react";
import type { Caution } from "../../../api/routes/batches.js";
import { byStake, isUnanswered, type Problem } from "../../../core/values/problems.js";
import { listOf, plural } from "../../../core/values/text.js";
import { fixCaution, fixWrites, giveReason } from "../../sheets/cautions.js";
import type { CheckedSheet } from "../../sheets/marks.js";
import { useRuntime } from "./hooks.js";
import { NoteForm } from "./NoteForm.js";
import { SheetProblems } from "./Problems.js";
import { TaskButton } from "./controls.js";
import { Flag, Fold, Section } from "./page.js";

interface Props {
  readonly sheet: CheckedSheet;
  onAnswered?(): void;
}

function fixText(sheet: CheckedSheet, caution: Problem): string | undefined {
  const writes = fixWrites(sheet, caution);
  const [first] = writes;
  if (!first) return undefined;
  if (first.value === undefined) return writes.length > 1 ? `Clear these ${writes.length} cells` : "Clear the cell";
  const values = new Set(writes.map(({ column, value }) => (value === undefined ? "blank" : column.kind.show(value))));
  return values.size > 3 ? `Correct these ${writes.length} cells` : `Use ${listOf([...values], "and")}`;
}

function Answer({ sheet, caution, onAnswered }: Props & { readonly caution: Problem }): ReactElement {
  const runtime = useRuntime();
  const fix = fixText(sheet, caution);
  return (
    <NoteForm
      opener="Give a reason"
      label="Why it is right"
      help="The certifier and the signer see this."
      button="Keep it with this reason"
      task={(reason) => giveReason(runtime, sheet, caution, reason).then(onAnswered)}
    >
      {fix && (
        <TaskButton doing="Changing the sheet" task={() => fixCaution(runtime, sheet, caution).then(onAnswered)}>
          {fix}
        </TaskButton>
      )}
    </NoteForm>
  );
}

/** A sheet's cautions: those that wait for a fix or a reason, the most at stake first, and then the answered ones. */
export function SheetCautions({ problems, ...props }: Props & { readonly problems: readonly Problem[] }): ReactElement {
  const cautions = problems.filter(({ caution }) => caution).sort(byStake);
  const [open, answered] = [cautions.filter(isUnanswered), cautions.filter((one) => !isUnanswered(one))];
  return (
    <>
      {open.length > 0 && (
        <Section title={`${plural(open.length, "caution")} to answer`}>
          <SheetProblems
            sheet={props.sheet}
            problems={open}
            extra={(one) => <Answer key={`${one.row} ${one.column}`} {...props} caution={one} />}
          />
        </Section>
      )}
      {answered.length > 0 && (
        <Fold title={`${plural(answered.length, "caution")} with a reason`}>
          <SheetProblems sheet={props.sheet} problems={answered} />
        </Fold>
      )}
    </>
  );
}

/** Cautions as the server keeps them with an amount. */
export function RecordedCautions({ cautions }: { readonly cautions: readonly Caution[] }): ReactElement {
  return (
    <>
      {cautions.map(({ subject, message, reason }) => (
        <Flag key={subject + message} title="Caution">
          · {subject}
          <p>{message}</p>
          <p>{reason ? `Reason given: ${reason}` : <strong>No reason was given.</strong>}</p>
        </Flag>
      ))}
    </>
  );
}
