import type { ReactElement } from "react";
import type { Column } from "../../../core/tables/columns.js";
import { countyCode, countyName, stateCode } from "../../../core/tables/places.js";
import { allColumns, describeRecord, ownPlace, type Register } from "../../../core/tables/register.js";
import { Row, type RowValues } from "../../../core/tables/row.js";
import { Facts } from "./page.js";

export function recordTitle(register: Register, values: RowValues): string {
  const row = Row.of(allColumns(register), values);
  // A county reads better by its name, where that is known, than by its two codes.
  const county = countyName(ownPlace(row));
  const parts = [...register.key, ...register.headline].map((column) => {
    if (county && column.name === countyCode.name) return county;
    const text = county && column.name === stateCode.name ? "" : describeRecord([column], row);
    // A bare 81 could be a farm, a tract or a loan.
    const noun = /^(?!Customer)(.+ )(number|code)$/.exec(column.label)?.[1] ?? "";
    return text && noun + text;
  });
  return parts.filter(Boolean).join(" · ");
}

/** The columns in which two versions differ; with no earlier one, all that are filled. */
export function RecordChanges({
  columns,
  before,
  after,
}: {
  readonly columns: readonly Column[];
  readonly before?: RowValues;
  readonly after: RowValues;
}): ReactElement {
  const [was, now] = [Row.of(columns, before ?? {}), Row.of(columns, after)];
  const shown = (row: Row, column: Column): string => describeRecord([column], row) || "blank";
  const differing = columns.filter((column) => was.key([column]) !== now.key([column]));
  return (
    <Facts
      facts={differing.map((column) => [
        column.label,
        before ? `${shown(was, column)} → ${shown(now, column)}` : shown(now, column),
      ])}
    />
  );
}
