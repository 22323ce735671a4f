import type { CellValue, DataValidation, Workbook, Worksheet } from "exceljs";
import { columnLetters } from "../core/tables/grid.js";
import { cached } from "../core/values/collections.js";
import { LISTS_SHEET, NOT_IN_LIST } from "./sheet-style.js";

/** exceljs takes a validation for a whole range, but its types leave that out. */
type WithValidations = Worksheet & { dataValidations: { add(cells: string, rule: DataValidation): void } };

/** Puts the choices in a new column of the hidden sheet, and gives their address. */
function keepChoices(book: Workbook, choices: readonly CellValue[], numFmt: string | undefined): string {
  const lists = book.getWorksheet(LISTS_SHEET) ?? book.addWorksheet(LISTS_SHEET, { state: "hidden" });
  const letters = columnLetters(lists.columnCount);
  choices.forEach((value, row) => Object.assign(lists.getCell(`${letters}${row + 1}`), { value, numFmt }));
  return `'${LISTS_SHEET}'!$${letters}$1:$${letters}$${choices.length}`;
}

const LONGEST_INLINE_LIST = 255;

/** Gives the source of a drop-down. One that cannot be written in place is kept once, on the hidden sheet. */
export function listKeeper(book: Workbook): (choices: readonly CellValue[], format: string | undefined) => string {
  const sources = new Map<string, string>();
  return (choices, format) => {
    const inline = choices.join(",");
    // Written in place, a choice loses its type and its number format.
    const plainWords = choices.every((one) => typeof one === "string" && /^[a-z][^,"]*$/i.test(one));
    if (plainWords && inline.length <= LONGEST_INLINE_LIST) return `"${inline}"`;
    return cached(sources, JSON.stringify([choices, format]), () => keepChoices(book, choices, format));
  };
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
