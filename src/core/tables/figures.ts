import { cached, groupBy, lazy, range } from "../values/collections.js";
import type { IsoDate } from "../values/dates.js";
import type { Decimal } from "../values/decimal.js";
import { attempt, InputError } from "../values/problems.js";
import { type BuiltInRow, readBuiltIn } from "./built-in.js";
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

/** How the note ends on a row that another row of its file contradicts. */
export const CONFLICTING = "give different figures for the same thing, so neither is paid from.";

/** How a table that must be kept up is renewed. */
export interface Renewal {
  /** The keys that a day's work needs. */
  neededOn(day: IsoDate): FigureKey[];
  /** The value that must be final, where that is not the first. */
  readonly column?: Column<Decimal>;
  /** Whole sentences: what cannot be done without it, and where it is found. */
  readonly waits: string;
  readonly published: string;
}

export interface FigureTable {
  readonly id: string;
  readonly title: string;
  readonly keys: readonly Column<string>[];
  readonly values: readonly Column<Decimal>[];
  /** What to do about a missing or projected figure. */
  readonly remedy: string;
  /** Works a figure out from others, where no final one is given. */
  derive?(figures: Figures, column: Column<Decimal>, key: FigureKey): Term | undefined;
  readonly renewal?: Renewal;
  readonly builtIn: () => ReadonlyMap<string, readonly FigureRow[]>;
}

export interface Figure {
  readonly table: FigureTable;
  readonly column: Column<Decimal>;
  readonly row: FigureRow;
}

export type FigureKey = readonly (string | number)[];

type Declaration = Pick<FigureTable, "id" | "title" | "keys" | "values" | "derive" | "renewal"> & {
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

const newMemory = (): Memory => ({ further: new Map() });

function further(memory: Memory, part: string | number): Memory {
  const text = typeof part === "string" ? part : String(part);
  return cached(memory.further, text, newMemory);
}

function recall(memory: Memory, key: FigureKey): Memory {
  for (const part of key) memory = further(memory, part);
  return memory;
}

/** The built-in figures with loaded ones laid over them, the last loaded on top. */
export class Figures {
  /** The rows that have been read; with the inputs they replay a calculation. */
  readonly used: Set<FigureRow> = new Set();
  private readonly loaded: ReadonlyMap<string, readonly FigureRow[]>;
  private readonly remembered: Memory = newMemory();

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
      const given = row && figureTerm(table, column, row);
      const derived = !row || row.status === "projected" ? derivedFigure(this, table, column, key) : undefined;
      memory.made = { value: derived && (!given || isFinal(derived)) ? derived : given };
    }
    return memory.made.value as Term | undefined;
  }

  get(table: FigureTable, column: Column<Decimal>, ...key: FigureKey): Term {
    const term = this.maybe(table, column, ...key);
    if (!term) table.derive?.(this, column, key);
    if (!term) throw missingFigure(table, column, key.join("|"));
    return term;
  }

  /** A figure that must be final to be used at all. */
  final(table: FigureTable, column: Column<Decimal>, ...key: FigureKey): Decimal {
    const term = this.get(table, column, ...key);
    if (!isFinal(term)) throw new InputError(`${labelAt(column, key.join("|"))} is not final.`, table.remedy);
    return term.value;
  }

  /** Works out what depends on figures alone a single time, so that every row shares the same steps. */
  once<T>(key: FigureKey, make: () => T): T {
    return (recall(this.remembered, key).made ??= { value: make() }).value as T;
  }
}

export function isFinal(term: Term): boolean {
  if (!term.caveat) return true;
  if (term.type === "figure") return term.figure.row.status === "final";
  return term.type === "operation" ? term.operands.every(isFinal) : "term" in term && isFinal(term.term);
}

/** What the table's own rule gives, if all that it reads is there. */
export function derivedFigure(
  figures: Figures,
  table: FigureTable,
  column: Column<Decimal>,
  key: FigureKey,
): Term | undefined {
  const term = table.derive && attempt(() => table.derive?.(figures, column, key));
  return term instanceof InputError ? undefined : term;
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
