import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as XLSX from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { InputError } from "../../src/core/values/problems.js";
import { readGrids } from "../../src/files/read.js";
import { describeIf } from "../support/shared.js";

export const bytesOf = (content) => (typeof content === "string" ? strToU8(content) : new Uint8Array(content));
export const gridOf = async (content) => (await readGrids(bytesOf(content), "file.xls"))[0];
export const rowsOf = async (content) => (await gridOf(content)).rows;

/** The grids, or the input error; anything else that is thrown fails the test. */
export const outcome = (content) =>
  readGrids(bytesOf(content), "file.xls").catch((error) =>
    error instanceof InputError ? error : Promise.reject(error),
  );

export function sheetJsFile(rows, bookType, change = (book) => book) {
  const book = XLSX.utils.book_new();
  XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), "Data");
  change(book);
  return new Uint8Array(XLSX.write(book, { type: "buffer", bookType }));
}

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const links = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${Object.entries(targets)
    .map(([type, target]) => `<Relationship Id="${type}" Type="${LINKS}/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** The parts of a one-sheet workbook, written out by hand. */
export function xlsxParts(sheetData, { strings = "", styles = "", properties = "" } = {}) {
  return {
    "_rels/.rels": links({ officeDocument: "xl/workbook.xml" }),
    "xl/_rels/workbook.xml.rels": links({
      worksheet: "/xl/Data.xml",
      styles: "styles.xml",
      sharedStrings: "../xl/text.xml",
    }),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}">${properties}<sheets><sheet name="R&amp;D" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    "xl/Data.xml": `<?xml version="1.0"?>\n<worksheet xmlns="${MAIN}"><sheetData>${sheetData}</sheetData></worksheet>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}">${styles}</styleSheet>`,
    "xl/text.xml": `<sst xmlns="${MAIN}">${strings}</sst>`,
  };
}

export const zipOf = (parts, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, bytesOf(xml)])), {
    level,
    mtime: "2020-01-01",
  });

export const xlsxOf = (sheetData, extras = {}) => zipOf(xlsxParts(sheetData, extras));

export const describeWith = (program, flag) => describeIf(!spawnSync(program, [flag]).error, program);

/** The file as LibreOffice saves it again. */
export function resaved(bytes, extension) {
  const folder = mkdtempSync(join(tmpdir(), "fsa-files-"));
  try {
    writeFileSync(join(folder, "book.xlsx"), bytes);
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    execFileSync("soffice", [profile, "--headless", "--convert-to", extension, "--outdir", "out", "book.xlsx"], {
      cwd: folder,
      stdio: "ignore",
    });
    return readFileSync(join(folder, "out", `book.${extension}`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
