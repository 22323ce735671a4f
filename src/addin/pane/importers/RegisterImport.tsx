import { useCallback, type ReactElement } from "react";
import type { Register } from "../../../core/tables/register.js";
import { paced, type Pacing } from "../../../core/values/stepwise.js";
import { importedFrom, importedRows } from "../../sheets/layout.js";
import { openSheet } from "../../sheets/register-actions.js";
import { readRegister, registerFit, registerSheet, typedColumns } from "../../sheets/register-sheet.js";
import { useLoad, useRuntime } from "../parts/hooks.js";
import { Loaded } from "../parts/notices.js";
import { Facts } from "../parts/page.js";
import { AddToWorkbook } from "./AddToWorkbook.js";
import { ColumnChoices, useChosenPlace } from "./ColumnChoices.js";
import type { Importer, ImporterProps } from "./importer.js";

function RegisterImport({
  register,
  upload,
  grid,
  matching,
  onMatch,
}: ImporterProps & { readonly register: Register }): ReactElement {
  const runtime = useRuntime();
  const defaults = useChosenPlace();
  const loading = useLoad(
    useCallback(
      (pacing: Pacing) =>
        paced(readRegister(register, grid, runtime.library.figures.get(), { matching, defaults }), pacing),
      [runtime, register, grid, matching, defaults],
    ),
  );
  return (
    <>
      <ColumnChoices grid={grid} columns={typedColumns(register)} matching={matching} onMatch={onMatch} />
      <Loaded loading={loading} label="Checking">
        {({ table, problems }) => (
          <>
            <Facts facts={[["Rows", table.rows.length.toLocaleString("en-US")]]} />
            <AddToWorkbook
              table={table}
              problems={problems}
              task={(pacing) =>
                openSheet(runtime, registerSheet(register, importedRows(table), importedFrom(upload.name)), pacing)
              }
            />
          </>
        )}
      </Loaded>
    </>
  );
}

export function registerImporter(register: Register): Importer {
  return {
    title: register.title,
    fit: (grid, matching) => registerFit(register, grid, matching),
    View: (props) => <RegisterImport {...props} register={register} />,
  };
}
