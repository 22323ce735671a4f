import { useCallback, type ReactElement } from "react";
import { total } from "../../../core/values/decimal.js";
import { calculateReport, type Intake } from "../../../core/reports/intake.js";
import { formatMoney } from "../../../core/values/money.js";
import { hasInputs, inputColumns, statesAmounts, statesOf, type Program } from "../../../core/calculation/program.js";
import { paced, type Pacing } from "../../../core/values/stepwise.js";
import { plural } from "../../../core/values/text.js";
import { fitOfProgram, refuseOtherPrograms } from "../../../programs/recognition.js";
import { openProgramSheet } from "../../sheets/actions.js";
import { importedSheet } from "../../sheets/layout.js";
import { useLoad, useRuntime } from "../parts/hooks.js";
import { Loaded } from "../parts/notices.js";
import { Facts, Fold } from "../parts/page.js";
import { AddToWorkbook } from "./AddToWorkbook.js";
import { ColumnChoices, useChosenPlace } from "./ColumnChoices.js";
import type { Importer, ImporterProps } from "./importer.js";

function Findings({ intake, fileName }: { readonly intake: Intake; readonly fileName: string }): ReactElement {
  const runtime = useRuntime();
  const { program, table, amounts, problems } = intake;
  const stating = table.rows.filter((row) => statesAmounts(program, row));
  const recalculated = stating.filter((row) => hasInputs(program, row)).length;
  const wrongTotals = table.totals.filter((one) => problems.some(({ row }) => row === one.number)).length;
  const labels = (names: Iterable<string>): string =>
    Array.from(names, (name) => table.columns.find((column) => column.name === name)?.label).join(", ");
  const add = (pacing: Pacing): Promise<void> => openProgramSheet(runtime, importedSheet(intake, fileName), pacing);
  return (
    <>
      <Facts
        facts={[
          stating.length > 0 && ["Kind", program.reportName ?? "Report of amounts"],
          ["Rows", table.rows.length.toLocaleString("en-US")],
          ...Object.entries(table.supplied).map(([name, value]) => [labels([name]), value] as const),
          recalculated > 0 && ["Recalculated", plural(recalculated, "row")],
          recalculated < stating.length && [
            "Manual",
            `${plural(stating.length - recalculated, "row has", "rows have")} no inputs, so the file's name is given as the reason.`,
          ],
          table.totals.length > 0 && [
            "Printed totals",
            wrongTotals > 0 ? "Do not match the rows" : "Match the rows as printed",
          ],
          table.skipped.length > 0 && ["Left out", `Notes in row ${table.skipped.slice(0, 10).join(", ")}`],
          [
            recalculated > 0 ? "Recalculated total" : "Gross total",
            formatMoney(total(amounts.filter(({ estimate }) => !estimate).map(({ gross }) => gross))),
          ],
        ]}
      />
      <AddToWorkbook table={table} problems={problems} task={add} />
      <Fold title={`${plural(table.header.positions.size, "column")} recognized`}>
        <p>{labels(table.header.positions.keys())}.</p>
      </Fold>
    </>
  );
}

function ProgramImport({
  program,
  upload,
  grid,
  matching,
  onMatch,
}: ImporterProps & { readonly program: Program }): ReactElement {
  const { library } = useRuntime();
  const defaults = useChosenPlace();
  const loading = useLoad(
    useCallback(
      async (pacing: Pacing) => {
        refuseOtherPrograms(program, grid);
        const options = { matching, fileName: upload.name, defaults };
        const figures = library.figures.get();
        const intake = await paced(calculateReport(program, grid, figures, options), pacing);
        await library.need(statesOf(program, intake.table.rows));
        return library.figures.get() === figures
          ? intake
          : paced(calculateReport(program, grid, library.figures.get(), options), pacing);
      },
      [library, program, grid, matching, upload, defaults],
    ),
  );
  return (
    <>
      <ColumnChoices grid={grid} columns={inputColumns(program)} matching={matching} onMatch={onMatch} />
      <Loaded loading={loading} label="Recalculating">
        {(intake) => <Findings intake={intake} fileName={upload.name} />}
      </Loaded>
    </>
  );
}

export function programImporter(program: Program): Importer {
  return {
    title: `${program.name} payments`,
    fit: (grid, matching) => fitOfProgram(program, grid, matching),
    View: (props) => <ProgramImport {...props} program={program} />,
  };
}
