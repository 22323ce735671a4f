import { basename } from "node:path";
import { isError } from "../core/problems.js";
import { finish } from "../core/stepwise.js";
import { findingLine, FINDINGS_HEADER, rowsChecked, rowsDiffering, verifyFile } from "../core/verify.js";
import { csvLines } from "../files/write-csv.js";
import { PROGRAMS } from "../programs/catalog.js";
import { FIGURE_READERS } from "../payments/figure-readers.js";
import { figuresOf, gridsOf, matchingOf, type InputOptions } from "./inputs.js";
import { about, EXIT, note, reportProblems, type Exit } from "./terminal.js";

export async function verify(file: string, options: InputOptions): Promise<Exit> {
  const source = { fileName: basename(file), matching: matchingOf(options), figures: await figuresOf(options) };
  const grids = await gridsOf(file);
  const verification = await about(file, () => finish(verifyFile(grids, FIGURE_READERS, PROGRAMS, source)));
  const { table, problems } = verification;
  const lines = problems.filter(isError).map((problem) => findingLine(verification, problem));
  process.stdout.write(csvLines([FINDINGS_HEADER, ...lines]));
  reportProblems(file, problems, table);
  note(`${rowsChecked(verification)} rows checked, ${rowsDiffering(verification)} differ`);
  return lines.length > 0 ? EXIT.findings : EXIT.clean;
}
