import type { ReactElement } from "react";
import { contextOf } from "../../../core/calculation/context.js";
import { dayOf } from "../../../core/values/dates.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import type { Study } from "../../../core/calculation/program.js";
import { batchOfSheet, currentSheet, selectedRows, type OpenSheet } from "../../sheets/actions.js";
import { problemText } from "../../sheets/row-status.js";
import { saveFile } from "../../state/save-file.js";
import { useRuntime } from "../parts/hooks.js";
import { Actions, TaskButton } from "../parts/controls.js";
import { Fold } from "../parts/page.js";

export function SheetReports({ open }: { readonly open: OpenSheet }): ReactElement {
  const runtime = useRuntime();
  const { workbook, library, session } = runtime;
  const studies = open.sheet.program.studies ?? [];

  const estimate = async (): Promise<void> => {
    const [{ sheet }, { estimateSheet }] = [
      await currentSheet(runtime),
      await import("../../../core/reports/estimate.js"),
    ];
    await workbook.addSheet(estimateSheet(sheet.program, sheet, library.figures.get(), dayOf(new Date())));
  };
  const estimatePdf = async (): Promise<string> => {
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
    await workbook.addSheet(study);
    runtime.show("study", { study });
  };
  return (
    <Fold title={studies.length > 0 ? "Estimated payment report and what-if" : "Estimated payment report"}>
      <Actions>
        <TaskButton doing="Adding the sheet" task={estimate}>
          Report in a sheet
        </TaskButton>
        <TaskButton doing="Making the PDF" task={estimatePdf}>
          Report as PDF
        </TaskButton>
        {studies.map((study) => (
          <TaskButton key={study.title} doing="Adding the sheet" task={() => explore(study)}>
            {study.title}
          </TaskButton>
        ))}
      </Actions>
      {studies.length > 0 && <p className="quiet">The chart follows the selected row.</p>}
    </Fold>
  );
}
