// How a program lays its own steps out on a worksheet. A layout only picks terms; it never calculates an amount.
import type { Column } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import type { Row, RowValues } from "../tables/row.js";
import type { Step, Term } from "../tables/term.js";
import { chunks } from "../values/collections.js";
import { explainStep, operandsOf, stepsOf } from "./explain.js";
import { columnOf, plus } from "./terms.js";

export interface TermCell {
  readonly term: Term;
  /** The values of an Olympic average, of which this may be the dropped high or low. */
  readonly among?: readonly Term[];
  /** What is used in its place where it is lower. */
  readonly floor?: Term;
}

export type LayoutCell = string | Term | TermCell | undefined;

export interface LayoutRow {
  /** The first is the row's label. */
  readonly cells: readonly LayoutCell[];
  readonly isTotal?: boolean;
}

export interface LayoutTable {
  readonly title: string;
  readonly rule: string;
  readonly headers: readonly string[];
  readonly rows: readonly LayoutRow[];
}

/** Finds the steps, inputs and figures behind some results. */
export class Trace {
  readonly steps: readonly Step[];

  constructor(...results: readonly (Term | undefined)[]) {
    this.steps = stepsOf(results.filter((term) => term !== undefined));
  }

  all(label: RegExp): Step[] {
    return this.steps.filter((step) => label.test(step.label));
  }

  /** The last, which is the nearest to the result. */
  step(label: string | RegExp): Step | undefined {
    return this.steps.findLast((step) => (typeof label === "string" ? step.label === label : label.test(step.label)));
  }

  /** The first input or figure of this column. */
  value({ name }: Pick<Column, "name">): Term | undefined {
    return this.steps.flatMap(operandsOf).find((term) => columnOf(term)?.name === name);
  }
}

/** One amount of a worksheet's payment. */
export interface Traced {
  readonly item: string;
  readonly unit: string;
  readonly row: Row;
  readonly term: Term;
  readonly trace: Trace;
}

export interface Layout {
  /** Whatever these leave out is listed after them, so a worksheet is always complete. */
  tables(amounts: readonly [Traced, ...Traced[]], year: number, figures: Figures): LayoutTable[];
  /** Steps that need no cell of their own, since the formula that reads them shows them. */
  readonly folded?: RegExp;
  /** Inputs that make an empty worksheet take the branches which suit any entry. */
  readonly general?: RowValues;
}

const MOST_ACROSS = 6;

export type Line<T> = readonly [label: string, pick: (column: T) => LayoutCell, isTotal?: "total"];

/** A line for each step and a column for each crop or case, in as many tables as it takes. Empty lines are left out. */
export function across<T>(
  title: string,
  rule: string,
  columns: readonly (readonly [string, T])[],
  lines: readonly Line<T>[],
): LayoutTable[] {
  return chunks(columns, MOST_ACROSS).map((some, part) => ({
    title: part > 0 ? `${title}, continued` : title,
    rule,
    headers: ["", ...some.map(([header]) => header)],
    rows: lines
      .map(([label, pick, isTotal]) => ({
        cells: [label, ...some.map(([, column]) => pick(column))],
        isTotal: Boolean(isTotal),
      }))
      .filter(({ cells }) => cells.slice(1).some(Boolean)),
  }));
}

/** A row for each farm or period and a column for each step. Empty columns are left out, and `summed` ones get a total. */
export function down<T>(
  title: string,
  rule: string,
  [heading, rows]: readonly [string, readonly (readonly [string, T])[]],
  columns: readonly (readonly [header: string, pick: (row: T) => Term | undefined, total?: Term | "sum"])[],
): LayoutTable[] {
  const filled = columns
    .map(([header, pick, total]) => ({ header, total, terms: rows.map(([, row]) => pick(row)) }))
    .filter(({ terms }) => terms.some(Boolean));
  const totals = filled.map(({ total, terms }) =>
    total === "sum" ? plus(...terms.filter((term) => term !== undefined)) : total,
  );
  const body: LayoutRow[] = rows.map(([label], at) => ({ cells: [label, ...filled.map(({ terms }) => terms[at])] }));
  const foot = rows.length > 1 && totals.some(Boolean) ? [{ cells: ["Total", ...totals], isTotal: true }] : [];
  return filled.length > 0
    ? [{ title, rule, headers: [heading, ...filled.map(({ header }) => header)], rows: [...body, ...foot] }]
    : [];
}

/** Steps one under another, each with its working in numbers. */
export function worked(title: string, rule: string, unit: string, steps: readonly (Step | undefined)[]): LayoutTable {
  const shown = steps.filter((step) => step !== undefined);
  const rows = shown.map((step) => ({
    cells: [step.label, step, explainStep(step).working],
    isTotal: step === shown.at(-1),
  }));
  return { title, rule, headers: ["Step", unit, WORKING], rows };
}

/** The header of a last column whose text may run on over the rest of the page. */
export const WORKING = "Working";

/** A worksheet that works out something other than a payment. */
export interface Calculator {
  readonly title: string;
  readonly subject: string;
  readonly result: Term;
  /** What the result is. */
  readonly label: string;
  readonly tables: readonly LayoutTable[];
  readonly notes: readonly string[];
}
