import { type ReactElement, useCallback, useMemo, useState } from "react";
import type { Batch, Line as BatchLine, Preview } from "../../../api/routes/batches.js";
import { accountId, amountId } from "../../../core/calculation/amounts.js";
import { CHANGES } from "../../../core/calculation/changes.js";
import { action } from "../../../core/calculation/program.js";
import { placeName } from "../../../core/tables/places.js";
import { groupBy } from "../../../core/values/collections.js";
import { formatMoney } from "../../../core/values/money.js";
import { InputError, isError, isUnanswered, type Problem } from "../../../core/values/problems.js";
import { plural } from "../../../core/values/text.js";
import { batchOfSheet, currentSheet } from "../../sheets/actions.js";
import { disagreements } from "../../sheets/result-cells.js";
import type { ProgramSheet } from "../../sheets/row-status.js";
import type { Runtime } from "../../sheets/runtime.js";
import { SheetCautions } from "../parts/Cautions.js";
import { sumOf } from "../parts/Net.js";
import { SheetProblems } from "../parts/Problems.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { useLoad, useObserved, useRole, useRuntime } from "../parts/hooks.js";
import { List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Fold, Page, Section } from "../parts/page.js";
import { AccountLines, CHANGE_TEXT, ConflictItem, differenceOf, grossOf, originalOf } from "./ConfirmLines.js";
import { Consequences, TypedOver } from "./ConfirmWarnings.js";
import { Outcome } from "./Receipt.js";

interface Checked {
  readonly sheet: ProgramSheet;
  readonly batch: Batch;
  readonly preview: Preview;
  /** Result cells that do not show what is about to be confirmed. */
  readonly wrongCells: readonly Problem[];
}

async function check(runtime: Runtime): Promise<Checked> {
  await runtime.library.refresh();
  await runtime.workbook.recalculate((await currentSheet(runtime)).info.id);
  const { sheet, rows } = await currentSheet(runtime);
  const wrongCells = disagreements(sheet, rows);
  const batch = batchOfSheet(sheet);
  if (sheet.problems.some(isError) || batch.rows.length === 0)
    return {
      sheet,
      batch,
      wrongCells,
      preview: { lines: [], expected: [], conflicts: [], leftBehind: [], problems: [...sheet.problems] },
    };
  return { sheet, batch, wrongCells, preview: await runtime.session.api("POST /batches/preview", { body: batch }) };
}

function hasInputsOf(sheet: ProgramSheet, { program, rows }: Batch): boolean {
  const inputs = (some: Batch["rows"]): string => JSON.stringify(some.map(({ values }) => values));
  return sheet.program.id === program && inputs(batchOfSheet(sheet).rows) === inputs(rows);
}

