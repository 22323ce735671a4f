// Functions that serve every program.
import { calculate, type Calculation } from "../core/calculation/calculate.js";
import { explain } from "../core/calculation/explain.js";
import {
  type Answer,
  blankIfZero,
  type Call,
  defineFunction,
  evaluate,
  type FunctionSpec,
  NAMESPACE,
} from "../core/calculation/functions.js";
import { GROSS_HEADER, grossLine } from "../core/calculation/listing.js";
import { inputColumns, type Program } from "../core/calculation/program.js";
import { olympic, round, step } from "../core/calculation/terms.js";
import { column, type Column, optional } from "../core/tables/columns.js";
import type { FigureTable } from "../core/tables/figures.js";
import { type Cell, cellText, type Grid, isBlank } from "../core/tables/grid.js";
import { findHeader } from "../core/tables/headers.js";
import { choice, freeText, number } from "../core/tables/kinds.js";
import { programYear } from "../core/tables/places.js";
import { Row } from "../core/tables/row.js";
import { locate, readTable, type Table } from "../core/tables/table.js";
import type { Term } from "../core/tables/term.js";
import { range } from "../core/values/collections.js";
import { InputError, isError, type Problem } from "../core/values/problems.js";
import { listOf, quoted, squashed } from "../core/values/text.js";
import { programById, programColumn, PROGRAMS } from "./catalog.js";
import { coveredCrop } from "./crops/crops.js";
import { cropPrices, myaPrice } from "./crops/figures.js";

const values = column(
  "values",
  "Value",
  number({ sign: "any" }),
  "Three or more values in one column, or in each row of a range.",
  { neverZero: true },
);
const places = optional(
  column("places", "Places", number({ places: 0, most: "10" }), "Decimal places to round to; unrounded if left out."),
);

const olympicAverage = defineFunction({
  id: "OLYMPIC",
  description: "The average after dropping one highest and one lowest value.",
  parameters: [{ column: values, shape: "list" }, places],
  example: "{41,54,70,68,72}, 0",
  run({ args, list }) {
    const terms = list(values);
    if (terms.length < 3) throw args.error(values, `There are only ${terms.length}.`, "Select at least three values.");
    const digits = args.maybe(places)?.toNumber();
    return step(
      "Olympic average",
      digits === undefined ? olympic(terms) : round(olympic(terms), digits),
      "7 U.S.C. 9017(c)",
    );
  },
});

const PRICE_NAMES = cropPrices.values.map(({ name }) => name);
const priceName = optional(
  column(
    "price",
    "Price",
    choice(PRICE_NAMES, Object.fromEntries(PRICE_NAMES.map((name) => [name, [name.replace(/_(price|rate)/, "")]]))),
    "Which price to give: mya, loan, reference, benchmark, or annual 1 to annual 5. If left out, it is the MYA price.",
  ),
);

const price = defineFunction({
  id: "PRICE",
  description: "A national crop price for a program year, in dollars per bushel or per pound.",
  parameters: [programYear, coveredCrop, priceName],
  example: '2016, "Corn", "benchmark"',
  run({ args, figures }) {
    const wanted = cropPrices.values.find(({ name }) => name === args.maybe(priceName)) ?? myaPrice;
    return figures.get(cropPrices, wanted, args.get(programYear), args.get(coveredCrop));
  },
});

function anything(name: string, help: string): Column<string> {
  return optional(column(name, name, freeText(), help));
}

function parameterLookUp(tables: readonly FigureTable[]): FunctionSpec {
  const name = column(
    "name",
    "Name",
    freeText(),
    "The figure's name, such as guarantee_percent. If several tables have it, put the table's name and a dot first.",
  );
  const keys = range(1, 5).map((index) =>
    anything(
      `key${index}`,
      "What to look the figure up by, such as the year and then the crop, in the order of the table's columns.",
    ),
  );
  const known = tables.flatMap((table) =>
    table.values.map((value) => ({ table, value, full: `${table.id}.${value.name}` })),
  );
  return defineFunction({
    id: "PARAMETER",
    description: "Looks up any built-in or loaded figure by its name and, for example, its year and crop.",
    parameters: [name, ...keys],
    example: '"guarantee_percent", 2025',
    run({ args, figures }) {
      const wanted = squashed(args.get(name));
      const [found, ...others] = known.filter(({ value, full }) =>
        [full, value.name].some((one) => squashed(one) === wanted),
      );
      if (!found)
        throw args.error(name, `${quoted(args.get(name))} is not a figure.`, "The pane lists the names under Figures.");
      const names = [found, ...others].map(({ full }) => full);
      if (others.length > 0)
        throw args.error(name, "Several tables have a figure of that name.", `Use ${listOf(names, "or")}.`);
      const given = new Row();
      const key = found.table.keys.map((part, index) => {
        given.read(part, args.maybe(keys[index] as Column<string>), {});
        return part.need === "optional" ? (given.maybe(part) ?? "") : given.get(part);
      });
      return figures.get(found.table, found.value, ...key);
    },
  });
}

