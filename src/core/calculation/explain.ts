import { figureLabel, type FigureStatus } from "../tables/figures.js";
import type { FigureTerm, InputTerm, Operator, Step, Term } from "../tables/term.js";
import { distinctBy } from "../values/collections.js";
import { formatNumber } from "../values/decimal.js";
import { partsOf } from "./terms.js";

/** A term with a name of its own: what a step's formula is written in. */
export type Named = InputTerm | FigureTerm | Step;

export interface ExplainedOperand {
  readonly label: string;
  readonly value: string;
  /** For an input: its cell. */
  readonly row?: number;
  readonly column?: string;
  /** For a figure: where it was published. */
  readonly source?: string;
  readonly status?: FigureStatus;
}

export interface ExplainedStep {
  readonly label: string;
  /** Exact, in plain spelling. */
  readonly value: string;
  readonly shown: string;
  /** The formula in words, and again in numbers. */
  readonly formula: string;
  readonly working: string;
  readonly rounding: string;
  readonly rule: string;
  /** The inputs and figures that the step reads directly. */
  readonly operands: readonly ExplainedOperand[];
}

/** A way to write formulas down: in words, or for Excel. */
export interface Dialect {
  readonly operators: Readonly<Record<Operator, (operands: readonly string[]) => string>>;
  round(inner: string, places: number): string;
}

const BINDING: Partial<Record<Operator, number>> = { above: 0, plus: 1, minus: 1, times: 2, over: 2, power: 3 };

function binding(term: Term): number | undefined {
  return term.type === "operation" ? BINDING[term.operator] : undefined;
}

/** `cellOf` gives the address of any part that has a cell of its own. */
export function writeFormula(
  term: Term,
  dialect: Dialect,
  name: (term: Named) => string,
  cellOf?: (term: Term) => string | undefined,
): string {
  const write = (part: Term): string => cellOf?.(part) ?? writeFormula(part, dialect, name, cellOf);
  if (term.type === "constant") return term.value.toString();
  if (term.type === "round") return dialect.round(write(term.term), term.places);
  if (term.type !== "operation") return name(term);
  const outer = binding(term) ?? -1;
  const operands = term.operands.map((operand, index) => {
    const inner = (cellOf?.(operand) ? undefined : binding(operand)) ?? Infinity;
    const written = write(operand);
    return inner < outer || (inner === outer && index > 0) ? `(${written})` : written;
  });
  return dialect.operators[term.operator](operands);
}

function placesInWords(places: number): string {
  return places === 0 ? "a whole number" : `${places} places`;
}

const WORDS: Dialect = {
  operators: {
    plus: (all) => all.join(" + "),
    minus: (all) => all.join(" − "),
    times: (all) => all.join(" × "),
    over: (all) => all.join(" ÷ "),
    power: (all) => all.join(" ^ "),
    floor: ([one]) => `whole part of (${one})`,
    min: (all) => `lesser of (${all.join("; ")})`,
    max: (all) => `higher of (${all.join("; ")})`,
    olympic: (all) => `Olympic average of (${all.join("; ")})`,
    above: (all) => all.join(" is above "),
    when: ([condition, then, otherwise]) => `(${then} if ${condition}, otherwise ${otherwise})`,
  },
  round: (inner, places) => `(${inner}, to ${placesInWords(places)})`,
};

export function labelOf(term: Named): string {
  return term.type === "step" ? term.label : term.type === "input" ? term.column.label : figureLabel(term.figure);
}

export function shownValue(term: Named): string {
  if (term.type === "step")
    return formatNumber(term.value, term.term.type === "round" ? Math.min(term.term.places, 2) : 0);
  return (term.type === "input" ? term.column : term.figure.column).kind.show(term.value);
}

/** The named terms that a step reads directly. */
export function operandsOf(step: Step): Named[] {
  const within = (term: Term): Named[] =>
    term.type === "input" || term.type === "figure" || term.type === "step" ? [term] : partsOf(term).flatMap(within);
  return within(step.term);
}

/** The steps behind some results, each once, and each after those that it reads. */
export function stepsOf(results: readonly Term[]): Step[] {
  const steps = new Set<Step>();
  const visit = (term: Term): void => {
    if (term.type === "step" && steps.has(term)) return;
    partsOf(term).forEach(visit);
    if (term.type === "step") steps.add(term);
  };
  results.forEach(visit);
  return [...steps];
}

function explainOperand(term: InputTerm | FigureTerm): ExplainedOperand {
  const origin =
    term.type === "input"
      ? { row: term.row, column: term.column.name }
      : { source: term.figure.row.source, status: term.figure.row.status };
  return { label: labelOf(term), value: shownValue(term), ...origin };
}

/** A step's formula before its rounding, with each named term written as the caller likes. */
export function workingOf({ term }: Step, name: (term: Named) => string): string {
  return writeFormula(term.type === "round" ? term.term : term, WORDS, name);
}

export function explainStep(step: Step): ExplainedStep {
  const { term } = step;
  const unrounded = term.type === "round" ? term.term : term;
  const leaves = operandsOf(step).filter((operand) => operand.type !== "step");
  return {
    label: step.label,
    value: step.value.toString(),
    shown: shownValue(step),
    formula: workingOf(step, labelOf),
    working: workingOf(step, shownValue),
    rounding:
      term.type === "round"
        ? `${formatNumber(unrounded.value)} rounded half up to ${placesInWords(term.places)}`
        : "Not rounded",
    rule: step.rule,
    operands: distinctBy(leaves.map(explainOperand), (operand) => `${operand.label}|${operand.row}`),
  };
}

export function explain(...results: Term[]): ExplainedStep[] {
  return stepsOf(results).map(explainStep);
}
