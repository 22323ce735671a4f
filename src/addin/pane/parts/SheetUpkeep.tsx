import { type ReactElement, useMemo } from "react";
import { type OpenSheet, upgradeSheet } from "../../sheets/actions.js";
import { cellsToWrite, hasFormulas, needsRecalculating } from "../../sheets/result-cells.js";
import { Actions, TaskButton } from "./controls.js";
import { useRuntime } from "./hooks.js";
import { Notice } from "./notices.js";

/** Offers what the pane never does unasked: to bring the sheet's cells up to date, and to give an older sheet formulas. */
export function SheetUpkeep({ open: { sheet, rows } }: { readonly open: OpenSheet }): ReactElement | null {
  const runtime = useRuntime();
  const isValues = useMemo(() => !hasFormulas(sheet), [sheet]);
  const isBehind = useMemo(
    () => needsRecalculating(sheet, rows) || cellsToWrite(sheet, rows).length > 0,
    [sheet, rows],
  );
  const mayUpgrade = isValues && runtime.workbook.hasFunctions();
  if (!isBehind && !mayUpgrade) return null;
  return (
    <Notice tone="info">
      <p>
        {isValues
          ? "This sheet's results are plain values, which do not change as you type. The amounts in the pane are up to date."
          : "The server has newer statuses than the sheet shows."}
      </p>
      <Actions>
        {isBehind && (
          <TaskButton doing="Updating the sheet" task={async () => void (await runtime.live.update())}>
            Update the sheet
          </TaskButton>
        )}
        {mayUpgrade && (
          <TaskButton doing="Copying the sheet" task={(pacing) => upgradeSheet(runtime, pacing)}>
            Upgrade to formulas
          </TaskButton>
        )}
      </Actions>
    </Notice>
  );
}
