import { SHEET_COLORS, type SheetColumn, type SheetSpec } from "../core/tables/sheet.js";
import type { CellStyle } from "./styled-workbook.js";

// How a sheet is named and headed, alike in Excel, the workbench and a written file.

export const TITLE_STYLE = { bold: true, size: 14 } as const satisfies CellStyle;
export const NOTE_STYLE = { italic: true, color: "#555555" } as const satisfies CellStyle;
export const TOTAL_STYLE = { bold: true, align: "right" } as const satisfies CellStyle;
export const NOT_IN_LIST = { title: "Not in the list", message: "Choose a value from the drop-down list." } as const;
export const LINE_POINTS = 15;
const LONGEST_NAME = 31;

/** The hidden sheet that holds drop-downs' choices, since a list written into a rule is cut off at 255 characters. */
export const LISTS_SHEET = "FSA Lists";

export function headerFill({ role }: SheetColumn): string {
  return role === "input" ? SHEET_COLORS.inputHeader : SHEET_COLORS.resultHeader;
}

/** Roughly how many lines the text takes when wrapped at `width` characters. */
export function lineCount(text: string, width: number): number {
  let [lines, used] = [text.split("\n").length, 0];
  for (const word of text.split(/\s+/)) {
    if (used > 0 && used + word.length > width) [lines, used] = [lines + 1, 0];
    lines += Math.floor(Math.max(0, word.length - 1) / width);
    used += (word.length % width || word.length) + 1;
  }
  return lines;
}

/** In points: room for the header that wraps onto the most lines. */
export function headerHeight({ columns }: SheetSpec): number {
  return LINE_POINTS * Math.max(1, ...columns.map(({ header, width }) => lineCount(header, Math.max(1, width)))) + 6;
}

/** A name that Excel accepts and that no sheet has yet, whatever its case. Excel reserves "History". */
export function freeSheetName(wanted: string, taken: readonly string[]): string {
  const used = new Set([...taken, LISTS_SHEET, "History"].map((name) => name.toLowerCase()));
  // exceljs does not escape an apostrophe where it refers to the sheet.
  const legal = wanted
    .replace(/[\\/?*[\]:\s\p{Cc}]+/gu, " ")
    .replace(/^[' ]+|[' ]+$/g, "")
    .replaceAll("'", "’");
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? "" : ` (${copy})`;
    const name = (legal.slice(0, LONGEST_NAME - suffix.length).trim() || "Sheet") + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}

/** The rule that strikes a worksheet's dropped values out, as written for A1. */
export const DROPPED_FORMULA = 'OR(A2="high",A2="low")';
