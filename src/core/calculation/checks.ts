// What can be said about a program's rows before any is calculated.
import type { Column } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import { countyCode, countyName, programYear, stateCode, unknownCounty } from "../tables/places.js";
import type { RowGroup } from "../tables/row-groups.js";
import type { Row } from "../tables/row.js";
import { distinctBy, groupBy, memoized } from "../values/collections.js";
import { type Decimal, exceeds, formatPercent, ONE, ZERO } from "../values/decimal.js";
import type { InputError, Problem } from "../values/problems.js";
import {
  action,
  approvalDate,
  customerNumber,
  EXAMPLE_CUSTOMER,
  EXAMPLE_NAME,
  EXAMPLE_UNIT,
  inputColumns,
  isWithdrawn,
  manualReason,
  producerName,
  type Program,
  share,
  standsAlone,
  statedColumns,
  statesAmounts,
} from "./program.js";

export interface Findings {
  readonly problems: Problem[];
  /** Rows that cannot be calculated. */
  readonly faulty: Set<Row>;
  /** Exact copies of an earlier row, which are left out so that the original still calculates. */
  readonly repeats: Set<Row>;
  /** The rows of the units in which some producer has more than one. */
  readonly recurring: Set<Row>;
}

function refuseWith(findings: Findings, row: Row, problem: Problem): void {
  findings.problems.push(problem);
  findings.faulty.add(row);
}

function refuse(findings: Findings, row: Row, column: Column, message: string, remedy: string): void {
  refuseWith(findings, row, row.error(column, message, remedy).toProblem());
}

const keyColumns = memoized(({ columns }: Program) => columns.filter(({ need }) => need === "key"));
const neededColumns = memoized(({ columns }: Program) => columns.filter(({ need }) => need !== "optional"));

/** `unknown` is the fault of the unit's county, if it has one. */
function checkRow(program: Program, row: Row, unknown: InputError | undefined, findings: Findings): void {
  const alone = standsAlone(program, row);
  for (const column of (alone ? keyColumns : neededColumns)(program))
    if (!row.isFilled(column)) refuseWith(findings, row, row.blank(column).toProblem());
  const year = Number(row.peek(programYear));
  const [first, last] = program.years;
  if (year < first || year > last) {
    refuse(
      findings,
      row,
      programYear,
      `${program.name} does not cover ${year}.`,
      `Use a year from ${first} to ${last}.`,
    );
  } else if (year && program.periods) {
    const periods = program.periods(year);
    for (const { column, period = row.peek(program.item) } of statedColumns(program)) {
      if (!row.isFilled(column)) continue;
      if (period === undefined)
        refuse(
          findings,
          row,
          program.item,
          "The row states an amount but no payment period.",
          "Enter the payment period.",
        );
      else if (!periods.includes(period))
        refuse(findings, row, column, `${year} has no period ${period}.`, "Clear the cell.");
    }
    const named = row.peek(program.item);
    if (named && !periods.includes(named))
      refuse(findings, row, program.item, `${year} has no period ${named}.`, `Use ${periods[0]} to ${periods.at(-1)}.`);
  }
  if (unknown) refuse(findings, row, countyCode, unknown.message, unknown.remedy);
  if (row.peek(customerNumber) !== EXAMPLE_CUSTOMER) {
    const left =
      row.peek(program.unit) === EXAMPLE_UNIT ? program.unit : row.peek(producerName) === EXAMPLE_NAME && producerName;
    if (left)
      refuse(
        findings,
        row,
        left,
        "This cell still holds the example's made-up value.",
        "Type over every cell of the example row.",
      );
  }
  if (row.peek(action) === "Delete" && !program.deletable) {
    refuse(
      findings,
      row,
      action,
      `${program.name} payments cannot be deleted.`,
      "Choose Set to zero in the Action column instead.",
    );
  }
  if (row.isFilled(manualReason) && !alone && !statesAmounts(program, row)) {
    refuse(
      findings,
      row,
      manualReason,
      "The row gives a reason for a manual amount, but no amount.",
      "Enter the manual amount, or clear the reason.",
    );
  }
}

