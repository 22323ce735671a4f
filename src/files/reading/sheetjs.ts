import type { CellObject, WorkBook } from "@e965/xlsx";
import { asShown, formatKind, type Cell, type Grid } from "../../core/grid.js";
import { InputError } from "../../core/problems.js";
import { quoted } from "../../core/text.js";
import { damaged, notATable, passwordProtected } from "./refusals.js";
import { RowCollector, UNCALCULATED } from "./rows.js";

function valueOf({ t: type, v: value, w: shown, z: format, f: formula }: CellObject, date1904: boolean): Cell {
  if (type === "e") return shown ?? "#N/A";
  if (value === undefined || type === "z" || Number.isNaN(value)) return formula ? UNCALCULATED : null;
  if (typeof value === "number") return Number.isFinite(value) ? asShown(value, formatKind(String(format ?? "")), date1904) : "#NUM!";
  return value instanceof Date ? value.toISOString().slice(0, 10) : value;
}

/** The older formats. Sheets stay sparse, so that a far-off cell costs nothing before the limits see it. */
async function readWithSheetJs(data: Uint8Array | string): Promise<Grid[]> {
  const { read, utils } = await import("@e965/xlsx");
  let book: WorkBook;
  try {
    book = read(data, { type: typeof data === "string" ? "string" : "array", raw: true, cellNF: true, cellHTML: false });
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

function webPage(title: string | undefined): InputError {
  return new InputError(
    `The file is a web page${title ? ` (${quoted(title)})` : ""} with no table of data.`,
    "The download probably failed. Download the file again.",
  );
}

/** An HTML table or a SpreadsheetML 2003 workbook, either of which web applications hand out as .xls. */
export async function readMarkup(text: string): Promise<Grid[]> {
  if (/<(\w+:)?Workbook\s[^<>]*office:spreadsheet/.test(text)) return readWithSheetJs(text.trimStart());
  if (!/<(html|body|table|head|!doctype html)\b/i.test(text)) throw notATable("XML that is not a workbook");
  const title = /<title>([^<]*)/i.exec(text)?.[1]?.trim();
  if (!/<table\b/i.test(text)) throw webPage(title);
  return readWithSheetJs(text.slice(text.search(/<table\b/i)));
}
