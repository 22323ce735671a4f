import type { Grid } from "../core/tables/grid.js";
import { InputError } from "../core/values/problems.js";
import { pacer, type Pace, type Pacing } from "../core/values/stepwise.js";
import { readDelimited } from "./reading/delimited.js";
import { readHtml } from "./reading/html.js";
import { checkSize, notATable } from "./reading/refusals.js";
import { readSpreadsheetMl, readXls } from "./reading/sheetjs.js";
import { decodeText } from "./reading/text.js";
import { readXlsx } from "./reading/xlsx.js";

export { LIMITS } from "./reading/refusals.js";

const OTHER_FILES: readonly (readonly [signature: string, what: string])[] = [
  ["%PDF-", "a PDF"],
  ["\x89PNG", "a picture"],
  ["\xff\xd8\xff", "a picture"],
  ["GIF8", "a picture"],
  ["II*\0", "a picture"],
  ["MM\0*", "a picture"],
  ["{\\rtf", "a word processor's document"],
  ["\x1f\x8b", "a compressed archive"],
];

async function readByContent(bytes: Uint8Array, fileName: string, pace: Pace): Promise<Grid[]> {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (start.startsWith("PK\x03\x04") || start.startsWith("PK\x05\x06")) return readXlsx(bytes, pace);
  if (start.startsWith("\xd0\xcf\x11\xe0")) return readXls(bytes);
  const other = OTHER_FILES.find(([signature]) => start.startsWith(signature));
  if (other) throw notATable(other[1]);
  const text = decodeText(bytes);
  const name = fileName.replace(/^.*[\\/]/, "");
  if (!/^\s*<[!?a-z]/i.test(text)) return [await readDelimited(text, name, pace)];
  if (/<(\w+:)?Workbook\s[^<>]*office:spreadsheet/.test(text)) return readSpreadsheetMl(text);
  if (/<(html|head|body|table|h1|!doctype html)\b/i.test(text)) return [await readHtml(text, name, pace)];
  throw notATable("XML that is not a workbook");
}

/** One grid for each visible sheet, or one for a text file. The content decides how it is read, never the name. */
export async function readGrids(bytes: Uint8Array, fileName: string, pacing: Pacing = {}): Promise<Grid[]> {
  pacing.signal?.throwIfAborted();
  checkSize(bytes.length);
  const grids = await readByContent(bytes, fileName, pacer(pacing));
  pacing.signal?.throwIfAborted();
  if (grids.every((grid) => grid.rows.length === 0)) {
    throw new InputError("The file is empty.", "Choose a file that has a header row and data on a visible sheet.");
  }
  pacing.onProgress?.(1);
  return grids;
}
