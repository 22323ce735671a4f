import type { ReactElement, ReactNode } from "react";
import { cellAddress } from "../../../core/tables/grid.js";
import type { Table } from "../../../core/tables/table.js";
import { groupBy } from "../../../core/values/collections.js";
import { isError, isUnanswered, type Problem } from "../../../core/values/problems.js";
import { listOf } from "../../../core/values/text.js";
import type { Position } from "../../host/workbook.js";
import { type CheckedSheet, positionOf } from "../../sheets/marks.js";
import { typedCell } from "../../sheets/worksheet-rows.js";
import { LinkButton } from "./controls.js";
import { useRuntime } from "./hooks.js";
import { List } from "./notices.js";

interface Props {
  readonly problems: readonly Problem[];
  readonly table?: Pick<Table, "columns" | "header">;
  /** Where the user types a cell, if that is not where the table has it. */
  readonly typedAt?: (position: Position) => Position;
  readonly onJump?: (problem: Problem) => void;
  readonly extra?: (problem: Problem) => ReactNode;
}

function whereText({ row, column }: Problem, { table, typedAt }: Omit<Props, "problems">): string {
  const position = table?.header.positions.get(column ?? "");
  const label = table?.columns.find(({ name }) => name === column)?.label ?? column;
  const own = row && position !== undefined ? { row: row - 1, column: position } : undefined;
  const typed = own && (typedAt?.(own) ?? own);
  const cell = typed ? `Cell ${cellAddress(typed.row, typed.column)}` : row && `Row ${row}`;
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
export function Problems({ problems, table, typedAt, onJump, extra }: Props): ReactElement {
  return (
    <List items={byCause(problems)}>
      {([problem, ...others]) => {
        const where = whereText(problem, { table, typedAt });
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
  return (
    <Problems
      problems={problems}
      table={sheet.table}
      typedAt={(cell) => typedCell(sheet, cell)}
      onJump={jump}
      extra={extra}
    />
  );
}
