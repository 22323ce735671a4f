import { cached } from "../values/collections.js";
import type { Column } from "./columns.js";
import { cellText, columnLetters, isBlank, type Cell, type Grid } from "./grid.js";
import { findHeader, headerKey, requireColumns, type Header, type Matching } from "./headers.js";
import type { Value } from "./kinds.js";
import { attempt, InputError, type Problem } from "../values/problems.js";
import { Row, type RowValues } from "./row.js";
import { finish, type Stepwise } from "../values/stepwise.js";

export interface TableOptions {
  /** Fills a column that the file lacks and its title lines do not give. */
  readonly defaults?: RowValues;
  readonly matching?: Matching;
  /** The columns that the file must have; its key columns unless stated. */
  readonly needed?: readonly Column[];
  /** Columns whose spreadsheet numbers wait for `readDeferred`, in a large table where few rows need them as Decimals. */
  readonly deferred?: readonly Column[];
}

/** A grid's rows under their header, typed, with everything that is not data set aside. */
export interface Table {
  readonly grid: Grid;
  readonly columns: readonly Column[];
  readonly header: Header;
  /** Values that every row takes from the title lines or the defaults. */
  readonly supplied: RowValues;
  readonly rows: readonly Row[];
  readonly totals: readonly Row[];
  /** The numbers of footnote rows and repeated headers. */
  readonly skipped: readonly number[];
  /** Rows that do not line up with the header, which are in none of the lists above. */
  readonly problems: readonly Problem[];
}

export function titleLines(grid: Grid, header: Header): string[] {
  return grid.rows
    .slice(0, header.row)
    .map((cells) => cells.map(cellText).filter(Boolean).join(" "))
    .filter(Boolean);
}

/** Reads lines such as `Program Year: 2015` and `State: Kansas (20)`. */
export function titleValues(grid: Grid, header: Header, absent: readonly Column[]): RowValues {
  const values: Record<string, string> = {};
  const titles = titleLines(grid, header).join(" \n");
  for (const column of absent) {
    const names = [column.label, ...(column.aliases ?? [])]
      .map((name) => name.replace(/[^a-z0-9]+/gi, "\\W+"))
      .join("|");
    const text = new RegExp(`\\b(?:${names}) *[:=] *(?:[a-z .'-]+\\()?(\\d[\\d/-]*)`, "i").exec(titles)?.[1];
    const value = text === undefined ? undefined : attempt(() => column.kind.parse(text, grid));
    if (value !== undefined && !(value instanceof InputError)) values[column.name] = column.kind.write(value);
  }
  return values;
}

const TOTAL = /^([a-z]+ )?(sub-? ?)?totals?\b/i;
const FOOTNOTE = /^((foot)?notes?|sources?|printed|prepared|generated|page)\b|^(\d\/|\*+) *[a-z]/i;
const SENTENCE = /([a-z]{2,}\W+){6}/i;

interface Placed {
  readonly column: Column;
  readonly position: number;
}

type Line = "blank" | "data" | "total" | "skipped";

function classifier(
  grid: Grid,
  header: Header,
  placed: readonly Placed[],
  deferred: readonly Column[],
): (cells: readonly Cell[], row: Row) => Line {
  const headers = (grid.rows[header.row] ?? []).map((cell) => headerKey(cellText(cell)));
  const keys = placed.filter(({ column }) => column.need === "key");
  return (cells, row) => {
    if (keys.length > 0 && keys.every(({ column }) => row.peek(column) !== undefined)) return "data";
    readDeferred({ grid, header }, row, deferred);
    const filled = cells.map(cellText).filter(Boolean);
    if (placed.every(({ position }) => isBlank(cells[position]))) return filled.length === 0 ? "blank" : "skipped";
    if (placed.every(({ position }) => headerKey(cellText(cells[position])) === headers[position])) return "skipped";
    // A producer may be called "Total Dairy", but then most of the row's keys are there too.
    const keysRead = keys.filter(({ column }) => row.peek(column) !== undefined).length;
    const lastKey = keys.at(-1);
    const anonymous =
      !lastKey || (row.peek(lastKey.column) === undefined && (keysRead < keys.length - 1 || keysRead === 0));
    if (anonymous && filled.some((text) => TOTAL.test(text))) return "total";
    if (keys.some(({ column, position }) => !row.peek(column) && TOTAL.test(cellText(cells[position])))) return "total";
    // A footnote's commas can spread it over several columns.
    const hasFigure = placed.some(({ column }) => column.kind.type !== "text" && row.peek(column) !== undefined);
    if (keysRead === 0 && !hasFigure && FOOTNOTE.test(filled[0] ?? "")) return "skipped";
    // A column that is not read may be filled down past the footnotes.
    const read = placed.map(({ position }) => cellText(cells[position])).filter(Boolean);
    if (keysRead === 0 && read.length === 1 && SENTENCE.test(read[0] ?? "")) return "skipped";
    return filled.length === 1 && keysRead === 0 && /[a-z]{2}|^[-=_*]{3}/i.test(filled[0] ?? "") ? "skipped" : "data";
  };
}

