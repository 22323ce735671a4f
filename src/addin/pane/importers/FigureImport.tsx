import { type ReactElement, useCallback, useMemo } from "react";
import { findingsSheet, rowsChecked, rowsDiffering } from "../../../core/reports/verify.js";
import { type FigureFile, readFigureFile } from "../../../core/tables/figure-files.js";
import type { FigureRow } from "../../../core/tables/figures.js";
import { findHeader, type Header, type Matching } from "../../../core/tables/headers.js";
import { CERTAIN_FIT } from "../../../core/tables/recognition.js";
import { isError } from "../../../core/values/problems.js";
import { paced, type Pacing } from "../../../core/values/stepwise.js";
import { plural } from "../../../core/values/text.js";
import { FIGURE_TABLES } from "../../../features/catalog.js";
import { COUNTY_COLUMNS, countyLayout } from "../../../programs/crops/published/county-columns.js";
import { figureReaders } from "../../../programs/figure-readers.js";
import { Matcher } from "../parts/Matcher.js";
import { Problems } from "../parts/Problems.js";
import { DisputedRows } from "../parts/DisputedRows.js";
import { Actions, Button, TaskButton } from "../parts/controls.js";
import { useLoad, useRole, useRuntime } from "../parts/hooks.js";
import { Loaded, Notice } from "../parts/notices.js";
import { Facts } from "../parts/page.js";
import { bytesOf, type Importer, type ImporterProps } from "./importer.js";

function Verified({ file, upload, grid, matching }: ImporterProps & { readonly file: FigureFile }): ReactElement {
  const runtime = useRuntime();
  const { library, session, workbook } = runtime;
  const mayPropose = useRole(["county", "state", "national"]);
  const { title, rows, problems } = file;
  const unread = problems.filter((problem) => isError(problem) && !problem.difference).length;
  const count = (wanted: FigureRow["status"]): number => rows.filter(({ status }) => status === wanted).length;

  const keep = (): Promise<void> =>
    library.keepLocally([
      ...library.local.get().filter((load) => load.title !== title),
      { title, fileName: upload.name, rows },
    ]);
  const propose = async (): Promise<void> => {
    const body = bytesOf(upload, grid);
    const load = await session.api("POST /figure-loads", {
      query: { fileName: upload.name, matching: JSON.stringify(matching) },
      body,
    });
    runtime.show("figures", { subject: String(load.id) });
  };
  return (
    <>
      <Facts
        facts={[
          ["Table", title],
          ["Rows checked", rowsChecked(file).toLocaleString("en-US")],
          ["Rows that differ", rowsDiffering(file).toLocaleString("en-US")],
        ]}
      />
      <DisputedRows projected={count("projected")} disputed={count("disputed")} />
      {unread > 0 && (
        <Notice tone="error">{plural(unread, "cell")} cannot be read. Fix the file and import it again.</Notice>
      )}
      <p className="quiet">
        {count("projected") === rows.length
          ? "You can estimate with these figures on this computer at once. To share them, propose them for a second person to approve."
          : "You can calculate with these figures on this computer at once. To confirm payments with them, propose them for a second person to approve."}
      </p>
      <Actions>
        <TaskButton primary disabled={unread > 0 || !mayPropose} doing="Sending the file" task={propose}>
          Propose for approval
        </TaskButton>
        <TaskButton
          disabled={unread > 0}
          doing="Loading"
          task={() =>
            keep()
              .then(() => runtime.show("figures"))
              .then(() => `${title} is loaded on this computer.`)
          }
        >
          Use on this computer
        </TaskButton>
        {problems.length > 0 && (
          <TaskButton
            doing="Adding the sheet"
            task={async (pacing) => void (await workbook.addSheet(findingsSheet(file, upload.name), pacing))}
          >
            List findings in a sheet
          </TaskButton>
        )}
      </Actions>
      <Problems
        problems={problems}
        table={file.table}
        extra={({ row, difference }) => row && difference && <span className="quiet">{file.describe(row)}</span>}
      />
    </>
  );
}

function FigureImport(props: ImporterProps): ReactElement {
  const runtime = useRuntime();
  const { upload, grid, matching, onMatch } = props;
  const loading = useLoad(
    useCallback(
      async (pacing: Pacing) =>
        paced(
          readFigureFile([grid], figureReaders(FIGURE_TABLES), {
            fileName: upload.name,
            figures: runtime.library.figures.get(),
            matching,
          }),
          pacing,
        ),
      [runtime, upload, grid, matching],
    ),
  );
  const isCounty = loading.error !== undefined || loading.data?.table.columns === COUNTY_COLUMNS;
  // Finding a header reads forty rows, too slow to repeat for every drawing of the page.
  const headers = useMemo(() => {
    if (!isCounty) return undefined;
    const headerWith = (told: Matching): Header => findHeader(grid, COUNTY_COLUMNS, countyLayout(grid, told).matching);
    const unaided = headerWith({});
    return { unaided, header: Object.keys(matching).length > 0 ? headerWith(matching) : unaided };
  }, [isCounty, grid, matching]);
  return (
    <>
      {headers && <Matcher {...headers} columns={COUNTY_COLUMNS} matching={matching} onChange={onMatch} />}
      <Loaded loading={loading} label="Recalculating every row">
        {(file) => <Verified {...props} file={file} />}
      </Loaded>
      {!loading.data && !loading.error && <Button onClick={() => runtime.show("home")}>Cancel</Button>}
    </>
  );
}

export const figureImporter: Importer = {
  title: "County or national figures",
  fit: (grid, matching) =>
    figureReaders(FIGURE_TABLES).some((reader) => reader.recognises(grid, matching)) ? CERTAIN_FIT : 0,
  View: FigureImport,
};