/** A range's cells arrive without their formats, and its blanks perhaps as zeros. */
export function readRange(grid: Grid, columns: readonly Column[]): Table {
  const header = findHeader(grid, columns);
  const byPosition = new Map(columns.map((one) => [header.positions.get(one.name), one]));
  const body = grid.rows.slice(header.row + 1);
  // A share above 1 can only be 50 for 50%, as in a file, so its whole column is read that way.
  const inPercent = new Set(
    [...byPosition]
      .filter(
        ([position = -1, { kind }]) => kind.type === "percent" && body.some((cells) => Number(cells[position]) > 1),
      )
      .map(([position]) => position),
  );
  const restore = (cell: Cell, position: number): Cell => {
    const own = byPosition.get(position);
    if (own && blankIfZero(own, cell) === null) return null;
    return inPercent.has(position) && !isBlank(cell) && Number.isFinite(Number(cell)) ? `${cellText(cell)}%` : cell;
  };
  const rows = body.map((cells) => (cells.every((cell) => cell === 0 || isBlank(cell)) ? [] : cells.map(restore)));
  return readTable({ ...grid, rows: [...grid.rows.slice(0, header.row + 1), ...rows] }, columns);
}

export function problemLine(problem: Problem, width: number, range: string = "the range"): Answer[] {
  const message = `In ${range}, ${locate(problem)}: ${problem.message} ${problem.remedy}`;
  return [...Array<Answer>(width - 2).fill(""), { error: "#VALUE!", message }, message];
}

function calculateRange(program: Program, grid: Grid, { figures }: Call, keepSteps: boolean): Calculation {
  return calculate(program, readRange(grid, inputColumns(program)).rows, figures, { keepSteps });
}

const table = anything("table", "The program's rows with their header, as in its template.");

function payments(): FunctionSpec {
  return defineFunction({
    id: "PAYMENTS",
    description:
      "Calculates a whole table. It lists every payment that is not zero, and then an error for each problem.",
    parameters: [programColumn, { column: { ...table, need: "input" }, shape: "whole" }],
    example: '"arc-ic", A3:R200',
    run(call) {
      const program = programById(call.args.get(programColumn));
      const { amounts, problems } = calculateRange(program, call.range(table) as Grid, call, false);
      const paid = amounts.filter((amount) => !amount.gross.isZero() && !amount.estimate);
      return [
        [...GROSS_HEADER],
        ...paid.map((amount) => grossLine(amount, (gross) => gross.toNumber())),
        ...problems.filter(isError).map((problem) => problemLine(problem, GROSS_HEADER.length)),
      ];
    },
  });
}

function explanation(terms: readonly Term[]): Answer[][] {
  const named = terms.map((term) =>
    term.type === "figure" ? step(term.figure.column.label, term, term.figure.row.source) : term,
  );
  const lines = explain(...named).map((one) => {
    const doubts = one.operands
      .filter(({ status }) => status && status !== "final")
      .map(({ label, status }) => `${label} is ${status}`);
    return [
      one.label,
      Number(one.value),
      one.formula,
      one.working,
      one.rounding,
      [one.rule, ...doubts].join("; estimate: "),
    ];
  });
  return [["Step", "Value", "Formula", "Working", "Rounding", "Rule"], ...lines];
}

function explainer(functions: readonly FunctionSpec[]): FunctionSpec {
  const name = column("name", "Name", freeText(), 'A function, such as "MPP.PAYMENT", or a program, such as "arc-ic".');
  const rest = range(1, 10).map((index) =>
    anything(
      `argument${index}`,
      "The function's arguments; for a program, its table and the row of the table to explain.",
    ),
  );
  return defineFunction({
    id: "EXPLAIN",
    description:
      "Lists the steps behind a function's result or a table row's payments, each with its arithmetic, rounding and rule.",
    parameters: [name, ...rest.map((one) => ({ column: one, shape: "whole" as const }))],
    example: '"MPP.PAYMENT", 2016, 3, 6000000, 90%, 6.50',
    run(call) {
      const wanted = call.args.get(name).toUpperCase().replace(`${NAMESPACE}.`, "");
      const given = rest.map((one) => call.range(one));
      const spec = functions.find(({ id }) => id === wanted);
      const matrices = given.map((grid) => grid?.rows ?? null);
      const outcome = spec && evaluate(spec, matrices, call);
      if (outcome && !Array.isArray(outcome)) return explanation([outcome]);
      const program = PROGRAMS.find((one) => [one.id, one.name].some((own) => squashed(own) === squashed(wanted)));
      const [grid, row] = [given[0], Number(given[1]?.rows[0]?.[0])];
      if (!program) throw call.args.error(name, `${quoted(wanted)} has no steps to explain.`, name.help);
      if (!grid || !row)
        throw call.args.error(
          name,
          "A program needs a table and a row.",
          "Give the table's range and then the number of the row to explain. The header is row 1.",
        );
      const { amounts, problems } = calculateRange(program, grid, call, true);
      const terms = amounts.flatMap((amount) => (amount.row.number === row ? (amount.term ?? []) : []));
      if (terms.length > 0) return explanation(terms);
      const problem = problems.find((one) => one.row === row);
      throw new InputError(
        problem?.message ?? `Row ${row} of the range has no calculated payment.`,
        problem?.remedy ?? "Count the header as row 1.",
        { column: name.name },
      );
    },
  });
}

/** Adds the general functions to those given. */
export function withGeneralFunctions(tables: readonly FigureTable[], own: readonly FunctionSpec[]): FunctionSpec[] {
  const explainable = [...own, olympicAverage, price, parameterLookUp(tables)];
  return [...explainable, payments(), explainer(explainable)];
}
