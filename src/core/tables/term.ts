import { Decimal } from "../values/decimal.js";
import type { Column } from "./columns.js";
import type { Figure } from "./figures.js";

// A term is a value with what it was made from. Rows and figures give terms, and calculations combine them.
export type Operator =
  "plus" | "minus" | "times" | "over" | "power" | "floor" | "min" | "max" | "olympic" | "above" | "when";

interface Valued {
  readonly value: Decimal;
  /** Whether some figure beneath has a note, so that most results need no search for one. */
  readonly caveat: boolean;
}

export interface InputTerm extends Valued {
  readonly type: "input";
  readonly column: Column<Decimal>;
  readonly row: number | undefined;
}

export interface FigureTerm extends Valued {
  readonly type: "figure";
  readonly figure: Figure;
}

export interface Step extends Valued {
  readonly type: "step";
  readonly label: string;
  readonly rule: string;
  readonly term: Term;
}

export type Term =
  | InputTerm
  | FigureTerm
  | Step
  | (Valued & { readonly type: "constant" })
  | (Valued & { readonly type: "round"; readonly places: number; readonly term: Term })
  | (Valued & { readonly type: "operation"; readonly operator: Operator; readonly operands: readonly Term[] });
