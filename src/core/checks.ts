// What can be said about a program's rows before any is calculated.
import { distinctBy, groupBy, memoized } from "./collections.js";
import type { Column } from "./columns.js";
import { compare, Decimal, formatPercent, ONE, ZERO } from "./decimal.js";
import type { Figures } from "./figures.js";
import { countyCode, countyName, programYear, stateCode, unknownCounty } from "./places.js";
import type { InputError, Problem } from "./problems.js";
import {
  action,
  approvalDate,
  customerNumber,
  EXAMPLE_CUSTOMER,
  EXAMPLE_UNIT,
  inputColumns,
  isWithdrawn,
  manualReason,
  share,
  standsAlone,
  statedColumns,
  statesAmounts,
  type Program,
} from "./program.js";
import type { Row } from "./row.js";

export interface Findings {
  readonly problems: Problem[];
  /** Rows that cannot be calculated. */
  readonly faulty: Set<Row>;
  /** Exact copies of an earlier row, which are left out so that the original still calculates. */
  readonly repeats: Set<Row>;
}

function refuse(findings: Findings, row: Row, error: InputError): void {
  findings.problems.push(error.toProblem({ row: row.number }));
  findings.faulty.add(row);
}

const keyColumns = memoized(({ columns }: Program) => columns.filter(({ need }) => need === "key"));
const neededColumns = memoized(({ columns }: Program) => columns.filter(({ need }) => need !== "optional"));

function* rowFaults(program: Program, row: Row, figures: Figures): Iterable<InputError> {
  const alone = standsAlone(program, row);
  for (const column of (alone ? keyColumns : neededColumns)(program))
    if (!row.isFilled(column)) yield row.blank(column);
  const year = Number(row.peek(programYear));
  const [first, last] = program.years;
  if (year < first || year > last) {
    yield row.error(programYear, `${program.name} does not cover ${year}.`, `Use a year from ${first} to ${last}.`);
  } else if (year && program.periods) {
    const periods = program.periods(year);
    for (const { column, period = row.peek(program.item) } of statedColumns(program)) {
      if (!row.isFilled(column)) continue;
      if (period === undefined)
        yield row.error(program.item, "An amount is stated without its period.", "Enter the period.");
      else if (!periods.includes(period))
        yield row.error(column, `${year} has no period ${period}.`, "Clear the cell.");
    }
    const named = row.peek(program.item);
    if (named && !periods.includes(named))
      yield row.error(program.item, `${year} has no period ${named}.`, `Use ${periods[0]} to ${periods.at(-1)}.`);
  }
  const county = `${row.peek(stateCode) ?? ""}${row.peek(countyCode) ?? ""}`;
  if (county.length === 5 && !countyName(county, figures)) {
    const { message, remedy } = unknownCounty(county);
    yield row.error(countyCode, message, remedy);
  }
  if (row.peek(program.unit) === EXAMPLE_UNIT && row.peek(customerNumber) !== EXAMPLE_CUSTOMER)
    yield row.error(program.unit, "It is still the example's.", "Type over every cell of the example row.");
  if (row.peek(action) === "Delete" && !program.deletable) {
    yield row.error(action, `${program.name} payments cannot be deleted.`, "Use Set to zero.");
  }
  if (row.isFilled(manualReason) && !alone && !statesAmounts(program, row)) {
    yield row.error(
      manualReason,
      "There is a reason but no stated amount.",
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
        refuse(findings, row, row.error(customerNumber, message, "Keep the right row and delete the other."));
      }
    }
  }
  return unit.filter((row) => !findings.repeats.has(row));
}

function checkAgreement(
  rows: readonly Row[],
  per: readonly Column[],
  columns: readonly Column[],
  findings: Findings,
): void {
  if (columns.every((column) => rows.every((row) => row.agrees(rows[0] ?? row, column)))) return;
  for (const together of groupBy(rows, (row) => row.key(per)).values()) {
    if (together.length === 1) continue;
    for (const column of columns) {
      const [first, ...others] = together.filter((row) => row.peek(column) !== undefined);
      for (const row of others) {
        if (!first || row.agrees(first, column)) continue;
        const message = `Row ${first.number} gives ${column.kind.show(first.get(column))} for the same thing.`;
        refuse(findings, row, row.error(column, message, "Make the two rows agree."));
      }
    }
  }
}

/** Each of the rows gets the message, so naming them all would grow with the square of their number. */
const ROWS_LISTED = 20;
const ONE_PERCENT = new Decimal("0.01");

function checkShares(program: Program, unit: readonly Row[], findings: Findings): void {
  for (const rows of groupBy(
    unit.filter((row) => !isWithdrawn(row)),
    (row) => row.peek(program.item),
  ).values()) {
    // A producer's several rows for one item repeat one share.
    const sum = distinctBy(rows, (row) => row.peek(customerNumber) ?? row)
      .map((row) => row.peek(share) ?? ZERO)
      .reduce((sum, part) => sum.plus(part));
    if (compare(sum, ONE) > 0) {
      const listed = rows
        .slice(0, ROWS_LISTED)
        .map((row) => row.number)
        .join(", ");
      const others = rows.length > ROWS_LISTED ? ` and ${rows.length - ROWS_LISTED} more` : "";
      const message = `The shares in rows ${listed}${others} total ${formatPercent(sum)}.`;
      for (const row of rows) refuse(findings, row, row.error(share, message, "Correct them to total 100% or less."));
    } else if (!sum.isZero() && compare(sum, ONE_PERCENT) <= 0) {
      const doubt = rows[0].error(
        share,
        `The shares total only ${formatPercent(sum)}.`,
        "If 0.5 was meant as a half, write 50%.",
      );
      findings.problems.push(doubt.toWarning());
    }
  }
}

/** Checks the rows of one farm or tract. */
export function checkUnit(program: Program, all: readonly Row[], figures: Figures, findings: Findings): void {
  for (const row of all) {
    for (const problem of row.problems) {
      findings.problems.push(problem);
      findings.faulty.add(row);
    }
    for (const error of rowFaults(program, row, figures)) refuse(findings, row, error);
    if (row.peek(customerNumber) === EXAMPLE_CUSTOMER) {
      findings.problems.push(
        row.error(customerNumber, "The example row is never recorded.", "Type over it or delete it.").toWarning(),
      );
    }
  }
  const producerRecurs = all.length > 1 && distinctBy(all, (row) => row.peek(customerNumber)).length < all.length;
  const unit = producerRecurs ? checkRepeats(program, all, findings) : all;
  checkShares(program, unit, findings);
  if (unit.length === 1) return;
  if (producerRecurs) {
    checkAgreement(unit, [customerNumber], [approvalDate], findings);
    checkAgreement(unit, [customerNumber, program.item], [share], findings);
  }
  for (const { per, columns } of program.facts ?? []) checkAgreement(unit, per, columns, findings);
}
