import { lazy } from "../values/collections.js";
import { formatNumber } from "../values/decimal.js";
import { attempt, InputError, type Problem } from "../values/problems.js";
import type { Stepwise } from "../values/stepwise.js";
import { quoted } from "../values/text.js";
import { column, type Column, optional } from "./columns.js";
import {
  CONFLICTING,
  derivedFigure,
  describeKey,
  type FigureRow,
  type Figures,
  type FigureTable,
  isFinal,
} from "./figures.js";
import { columnLetters, type Grid } from "./grid.js";
import { findHeader, type Matching } from "./headers.js";
import { choice, freeText } from "./kinds.js";
import { Row } from "./row.js";
import { readTableStepwise, type Table } from "./table.js";

/** What a file of figures holds, and what recalculating it found. */
export interface FigureFile {
  /** Such as `ARC-CO county table, 2016`. */
  readonly title: string;
  readonly table: Table;
  readonly rows: readonly FigureRow[];
  readonly problems: readonly Problem[];
  /** Names a row for a list of findings. */
  describe(row: number): string;
}

export interface FigureSource {
  readonly fileName: string;
  /** What is known already, to compare with. */
  readonly figures: Figures;
  readonly matching?: Matching;
  /** Only the findings are wanted, so a reader of a large table may leave `rows` empty. */
  readonly checkOnly?: boolean;
}

/** A reader of one kind of table, known by what its headers mean. */
export interface FigureReader {
  recognises(grid: Grid, matching?: Matching): boolean;
  read(grid: Grid, source: FigureSource): Stepwise<FigureFile>;
}

export const figureSource: Column<string> = optional(
  column("source", "Source", freeText(200), "Where the figure was published."),
  { width: 40 },
);
export const figureStatus: Column<"final" | "projected"> = optional(
  column(
    "status",
    "Status",
    choice(["final", "projected"]),
    "Whether the figure is final or projected. A blank means final.",
  ),
);

export function conflictNote(fileName: string, first: number | undefined, second: number | undefined): string {
  return `Rows ${first} and ${second} of ${fileName} ${CONFLICTING}`;
}

/** Where two rows of a file disagree, neither is final. `conflicts` has a note for each such key. */
export function withConflicts(rows: Iterable<FigureRow>, conflicts: ReadonlyMap<string, string>): FigureRow[] {
  return Array.from(rows, (row) => {
    const note = conflicts.get(row.key);
    return note ? { ...row, status: "projected", note } : row;
  });
}

/** Names a table's rows by what they have in some columns. */
export function describer({ rows }: Table, columns: readonly Column[]): FigureFile["describe"] {
  const byNumber = lazy(() => new Map(rows.map((row) => [row.number, row])));
  return (number) => columns.flatMap((column) => byNumber().get(number)?.text(column) || []).join(" ");
}

/** A loaded figure outranks a derived one, so the person who approves it must know that they differ. */
function unlikeDerived(table: FigureTable, row: Row, key: string, figures: Figures): Problem[] {
  return (table.derive ? table.values : []).flatMap((column) => {
    const own = row.peek(column);
    const derived = own && derivedFigure(figures, table, column, key.split("|"));
    if (!own || !derived || !isFinal(derived) || derived.value.eq(own)) return [];
    const message = `It is ${formatNumber(own)}, but the statute's formula gives ${formatNumber(derived.value)}.`;
    return row
      .error(
        column,
        message,
        "Check the figure. If the load is approved, payments will use it instead of the formula's.",
      )
      .toWarning();
  });
}

/**
 * Reads a figure table in the product's own layout: its key columns, any of its values, and a source. A reader that
 * allows for `strays` refuses them by name, since a misspelt Status column would make projected figures pay.
 */
export function ownLayout(figureTable: FigureTable, strays: number = 0): FigureReader {
  const { keys, values } = figureTable;
  const columns = [...keys, ...values, figureSource, figureStatus];
  return {
    recognises(grid, matching) {
      const { positions, unknown } = findHeader(grid, columns, matching);
      const has = ({ name }: { name: string }): boolean => positions.has(name);
      return unknown.length <= strays && keys.every((key) => has(key) || key.need === "optional") && values.some(has);
    },
    *read(grid, { fileName, matching, figures }) {
      const table = yield* readTableStepwise(grid, columns, { matching });
      const [stray] = table.header.unknown;
      if (stray)
        throw new InputError(
          `Column ${columnLetters(stray.position)}, ${quoted(stray.text)}, is not a column of "${figureTable.title}".`,
          "Correct its header, or delete the column.",
          { row: table.header.row + 1 },
        );
      const problems = [...table.problems];
      const rows = new Map<string, { number?: number; figures: FigureRow }>();
      const conflicts = new Map<string, string>();
      for (const row of table.rows) {
        const key = attempt(() =>
          keys.map((part) => (part.need === "optional" ? (row.maybe(part) ?? "") : row.get(part))).join("|"),
        );
        const given = row.toValues(values);
        const earlier = key instanceof InputError ? undefined : rows.get(key);
        if (earlier && JSON.stringify(earlier.figures.values) !== JSON.stringify(given))
          conflicts.set(earlier.figures.key, conflictNote(fileName, earlier.number, row.number));
        if (row.problems.length > 0) problems.push(...row.problems);
        else if (key instanceof InputError) problems.push(key.toProblem());
        else if (earlier)
          problems.push(
            new InputError(
              `Row ${earlier.number} already gives figures for ${describeKey(earlier.figures.key) || "this table"}.`,
              "Delete one of them.",
            ).toProblem({
              row: row.number,
            }),
          );
        else if (Object.keys(given).length > 0) {
          const [source, status] = [row.peek(figureSource) ?? fileName, row.peek(figureStatus) ?? "final"];
          problems.push(...unlikeDerived(figureTable, row, key, figures));
          rows.set(key, { number: row.number, figures: { table: figureTable.id, key, values: given, source, status } });
        }
      }
      const read = Array.from(rows.values(), (one) => one.figures);
      return {
        title: figureTable.title,
        table,
        problems,
        describe: describer(table, keys),
        rows: withConflicts(read, conflicts),
      };
    },
  };
}

/** Reads the first sheet that some reader recognises. */
export function findFigureFile(
  grids: readonly Grid[],
  readers: readonly FigureReader[],
  source: FigureSource,
): Stepwise<FigureFile> | undefined {
  for (const grid of grids) {
    const reader = readers.find((one) => one.recognises(grid, source.matching));
    if (reader) return reader.read(grid, source);
  }
  return undefined;
}

export function readFigureFile(
  grids: readonly Grid[],
  readers: readonly FigureReader[],
  source: FigureSource,
): Stepwise<FigureFile> {
  const reading = findFigureFile(grids, readers, source);
  if (reading) return reading;
  throw new InputError(
    "This is not a table of figures.",
    "Use one of FSA's ARC/PLC county or national tables, or a sheet from Figures.",
  );
}
