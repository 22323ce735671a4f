import { customerNumber, hasInputs, producerName, type Program, statesAmounts } from "../calculation/program.js";
import { type FigureFile, type FigureReader, type FigureSource, findFigureFile } from "../tables/figure-files.js";
import { type Cell, cellAddress, type Grid } from "../tables/grid.js";
import { unknownTable } from "../tables/recognition.js";
import { resultColumn, type SheetSpec } from "../tables/sheet.js";
import { requireRows } from "../tables/table.js";
import { InputError, isError, type Problem } from "../values/problems.js";
import type { Stepwise } from "../values/stepwise.js";
import { plural } from "../values/text.js";
import { calculateReport, type Intake, recognise } from "./intake.js";

/** What recalculating a report or a published table found. */
export type Verification = Omit<FigureFile, "rows">;

export function rowsChecked({ table }: Verification): number {
  return table.rows.length + table.problems.length;
}

export function rowsDiffering({ problems }: Pick<Verification, "problems">): number {
  return new Set(problems.filter(isError).map(({ row }) => row)).size;
}

function reportVerification({ program, table, problems }: Intake): Verification {
  const rows = new Map(table.rows.map((row) => [row.number, row]));
  const uncheckable = table.rows.filter((row) => !hasInputs(program, row)).length;
  const notes: Problem[] = [];
  const note = (message: string, remedy: string): number => notes.push({ severity: "warning", message, remedy });
  if (!table.rows.some((row) => statesAmounts(program, row)))
    note("The file states no amounts, so only its inputs were checked.", "To calculate the amounts, run fsa-pay calc.");
  else if (uncheckable > 0)
    note(
      `${plural(uncheckable, "row")} without inputs could not be recalculated.`,
      "Their amounts would be recorded as manual.",
    );
  const describe = (number: number): string => {
    const row = rows.get(number);
    if (!row) return table.totals.some((one) => one.number === number) ? "Total" : "";
    return [
      `${program.unit.label} ${row.peek(program.unit) ?? ""}`,
      `customer ${row.peek(customerNumber) ?? ""}`,
      row.peek(producerName),
    ]
      .filter(Boolean)
      .join(", ");
  };
  return {
    title: `${program.name} ${program.reportName ?? "report"}`,
    table,
    problems: [...problems, ...notes],
    describe,
  };
}

export function* verifyFile(
  grids: readonly Grid[],
  readers: readonly FigureReader[],
  programs: readonly Program[],
  source: FigureSource,
): Stepwise<Verification> {
  const published = findFigureFile(grids, readers, { ...source, checkOnly: true });
  if (published) {
    const file = yield* published;
    requireRows(file.table);
    return file;
  }
  const report = recognise(grids, programs, source.matching);
  if (!report?.known) throw unknownTable();
  if (!report.sure)
    throw new InputError(
      "The file's columns fit more than one program.",
      "Put the program's name in a title line above the header.",
    );
  return reportVerification(yield* calculateReport(report.found, report.grid, source.figures, source));
}

export const FINDINGS_HEADER: readonly string[] = [
  "row",
  "cell",
  "column",
  "subject",
  "stated",
  "recalculated",
  "finding",
];

export function findingLine({ table, describe }: Verification, { row, column, message, difference }: Problem): Cell[] {
  const position = table.header.positions.get(column ?? "");
  const cell = position === undefined || !row ? null : cellAddress(row - 1, position);
  return [
    row ?? null,
    cell,
    column ?? null,
    describe(row ?? 0),
    difference?.stated ?? null,
    difference?.recalculated ?? null,
    message,
  ];
}

export function findingsSheet(verification: Verification, fileName: string): SheetSpec {
  const columns = [
    ["Row", 7],
    ["Cell", 9],
    ["Column", 22],
    ["Subject", 44],
    ["Published", 12],
    ["Recalculated", 13],
    ["Finding", 90],
  ] as const;
  return {
    name: "Findings",
    title: `Findings in ${fileName}`,
    note: `${verification.title}: ${rowsChecked(verification)} rows checked, ${rowsDiffering(verification)} differ.`,
    columns: columns.map(([header, width]) => resultColumn(header, width)),
    rows: verification.problems.map((problem) => findingLine(verification, problem)),
  };
}
