import type { CellValue, DataValidation, Workbook, Worksheet } from "exceljs";
import { columnLetters } from "../core/tables/grid.js";
import { LISTS_SHEET, NOT_IN_LIST } from "./sheet-style.js";

/** exceljs takes a validation for a whole range, but its types leave that out. */
type WithValidations = Worksheet & { dataValidations: { add(cells: string, rule: DataValidation): void } };

/** Puts the choices in a new column of the hidden sheet, and gives their address. */
export function keepChoices(book: Workbook, choices: readonly CellValue[], numFmt: string | undefined): string {
  const lists = book.getWorksheet(LISTS_SHEET) ?? book.addWorksheet(LISTS_SHEET, { state: "hidden" });
  const letters = columnLetters(lists.columnCount);
  choices.forEach((value, row) => Object.assign(lists.getCell(`${letters}${row + 1}`), { value, numFmt }));
  return `'${LISTS_SHEET}'!$${letters}$1:$${letters}$${choices.length}`;
}

export function addDropDown(sheet: Worksheet, cells: string, source: string): void {
  (sheet as WithValidations).dataValidations.add(cells, {
    type: "list",
    allowBlank: true,
    formulae: [source],
    showErrorMessage: true,
    errorStyle: "warning",
    errorTitle: NOT_IN_LIST.title,
    error: NOT_IN_LIST.message,
  });
}
