// The vocabulary of a calculation. Each word works out its value at once and remembers what it was made from,
// which is all that the explanation and the review workbook need.
import type { Column } from "../tables/columns.js";
import type { Figure } from "../tables/figures.js";
import type { Operator, Step, Term } from "../tables/term.js";
import { cached } from "../values/collections.js";
import { Decimal, exceeds, ONE, roundHalfUp, ZERO } from "../values/decimal.js";
import { InputError } from "../values/problems.js";

/** A plain number is a constant of arithmetic, such as the 100 pounds of a hundredweight; a rule's figure never is. */
export type Operand = Term | number;

const constants = new Map<number, Term>();

const constantOf = (number: number): Term => ({ type: "constant", value: new Decimal(number), caveat: false });

export function constant(operand: Operand): Term {
  return typeof operand === "number" ? cached(constants, operand, constantOf) : operand;
}

function operation(operator: Operator, operands: readonly Term[], value: Decimal): Term {
  return { type: "operation", operator, operands, value, caveat: operands.some((operand) => operand.caveat) };
}

type Fold = (...operands: Operand[]) => Term;

function fold(operator: Operator, combine: (left: Decimal, right: Decimal) => Decimal): Fold {
  return (...operands) => {
    const first = constant(operands[0] ?? 0);
    if (operands.length < 2) return first;
    let { value, caveat } = (operands[0] = first);
    for (let index = 1; index < operands.length; index++) {
      const next = (operands[index] = constant(operands[index] ?? 0));
      value = combine(value, next.value);
      caveat ||= next.caveat;
    }
    return { type: "operation", operator, operands: operands as Term[], value, caveat };
  };
}

export const plus: Fold = fold("plus", (left, right) => left.plus(right));
export const minus: Fold = fold("minus", (left, right) => (right.isZero() ? left : left.minus(right)));
export const times: Fold = fold("times", (left, right) =>
  left.isZero() ? left : right.isZero() ? right : left.times(right),
);
export const min: Fold = fold("min", (left, right) => (exceeds(left, right) ? right : left));
export const max: Fold = fold("max", (left, right) => (exceeds(right, left) ? right : left));
export const power: Fold = fold("power", (left, right) => left.pow(right));
export const over: Fold = fold("over", (left, right) => {
  if (right.isZero())
    throw new InputError(
      "The calculation would divide by zero.",
      "Look for a cell in the row that has 0 by mistake, and correct it.",
    );
  return left.isZero() ? left : left.div(right);
});

export function floor(term: Term): Term {
  return operation("floor", [term], term.value.floor());
}

/** The average of three or more values, leaving out one highest and one lowest. */
export function olympic(terms: readonly Term[]): Term {
  const middle = terms
    .map((term) => term.value)
    .sort((left, right) => left.comparedTo(right))
    .slice(1, -1);
  return operation("olympic", terms, middle.reduce((sum, value) => sum.plus(value)).div(middle.length));
}

/** A condition for `when`. */
export function above(left: Operand, right: Operand): Term {
  const [first, second] = [constant(left), constant(right)];
  return operation("above", [first, second], exceeds(first.value, second.value) ? ONE : ZERO);
}

export function when(condition: Term, then: Operand, otherwise: Operand): Term {
  const [yes, no] = [constant(then), constant(otherwise)];
  return operation("when", [condition, yes, no], (condition.value.isZero() ? no : yes).value);
}

export function round(term: Term, places: number): Term {
  return { type: "round", places, term, value: roundHalfUp(term.value, places), caveat: term.caveat };
}

export function cents(term: Term): Term {
  return round(term, 2);
}

export function dollars(term: Term): Term {
  return round(term, 0);
}

/** Names a result and cites its rule. */
export function step(label: string, term: Operand, rule: string): Step {
  const named = constant(term);
  return { type: "step", label, rule, term: named, value: named.value, caveat: named.caveat };
}

export function partsOf(term: Term): readonly Term[] {
  if (term.type === "operation") return term.operands;
  return term.type === "step" || term.type === "round" ? [term.term] : [];
}

/** The column of an input or a figure. */
export function columnOf(term: Term | undefined): Column<Decimal> | undefined {
  return term?.type === "input" ? term.column : term?.type === "figure" ? term.figure.column : undefined;
}

/** The figures beneath a result that carry a note. */
export function notedFigures(term: Term): Figure[] {
  if (!term.caveat) return [];
  return term.type === "figure" ? [term.figure] : [...new Set(partsOf(term).flatMap(notedFigures))];
}
