import type { Decimal } from "../values/decimal.js";
import { InputError, type Problem } from "../values/problems.js";
import type { Column } from "./columns.js";
import { type Cell, isBlank, type Notation } from "./grid.js";
import type { Value } from "./kinds.js";
import type { SheetCell } from "./sheet.js";
import type { Term } from "./term.js";

/** A row as it crosses the API and is stored: each filled column's value in its plain spelling. */
export type RowValues = Readonly<Record<string, string>>;

const NO_PROBLEMS: readonly Problem[] = [];

/** Typed values by column. Reading a cell that is blank or faulty throws an error that points at it. */
export class Row {
  private readonly values: Record<string, Value | undefined>;
  private faults: Map<string, Problem> | undefined;

  /** `number` is the row as the user counts it; a function's arguments have none. `like` is a row to start from. */
  constructor(
    readonly number?: number,
    like?: Row,
  ) {
    this.values = like ? { ...like.values } : {};
  }

  /** A blank row with room for these columns. Copies of it share one layout, at a fifth of the memory of a wide row. */
  static shaped(columns: readonly Column[]): Row {
    const values = Object.fromEntries(columns.map(({ name }) => [name, undefined]));
    return Object.assign(new Row(), { values });
  }

  /** Parses a cell into this row. A cell that does not parse becomes one of `problems`. */
  read(column: Column, cell: Cell | undefined, notation: Notation): void {
    if (isBlank(cell)) return;
    try {
      this.values[column.name] = column.kind.parse(cell ?? "", notation);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      (this.faults ??= new Map()).set(column.name, error.toProblem({ row: this.number, column: column.name }));
    }
  }

  get problems(): readonly Problem[] {
    return this.faults ? [...this.faults.values()] : NO_PROBLEMS;
  }

  set<T extends Value>(column: Column<T>, value: T | undefined): void {
    this.values[column.name] = value;
  }

  /** Whether anything was entered, usable or not. */
  isFilled(column: Column): boolean {
    return this.values[column.name] !== undefined || (this.faults?.has(column.name) ?? false);
  }

  /** The value, or nothing where the cell is blank or faulty. */
  peek<T extends Value>(column: Column<T>): T | undefined {
    return this.values[column.name] as T | undefined;
  }

  /** The value, or nothing where the cell is blank. */
  maybe<T extends Value>(column: Column<T>): T | undefined {
    const fault = this.faults?.get(column.name);
    if (fault) throw this.error(column, fault.message, fault.remedy);
    return this.peek(column);
  }

  get<T extends Value>(column: Column<T>): T {
    const value = this.maybe(column);
    if (value === undefined) throw this.blank(column);
    return value;
  }

  term(column: Column<Decimal>): Term {
    return { type: "input", value: this.get(column), caveat: false, column, row: this.number };
  }

  maybeTerm(column: Column<Decimal>): Term | undefined {
    return this.isFilled(column) ? this.term(column) : undefined;
  }

  agrees(other: Row, column: Column): boolean {
    const own = this.values[column.name];
    const theirs = other.values[column.name];
    return typeof own === "object" && typeof theirs === "object" ? own === theirs || own.eq(theirs) : own === theirs;
  }

  /** The value as text, which is empty where there is none. */
  text(column: Column): string {
    const value = this.values[column.name] ?? "";
    return typeof value === "string" ? value : value.toString();
  }

  /** Text that is equal for rows that agree in these columns. */
  key(columns: readonly Column[]): string {
    let key = "";
    for (const column of columns) key += this.text(column) + "|";
    return key;
  }

  error(column: Column, message: string, remedy: string): InputError {
    return new InputError(message, remedy, { row: this.number, column: column.name });
  }

  blank(column: Column): InputError {
    return this.error(column, "It is blank.", `Fill it in. ${column.help}`);
  }

  toCell(column: Column): SheetCell {
    const value = this.values[column.name];
    return value === undefined ? null : column.kind.toCell(value);
  }

  toValues(columns: readonly Column[]): RowValues {
    const values: Record<string, string> = {};
    for (const column of columns) {
      const value = this.values[column.name];
      if (value !== undefined) values[column.name] = column.kind.write(value);
    }
    return values;
  }

  static of(columns: readonly Column[], values: RowValues, number?: number): Row {
    const row = new Row(number);
    for (const column of columns) row.read(column, values[column.name], {});
    return row;
  }
}
