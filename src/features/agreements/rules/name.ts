import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { describeRecord } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import type { Agreement } from "./agreement.js";

/** Which contract or application it is, for a reader who knows the county: `2016, farm number 12, CCC-861`. */
export function documentName({ rules }: Agreement, row: Row): string {
  return rules.document
    .filter(({ name }) => name !== stateCode.name && name !== countyCode.name)
    .map((column) => {
      const text = describeRecord([column], row);
      return column.name !== programYear.name && /^\d+$/.test(text) ? `${column.label.toLowerCase()} ${text}` : text;
    })
    .filter(Boolean)
    .join(", ");
}
