import type { ReactElement, ReactNode } from "react";
import { groupBy } from "../../../core/values/collections.js";
import { columnLetters } from "../../../core/tables/grid.js";
import { isError, isUnanswered, type Problem } from "../../../core/values/problems.js";
import type { Table } from "../../../core/tables/table.js";
import { listOf } from "../../../core/values/text.js";
import { type CheckedSheet, positionOf } from "../../sheets/marks.js";
import { useRuntime } from "./hooks.js";
import { LinkButton } from "./controls.js";
import { List } from "./notices.js";

interface Props {
  readonly problems: readonly Problem[];
  readonly table?: Pick<Table, "columns" | "header">;
  readonly onJump?: (problem: Problem) => void;
  readonly extra?: (problem: Problem) => ReactNode;
}

function whereText({ row, column }: Problem, table: Props["table"]): string {
  const position = table?.header.positions.get(column ?? "");
  const label = table?.columns.find(({ name }) => name === column)?.label ?? column;
  const cell = row && (position === undefined ? `Row ${row}` : `Cell ${columnLetters(position)}${row}`);
  return [cell, label].filter(Boolean).join(", ");
}

/** One cause in many rows is listed once; a problem that a button corrects keeps its own line. */
function byCause(problems: readonly Problem[]): (readonly [Problem, ...Problem[]])[] {
  const sorted = [...problems.filter(isError), ...problems.filter((problem) => !isError(problem))];
  const causeOf = (one: Problem): unknown =>
    one.difference || one.repeat || isUnanswered(one)
      ? one
      : [one.severity, one.column, one.message, one.remedy].join("|");
  return [...groupBy(sorted, causeOf).values()];
}

const ROWS_NAMED = 8;

function alsoIn(others: readonly Problem[]): string {
  const rows = others.flatMap(({ row }) => row ?? []);
  const more = rows.length > ROWS_NAMED ? [`${rows.length - ROWS_NAMED} more`] : [];
  return rows.length > 0
    ? `Also in ${rows.length > 1 ? "rows" : "row"} ${listOf([...rows.slice(0, ROWS_NAMED), ...more], "and")}.`
    : "";
}

/** Errors first, each with its cell and remedy. Without `onJump`, the cells are a file's. */
export function Problems({ problems, table, onJump, extra }: Props): ReactElement {
  return (
    <List items={byCause(problems)}>
      {([problem, ...others]) => {
        const where = whereText(problem, table);
        return (
          <div className={`problem ${problem.severity}`}>
            <strong>{isError(problem) ? "Problem" : problem.caution ? "Caution" : "Note"}</strong>
            {where && " · "}
            {onJump && problem.row ? <LinkButton onClick={() => onJump(problem)}>{where}</LinkButton> : where}
            {!onJump && problem.row && <span className="quiet"> (in the file)</span>}
            <p>
              {problem.message}{" "}
              <span className="quiet">
                {problem.remedy} {alsoIn(others)}
              </span>
            </p>
            {extra?.(problem)}
          </div>
        );
      }}
    </List>
  );
}

/** A sheet's problems, each of which leads to its cell. */
export function SheetProblems({
  sheet,
  problems = sheet.problems,
  extra,
}: { readonly sheet: CheckedSheet } & Partial<Pick<Props, "problems" | "extra">>): ReactElement {
  const { tasks, workbook } = useRuntime();
  const jump = (problem: Problem): void =>
    tasks.run("Going to the cell", () => workbook.select(sheet.info.id, positionOf(sheet, problem)));
  return <Problems problems={problems} table={sheet.table} onJump={jump} extra={extra} />;
}
