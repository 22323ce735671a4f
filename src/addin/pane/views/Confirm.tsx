import { useCallback, useEffect, useState, type ReactElement } from "react";
import type { Batch, Conflict, Line as BatchLine, Preview, Receipt } from "../../../api/routes/batches.js";
import { accountId } from "../../../core/amounts.js";
import { CHANGES, type Change } from "../../../core/changes.js";
import { groupBy } from "../../../core/collections.js";
import { formatDate } from "../../../core/dates.js";
import { Decimal, total } from "../../../core/decimal.js";
import { formatMoney } from "../../../core/money.js";
import { placeName } from "../../../core/places.js";
import { InputError, isError } from "../../../core/problems.js";
import { plural } from "../../../core/text.js";
import type { Runtime } from "../../runtime.js";
import { acknowledge, batchOfSheet, currentSheet, defer } from "../../sheets/actions.js";
import { positionOf, type ProgramSheet } from "../../sheets/standing.js";
import { useLoad, useObserved, useRole, useRuntime } from "../hooks.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { ErrorNotice, List, Loaded, Notice } from "../parts/notices.js";
import { Facts, Fold, Line, Page, Section } from "../parts/page.js";
import { Problems } from "../parts/Problems.js";

interface Checked {
  readonly sheet: ProgramSheet;
  readonly batch: Batch;
  readonly preview: Preview;
}

const CHANGE_TEXT: Readonly<Record<Change, string>> = {
  new: "New",
  changed: "Changed",
  zeroed: "Set to zero",
  deleted: "Deleted",
  unchanged: "Already recorded",
};

async function check(runtime: Runtime): Promise<Checked> {
  await runtime.library.refresh();
  await runtime.workbook.recalculate();
  const { sheet } = await currentSheet(runtime);
  const batch = batchOfSheet(sheet);
  if (sheet.problems.some(isError) || batch.rows.length === 0)
    return { sheet, batch, preview: { lines: [], expected: [], conflicts: [], problems: [...sheet.problems] } };
  return { sheet, batch, preview: await runtime.session.api("POST /batches/preview", { body: batch }) };
}

function grossOf(lines: readonly BatchLine[]): Decimal {
  return total(lines.map(({ gross }) => new Decimal(gross)));
}

function AccountLines({
  lines,
  sheet,
}: {
  readonly lines: readonly [BatchLine, ...BatchLine[]];
  readonly sheet: ProgramSheet;
}): ReactElement {
  const [{ name, customer, unit, year, row }] = lines;
  const { program, table } = sheet;
  const owed = program.owed && table.rows.find(({ number }) => number === row)?.peek(program.owed);
  return (
    <>
      <strong>
        <Line label={name || `Customer ${customer}`}>{formatMoney(grossOf(lines))}</Line>
      </strong>
      <span className="quiet">
        {year} · {program.unit.label.replace(/ number$/, "")} {unit} · {customer}
        {owed?.gt(0) && ` · ${program.owed?.label} ${formatMoney(owed)}`}
      </span>
      {lines.map(({ item, change, basis, gross, previous }) => (
        <Line
          key={item}
          label={`${program.periods ? "Period " : ""}${item}: ${CHANGE_TEXT[change].toLowerCase()}${basis === "manual" ? ", manual" : ""}`}
        >
          {previous !== undefined && change !== "unchanged" && `was ${formatMoney(previous)}, now `}
          {formatMoney(gross)}
        </Line>
      ))}
    </>
  );
}

function ConflictItem({
  conflict,
  lines,
  onSettled,
}: {
  readonly conflict: Conflict;
  readonly lines: readonly BatchLine[];
  onSettled(): void;
}): ReactElement {
  const runtime = useRuntime();
  const { account, rows } = conflict;
  return (
    <>
      <strong>
        Row {rows.join(", ")}: {account.name || account.customer}
      </strong>
      <p>
        {account.changedBy} changed this on {formatDate(account.changedAt)} ({account.receipt}).
      </p>
      {lines
        .filter((line) => accountId(line) === accountId(account) && line.change !== "unchanged")
        .map(({ item, gross, previous = "0" }) => (
          <Line key={item} label={/^\d/.test(item) ? `Period ${item}` : item}>
            theirs {formatMoney(previous)}, yours {formatMoney(gross)}
          </Line>
        ))}
      <Actions>
        <TaskButton doing="Changing the sheet" task={() => defer(runtime, conflict).then(onSettled)}>
          Keep theirs
        </TaskButton>
        <TaskButton doing="Changing the sheet" task={() => acknowledge(runtime, conflict).then(onSettled)}>
          Replace with mine
        </TaskButton>
      </Actions>
    </>
  );
}

