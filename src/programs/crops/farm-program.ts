// What the programs that pay on a farm's crops declare alike.
import { customerNumber, farmNumber, leadingColumns, type Program, share } from "../../core/calculation/program.js";
import { sampleRows } from "../../core/calculation/sample.js";
import type { Column } from "../../core/tables/columns.js";
import { countyCode } from "../../core/tables/places.js";
import type { RowValues } from "../../core/tables/row.js";

export type FarmProgram = Pick<Program, "places" | "unit" | "item" | "columns" | "group">;

/** Pays whole dollars for each crop on a farm. `inputs` follow the crop in the sheet. */
export function farmProgram(crop: Column<string>, inputs: readonly Column[]): FarmProgram {
  const columns = [...leadingColumns(farmNumber), share, crop, ...inputs];
  return { places: 0, unit: farmNumber, item: crop, columns, group: [countyCode, farmNumber, crop] };
}

/** Each line has a farm, a producer and a share, and then the `inputs`. */
export function sampleFarms(year: number, inputs: readonly Column[], lines: string[], shared?: RowValues): RowValues[] {
  return sampleRows(year, [farmNumber, customerNumber, share, ...inputs], lines, shared);
}
