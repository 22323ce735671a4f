import { groupBy, lazy, range } from "../values/collections.js";
import type { Decimal } from "../values/decimal.js";
import { InputError } from "../values/problems.js";
import { readBuiltIn } from "./built-in.js";
import type { Column } from "./columns.js";
import type { RowValues } from "./row.js";
import type { Term } from "./term.js";

/** Only a final figure pays. A disputed one is published but does not follow from its own inputs. */
export const FIGURE_STATUSES = ["final", "projected", "disputed"] as const;
export type FigureStatus = (typeof FIGURE_STATUSES)[number];

/** The figures that one source gives for one key, such as corn in 2016. */
export interface FigureRow {
  readonly table: string;
  /** The key columns' values, joined by `|`. */
  readonly key: string;
  readonly values: RowValues;
  readonly source: string;
  readonly status: FigureStatus;
  /** Why it is not final, or a warning about a final one. */
  readonly note?: string;
  /** For a disputed row: the values that its own inputs give. */
  readonly recalculated?: RowValues;
}

export interface FigureTable {
  readonly id: string;
  readonly title: string;
  readonly keys: readonly Column<string>[];
  readonly values: readonly Column<Decimal>[];
  /** What to do about a missing or projected figure. */
  readonly remedy: string;
  readonly builtIn: () => ReadonlyMap<string, readonly FigureRow[]>;
}

export interface Figure {
  readonly table: FigureTable;
  readonly column: Column<Decimal>;
  readonly row: FigureRow;
}

export type FigureKey = readonly (string | number)[];

export interface BuiltInRow extends Pick<FigureRow, "values" | "source" | "note"> {
  readonly key: FigureKey;
  readonly status?: FigureStatus;
}

type Declaration = Pick<FigureTable, "id" | "title" | "keys" | "values"> & {
  readonly remedy?: string;
  /** The built-in figures, as `readBuiltIn` reads them or as rows. */
  readonly rows?: string | (() => readonly BuiltInRow[]);
};

export function figureTable({ rows, remedy, ...table }: Declaration): FigureTable {
  const complete = (row: BuiltInRow): FigureRow => ({
    status: "final",
    ...row,
    table: table.id,
    key: row.key.join("|"),
  });
  const given = (): readonly BuiltInRow[] =>
    typeof rows === "string" ? readBuiltIn(rows, table.keys.length) : (rows?.() ?? []);
  return {
    ...table,
    remedy: remedy ?? `Have the final figure loaded into "${table.title}" under Figures.`,
    builtIn: lazy(() => groupBy(given().map(complete), (row) => row.key)),
  };
}

/** One row for each year of a span. */
export function forYears(first: number, last: number, values: RowValues, source: string): BuiltInRow[] {
  return range(first, last).map((year) => ({ key: [year], values, source }));
}

export function describeKey(key: string): string {
  return key.split("|").filter(Boolean).join(" ");
}

function labelAt({ label }: Column, key: string): string {
  return describeKey(key) ? `${label} (${describeKey(key)})` : label;
}

export function figureLabel({ column, row }: Figure): string {
  return labelAt(column, row.key);
}

/** What was worked out for a key, and for the longer keys that begin with it. */
interface Memory {
  made?: { readonly value: unknown };
  readonly further: Map<string, Memory>;
}

function further(memory: Memory, part: string | number): Memory {
  const text = typeof part === "string" ? part : String(part);
  let next = memory.further.get(text);
  if (!next) memory.further.set(text, (next = { further: new Map() }));
  return next;
}

function recall(memory: Memory, key: FigureKey): Memory {
  return key.reduce(further, memory);
}

/** The built-in figures with loaded ones laid over them, the last loaded on top. */
export class Figures {
  /** The rows that have been read; with the inputs they replay a calculation. */
  readonly used: Set<FigureRow> = new Set();
  private readonly loaded: ReadonlyMap<string, readonly FigureRow[]>;
  private readonly remembered: Memory = { further: new Map() };

  /** `alone` leaves the built-in figures out, to replay a calculation from the rows that it read. */
  constructor(
    readonly loadedRows: readonly FigureRow[] = [],
    private readonly mode?: "alone",
  ) {
    this.loaded = groupBy([...loadedRows].reverse(), (row) => `${row.table}|${row.key}`);
  }

  /** The row in force for a key, among those that give `column`. A projection never displaces a final figure. */
  row(table: FigureTable, key: FigureKey, column?: Column): FigureRow | undefined {
    const joined = key.join("|");
    const loaded = this.loaded.get(`${table.id}|${joined}`) ?? [];
    const rows = [...loaded, ...((!this.mode && table.builtIn().get(joined)) || [])].filter(
      (row) => !column || column.name in row.values,
    );
    const found = rows.find((row) => row.status !== "projected") ?? rows[0];
    if (found) this.used.add(found);
    return found;
  }

  maybe(table: FigureTable, column: Column<Decimal>, ...key: FigureKey): Term | undefined {
    const memory = recall(further(further(this.remembered, table.id), column.name), key);
    if (!memory.made) {
      const row = this.row(table, key, column);
      memory.made = { value: row && figureTerm(table, column, row) };
    }
    return memory.made.value as Term | undefined;
  }

  get(table: FigureTable, column: Column<Decimal>, ...key: FigureKey): Term {
    const term = this.maybe(table, column, ...key);
    if (!term) throw missingFigure(table, column, key.join("|"));
    return term;
  }

  /** A figure that must be final to be used at all. */
  final(table: FigureTable, column: Column<Decimal>, ...key: FigureKey): Decimal {
    const term = this.get(table, column, ...key);
    if (term.type === "figure" && term.figure.row.status !== "final")
      throw new InputError(`${figureLabel(term.figure)} is not final.`, table.remedy);
    return term.value;
  }

  /** Works out what depends on figures alone a single time, so that every row shares the same steps. */
  once<T>(key: FigureKey, make: () => T): T {
    return (recall(this.remembered, key).made ??= { value: make() }).value as T;
  }
}

function missingFigure(table: FigureTable, column: Column, key: string): InputError {
  return new InputError(`${labelAt(column, key)} is not loaded.`, table.remedy);
}

/** One value of one row, for figures that must all come from the same edition. */
export function figureTerm(table: FigureTable, column: Column<Decimal>, row: FigureRow): Term {
  const text = row.values[column.name];
  if (text === undefined) throw missingFigure(table, column, row.key);
  const caveat = row.status !== "final" || row.note !== undefined;
  return { type: "figure", figure: { table, column, row }, value: column.kind.parse(text, {}), caveat };
}
