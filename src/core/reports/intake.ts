// From a grid to a program's rows: which program it is, and what a printed report adds to the checks.
import { type CalculateOptions, calculateStepwise, type Calculation } from "../calculation/calculate.js";
import {
  hasInputs,
  inputColumns,
  manualReason,
  type Program,
  statedColumns,
  statesAmounts,
} from "../calculation/program.js";
import type { Background } from "../cautions/find.js";
import { findCautions } from "../cautions/program.js";
import type { Column } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import { type Grid, isBlank } from "../tables/grid.js";
import { findHeader, type Header, type Matching } from "../tables/headers.js";
import { programYear } from "../tables/places.js";
import { checkTotals } from "../tables/printed-totals.js";
import { A_COLUMN, bestFit, fitOf, type Recognition } from "../tables/recognition.js";
import { readTableStepwise, requireRows, type Table, type TableOptions, titleValues } from "../tables/table.js";
import { attempt, InputError, inRowOrder, type Problem } from "../values/problems.js";
import type { Stepwise } from "../values/stepwise.js";
import { withoutTaxIds } from "../values/text.js";

function isReport(program: Program, header: Header): boolean {
  return statedColumns(program).some(({ column }) => header.positions.has(column.name));
}

/** A report of amounts needs only the keys; anything else needs every input too. */
export function neededColumns(program: Program, header: Header): Column[] {
  const report = isReport(program, header);
  return program.columns.filter(({ need }) => need === "key" || (need === "input" && !report));
}

/** The year in the title lines or the first row, if there is one. */
function yearOf(grid: Grid, header: Header): number | undefined {
  const position = header.positions.get(programYear.name);
  const year =
    position === undefined
      ? titleValues(grid, header, [programYear])[programYear.name]
      : grid.rows[header.row + 1]?.[position];
  return Number(year) || undefined;
}

/** Only its crop tells a CTAP file from one of PLC's. */
function hasForeignItem({ item }: Program, grid: Grid, header: Header): boolean {
  const cell = grid.rows[header.row + 1]?.[header.positions.get(item.name) ?? -1] ?? "";
  return !isBlank(cell) && attempt(() => item.kind.parse(cell, grid)) instanceof InputError;
}

export function programFit(program: Program, grid: Grid, matching?: Matching): number {
  const header = findHeader(grid, inputColumns(program), matching);
  const fit = fitOf(grid, header, neededColumns(program, header), program.name);
  // Only the year tells an untitled report of MPP-Dairy amounts from one of DMC's.
  const [[first, last], year] = [program.years, yearOf(grid, header)];
  const misfits = [year && (year < first || year > last), hasForeignItem(program, grid, header)];
  return fit > A_COLUMN ? Math.max(1, fit - A_COLUMN * misfits.filter(Boolean).length) : fit;
}

/** The sheet and program that fit each other best. */
export function recognise(
  grids: readonly Grid[],
  programs: readonly Program[],
  matching?: Matching,
): Recognition<Program> | undefined {
  return bestFit(programs, grids, (program, grid) => programFit(program, grid, matching));
}

export interface IntakeOptions extends Omit<TableOptions, "needed">, CalculateOptions {
  /** The file being imported. Its amounts that come without inputs become manual, with the file as the reason. */
  readonly fileName?: string;
  readonly background?: Background;
}

export interface Intake extends Calculation {
  readonly program: Program;
  readonly table: Table;
}

function reportReason(program: Program, fileName: string): string {
  const name = withoutTaxIds(fileName).slice(-200);
  return manualReason.kind.parse(`${program.reportName ?? "Report"} ${name}`, {});
}

/** A yield under another year's header would be paid on as the wrong benchmark year. */
function wrongYears({ columns, header: { years }, rows }: Table): Problem[] {
  const dated = columns.filter(({ name }) => years?.has(name));
  return (dated.length > 0 ? rows : []).flatMap((row) => {
    const year = Number(row.peek(programYear));
    const needed = dated.map((one) => one.dated?.yearFor(year));
    const headed = dated.map(({ name }) => years?.get(name));
    if (!year || !dated.some((one) => row.isFilled(one)) || needed.join() === headed.join()) return [];
    const message = `${year} uses the years ${needed[0]} to ${needed.at(-1)}, but the columns are headed ${headed[0]} to ${headed.at(-1)}.`;
    return row
      .error(programYear, message, "Correct the year or the headers, or put this row in that year's sheet.")
      .toProblem();
  });
}

/** Reads a grid as a program's rows and calculates them. */
export function* calculateReport(
  program: Program,
  grid: Grid,
  figures: Figures,
  options: IntakeOptions = {},
): Stepwise<Intake> {
  const columns = inputColumns(program);
  const needed = neededColumns(program, findHeader(grid, columns, options.matching));
  const table = yield* readTableStepwise(grid, columns, { ...options, needed });
  if (options.fileName !== undefined) requireRows(table);
  if (options.fileName !== undefined && isReport(program, table.header)) {
    const reason = reportReason(program, options.fileName);
    for (const row of table.rows) {
      if (statesAmounts(program, row) && !hasInputs(program, row) && !row.isFilled(manualReason))
        row.set(manualReason, reason);
    }
  }
  const { amounts, problems } = yield* calculateStepwise(program, table.rows, figures, options);
  const cautions = yield* findCautions(program, table.rows, { amounts, problems }, figures, options.background);
  return {
    program,
    table,
    amounts,
    problems: inRowOrder([...table.problems, ...wrongYears(table), ...problems, ...cautions, ...checkTotals(table)]),
  };
}
