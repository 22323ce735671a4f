import { type ReactElement, useCallback, useEffect } from "react";
import { HEADER_ROW } from "../../../core/tables/sheet.js";
import type { Pacing } from "../../../core/values/stepwise.js";
import type { SheetInfo } from "../../host/workbook.js";
import { chartOf } from "../../sheets/charted-sheets.js";
import { refreshCountySummary } from "../../sheets/county-summary.js";
import { Chart, chartProps } from "../parts/Chart.js";
import { ImportButton } from "../parts/ImportButton.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { useLoad, useRuntime } from "../parts/hooks.js";

/** A sheet that holds no payments or records. One of the add-in's with a chart has it drawn here, as its cells change. */
export function OtherSheet({ info: { id, name } }: { readonly info: SheetInfo }): ReactElement | null {
  const runtime = useRuntime();
  const { workbook } = runtime;
  const { data, error, reload } = useLoad(
    useCallback(async () => {
      const charted = await chartOf(runtime, id);
      const rows = charted?.chart ? (await runtime.workbook.read(id)).rows.slice(HEADER_ROW) : [];
      return charted ? { ...charted, rows } : null;
    }, [runtime, id]),
  );
  const isCharted = Boolean(data?.chart);
  useEffect(
    () => workbook.onEdit((edited) => isCharted && edited === id && reload()),
    [workbook, id, isCharted, reload],
  );
  if (data === undefined && !error) return null;

  if (data) {
    const { chart, rows, summary } = data;
    if (!chart) return <p>This sheet is for reading and printing. Nothing on it is confirmed or paid.</p>;
    return (
      <>
        <p>{chart.title}</p>
        <Chart {...chartProps(chart, rows)} />
        {summary && (
          <Actions>
            <TaskButton primary doing="Refreshing the summary" task={() => refreshCountySummary(runtime, id, summary)}>
              Refresh
            </TaskButton>
          </Actions>
        )}
      </>
    );
  }

  const importSheet = async (pacing: Pacing): Promise<void> =>
    runtime.show("import", { upload: { name, grids: [await workbook.read(id, pacing)] } });
  return (
    <>
      <p>FSA Payments did not make this sheet. You can import it, start a new one, or select another sheet.</p>
      <Actions>
        <ImportButton primary>Import a file</ImportButton>
        <TaskButton doing="Reading the sheet" task={importSheet}>
          Import this sheet
        </TaskButton>
        <Button onClick={() => runtime.show("home")}>Choose a template</Button>
      </Actions>
    </>
  );
}
