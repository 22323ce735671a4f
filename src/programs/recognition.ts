// A file's own Program column outranks what its other columns suggest.
import { isBlank, type Grid } from "../core/tables/grid.js";
import { findHeader, type Matching } from "../core/tables/headers.js";
import { programFit } from "../core/reports/intake.js";
import { attempt, InputError } from "../core/values/problems.js";
import { inputColumns, type Program } from "../core/calculation/program.js";
import { memoized } from "../core/values/collections.js";
import { programById, programColumn, PROGRAMS } from "./catalog.js";

const ANY_COLUMN = [programColumn, ...new Set(PROGRAMS.flatMap(inputColumns).filter(({ need }) => need === "key"))];

/** Each program that the column names, with the first row that does. Other text there, such as "ARC/PLC", names none. */
const namedIn = memoized((grid: Grid): Map<Program, number> => {
  const { row: headerRow, positions } = findHeader(grid, ANY_COLUMN);
  const position = positions.get(programColumn.name);
  const [named, seen] = [new Map<Program, number>(), new Set<unknown>()];
  for (let row = headerRow + 1; position !== undefined && row < grid.rows.length; row++) {
    const cell = grid.rows[row]?.[position] ?? "";
    if (isBlank(cell) || seen.has(cell)) continue;
    seen.add(cell);
    const program = attempt(() => programById(programColumn.kind.parse(cell, grid)));
    if (!(program instanceof InputError) && !named.has(program)) named.set(program, row + 1);
  }
  return named;
});

/** "DMC" also covers Supplemental DMC, and "ARC-CO" the Pilot. */
function goesUnder(program: Program, named: Program): boolean {
  return program.name.endsWith(named.name);
}

export function fitOfProgram(program: Program, grid: Grid, matching?: Matching): number {
  const named = [...namedIn(grid).keys()];
  return named.length > 0 && !named.some((one) => goesUnder(program, one)) ? 0 : programFit(program, grid, matching);
}

export function refuseOtherPrograms(program: Program, grid: Grid): void {
  const [other, row] = [...namedIn(grid)].find(([one]) => !goesUnder(program, one)) ?? [];
  if (!other) return;
  throw new InputError(
    `The row is for ${other.name}, not ${program.name}.`,
    "Put each program's rows in a file of their own, and choose that program.",
    { row, column: programColumn.name },
  );
}
