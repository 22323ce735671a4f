import { rename, writeFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { detailsOf, isRecordable } from "../core/calculation/amounts.js";
import type { Grid } from "../core/tables/grid.js";
import { calculateReport, type Intake, type IntakeOptions, recognise } from "../core/reports/intake.js";
import { GROSS_HEADER, grossLine } from "../core/calculation/listing.js";
import { InputError, isError, type Problem } from "../core/values/problems.js";
import { approvalDate, isWithdrawn, type Program } from "../core/calculation/program.js";
import { finish } from "../core/values/stepwise.js";
import { csvLines } from "../files/write-csv.js";
import { programById } from "../programs/catalog.js";
import { refuseOtherPrograms } from "../programs/recognition.js";
import { figuresOf, gridsOf, matchingOf, noteUnread, type InputOptions } from "./inputs.js";
import { about, EXIT, note, reportProblems, type Exit } from "./terminal.js";
import { type Background, NO_BACKGROUND } from "../core/cautions/find.js";
import type { Figures } from "../core/tables/figures.js";
import type { Matching } from "../core/tables/headers.js";

function gridFor(program: Program, grids: readonly Grid[], matching: Matching): Grid {
  return recognise(grids, [program], matching)?.grid ?? (grids[0] as Grid);
}

function intakeOf(file: string, program: Program, grid: Grid, figures: Figures, own: IntakeOptions): Promise<Intake> {
  return about(file, () => finish(calculateReport(program, grid, figures, { ...own, fileName: basename(file) })));
}

async function lastYearIn(file: string, program: Program, figures: Figures, matching: Matching): Promise<Background> {
  const grid = gridFor(program, await gridsOf(file), matching);
  const { table } = await intakeOf(file, program, grid, figures, { matching });
  const warnings = table.rows.flatMap((row) => row.problems).map((one): Problem => ({ ...one, severity: "warning" }));
  reportProblems(file, warnings, table);
  return { ...NO_BACKGROUND, rows: table.rows.filter((row) => !isWithdrawn(row)) };
}

export async function calc(
  programId: string,
  file: string,
  options: InputOptions & { readonly out?: string; readonly lastYear?: string },
): Promise<Exit> {
  const { out } = options;
  const [program, matching] = [programById(programId), matchingOf(options)];
  if (out && (!/\.xlsx$/i.test(out) || resolve(out) === resolve(file))) {
    throw new InputError(
      "--out must be a new .xlsx file.",
      "Give a name such as review.xlsx, which is not the name of the input file.",
    );
  }
  const [grids, figures] = [await gridsOf(file), await figuresOf(options)];
  const grid = gridFor(program, grids, matching);
  if (grids.length > 1) note(`${file}: note: only the sheet "${grid.name}" is read.`);
  await about(file, () => refuseOtherPrograms(program, grid));
  const background = options.lastYear ? await lastYearIn(options.lastYear, program, figures, matching) : undefined;
  const intake = await intakeOf(file, program, grid, figures, { matching, keepSteps: Boolean(out), background });
  if (out) {
    const { reviewSheets } = await import("../files/review-workbook.js");
    const { writeWorkbook } = await import("../files/write-workbook.js");
    await about(out, async () => {
      await writeFile(`${out}.part`, await writeWorkbook(reviewSheets(intake, figures)));
      await rename(`${out}.part`, out);
    });
  }
  const lines = intake.amounts
    .filter((amount) => !amount.gross.isZero() && isRecordable(amount))
    .map((amount) => [
      ...grossLine(amount, (gross) => gross.toFixed(program.places)),
      amount.estimate ? "estimate" : amount.basis,
      detailsOf(program, amount).approvalDate ?? "",
    ]);
  process.stdout.write(csvLines([[...GROSS_HEADER, "basis", approvalDate.name], ...lines]));
  noteUnread(file, intake.table);
  reportProblems(file, intake.problems, intake.table);
  return intake.problems.some(isError) ? EXIT.findings : EXIT.clean;
}
