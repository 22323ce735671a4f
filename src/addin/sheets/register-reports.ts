import type { Answered } from "../../api/contract.js";
import { groupBy } from "../../core/values/collections.js";
import { sheetColumn } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { placeName } from "../../core/tables/places.js";
import type { Register, RegisterView } from "../../core/tables/register.js";
import type { Row } from "../../core/tables/row.js";
import { resultColumn, type SheetSpec } from "../../core/tables/sheet.js";

/** A saved view that has columns of its own is a report, and cannot be saved back. */
export function viewSheet(
  register: Register,
  { title, columns = [] }: RegisterView,
  rows: readonly { row: Row; status?: string }[],
  where: string,
): SheetSpec {
  return {
    name: title,
    title: `${title}: ${where}`,
    note: register.summary,
    columns: [
      ...columns.map((column) => resultColumn(column.label, sheetColumn(column).width, column.kind.format)),
      ...(register.lifeCycle ? [resultColumn("Status", 18)] : []),
    ],
    rows: rows.map(({ row, status }) => [...columns.map((column) => row.toCell(column)), ...(status ? [status] : [])]),
  };
}

export function progressSheet(
  { title, lifeCycle }: Register,
  counts: Answered<"GET /:register/progress", never>,
  figures: Figures,
): SheetSpec {
  const statuses = lifeCycle?.statuses ?? [];
  const counted = lifeCycle?.progress ?? { ...Object.fromEntries(statuses.map((one) => [one, [one]])), All: statuses };
  const line = (label: string, own: typeof counts): (string | number)[] => [
    label,
    ...Object.values(counted).map((some) =>
      own.reduce((sum, one) => sum + (some.includes(one.status) ? one.count : 0), 0),
    ),
  ];
  return {
    name: "Progress",
    title: `Progress by county: ${title}`,
    note: "How many are in each status.",
    columns: [resultColumn("County", 40), ...Object.keys(counted).map((label) => resultColumn(label, 14, "#,##0"))],
    rows: [
      ...Array.from(
        groupBy(counts, ({ place }) => place),
        ([place, own]) => line(placeName(place, figures), own),
      ),
      line("Total", counts),
    ],
  };
}