function Confirmation({
  checked: { sheet, batch, preview },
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
  const { lines, conflicts } = preview;
  const errors = preview.problems.filter(isError);
  const changes = lines.filter(({ change }) => change !== "unchanged");
  const manual = changes.filter(({ basis }) => basis === "manual").length;
  const counties = [...new Set(lines.map(({ county }) => county))];
  const accountsOf = (some: readonly BatchLine[]): ReactElement => (
    <List items={[...groupBy(some, accountId).values()]}>{(own) => <AccountLines lines={own} sheet={sheet} />}</List>
  );
  const title = `${sheet.program.name}, ${plural(changes.length, "amount")}, ${formatMoney(grossOf(changes))}`;

  const confirm = async (): Promise<void> => {
    if (
      JSON.stringify(batchOfSheet((await currentSheet(runtime)).sheet).rows.map(({ values }) => values)) !==
      JSON.stringify(batch.rows.map(({ values }) => values))
    ) {
      recheck();
      throw new InputError(
        "The sheet changed after this page was drawn, so nothing was sent.",
        "Check the new amounts, then confirm.",
      );
    }
    await runtime.outbox.post(title, batch);
    onSent();
  };
  const ready = errors.length === 0 && conflicts.length === 0 && changes.length > 0;
  return (
    <>
      {errors.length > 0 && (
        <>
          <Notice tone="error">
            Fix {plural(errors.length, "problem")} before confirming.
            {local.length > 0 &&
              " Figures loaded only on this computer do not count until they are approved under Figures."}
          </Notice>
          <Problems
            problems={errors}
            table={sheet.table}
            onJump={(problem) =>
              runtime.tasks.run("Going to the cell", () =>
                runtime.workbook.select(sheet.info.id, positionOf(sheet, problem)),
              )
            }
          />
        </>
      )}
      {conflicts.length > 0 && (
        <Section title={`${plural(conflicts.length, "conflict")} to settle first`}>
          <List items={conflicts}>
            {(conflict) => <ConflictItem conflict={conflict} lines={lines} onSettled={recheck} />}
          </List>
        </Section>
      )}
      {errors.length === 0 && changes.length === 0 && (
        <Notice tone="info">
          {lines.length > 0
            ? "Every amount in this sheet is recorded already. There is nothing to send."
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
            ["Gross total", <strong key="total">{formatMoney(grossOf(changes))}</strong>],
          ]}
        />
      )}
      {ready && !mayRecord && <Notice tone="info">Only a county user can confirm.</Notice>}
      <Actions>
        {ready ? (
          <TaskButton primary disabled={!mayRecord} doing="Recording" task={confirm}>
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

function ReceiptNotice({
  receipt: { receipt, recorded, total: gross, by, at },
}: {
  readonly receipt: Receipt;
}): ReactElement {
  if (!receipt) return <Notice tone="success">Every amount was recorded already. Nothing was recorded twice.</Notice>;
  return (
    <>
      <Notice tone="success">
        Recorded. Receipt <strong>{receipt}</strong>.
      </Notice>
      <Facts
        facts={[
          ["Amounts", recorded],
          ["Gross total", formatMoney(gross)],
          ["By", by],
          ["On", new Date(at).toLocaleString("en-US")],
        ]}
      />
      <p className="quiet">
        Each row of the sheet shows its receipt and status. To correct one, change the row and confirm again.
      </p>
    </>
  );
}

function Outcome({ onAgain }: { onAgain(): void }): ReactElement {
  const runtime = useRuntime();
  const { delivered } = runtime.outbox;
  const delivery = useObserved(delivered);
  // Seen here, so it is not announced again on the next page.
  useEffect(() => () => delivered.set(undefined), [delivered]);
  return (
    <Page title={delivery ? ("receipt" in delivery ? "Receipt" : "Not recorded") : "Confirmed, not yet sent"}>
      {!delivery && <p>You can go on working or close the workbook. The receipt appears when the server answers.</p>}
      {delivery &&
        ("receipt" in delivery ? (
          <ReceiptNotice receipt={delivery.receipt} />
        ) : (
          <ErrorNotice error={delivery.refusal} />
        ))}
      <Actions>
        {delivery && "refusal" in delivery && <Button onClick={onAgain}>Check again</Button>}
        <Button onClick={() => runtime.show("review")}>Back to the sheet</Button>
      </Actions>
    </Page>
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
