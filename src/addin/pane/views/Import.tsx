import { useState, type ReactElement } from "react";
import type { Grid } from "../../../core/tables/grid.js";
import type { Matching } from "../../../core/tables/headers.js";
import { bestFit } from "../../../core/tables/recognition.js";
import type { Upload, View } from "../../sheets/runtime.js";
import { IMPORTERS } from "../importers/catalog.js";
import { Select } from "../parts/controls.js";
import { ImportButton } from "../parts/ImportButton.js";
import { useMatching } from "../parts/Matcher.js";
import { Notice } from "../parts/notices.js";
import { Page } from "../parts/page.js";

function Recognized({
  upload,
  matching,
  onMatch,
}: {
  readonly upload: Upload;
  readonly matching: Matching;
  onMatch(matching: Matching): void;
}): ReactElement {
  const [nearest] = useState(() => bestFit(IMPORTERS, upload.grids, (importer, grid) => importer.fit(grid, matching)));
  const found = nearest?.known ? nearest : undefined;
  const [title, setTitle] = useState(found && !found.tied ? found.found.title : "");
  const [sheet, setSheet] = useState(nearest ? upload.grids.indexOf(nearest.grid) : 0);
  const importer = IMPORTERS.find((one) => one.title === title);
  return (
    <>
      {!found && (
        <Notice tone="warning">
          This is not a table that FSA Payments knows. If it is one under other headers, choose what it holds and match
          its columns.
        </Notice>
      )}
      {found && !found.sure && (
        <Notice tone="warning">
          These columns fit more than one kind of file.{" "}
          {found.tied ? "Choose what it holds." : "Check the choice below."}
        </Notice>
      )}
      {upload.grids.length > 1 && (
        <Select
          label="Sheet"
          value={String(sheet)}
          options={upload.grids.map(({ name }, index) => [String(index), name])}
          onChange={(index) => setSheet(Number(index))}
        />
      )}
      <Select
        label={found && !found.tied ? "Recognized as" : "The file holds"}
        value={title}
        options={[["", "Choose…"], ...IMPORTERS.map((one) => one.title)]}
        onChange={setTitle}
      />
      {importer && (
        <importer.View
          key={`${title} ${sheet}`}
          upload={upload}
          grid={upload.grids[sheet] as Grid}
          matching={matching}
          onMatch={onMatch}
        />
      )}
    </>
  );
}

export function Import({ view: { upload } }: { readonly view: View }): ReactElement {
  const [matching, setMatching] = useMatching();
  return (
    <Page title={upload ? `Import ${upload.name}` : "Import"}>
      {upload && matching && <Recognized upload={upload} matching={matching} onMatch={setMatching} />}
      {!upload && <p>Choose a Gross Payment Report, a program’s rows or one of FSA’s tables, as CSV or a workbook.</p>}
      <p>
        <ImportButton primary={!upload}>{upload ? "Choose another file" : "Import a file"}</ImportButton>
      </p>
    </Page>
  );
}
