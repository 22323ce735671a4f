import type { Column } from "../core/tables/columns.js";
import { formatDate, type IsoDate } from "../core/values/dates.js";
import type { InputError } from "../core/values/problems.js";
import type { Row } from "../core/tables/row.js";

export function futureDates(
  row: Row,
  columns: readonly Column<IsoDate>[],
  now: string,
  remedy: string = "Enter the day on which it happened.",
): InputError[] {
  return columns
    .filter((one) => (row.peek(one) ?? "") > now)
    .map((one) => row.error(one, "It is in the future.", remedy));
}

/** `what` names the step that took place on `earliest`. */
export function earlyDate(row: Row, column: Column<IsoDate>, what: string, earliest?: IsoDate): InputError[] {
  if (!earliest || (row.peek(column) ?? earliest) >= earliest) return [];
  return [row.error(column, `It is before the ${what}, ${formatDate(earliest)}.`, "Enter that day or a later one.")];
}
