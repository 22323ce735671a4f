import { shapeSheet } from "../core/tables/sheet-formulas.js";
import type { SheetSpec } from "../core/tables/sheet.js";
import { finish } from "../core/values/stepwise.js";
import { layOut } from "./sheet-layout.js";
import { freeSheetName } from "./sheet-style.js";
import { writeStyledWorkbook } from "./styled-workbook-write.js";
import type { StyledSheet } from "./styled-workbook.js";

/** An .xlsx file. Formulas carry their values, so that it reads the same before and after a recalculation. */
export function writeWorkbook(specs: readonly (SheetSpec | StyledSheet)[]): Promise<Uint8Array> {
  const sheets: StyledSheet[] = [];
  for (const spec of specs) {
    const name = freeSheetName(
      spec.name,
      sheets.map((one) => one.name),
    );
    if (!("title" in spec)) {
      sheets.push({ ...spec, name });
      continue;
    }
    const sheet = finish(layOut(shapeSheet({ ...spec, name }, { functions: false }), false));
    // Other spreadsheets draw text a little wider than Excel does.
    sheets.push({ ...sheet, columns: sheet.columns.map((one) => ({ ...one, width: (one?.width ?? 0) + 1 })) });
  }
  return writeStyledWorkbook({ sheets, settings: {} });
}
