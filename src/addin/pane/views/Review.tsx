import { lazy, type ReactElement } from "react";
import { isRecordable } from "../../../core/calculation/amounts.js";
import { total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { isError, type Problem } from "../../../core/values/problems.js";
import { plural, quoted } from "../../../core/values/text.js";
import { offerReview, type OpenSheet, saveAsValues } from "../../sheets/actions.js";
import { applyQuickFix, applyQuickFixes, copiedPlaces, fixableProblems } from "../../sheets/quick-fixes.js";
import { SheetCautions } from "../parts/Cautions.js";
import { SheetProblems } from "../parts/Problems.js";
import { SheetUpkeep } from "../parts/SheetUpkeep.js";
import { Actions, Button, LinkButton, TaskButton } from "../parts/controls.js";
import { useObserved, useRuntime, useUser } from "../parts/hooks.js";
import { ErrorNotice, Notice, Progress } from "../parts/notices.js";
import { Fold, Page } from "../parts/page.js";
import { SelectedRow } from "./SelectedRow.js";
import { SheetReports } from "./SheetReports.js";

const RegisterReview = lazy(async () => ({ default: (await import("./RegisterReview.js")).RegisterReview }));
const OtherSheet = lazy(async () => ({ default: (await import("./OtherSheet.js")).OtherSheet }));

function QuickFix({ problem }: { readonly problem: Problem }): ReactElement | null {
  const runtime = useRuntime();
  const recalculated = problem.difference?.recalculated;
  if (!problem.repeat && !recalculated) return null;
  return (
    <TaskButton doing="Changing the sheet" task={() => applyQuickFix(runtime, problem)}>
      {recalculated ? `Use ${formatMoney(recalculated)}` : `Delete row ${problem.row}`}
    </TaskButton>
  );
}

function QuickFixAll({ open: { sheet } }: { readonly open: OpenSheet }): ReactElement {
  const runtime = useRuntime();
  const fixable = fixableProblems(sheet);
  return (
    <Actions>
      {fixable.length > 1 && (
        <TaskButton doing="Changing the sheet" task={() => applyQuickFix(runtime)}>
          {fixable.some(({ repeat }) => repeat)
            ? `Make all ${fixable.length} fixes below`
            : `Use all ${fixable.length} calculated amounts`}
        </TaskButton>
      )}
      {copiedPlaces(sheet).length > 0 && (
        <TaskButton doing="Changing the sheet" task={() => applyQuickFixes(runtime, copiedPlaces)}>
          Copy year, State and county down
        </TaskButton>
      )}
    </Actions>
  );
}

function Unread({ open: { sheet } }: { readonly open: OpenSheet }): ReactElement | null {
  const written = [...sheet.written.values()];
  const unread = sheet.table.header.unknown.filter(
    ({ position, text }) => !written.includes(position) && !text.startsWith("#"),
  );
  return unread.length > 0 ? (
    <p className="quiet">
      These columns are not used in the calculation: {unread.map(({ text }) => quoted(text)).join(", ")}.
    </p>
  ) : null;
}

function ProgramReview({ open }: { readonly open: OpenSheet }): ReactElement {
  const runtime = useRuntime();
  const { sheet, rows } = open;
  const errors = sheet.problems.filter(isError).length;
  const undated = rows.flatMap((one) => one.undated ?? []);
  const problems = [...undated, ...sheet.problems.filter(({ caution }) => !caution)];
  const notes = problems.length - errors;
  const receipt = rows
    .map((one) => one.account?.receipt ?? "")
    .reduce((latest, one) => (one > latest ? one : latest), "");
  const signedIn = useUser() !== undefined;
  const gross = total(
    sheet.amounts.filter((amount) => isRecordable(amount) && !amount.estimate).map((amount) => amount.gross),
  );
  return (
    <>
      <p className="headline">
        <strong>{formatMoney(gross)}</strong> gross in {plural(rows.length, "row")},{" "}
        {rows.filter(({ reviewed }) => reviewed).length} reviewed
      </p>
      <SheetUpkeep open={open} />
      <Unread open={open} />
      <Actions>
        <Button primary disabled={errors > 0 || rows.length === 0 || !signedIn} onClick={() => runtime.show("confirm")}>
          Continue to confirm
        </Button>
        <TaskButton doing="Making the review workbook" task={() => offerReview(runtime)}>
          Review workbook
        </TaskButton>
        <TaskButton doing="Making the workbook" task={() => saveAsValues(runtime)}>
          Save as values
        </TaskButton>
      </Actions>
      {errors > 0 && <Notice tone="error">Fix {plural(errors, "problem")} before confirming.</Notice>}
      {undated.length > 0 && (
        <Notice tone="warning">
          Enter the original approval date in {plural(undated.length, "row")} before confirming.
        </Notice>
      )}
      {problems.length > 0 && (
        <Fold
          open={errors + undated.length > 0}
          title={[errors && plural(errors, "problem"), notes && plural(notes, "note")].filter(Boolean).join(" and ")}
        >
          <QuickFixAll open={open} />
          <SheetProblems
            problems={problems}
            sheet={sheet}
            extra={(problem) =>
              sheet.table.totals.every(({ number }) => number !== problem.row) && <QuickFix problem={problem} />
            }
          />
        </Fold>
      )}
      <SheetCautions sheet={sheet} problems={sheet.problems} />
      {receipt && (
        <p>
          <LinkButton onClick={() => runtime.show("checklist", { subject: receipt })}>
            Checklist for receipt {receipt}
          </LinkButton>
        </p>
      )}
      <SheetReports open={open} />
      <SelectedRow open={open} />
    </>
  );
}

export function Review(): ReactElement {
  const runtime = useRuntime();
  const active = useObserved(runtime.live.active);
  if (!active) return <Progress label="Reading the sheet" />;
  return (
    <Page title={active.info?.name ?? "Sheet"}>
      {active.kind === "program" && <ProgramReview open={active} />}
      {active.kind === "register" && <RegisterReview sheet={active.sheet} />}
      {active.kind === "unreadable" && (
        <ErrorNotice error={active.error}>
          <Button onClick={() => void runtime.live.refresh()}>Read it again</Button>
        </ErrorNotice>
      )}
      {active.kind === "other" && <OtherSheet info={active.info} />}
    </Page>
  );
}
