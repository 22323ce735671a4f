import type { Column } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import { type Cell, type Grid, isBlank, type Notation } from "../tables/grid.js";
import { Row } from "../tables/row.js";
import type { Term } from "../tables/term.js";
import { range } from "../values/collections.js";
import type { Decimal } from "../values/decimal.js";
import { attempt, InputError, isError } from "../values/problems.js";
import { figureProblem } from "./calculate.js";
import { notedFigures } from "./terms.js";

export type Matrix = readonly (readonly Cell[])[];

/** What a function puts in a cell. `#N/A` is for a figure that is missing or not final, `#VALUE!` for a wrong argument. */
export type Answer = string | number | boolean | { readonly error: "#VALUE!" | "#N/A"; readonly message: string };

export interface Parameter {
  /** The argument's name, help and type; it may be left out where the column is optional. */
  readonly column: Column;
  /**
   * `each`: one value, or a range that gives a result for each cell. `list`: the values of a single column, or of each
   * row of a range. `whole`: the range as it stands.
   */
  readonly shape: "each" | "list" | "whole";
}

export interface Environment {
  readonly figures: Figures;
  readonly date1904?: boolean;
}

/** The arguments of one evaluation. */
export interface Call extends Environment {
  readonly args: Row;
  list(column: Column<Decimal>): Term[];
  range(column: Column): Grid | undefined;
}

export interface FunctionSpec {
  /** Without the `FSA.` namespace. Never changed. */
  readonly id: string;
  readonly description: string;
  readonly parameters: readonly Parameter[];
  /** Arguments as they would be typed in a formula, for the reference. */
  readonly example: string;
  /** A term, or a table that spills. */
  run(call: Call): Term | Answer[][];
}

export const NAMESPACE = "FSA";

type Declaration = Omit<FunctionSpec, "parameters"> & { readonly parameters: readonly (Column | Parameter)[] };

export function defineFunction(spec: Declaration): FunctionSpec {
  return { ...spec, parameters: spec.parameters.map((one) => ("shape" in one ? one : { column: one, shape: "each" })) };
}

export function parameterName({ column }: Parameter): string {
  return column.name.replace(/^share_percent$/, "share");
}

const NUMERIC_ZERO =
  'Excel can pass a blank as 0, so 0 is refused here. Enter the figure, or "0" in quotes if it is truly zero.';

/** Excel passes a blank as 0 on some platforms; where 0 cannot be meant, it is a blank. */
export function blankIfZero(column: Column, cell: Cell | undefined): Cell | undefined {
  const numeric = column.kind.type === "number" || column.kind.type === "percent";
  return cell === 0 && (column.neverZero || !numeric) ? null : cell;
}

function readArgument(column: Column, cell: Cell | undefined, notation: Notation, args: Row): void {
  args.read(column, blankIfZero(column, cell), notation);
  if (cell === 0 && column.neverZero) throw args.error(column, "It is blank or 0.", NUMERIC_ZERO);
  if (column.need === "optional") args.maybe(column);
  else args.get(column);
}

function errorAnswer(spec: FunctionSpec, error: InputError): Answer {
  const parameter = spec.parameters.find(({ column }) => column.name === error.place.column);
  const where = parameter ? `${parameterName(parameter)}: ` : "";
  return { error: error.place.column ? "#VALUE!" : "#N/A", message: `${where}${error.message} ${error.remedy}` };
}

/** A result that rests on a figure that is not final would pass for a payment in a cell, so it is an error that quotes it. */
function termAnswer(term: Term): Answer {
  const doubt = notedFigures(term)
    .map((figure) => figureProblem(figure))
    .find(isError);
  return doubt
    ? { error: "#N/A", message: `${doubt.message} It gives ${term.value.toString()}. ${doubt.remedy}` }
    : term.value.toNumber();
}

function extent({ shape }: Parameter, matrix: Matrix): [rows: number, columns: number] {
  const width = matrix[0]?.length ?? 1;
  if (shape === "each") return [matrix.length, width];
  return [shape === "list" && width > 1 ? matrix.length : 1, 1];
}

function cellAt(matrix: Matrix, row: number, column: number): Cell | undefined {
  const cells = matrix[matrix.length === 1 ? 0 : row];
  return cells?.[cells.length === 1 ? 0 : column];
}

/** One evaluation, at one position of the ranges given. Throws an `InputError`. */
export function evaluate(
  spec: FunctionSpec,
  given: readonly (Matrix | null)[],
  environment: Environment,
  row: number = 0,
  column: number = 0,
): Term | Answer[][] {
  const notation: Notation = { fractions: true, date1904: environment.date1904 };
  const matrixOf = (wanted: Column): Matrix | undefined =>
    given[spec.parameters.findIndex((one) => one.column.name === wanted.name)] ?? undefined;
  const args = new Row();
  spec.parameters.forEach((parameter, index) => {
    if (parameter.shape === "each")
      readArgument(parameter.column, cellAt(given[index] ?? [], row, column), notation, args);
    else if (parameter.column.need !== "optional" && !given[index]) throw args.blank(parameter.column);
  });
  const list = (wanted: Column<Decimal>): Term[] => {
    const matrix = matrixOf(wanted) ?? [];
    const cells = matrix[0]?.length === 1 ? matrix.flat() : (matrix[matrix.length === 1 ? 0 : row] ?? []);
    return cells.map((cell, index) => {
      const one = new Row();
      const numbered = { ...wanted, label: `${wanted.label} ${index + 1}` };
      readArgument(numbered, cell, notation, one);
      return one.term(numbered);
    });
  };
  const asGrid = (wanted: Column): Grid | undefined => {
    const rows = matrixOf(wanted);
    return rows && { name: wanted.name, rows, ...notation };
  };
  return spec.run({ ...environment, args, list, range: asGrid });
}

/** Calls a function as a cell does. An omitted argument is null; a bad row of a range is one error cell. */
export function invoke(spec: FunctionSpec, given: readonly (Matrix | null)[], environment: Environment): Answer[][] {
  const extents = spec.parameters.map((parameter, index) => extent(parameter, given[index] ?? [[null]]));
  const height = Math.max(1, ...extents.map(([rows]) => rows));
  const width = Math.max(1, ...extents.map(([, columns]) => columns));
  if (extents.some(([rows, columns]) => (rows > 1 && rows !== height) || (columns > 1 && columns !== width))) {
    return [
      [
        {
          error: "#VALUE!",
          message:
            "The ranges differ in size. Select ranges with the same number of rows and columns, or single cells.",
        },
      ],
    ];
  }
  const ranges = given.filter((_, index) => (extents[index]?.[0] ?? 1) > 1) as Matrix[];
  const isEmptyRow = (row: number): boolean =>
    ranges.length > 0 && ranges.every((matrix) => matrix[row]?.every(isBlank));
  const at = (row: number, column: number): Answer[][] => {
    if (isEmptyRow(row)) return [[""]];
    const outcome = attempt(() => evaluate(spec, given, environment, row, column));
    if (outcome instanceof InputError) return [[errorAnswer(spec, outcome)]];
    return Array.isArray(outcome) ? outcome : [[termAnswer(outcome)]];
  };
  if (height === 1 && width === 1) return at(0, 0);
  return range(0, height - 1).map((row) => range(0, width - 1).map((column) => at(row, column)[0]?.[0] ?? ""));
}

export function signature({ id, parameters }: FunctionSpec): string {
  const names = parameters.map((one) =>
    one.column.need === "optional" ? `[${parameterName(one)}]` : parameterName(one),
  );
  return `${NAMESPACE}.${id}(${names.join(", ")})`;
}
