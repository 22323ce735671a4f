import type * as SheetJs from "@e965/xlsx";
import { asShown, type Cell, formatKind, type Grid } from "../../core/tables/grid.js";
import { InputError } from "../../core/values/problems.js";
import { damaged, notATable, passwordProtected } from "./refusals.js";
import { RowCollector, UNCALCULATED } from "./rows.js";
import { valuesOnly } from "./xls-records.js";
import { unpack, type ZipEntry } from "./zip.js";

type Library = typeof SheetJs;

function valueOf({ t: type, v: value, w: shown, z: format, f: formula }: SheetJs.CellObject, date1904: boolean): Cell {
  if (type === "e") return shown ?? "#N/A";
  if (value === undefined || type === "z") return formula ? UNCALCULATED : null;
  if (typeof value !== "number") return value instanceof Date ? value.toISOString().slice(0, 10) : value;
  return Number.isFinite(value) ? asShown(value, formatKind(String(format ?? "")), date1904) : "#NUM!";
}

/** Sheets stay sparse, so that a far-off cell costs no memory. */
async function readWithSheetJs(
  source: (library: Library) => Uint8Array | string,
  options: SheetJs.ParsingOptions = {},
): Promise<Grid[]> {
  const library = await import("@e965/xlsx");
  let book: SheetJs.WorkBook;
  try {
    const data = source(library);
    const type = typeof data === "string" ? "string" : "array";
    book = library.read(data, { type, cellNF: true, cellHTML: false, cellFormula: false, ...options });
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
  const date1904 = book.Workbook?.WBProps?.date1904 ?? false;
  const collector = new RowCollector();
  return book.SheetNames.filter((_, index) => !book.Workbook?.Sheets?.[index]?.Hidden).map((name) => {
    const sheet = book.Sheets[name];
    if (!sheet) throw damaged();
    for (const [address, cell] of Object.entries(sheet)) {
      if (!/^[A-Z]+[1-9]\d*$/.test(address)) continue;
      const { r: row, c: column } = library.utils.decode_cell(address);
      collector.put(row, column, valueOf(cell as SheetJs.CellObject, date1904));
    }
    return { name, rows: collector.endSheet(), date1904 };
  });
}

/** A compound file, which is also how Excel wraps an .xlsx that has a password. */
export function readXls(bytes: Uint8Array): Promise<Grid[]> {
  return readWithSheetJs(({ CFB }) => {
    // SheetJS hangs its own methods on the array that it is given.
    const file: unknown = CFB.read(bytes.subarray(), { type: "buffer" });
    const stream = (name: string): ArrayLike<number> | undefined => CFB.find(file, `/${name}`)?.content;
    if (stream("EncryptedPackage")) throw passwordProtected();
    const workbook = stream("Workbook") ?? stream("Book");
    if (!workbook) throw notATable("an Office document with no workbook in it");
    return valuesOnly(workbook);
  });
}

const BARE_FORMULA = /<((?:\w+:)?Cell)(\s[^<>]*\bFormula="[^"<]*"[^<>]*?)(?:\/>|>\s*<\/\1>)/g;

/** SheetJS would pass over a missing end, and take a formula with no result for a blank. */
export function readSpreadsheetMl(xml: string): Promise<Grid[]> {
  return readWithSheetJs(() => {
    if (!/<\/(\w+:)?Workbook\s*>/.test(xml)) throw damaged();
    return xml.trim().replace(BARE_FORMULA, `<$1$2><Data ss:Type="String">${UNCALCULATED}</Data></$1>`);
  });
}

const CONTENT_TYPES = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`;

/**
 * SheetJS gets a new archive of parts that have passed their checksums and the size limit. It would pass over a sheet
 * that stops short, so each must end properly.
 */
export async function readUnusualXlsx(entries: ReadonlyMap<string, ZipEntry>): Promise<Grid[]> {
  const { zipSync, strToU8 } = await import("fflate");
  const parts: Record<string, Uint8Array> = { "[content_types].xml": strToU8(CONTENT_TYPES) };
  for (const [path, entry] of entries) {
    if (!/\.(xml|rels)$/.test(path)) continue;
    const bytes = (parts[path] = new Uint8Array(entry.size));
    let at = 0;
    for await (const piece of unpack(entry)) bytes.set(piece, (at += piece.length) - piece.length);
    const [start, end] = [bytes.subarray(0, 2000), bytes.subarray(-2000)].map((own) => new TextDecoder().decode(own));
    const root = /<((?:\w+:)?(?:worksheet|sst))\b[^>]*[^/]>|<(worksheet|sst)>/.exec(start ?? "");
    if (root && !end?.includes(`</${root[1] ?? root[2]}`)) throw damaged();
  }
  return readWithSheetJs(() => zipSync(parts, { level: 0 }), { cellFormula: true, sheetStubs: true });
}
