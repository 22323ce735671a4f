import type { ReactElement } from "react";
import { isError, type Problem } from "../../../core/values/problems.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import type { Table } from "../../../core/tables/table.js";
import { plural } from "../../../core/values/text.js";
import { TaskButton } from "../parts/controls.js";
import { Notice } from "../parts/notices.js";
import { Problems } from "../parts/Problems.js";

interface Props {
  readonly table: Table;
  readonly problems: readonly Problem[];
  task(pacing: Pacing): Promise<void>;
}

/** Faulty cells come along to be fixed in the sheet. Rows that do not line up would be lost, so they stop the import. */
export function AddToWorkbook({ table, problems, task }: Props): ReactElement {
  const errors = problems.filter(isError).length;
  if (table.problems.length > 0) {
    return (
      <>
        <Notice tone="error">Some rows do not line up with the header. Fix the file and import it again.</Notice>
        <Problems problems={table.problems} table={table} />
      </>
    );
  }
  return (
    <>
      {errors > 0 && (
        <Notice tone="warning">
          The file has {plural(errors, "problem")}. Add it to the workbook, and then fix the red cells there.
        </Notice>
      )}
      <TaskButton primary doing="Adding the sheet" task={task}>
        Add to workbook
      </TaskButton>
      <Problems problems={problems} table={table} />
    </>
  );
}
