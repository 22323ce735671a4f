// The functions in the result cells of the add-in's own sheets.
import {
  type Answer,
  type Call,
  defineFunction,
  type FunctionSpec,
  type Matrix,
} from "../../core/calculation/functions.js";
import { customerNumber, inputColumns } from "../../core/calculation/program.js";
import { calculateReport } from "../../core/reports/intake.js";
import { column, type Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { type Cell, type Grid, isBlank } from "../../core/tables/grid.js";
import { findHeader } from "../../core/tables/headers.js";
import { freeText, number } from "../../core/tables/kinds.js";
import { ROW_HEADER } from "../../core/tables/sheet-formulas.js";
import { NOTE_HEADERS } from "../../core/tables/sheet.js";
import { groupBy, memoized, range } from "../../core/values/collections.js";
import { finish } from "../../core/values/stepwise.js";
import { FUNCTIONS, REGISTERS } from "../../features/catalog.js";
import { programById } from "../../programs/catalog.js";
import type { KnownPayments } from "./known-payments.js";
import { positionsOf, WRITTEN } from "./layout.js";
import { linkedRows } from "./linked-rows.js";
import { notesOf } from "./marks.js";
import { recordedFunction } from "./recorded-totals.js";
import { readRegister, typedColumns } from "./register-sheet.js";
import { resultsOf } from "./result-cells.js";
import { rowStatuses } from "./row-status.js";

declare module "../../core/calculation/functions.js" {
  interface Environment {
    readonly known?: KnownPayments;
  }
}

type Results = ReadonlyMap<string, Cell>;

/** A program or a register, as these functions need it. */
interface Subject {
  readonly columns: readonly Column[];
  /** Only rows that share a value in one of these affect each other. With none, all may. */
  readonly links: readonly Column[];
  /** By row number. */
  results(grid: Grid): Map<number | undefined, Results>;
}

function subjectOf({ args, figures, known }: Call): Subject {
  const register = REGISTERS.find(({ id }) => id === args.get(subject));
  if (register)
    return {
      columns: typedColumns(register),
      links: [],
      results(grid) {
        const { table, problems } = finish(readRegister(register, grid, figures));
        const notes = [...groupBy(problems, ({ row }) => row)];
        return new Map(notes.map(([row, own]) => [row, new Map([[NOTE_HEADERS.register, notesOf(table, own)]])]));
      },
    };
  const program = programById(args.get(subject));
  return {
    columns: inputColumns(program),
    links: [program.unit, customerNumber],
    results(grid) {
      const intake = finish(calculateReport(program, grid, figures, { background: known?.backgrounds.of(program) }));
      const written = positionsOf(grid, intake.table.header.row, [WRITTEN.receipt, WRITTEN.mark]);
      const rows = rowStatuses({ ...intake, written }, known?.accountsOf(program) ?? new Map(), known?.userId ?? "");
      return new Map(rows.map((status) => [status.row.number, resultsOf(intake, status)]));
    },
  };
}

const MOST_REMEMBERED = 50_000;
const SHEETS_REMEMBERED = 20;

/** Results by the text of their rows, so that an edit recalculates only the rows that it can affect. */
type Memory = Map<string, (Results | undefined)[]>;
const memories = memoized<Figures, Map<string, Memory>>(() => new Map<string, Memory>());

function memoryFor({ args, figures, known, date1904 }: Call, header: readonly Cell[]): Memory {
  const [all, key] = [
    memories(figures),
    JSON.stringify([args.get(subject), known?.version, known?.userId, date1904, header]),
  ];
  if (all.size > SHEETS_REMEMBERED || (all.get(key)?.size ?? 0) > MOST_REMEMBERED) all.clear();
  if (!all.has(key)) all.set(key, new Map());
  return all.get(key) as Memory;
}

/** Calculates rows under their header. `numberOf` says which row of the sheet each is, as the notes name rows. */
function resultsFor(
  call: Call,
  header: readonly Cell[],
  rows: Matrix,
  numberOf: (index: number) => number,
): (Results | undefined)[] {
  const { columns, links, results } = subjectOf(call);
  const notation = { name: "", fractions: true, date1904: call.date1904 };
  const { positions } = findHeader({ ...notation, rows: [header] }, columns);
  const at = ({ name }: Column): number => positions.get(name) ?? -1;
  const filled = range(0, rows.length - 1).filter((index) => !rows[index]?.every(isBlank));
  const memory = memoryFor(call, header);
  const sets = (links.length > 0 ? linkedRows(rows, filled, links.map(at)) : [filled]).map((indexes) => {
    const key = JSON.stringify(indexes.map((index) => [numberOf(index), rows[index]]));
    return { indexes, key, found: memory.get(key) };
  });

  const fresh = sets.filter(({ found }) => !found);
  const placed: (readonly Cell[])[] = [header];
  for (const index of fresh.flatMap(({ indexes }) => indexes)) placed[numberOf(index) - 1] = rows[index] ?? [];
  const calculated =
    fresh.length > 0 ? results({ ...notation, rows: Array.from(placed, (cells) => cells ?? []) }) : undefined;
  const all: (Results | undefined)[] = [];
  for (const { indexes, key, found = indexes.map((index) => calculated?.get(numberOf(index))) } of sets) {
    memory.set(key, found);
    indexes.forEach((index, own) => (all[index] = found[own]));
  }
  return all;
}

const subject = column("program", "Program", freeText(), 'The program or register, such as "plc".');
const wanted = column(
  "column",
  "Column",
  freeText(),
  'The header of the result, such as "Result", "Status" or "Notes".',
);
const rowNumber = column("row", "Row", number({ places: 0, sign: "positive" }), "The number of the row in the sheet.");
const headers = column("headers", "Headers", freeText(), "The headers of the input columns, with Row among them.");
const related = column(
  "rows",
  "Rows",
  freeText(),
  "The inputs of that row and of the others for its farm, tract or producer.",
);

const result = defineFunction({
  id: "RESULT",
  description: "One result of one row of a payment sheet.",
  parameters: [subject, wanted, rowNumber, { column: headers, shape: "whole" }, { column: related, shape: "whole" }],
  example: '"plc", "Result", [@Row], Payments[#Headers], Payments&""',
  run(call) {
    const [[header = []] = [], rows = []] = [call.range(headers)?.rows, call.range(related)?.rows];
    const position = header.indexOf(ROW_HEADER);
    const numbers = rows.map((cells) => Number(cells[position]));
    const own = numbers.indexOf(call.args.get(rowNumber).toNumber());
    if (own < 0 || !numbers.every((one) => Number.isInteger(one) && one > 1 && one <= 2 ** 20))
      throw call.args.error(
        related,
        "The row is not among them.",
        "Clear any error in the key columns, and keep =ROW() under Row.",
      );
    const found = resultsFor(call, header, rows, (index) => numbers[index] ?? 0)[own];
    return [[found?.get(call.args.get(wanted)) ?? ""]];
  },
});

const wantedAll = column(
  "columns",
  "Columns",
  freeText(400),
  'The headers of the results, such as "Result,Status,Notes".',
);
const inputs = column("table", "Table", freeText(), "The input columns, with their header row.");
const headerRow = column(
  "header_row",
  "Header row",
  number({ places: 0, sign: "positive", most: "1000000" }),
  "The number of the header's row in the sheet.",
);

const results = defineFunction({
  id: "RESULTS",
  description: "Spills result columns for every row of a payment sheet, under their headers.",
  parameters: [subject, wantedAll, { column: inputs, shape: "whole" }, headerRow],
  example: '"plc", "Result,Notes", A3:R200&"", 3',
  run(call) {
    const [header = [], ...rows] = call.range(inputs)?.rows ?? [];
    const [names, top] = [call.args.get(wantedAll).split(","), call.args.get(headerRow).toNumber()];
    const found = resultsFor(call, header, rows, (index) => top + 1 + index);
    return [names, ...Array.from(found, (own): Answer[] => names.map((name) => own?.get(name) ?? ""))];
  },
});

/** Every function that a workbook can call. */
export const WORKBOOK_FUNCTIONS: readonly FunctionSpec[] = [...FUNCTIONS, recordedFunction, result, results];
