import { basename } from "node:path";
import { isError } from "../core/values/problems.js";
import { finish } from "../core/values/stepwise.js";
import { findingLine, FINDINGS_HEADER, rowsChecked, rowsDiffering, verifyFile } from "../core/reports/verify.js";
import { csvLines } from "../files/write-csv.js";
import { figuresOf, gridsOf, matchingOf, readersFor, type InputOptions } from "./inputs.js";
import { about, EXIT, note, reportProblems, type Exit } from "./terminal.js";

export async function verify(file: string, options: InputOptions): Promise<Exit> {
  const source = { fileName: basename(file), matching: matchingOf(options), figures: await figuresOf(options) };
  const grids = await gridsOf(file);
  const readers = await readersFor(grids, source.matching);
  // A lone reader has recognized the file already, so it is no program's report.
  const programs = readers.length === 1 ? [] : (await import("../programs/catalog.js")).PROGRAMS;
  const verification = await about(file, () => finish(verifyFile(grids, readers, programs, source)));
  const { table, problems } = verification;
  const lines = problems.filter(isError).map((problem) => findingLine(verification, problem));
  process.stdout.write(csvLines([FINDINGS_HEADER, ...lines]));
  reportProblems(file, problems, table);
  note(`${rowsChecked(verification)} rows checked, ${rowsDiffering(verification)} differ`);
  return lines.length > 0 ? EXIT.findings : EXIT.clean;
}