function Confirmation({
  checked: { sheet, batch, preview, wrongCells },
  recheck,
  onSent,
}: {
  readonly checked: Checked;
  recheck(): void;
  onSent(): void;
}): ReactElement {
  const runtime = useRuntime();
  const [mayRecord, local, figures] = [
    useRole(["county"]),
    useObserved(runtime.library.local),
    useObserved(runtime.library.figures),
  ];
  const active = useObserved(runtime.live.active);
  const stale = useMemo(() => active?.kind !== "program" || !hasInputsOf(active.sheet, batch), [active, batch]);
  const { lines, conflicts } = preview;
  const errors = preview.problems.filter(isError);
  const changes = lines.filter(({ change }) => change !== "unchanged");
  const manual = changes.filter(({ basis }) => basis === "manual").length;
  const expected = new Map(preview.expected.map((one) => [accountId(one), one]));
  const changing = new Set(changes.map(amountId));
  const net = sumOf(
    preview.expected.flatMap((one) =>
      one.settlement.items.filter(({ item }) => changing.has(amountId({ ...one, item }))),
    ),
    "net",
  );
  const corrects = originalOf(changes).gt(0);
  const counted = sheet.table.rows.filter((row) => row.peek(action) === "Count only").length;
  const held = preview.expected.filter(({ settlement }) => settlement.hold).length;
  const counties = [...new Set(lines.map(({ county }) => county))];
  const accountsOf = (some: readonly BatchLine[]): ReactElement => (
    <List items={[...groupBy(some, accountId).values()]}>
      {(own) => <AccountLines lines={own} sheet={sheet} expected={expected.get(accountId(own[0]))} />}
    </List>
  );
  const title = `${sheet.program.name}, ${plural(changes.length, "amount")}, ${formatMoney(grossOf(changes))}`;

  const confirm = async (): Promise<void> => {
    if (!hasInputsOf((await currentSheet(runtime)).sheet, batch)) {
      recheck();
      throw new InputError(
        "The sheet changed after this page was opened, so nothing was sent.",
        "Check the new amounts, then confirm.",
      );
    }
    await runtime.outbox.post(title, { ...batch, asOf: preview.asOf });
    onSent();
  };
  const unanswered = preview.problems.filter(isUnanswered).length;
  const ready = !stale && errors.length + conflicts.length + unanswered === 0 && changes.length > 0;
  return (
    <>
      {stale && <Notice tone="warning">The sheet has changed since this page was opened. Choose Check again.</Notice>}
      {errors.length > 0 && (
        <>
          <Notice tone="error">
            Fix {plural(errors.length, "problem")} before confirming.
            {local.length > 0 &&
              " Figures loaded only on this computer do not count until they are approved under Figures."}
          </Notice>
          <SheetProblems sheet={sheet} problems={errors} />
        </>
      )}
      {errors.length === 0 && wrongCells.length > 0 && (
        <>
          <Notice tone="warning">
            The sheet does not show what will be confirmed. The amounts on this page are the right ones.
          </Notice>
          <SheetProblems sheet={sheet} problems={wrongCells} />
        </>
      )}
      {!stale && <TypedOver batch={batch} preview={preview} recheck={recheck} />}
      {errors.length === 0 && unanswered > 0 && (
        <Notice tone="warning">
          Before confirming, answer each caution: correct the cell, or give a reason why it is right.
        </Notice>
      )}
      {errors.length === 0 && <SheetCautions sheet={sheet} problems={preview.problems} onAnswered={recheck} />}
      {conflicts.length > 0 && (
        <Section title={`${plural(conflicts.length, "conflict")} to resolve first`}>
          <List items={conflicts}>
            {(conflict) => <ConflictItem conflict={conflict} preview={preview} onResolved={recheck} />}
          </List>
        </Section>
      )}
      {counted > 0 && (
        <Notice tone="info">
          {plural(counted, "row is", "rows are")} marked Count only, and not sent. To send one, clear its Action.
        </Notice>
      )}
      {errors.length === 0 && changes.length === 0 && (
        <Notice tone="info">
          {lines.length > 0
            ? `Every ${counted > 0 ? "other " : ""}amount in this sheet is recorded already. There is nothing to send.`
            : "This sheet has nothing to pay."}
        </Notice>
      )}
      {errors.length === 0 && changes.length > 0 && (
        <Facts
          facts={[
            ["Program", sheet.program.name],
            [
              "County",
              counties.length === 1
                ? placeName(counties[0] ?? "", figures)
                : plural(counties.length, "county", "counties"),
            ],
            ["Producers", new Set(changes.map(({ customer }) => customer)).size],
            ...CHANGES.map(
              (change) => [CHANGE_TEXT[change], lines.filter((line) => line.change === change).length] as const,
            )
              .filter(([, count]) => count > 0)
              .map(([text, count]) => [text, plural(count, "amount")] as const),
            manual > 0 && ["Manual", plural(manual, "amount")],
            corrects && ["Original total", formatMoney(originalOf(changes))],
            ["Gross total", <strong key="total">{formatMoney(grossOf(changes))}</strong>],
            corrects && ["Difference", differenceOf(changes)],
            ["Expected net", `${formatMoney(net)}${held > 0 ? `, with ${plural(held, "payment")} held` : ""}`],
          ]}
        />
      )}
      {ready && <Consequences batch={batch} preview={preview} changes={changes} />}
      {ready && !mayRecord && <Notice tone="info">Only a county user can confirm.</Notice>}
      <Actions>
        {ready && mayRecord ? (
          <TaskButton primary doing="Recording" task={confirm}>
            Confirm {plural(changes.length, "amount")}
          </TaskButton>
        ) : (
          <Button onClick={recheck}>Check again</Button>
        )}
        <Button onClick={() => runtime.show("review")}>Back</Button>
      </Actions>
      {errors.length === 0 && accountsOf(changes)}
      {errors.length === 0 && changes.length < lines.length && (
        <Fold title={CHANGE_TEXT.unchanged}>{accountsOf(lines.filter(({ change }) => change === "unchanged"))}</Fold>
      )}
    </>
  );
}

function Checking({ onSent }: { onSent(): void }): ReactElement {
  const runtime = useRuntime();
  const loading = useLoad(useCallback(() => check(runtime), [runtime]));
  return (
    <Page title="Confirm payments">
      <Loaded loading={loading} label="Recalculating, here and on the server">
        {(checked) => <Confirmation checked={checked} recheck={loading.reload} onSent={onSent} />}
      </Loaded>
    </Page>
  );
}

export function Confirm(): ReactElement {
  const [sent, setSent] = useState(false);
  return sent ? <Outcome onAgain={() => setSent(false)} /> : <Checking onSent={() => setSent(true)} />;
}
