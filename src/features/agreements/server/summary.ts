import type { RecordDocument } from "../../../api/routes/registers.js";
import { placeName } from "../../../core/tables/places.js";
import { allColumns, describeRecord } from "../../../core/tables/register.js";
import { type Agreement } from "../rules/agreement.js";
import { documentName } from "../rules/name.js";
import type { Document } from "./source.js";

/** Lists every filled column, once where all rows agree. It says what it is not, since it has none of the form's terms. */
export function summaryOf(agreement: Agreement, { rows, status }: Document, place: string): RecordDocument {
  const filled = allColumns(agreement).filter((column) => rows.some((row) => row.isFilled(column)));
  const common = filled.filter((column) => rows.every((row) => row.key([column]) === rows[0].key([column])));
  const own = agreement.key.filter((column) => !common.includes(column));
  return {
    title: `${agreement.title}: summary of ${documentName(agreement, rows[0])}`,
    note: "A summary of the record on file. It is not the official form, and is not for signing.",
    columns: [
      { header: "For", width: 34 },
      { header: "Field", width: 38 },
      { header: "Value", width: 50 },
    ],
    rows: [
      ["All", "Status", status],
      ["All", "County", placeName(place)],
      ...common.map((column) => ["All", column.label, describeRecord([column], rows[0])]),
      ...rows.flatMap((row) =>
        filled
          .filter((column) => !common.includes(column) && !own.includes(column) && row.isFilled(column))
          .map((column) => [describeRecord(own, row), column.label, describeRecord([column], row)]),
      ),
    ],
  };
}
