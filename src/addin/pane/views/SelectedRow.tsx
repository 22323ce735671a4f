import { type ReactElement, useMemo, useState } from "react";
import type { Amount } from "../../../core/calculation/amounts.js";
import { explain, type ExplainedOperand } from "../../../core/calculation/explain.js";
import { action, customerNumber, manualReason, producerName } from "../../../core/calculation/program.js";
import { cellAddress } from "../../../core/tables/grid.js";
import { formatMoney } from "../../../core/values/money.js";
import { isError } from "../../../core/values/problems.js";
import { plural } from "../../../core/values/text.js";
import { worksheetPage } from "../../../core/worksheets/page.js";
import { markReviewed, type OpenSheet, selectedRows, setAction } from "../../sheets/actions.js";
import { periodHeader } from "../../sheets/layout.js";
import { positionOf } from "../../sheets/marks.js";
import type { ProgramSheet, RowStatus } from "../../sheets/row-status.js";
import { addWorksheet, worksheetOfRow } from "../../sheets/row-worksheet.js";
import { isWorksheet } from "../../sheets/worksheet-rows.js";
import { Steps } from "../parts/Steps.js";
import { WorksheetTables } from "../parts/Worksheet.js";
import { Actions, LinkButton, Select, TaskButton } from "../parts/controls.js";
import { useObserved, useRole, useRuntime, useUser } from "../parts/hooks.js";
import { Facts, Fold, Section } from "../parts/page.js";

function basisText({ basis, row, term }: Amount): string | undefined {
  const instead = term ? " The steps show what the inputs give." : "";
  if (basis === "calculated") return undefined;
  return basis === "manual"
    ? `Manual amount. Reason: ${row.peek(manualReason)}.${instead}`
    : `${basis === "deleted" ? "Deleted" : "Set to zero"} by the row's action.`;
}

interface ExplanationProps {
  readonly sheet: ProgramSheet;
  readonly shown: RowStatus;
  /** The selected column, which may be one period's result. */
  readonly column?: number;
  onJump(cell: string): void;
}

function Explanation({ sheet, shown, column, onJump }: ExplanationProps): ReactElement | null {
  const runtime = useRuntime();
  const [chosen, setChosen] = useState("");
  // A row that is weighted into another's amount is explained by that amount.
  const amounts =
    shown.amounts.length > 0 ? shown.amounts : sheet.amounts.filter(({ group }) => group.includes(shown.row));
  const selected = amounts.find(({ item }) => sheet.written.get(periodHeader(item)) === column);
  const amount =
    amounts.find(({ item }) => item === chosen) ??
    selected ??
    amounts.find(({ gross }) => !gross.isZero()) ??
    amounts[0];
  if (!amount) return null;
  const address = (operand: ExplainedOperand): string =>
    cellAddress(positionOf(sheet, operand).row, positionOf(sheet, operand).column);
  return (
    <>
      {amounts.length > 1 && (
        <Select
          label={sheet.program.item.label}
          value={amount.item}
          options={amounts.map(({ item, gross }) => [item, `${item}: ${formatMoney(gross)}`])}
          onChange={setChosen}
        />
      )}
      {basisText(amount) && <p>{`${formatMoney(amount.gross)}. ${basisText(amount)}`}</p>}
      {amount.term && (
        <Steps
          steps={explain(amount.term)}
          cells={{
            address,
            jump(operand) {
              setChosen(amount.item);
              onJump(address(operand));
              runtime.tasks.run("Going to the cell", () =>
                runtime.workbook.select(sheet.info.id, positionOf(sheet, operand)),
              );
            },
          }}
        />
      )}
    </>
  );
}

function RowWorksheet({ open, shown }: { readonly open: OpenSheet; readonly shown: RowStatus }): ReactElement | null {
  const runtime = useRuntime();
  const worksheet = useMemo(() => worksheetOfRow(open, shown, runtime.library.figures.get()), [open, shown, runtime]);
  if (!worksheet || isWorksheet(open.sheet.table.grid)) return null;
  return (
    <>
      <Actions>
        <TaskButton doing="Adding the worksheet" task={() => addWorksheet(runtime, shown.row.number)}>
          Worksheet in a sheet
        </TaskButton>
      </Actions>
      {worksheet.amounts.some(({ group }) => !group.includes(shown.row)) && (
        <p className="quiet">This worksheet is for the whole payment, so it includes the producer’s other rows.</p>
      )}
      <WorksheetTables page={worksheetPage(worksheet)} />
    </>
  );
}

