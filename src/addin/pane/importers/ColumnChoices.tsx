import { useMemo, type ReactElement } from "react";
import type { Column } from "../../../core/tables/columns.js";
import { findHeader } from "../../../core/tables/headers.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import type { RowValues } from "../../../core/tables/row.js";
import { titleValues } from "../../../core/tables/table.js";
import { listOf } from "../../../core/values/text.js";
import { useScope } from "../parts/hooks.js";
import { Matcher } from "../parts/Matcher.js";
import { Notice } from "../parts/notices.js";
import { ScopePicker } from "../parts/ScopePicker.js";
import type { ImporterProps } from "./importer.js";

/** The pane's year, State and county, as values for a file that gives none. */
export function useChosenPlace(): RowValues {
  const { year, state, county } = useScope();
  return useMemo(() => {
    const chosen = { [programYear.name]: String(year), [stateCode.name]: state, [countyCode.name]: county };
    return Object.fromEntries(Object.entries(chosen).filter(([, value]) => value));
  }, [year, state, county]);
}

/** What the user must say about a file's columns: the meaning of unknown headers, and a year or place that it lacks. */
export function ColumnChoices({
  grid,
  columns,
  matching,
  onMatch,
}: Omit<ImporterProps, "upload"> & { readonly columns: readonly Column[] }): ReactElement {
  const header = findHeader(grid, columns, matching);
  const titled = titleValues(grid, header, columns);
  const lacking = [programYear, stateCode, countyCode].filter(
    (one) => columns.includes(one) && !header.positions.has(one.name) && !(one.name in titled),
  );
  return (
    <>
      <Matcher
        header={header}
        unaided={findHeader(grid, columns)}
        columns={columns}
        matching={matching}
        onChange={onMatch}
      />
      {lacking.length > 0 && (
        <>
          <Notice tone="warning">
            The file gives no{" "}
            {listOf(
              lacking.map(({ label }) => label.toLowerCase()),
              "or",
            )}
            , so your choice here is used.
          </Notice>
          <ScopePicker />
        </>
      )}
    </>
  );
}
