import { type AccountKey, accountKeyOf, totalAmounts, type Amount } from "./amounts.js";
import { checkUnit, type Findings } from "./checks.js";
import { distinctBy } from "../values/collections.js";
import type { Column } from "../tables/columns.js";
import { contextOf } from "./context.js";
import { figureLabel, type Figure, type Figures } from "../tables/figures.js";
import { programYear, stateCode } from "../tables/places.js";
import { attempt, InputError, inRowOrder, type Problem } from "../values/problems.js";
import {
  customerNumber,
  EXAMPLE_CUSTOMER,
  hasInputs,
  standsAlone,
  unitKey,
  type Context,
  type Program,
  type Result,
} from "./program.js";
import { RowGroups, type RowGroup } from "../tables/row-groups.js";
import type { Row } from "../tables/row.js";
import { finish, type Stepwise } from "../values/stepwise.js";
import { notedFigures } from "./terms.js";

export interface Calculation {
  /** Zero amounts included. */
  readonly amounts: readonly Amount[];
  readonly problems: readonly Problem[];
}

export interface CalculateOptions {
  /** Keep each amount's steps, for an explanation or a review workbook. */
  readonly keepSteps?: boolean;
}

export function groupColumns(program: Program): [Column, ...Column[]] {
  return [programYear, stateCode, customerNumber, ...program.group];
}

/** What a figure's note means for a result that rests on it. */
export function figureProblem(figure: Figure, row?: number): Problem {
  const { status, note } = figure.row;
  if (status === "final")
    return {
      severity: "warning",
      row,
      message: note ?? "",
      remedy: "Nothing needs to be done. The payment uses the figure as it was published.",
    };
  const message = `Estimate only: ${note ?? `${figureLabel(figure)} is ${status}.`}`;
  return { severity: "error", row, column: programYear.name, message, remedy: figure.table.remedy };
}

function resultProblems({ row, term, estimate }: Result): Problem[] {
  const noted = notedFigures(term).filter((figure) => figure.row.status !== "final" || !term.value.isZero());
  return [...noted.map((figure) => figureProblem(figure, row.number)), ...(estimate ? [estimate.toProblem()] : [])];
}

function waitingFor(row: Row, faulty: number | undefined): Problem {
  const message = `This row is calculated together with row ${faulty}, which has a problem.`;
  return { severity: "error", row: row.number, message, remedy: `Fix row ${faulty}.` };
}

function calculateGroup(
  program: Program,
  group: RowGroup,
  context: Context,
  problems: Problem[],
  keepSteps: boolean,
): Amount[] {
  const alone = group.every((row) => standsAlone(program, row));
  const outcome =
    alone && !group.every((row) => hasInputs(program, row)) ? [] : attempt(() => program.calculate(group, context));
  if (outcome instanceof InputError && !alone) {
    const faulty = outcome.place.row;
    for (const row of group)
      if (faulty === undefined) problems.push(outcome.toProblem({ row: row.number, column: programYear.name }));
      else if (faulty !== row.number) problems.push(waitingFor(row, faulty));
    if (faulty !== undefined) problems.push(outcome.toProblem());
    return [];
  }
  let doubts: Map<Amount, Problem[]> | undefined;
  let keyed: { row: Row; key: AccountKey } | undefined;
  const calculated = (outcome instanceof InputError ? [] : outcome).map((result) => {
    const { row, item, term } = result;
    const found = term.caveat || result.estimate ? resultProblems(result) : undefined;
    // A row's periods come together, and share its key.
    if (keyed?.row !== row) keyed = { row, key: accountKeyOf(program, row) };
    const { year, county, unit, customer } = keyed.key;
    const estimate = found?.some((problem) => problem.severity === "error") ?? false;
    const kept = keepSteps ? term : undefined;
    const amount: Amount = {
      year,
      county,
      unit,
      customer,
      item,
      gross: term.value,
      basis: "calculated",
      estimate,
      unitShare: result.unitShare,
      row,
      group,
      term: kept,
    };
    if (found) (doubts ??= new Map()).set(amount, found);
    return amount;
  });
  const amounts = totalAmounts(program, group, calculated, problems);
  if (doubts) for (const amount of amounts) problems.push(...(doubts.get(amount) ?? []));
  return amounts;
}

/** An example row is never recorded, so nothing that is wrong with it holds up the others. */
function sparingExamples(problems: Problem[], rows: readonly Row[]): Problem[] {
  if (problems.length === 0) return problems;
  const examples = new Set(
    rows.filter((row) => row.peek(customerNumber) === EXAMPLE_CUSTOMER).map(({ number }) => number),
  );
  return problems.map((problem) => (examples.has(problem.row) ? { ...problem, severity: "warning" } : problem));
}

/** In the order of their first rows. Where groups stay within a unit, a producer's only row there needs no search. */
function* groupsOf(program: Program, rows: readonly Row[], recurring: ReadonlySet<Row>): Generator<RowGroup> {
  const columns = groupColumns(program);
  const staysInUnit = unitKey(program).every((column) => columns.includes(column));
  const mayHaveOthers = (row: Row): boolean => !staysInUnit || recurring.has(row);
  const groups = new RowGroups(rows.filter(mayHaveOthers), columns);
  for (const row of rows) {
    const group = mayHaveOthers(row) ? groups.like(row) : [row];
    if (group[0] === row) yield group as RowGroup;
  }
}

/** Checks the rows, then calculates one group at each step; a faulty row holds up only the rows that depend on it. */
export function* calculateStepwise(
  program: Program,
  rows: readonly Row[],
  figures: Figures,
  { keepSteps = false }: CalculateOptions = {},
): Stepwise<Calculation> {
  const entered = new RowGroups(rows, unitKey(program));
  const findings: Findings = { problems: [], faulty: new Set(), repeats: new Set(), recurring: new Set() };
  const { problems, faulty, repeats } = findings;
  for (const unit of entered.all) yield checkUnit(program, unit, figures, findings);

  const originals = repeats.size ? rows.filter((row) => !repeats.has(row)) : rows;
  const context: Context = {
    ...contextOf(program, originals, figures, repeats.size ? undefined : entered),
    warn: (doubt) => problems.push(doubt.toWarning()),
  };
  const amounts: Amount[] = [];
  for (const group of groupsOf(program, originals, findings.recurring)) {
    const culprit = faulty.size ? group.find((row) => faulty.has(row)) : undefined;
    if (!culprit)
      for (const amount of calculateGroup(program, group, context, problems, keepSteps)) amounts.push(amount);
    else for (const row of group) if (!faulty.has(row)) problems.push(waitingFor(row, culprit.number));
    yield;
  }
  const distinct = distinctBy(problems, ({ row, column, message }) => `${row}|${column}|${message}`);
  return { amounts, problems: inRowOrder(sparingExamples(distinct, rows)) };
}

export function calculate(
  program: Program,
  rows: readonly Row[],
  figures: Figures,
  options?: CalculateOptions,
): Calculation {
  return finish(calculateStepwise(program, rows, figures, options));
}