function RowActions({
  sheet,
  rows,
}: {
  readonly sheet: ProgramSheet;
  readonly rows: readonly RowStatus[];
}): ReactElement {
  const runtime = useRuntime();
  const user = useUser();
  const reviewed = rows.every((shown) => user && shown.reviewed.startsWith(`${user.name}, `));
  const mayReview = user && !rows.every(({ problems }) => problems.some(isError));
  const isFromRecord = rows.some(({ account }) => account?.amounts.some(({ fromRecord }) => fromRecord));
  const recorded = useRole(["county"]) && !isFromRecord && rows.some(({ receipt }) => receipt);
  const acted = rows.some(({ row }) => row.isFilled(action));
  const offered = acted
    ? [null]
    : recorded
      ? (["Set to zero", ...(sheet.program.deletable ? (["Delete"] as const) : [])] as const)
      : [];
  return (
    <Actions>
      {mayReview && (
        <TaskButton doing="Marking" task={() => markReviewed(runtime, !reviewed)}>
          {reviewed ? "Clear review mark" : "Mark reviewed"}
        </TaskButton>
      )}
      {offered.map((chosen) => (
        <TaskButton key={chosen} doing="Changing the sheet" task={() => setAction(runtime, chosen)}>
          {chosen === "Delete" ? "Delete payment" : (chosen ?? "Clear action")}
        </TaskButton>
      ))}
    </Actions>
  );
}

/** The row on show during a jump from the cell `origin` to the input at `target`. */
interface Pin {
  readonly row?: number;
  readonly origin: string;
  readonly target: string;
  /** Keeps the open steps open. */
  readonly key: string;
}

/** The selected row, step by step. It stays on show while the user follows one of its inputs to another row. */
export function SelectedRow({ open }: { readonly open: OpenSheet }): ReactElement {
  const runtime = useRuntime();
  const selection = useObserved(runtime.live.selection);
  const [pin, setPin] = useState<Pin>();
  const cell = selection ? cellAddress(selection.row, selection.column) : "";
  if (pin && cell !== pin.target && cell !== pin.origin) setPin(undefined);

  const { sheet } = open;
  const rows = selectedRows(runtime, open);
  const pinned = open.rows.find(({ row }) => row.number === pin?.row);
  const shown = pinned ?? rows[0];
  if (!shown) return <p className="quiet">Select a row of the sheet to see its worksheet.</p>;
  const { row, status, receipt, reviewed, account } = shown;
  const pointed = sheet.table.columns.find(({ name }) => sheet.table.header.positions.get(name) === selection?.column);
  return (
    <Section
      title={
        rows.length > 1
          ? `${plural(rows.length, "row")} selected`
          : `Row ${row.number}: ${row.peek(producerName) ?? row.peek(customerNumber) ?? ""}`
      }
    >
      {rows.length <= 1 && (
        <Facts
          facts={[
            ["Status", status],
            receipt && [
              "Receipt",
              account ? (
                <LinkButton key="history" onClick={() => runtime.show("account", { subject: String(account.id) })}>
                  {receipt}: history
                </LinkButton>
              ) : (
                receipt
              ),
            ],
            reviewed && ["Reviewed", reviewed.replace(/ #\w+$/, "")],
          ]}
        />
      )}
      {pointed && (
        <p className="quiet">
          {pointed.label}: {pointed.help}
        </p>
      )}
      {rows.includes(shown) && <RowActions sheet={sheet} rows={rows} />}
      {rows.length <= 1 && <RowWorksheet open={open} shown={shown} />}
      {rows.length <= 1 && (
        <Fold title="Every step">
          <Explanation
            key={pin?.key ?? cell}
            sheet={sheet}
            shown={shown}
            column={selection?.column}
            onJump={(target) => setPin({ row: row.number, origin: cell, target, key: pin?.key ?? cell })}
          />
        </Fold>
      )}
    </Section>
  );
}
