import type { ReactElement, ReactNode } from "react";
import { columnLetters } from "../../../core/grid.js";
import { isError, type Problem } from "../../../core/problems.js";
import type { Table } from "../../../core/table.js";
import { positionOf, type CheckedSheet } from "../../sheets/marks.js";
import { useRuntime } from "../hooks.js";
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

/** Errors first, each with its cell and remedy. */
export function Problems({ problems, table, onJump, extra }: Props): ReactElement {
  return (
    <List items={[...problems.filter(isError), ...problems.filter((problem) => !isError(problem))]}>
      {(problem) => {
        const where = whereText(problem, table);
        return (
          <div className={`problem ${problem.severity}`}>
            <strong>{isError(problem) ? "Problem" : "Note"}</strong>
            {where && " · "}
            {onJump && problem.row ? <LinkButton onClick={() => onJump(problem)}>{where}</LinkButton> : where}
            <p>
              {problem.message} <span className="quiet">{problem.remedy}</span>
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
