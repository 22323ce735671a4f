import type { ReactElement } from "react";
import { contextOf } from "../../../core/calculation/context.js";
import type { Study } from "../../../core/calculation/program.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { batchOfSheet, currentSheet, type OpenSheet, selectedRows } from "../../sheets/actions.js";
import { addChartedSheet } from "../../sheets/charted-sheets.js";
import { problemText } from "../../sheets/row-status.js";
import { saveFile } from "../../state/save-file.js";
import { Actions, TaskButton } from "../parts/controls.js";
import { useRuntime } from "../parts/hooks.js";
import { Fold } from "../parts/page.js";

export function SheetReports({ open }: { readonly open: OpenSheet }): ReactElement {
  const runtime = useRuntime();
  const { library, session } = runtime;
  const studies = open.sheet.program.studies ?? [];

  const pdf = async (): Promise<string> => {
    const { program, rows } = batchOfSheet((await currentSheet(runtime)).sheet);
    return saveFile(`${program}-estimate.pdf`, await session.api("POST /estimates", { body: { program, rows } }));
  };
  const explore = async ({ build }: Study): Promise<void> => {
    const now = await currentSheet(runtime);
    const row = (selectedRows(runtime, now)[0] ?? now.rows[0])?.row;
    if (!row) throw new InputError("The sheet has no rows.", "Fill in one, and select it.");
    const study = attempt(() => build(row, contextOf(now.sheet.program, now.sheet.table.rows, library.figures.get())));
    if (study instanceof InputError)
      throw new InputError(problemText(now.sheet, study.toProblem()), "", { row: study.place.row });
    await addChartedSheet(runtime, study);
  };

  return (
    <Fold title={studies.length > 0 ? "Estimated payment report and what-if" : "Estimated payment report"}>
      <p className="quiet">
        The report has a worksheet for each payment.{studies.length > 0 && " The other buttons use the selected row."}
      </p>
      <Actions>
        <TaskButton doing="Making the PDF" task={pdf}>
          Report as PDF
        </TaskButton>
        {studies.map((study) => (
          <TaskButton key={study.title} doing="Adding the sheet" task={() => explore(study)}>
            {study.title}
          </TaskButton>
        ))}
      </Actions>
    </Fold>
  );
}
