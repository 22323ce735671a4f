import type { CellObject, WorkBook } from "@e965/xlsx";
import { asShown, formatKind, type Cell, type Grid } from "../../core/grid.js";
import { damaged, passwordProtected } from "./refusals.js";
import { RowCollector, UNCALCULATED } from "./rows.js";

function valueOf({ t: type, v: value, w: shown, z: format }: CellObject, date1904: boolean): Cell {
  if (type === "e") return shown ?? "#N/A";
  if (value === undefined || type === "z" || Number.isNaN(value)) return null;
  if (typeof value === "number") return Number.isFinite(value) ? asShown(value, formatKind(String(format ?? "")), date1904) : "#NUM!";
  return value instanceof Date ? value.toISOString().slice(0, 10) : value;
}

/** Sheets stay sparse, so that a far-off cell costs no memory. */
async function readWithSheetJs(data: Uint8Array | string): Promise<Grid[]> {
  const { read, utils } = await import("@e965/xlsx");
  let book: WorkBook;
  try {
    book = read(data, { type: typeof data === "string" ? "string" : "array", cellNF: true, cellHTML: false });
  } catch (error) {
    throw /password|encrypt/i.test(String(error)) ? passwordProtected() : damaged();
  }
  const date1904 = book.Workbook?.WBProps?.date1904 ?? false;
  const collector = new RowCollector();
  return book.SheetNames.filter((_, index) => !book.Workbook?.Sheets?.[index]?.Hidden).map((name) => {
    for (const [address, cell] of Object.entries(book.Sheets[name] ?? {})) {
      if (!/^[A-Z]+[1-9]\d*$/.test(address)) continue;
      const { r: row, c: column } = utils.decode_cell(address);
      collector.put(row, column, valueOf(cell as CellObject, date1904));
    }
    return { name, rows: collector.endSheet(), date1904 };
  });
}

export function readXls(bytes: Uint8Array): Promise<Grid[]> {
  return readWithSheetJs(bytes);
}

const BARE_FORMULA = /<((?:\w+:)?Cell)(\s[^<>]*\bFormula="[^"<]*"[^<>]*?)(?:\/>|>\s*<\/\1>)/g;

/** SheetJS would pass over a missing end, and take a formula with no result for a blank. */
export async function readSpreadsheetMl(xml: string): Promise<Grid[]> {
  if (!/<\/(\w+:)?Workbook\s*>/.test(xml)) throw damaged();
  return readWithSheetJs(xml.trim().replace(BARE_FORMULA, `<$1$2><Data ss:Type="String">${UNCALCULATED}</Data></$1>`));
}
