import type { Column } from "../../../core/columns.js";
import type { IsoDate } from "../../../core/dates.js";
import type { InputError } from "../../../core/problems.js";
import type { Row } from "../../../core/row.js";

export function futureDates(row: Row, columns: readonly Column<IsoDate>[], now: string): InputError[] {
  return columns
    .filter((one) => (row.peek(one) ?? "") > now)
    .map((one) => row.error(one, "It is in the future.", "Enter the day on which it happened."));
}
