import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readGrids } from "../../src/files/read.js";
import { scratchFolder } from "./calculation.js";
import { describeIf } from "./shared.js";

export const describeLibreOffice = describeIf(spawnSync("soffice", ["--version"]).status === 0, "LibreOffice on PATH");

function withoutCachedValues(bytes) {
  const parts = unzipSync(bytes);
  for (const name of Object.keys(parts).filter((part) => part.startsWith("xl/worksheets/sheet"))) {
    parts[name] = strToU8(strFromU8(parts[name]).replace(/<\/f><v>[^<]*<\/v>/g, "</f>"));
  }
  return zipSync(parts);
}

/** Each workbook's sheets, by name, once LibreOffice has calculated every formula from nothing. */
export async function recalculated(workbooks, firstRow = 3) {
  const folder = scratchFolder();
  const files = workbooks.map(
    (bytes, index) => (writeFileSync(join(folder, `${index}.xlsx`), withoutCachedValues(bytes)), `${index}.xlsx`),
  );
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  spawnSync("soffice", [profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", ...files], { cwd: folder });
  const read = async (file) =>
    Object.fromEntries(
      (await readGrids(readFileSync(join(folder, "out", file)), file)).map(({ name, rows }) => [
        name,
        rows.slice(firstRow),
      ]),
    );
  return Promise.all(files.map(read));
}