/** Codes, names and prices repeat down a column, so each is parsed once. Good for one source, with its one notation. */
function remembering(column: Column): Column {
  const known = new Map<Cell, Value>();
  const parse: Column["kind"]["parse"] = (cell, notation) =>
    typeof cell === "number" && column.kind.type === "number"
      ? column.kind.parse(cell, notation)
      : cached(known, cell, () => column.kind.parse(cell, notation));
  return { ...column, kind: { ...column.kind, parse } };
}

/** Why a text file's row cannot be trusted to line up with a header of this width. */
function misfitOf({ rows, delimited, cutShort }: Grid, index: number, width: number): InputError | undefined {
  const cells = rows[index] ?? [];
  if (cutShort && index === rows.length - 1 && cells.length < width)
    return new InputError(
      "The file stops part of the way through this row.",
      "Save or download it again. If the row is whole, add a line break after it.",
    );
  if (!delimited || cells.length <= width || cells.slice(width).every(isBlank)) return undefined;
  return new InputError(
    `The row runs to column ${columnLetters(cells.length - 1)}, past the last header.`,
    "Put quotes around any value that holds a comma.",
  );
}

export function* readTableStepwise(
  grid: Grid,
  columns: readonly Column[],
  options: TableOptions = {},
): Stepwise<Table> {
  const header = findHeader(grid, columns, options.matching);
  const absent = columns.filter((column) => !header.positions.has(column.name));
  const offered = { ...options.defaults, ...titleValues(grid, header, absent) };
  const given = absent.filter((column) => column.need !== "optional" && offered[column.name] !== undefined);
  requireColumns(
    header,
    (options.needed ?? columns.filter((column) => column.need === "key")).filter((column) => !given.includes(column)),
  );

  const placed = columns.flatMap((column) => {
    const position = header.positions.get(column.name);
    return position === undefined ? [] : [{ column, position }];
  });
  const { deferred = [] } = options;
  const classify = classifier(grid, header, placed, deferred);
  const width = grid.rows[header.row]?.length ?? 0;
  const supplied = Object.fromEntries(given.map((column) => [column.name, offered[column.name] ?? ""]));
  const [rows, totals, skipped, problems]: [Row[], Row[], number[], Problem[]] = [[], [], [], []];

  const blank = Row.shaped([...placed.map(({ column }) => column), ...given]);
  const readers = placed.map(({ column, position }) => ({
    column: remembering(column),
    position,
    waits: deferred.includes(column),
  }));
  const constants = given.map(remembering);
  const readRow = (index: number): void => {
    const cells = grid.rows[index] ?? [];
    const row = new Row(index + 1, blank);
    for (const { column, position, waits } of readers)
      if (!waits || typeof cells[position] !== "number") row.read(column, cells[position], grid);
    const line = classify(cells, row);
    if (line === "total") totals.push(row);
    if (line === "skipped") skipped.push(index + 1);
    if (line !== "data") return;
    const misfit = misfitOf(grid, index, width);
    if (misfit) return void problems.push(misfit.toProblem({ row: index + 1 }));
    for (const column of constants) row.read(column, supplied[column.name], {});
    rows.push(row);
  };
  for (let index = header.row + 1; index < grid.rows.length; index++) {
    readRow(index);
    yield index / grid.rows.length;
  }
  return { grid, columns, header, supplied, rows, totals, skipped, problems };
}

/** Reads some of the columns that `deferred` left out of a row. */
export function readDeferred(
  { grid, header }: Pick<Table, "grid" | "header">,
  row: Row,
  columns: readonly Column[],
): void {
  const cells = grid.rows[Number(row.number) - 1];
  for (const column of columns) {
    const cell = cells?.[header.positions.get(column.name) ?? cells.length];
    if (typeof cell === "number") row.read(column, cell, grid);
  }
}

export function readTable(grid: Grid, columns: readonly Column[], options: TableOptions = {}): Table {
  return finish(readTableStepwise(grid, columns, options));
}

/** A file with a header alone would otherwise pass for one in which all is well. */
export function requireRows({ rows, problems, header }: Table): void {
  if (rows.length + problems.length > 0) return;
  throw new InputError("There are no rows under the header.", "Check that this is the right file.", {
    row: header.row + 1,
  });
}

/** `row 7, column H (share_percent)`, or as much of that as the problem has. */
export function locate(problem: Problem, table?: Pick<Table, "columns" | "header">): string {
  const position = problem.column === undefined ? undefined : table?.header.positions.get(problem.column);
  const column = position === undefined ? problem.column : `${columnLetters(position)} (${problem.column})`;
  return [problem.row && `row ${problem.row}`, column && `column ${column}`].filter(Boolean).join(", ");
}
