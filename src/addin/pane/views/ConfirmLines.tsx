import type { ReactElement } from "react";
import type { Conflict, Expected, Line as BatchLine } from "../../../api/routes/batches.js";
import { accountId } from "../../../core/amounts.js";
import type { Change } from "../../../core/changes.js";
import { formatDate } from "../../../core/dates.js";
import { Decimal, total } from "../../../core/decimal.js";
import { formatMoney } from "../../../core/money.js";
import { itemLabel } from "../../../core/program.js";
import { acknowledge, defer } from "../../sheets/actions.js";
import type { ProgramSheet } from "../../sheets/standing.js";
import { useRuntime } from "../hooks.js";
import { Actions, TaskButton } from "../parts/controls.js";
import { NetFold } from "../parts/Net.js";
import { Line } from "../parts/page.js";

export const CHANGE_TEXT: Readonly<Record<Change, string>> = {
  new: "New",
  changed: "Changed",
  zeroed: "Set to zero",
  deleted: "Deleted",
  unchanged: "Already recorded",
};

export function grossOf(lines: readonly BatchLine[]): Decimal {
  return total(lines.map(({ gross }) => new Decimal(gross)));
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
          label={`${itemLabel(item)}: ${CHANGE_TEXT[change].toLowerCase()}${basis === "manual" ? ", manual" : ""}`}
        >
          {previous !== undefined && change !== "unchanged" && `was ${formatMoney(previous)}, now `}
          {formatMoney(gross)}
        </Line>
      ))}
      {expected && <NetFold settlement={expected.settlement} label="Expected net" signed={expected.signed} />}
    </>
  );
}

export function ConflictItem({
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
          <Line key={item} label={itemLabel(item)}>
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