function checkRepeats(program: Program, unit: readonly Row[], findings: Findings): Row[] {
  const identity = [customerNumber, program.item, ...(program.parts ?? [])];
  for (const [first, ...later] of groupBy(unit, (row) => row.key(identity)).values()) {
    if (later.length === 0 || first.peek(customerNumber) === undefined) continue;
    const columns = inputColumns(program);
    for (const row of later) {
      if (row.key(columns) === first.key(columns)) {
        findings.repeats.add(row);
        const repeated = row.error(customerNumber, `This row repeats row ${first.number}.`, "Delete the repeated row.");
        findings.problems.push({ ...repeated.toProblem(), repeat: true });
      } else if (row.problems.length === 0 && first.problems.length === 0) {
        const message = `Row ${first.number} is for the same producer and ${program.unit.label.toLowerCase()}, with other figures.`;
        refuse(findings, row, customerNumber, message, "Keep the right row and delete the other.");
      }
    }
  }
  return unit.filter((row) => !findings.repeats.has(row));
}

function allAgree(rows: readonly Row[], columns: readonly Column[]): boolean {
  for (let at = 1; at < rows.length; at++)
    for (const column of columns) if (!(rows[at] as Row).agrees(rows[0] as Row, column)) return false;
  return true;
}

/** The rows that agree in some columns, which most often is all of them. */
function partsOf(rows: readonly Row[], per: readonly Column[]): readonly RowGroup[] {
  if (rows.length > 0 && allAgree(rows, per)) return [rows as RowGroup];
  return [...groupBy(rows, (row) => row.key(per)).values()];
}

function checkAgreement(
  rows: readonly Row[],
  per: readonly Column[],
  columns: readonly Column[],
  findings: Findings,
): void {
  if (allAgree(rows, columns)) return;
  for (const together of partsOf(rows, per)) {
    if (together.length === 1) continue;
    for (const column of columns) {
      const [first, ...others] = together.filter((row) => row.peek(column) !== undefined);
      for (const row of others) {
        if (!first || row.agrees(first, column)) continue;
        const message = `Row ${first.number} gives ${column.kind.show(first.get(column))} here, and the two rows must agree.`;
        refuse(findings, row, column, message, "Correct the row that is wrong.");
      }
    }
  }
}

/** Each of the rows gets the message, so naming them all would grow with the square of their number. */
const ROWS_LISTED = 20;

function checkShares(program: Program, unit: readonly Row[], producerRecurs: boolean, findings: Findings): void {
  const sharing = unit.some(isWithdrawn) ? unit.filter((row) => !isWithdrawn(row)) : unit;
  for (const rows of partsOf(sharing, [program.item])) {
    // A producer's several rows for one item repeat one share.
    let sum: Decimal | undefined;
    for (const row of producerRecurs ? distinctBy(rows, (one) => one.peek(customerNumber) ?? one) : rows) {
      const part = row.peek(share) ?? ZERO;
      sum = sum?.plus(part) ?? part;
    }
    if (sum && exceeds(sum, ONE)) {
      const numbers = rows.slice(0, ROWS_LISTED).map((row) => row.number);
      const others = rows.length > ROWS_LISTED ? ` and ${rows.length - ROWS_LISTED} more` : "";
      const message = `The shares in rows ${numbers.join(", ")}${others} total ${formatPercent(sum)}.`;
      for (const row of rows) refuse(findings, row, share, message, "Correct them to total 100% or less.");
    }
  }
}

function hasRecurringProducer(unit: RowGroup): boolean {
  if (unit.length <= 2) return unit[1]?.agrees(unit[0], customerNumber) ?? false;
  return new Set(unit.map((row) => row.peek(customerNumber))).size < unit.length;
}

/** Checks the rows of one farm or tract. */
export function checkUnit(program: Program, all: RowGroup, figures: Figures, findings: Findings): void {
  const county = all[0].text(stateCode) + all[0].text(countyCode);
  const unknown = county.length === 5 && !countyName(county, figures) ? unknownCounty(county) : undefined;
  for (const row of all) {
    for (const problem of row.problems) refuseWith(findings, row, problem);
    checkRow(program, row, unknown, findings);
    if (row.peek(customerNumber) === EXAMPLE_CUSTOMER) {
      findings.problems.push(
        row.error(customerNumber, "The example row is never recorded.", "Type over it or delete it.").toWarning(),
      );
    }
  }
  const producerRecurs = hasRecurringProducer(all);
  if (producerRecurs) for (const row of all) findings.recurring.add(row);
  const unit = producerRecurs ? checkRepeats(program, all, findings) : all;
  checkShares(program, unit, producerRecurs, findings);
  if (unit.length === 1) return;
  if (producerRecurs) {
    checkAgreement(unit, [customerNumber], [approvalDate], findings);
    checkAgreement(unit, [customerNumber, program.item], [share], findings);
  }
  for (const { per, columns } of program.facts ?? []) checkAgreement(unit, per, columns, findings);
}
