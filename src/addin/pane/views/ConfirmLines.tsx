import type { ReactElement } from "react";
import type { Conflict, Expected, Line as BatchLine, Preview } from "../../../api/routes/batches.js";
import { accountId } from "../../../core/calculation/amounts.js";
import type { Change } from "../../../core/calculation/changes.js";
import { formatDate, spellDate } from "../../../core/values/dates.js";
import { Decimal, total } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { approvalDate, itemLabel, owedBy } from "../../../core/calculation/program.js";
import { acknowledge, keepTheirs } from "../../sheets/actions.js";
import type { ProgramSheet } from "../../sheets/row-status.js";
import { useObserved, useRuntime } from "../parts/hooks.js";
import { NetFold } from "../parts/Net.js";
import { Actions, TaskButton } from "../parts/controls.js";
import { Line } from "../parts/page.js";
import { overpaymentOf } from "./ConfirmWarnings.js";

export const CHANGE_TEXT: Readonly<Record<Change, string>> = {
  new: "New",
  changed: "Changed",
  zeroed: "Set to zero",
  deleted: "Deleted",
  revised: "Inputs revised",
  unchanged: "Already recorded",
};

export function grossOf(lines: readonly BatchLine[]): Decimal {
  return total(lines.map(({ gross }) => new Decimal(gross)));
}

export function originalOf(lines: readonly BatchLine[]): Decimal {
  return total(lines.map(({ previous = "0" }) => new Decimal(previous)));
}

export function differenceOf(lines: readonly BatchLine[]): string {
  const difference = grossOf(lines).minus(originalOf(lines));
  return `${difference.isZero() ? "" : difference.isNegative() ? "−" : "+"}${formatMoney(difference.abs())}`;
}

export function AccountLines({
  lines,
  sheet,
  expected,
}: {
  readonly lines: readonly [BatchLine, ...BatchLine[]];
  readonly sheet: ProgramSheet;
  readonly expected?: Expected;
}): ReactElement {
  const [{ name, customer, unit, year, row }] = lines;
  const { program, table } = sheet;
  const figures = useObserved(useRuntime().library.figures);
  const inputs = table.rows.find(({ number }) => number === row);
  const owed = inputs && owedBy(program, inputs, figures);
  const approved = inputs?.peek(approvalDate);
  const hasOthers = expected?.settlement.items.some(({ item }) => lines.every((line) => line.item !== item));
  return (
    <>
      <strong>
        <Line label={name || `Customer ${customer}`}>{formatMoney(grossOf(lines))}</Line>
      </strong>
      <span className="quiet">
        {year} · {program.unit.label.replace(/ number$/, "")} {unit} · {customer}
        {approved && ` · First approved ${spellDate(approved)}`}
        {owed?.part.gt(0) &&
          ` · ${program.owed?.label} ${formatMoney(owed.part)}${owed.deductedUpTo ? ", before deductions from payments" : ""}`}
      </span>
      <table className="changes">
        <thead>
          <tr>
            {[program.item.label, "Original", "New", "Difference"].map((header) => (
              <th key={header} scope="col">
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <tr key={line.item}>
              <th scope="row">
                {itemLabel(line.item)}: {CHANGE_TEXT[line.change].toLowerCase()}
                {line.basis === "manual" && ", manual"}
              </th>
              <td>{formatMoney(line.previous ?? "0")}</td>
              <td>{formatMoney(line.gross)}</td>
              <td>{differenceOf([line])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {expected && (
        <NetFold
          settlement={expected.settlement}
          label={hasOthers ? "Expected net, with unchanged amounts" : "Expected net"}
          signed={expected.signed}
          open={overpaymentOf(expected).gt(0)}
        />
      )}
    </>
  );
}

export function ConflictItem({
  conflict,
  preview: { lines, conflicts },
  onResolved,
}: {
  readonly conflict: Conflict;
  readonly preview: Preview;
  onResolved(): void;
}): ReactElement {
  const runtime = useRuntime();
  const { account, rows } = conflict;
  // Partners' rows repeat the farm's figures, so they are kept together.
  const unitOf = (one: Conflict): string => accountId({ ...one.account, customer: "" });
  const partners = conflicts.filter((other) => other !== conflict && unitOf(other) === unitOf(conflict));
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
          <Line key={item} label={itemLabel(item)}>
            theirs {formatMoney(previous)}, yours {formatMoney(gross)}
          </Line>
        ))}
      <Actions>
        <TaskButton
          doing="Changing the sheet"
          task={() => keepTheirs(runtime, [conflict, ...partners]).then(onResolved)}
        >
          Keep theirs
        </TaskButton>
        <TaskButton doing="Changing the sheet" task={() => acknowledge(runtime, conflict).then(onResolved)}>
          Replace with mine
        </TaskButton>
      </Actions>
    </>
  );
}
