// A caution is a doubt about something that is allowed. A rule looks at one filled cell, and at what surrounds it.
import type { Column } from "./columns.js";
import type { Decimal } from "../values/decimal.js";
import type { Figures } from "./figures.js";
import type { Value } from "./kinds.js";
import type { Row } from "./row.js";

export interface Surroundings {
  readonly figures: Figures;
  /** Every producer's rows for the same unit, and for the same crop or period on it. Both include the row itself. */
  unitRows(row: Row): readonly Row[];
  partners(row: Row): readonly Row[];
  /** The same crop or period on the same unit, a year earlier. The same producer's row comes first. */
  lastYear(row: Row): readonly Row[];
  /** The producer's rows for other units in the same year, recorded ones included. */
  otherUnits(row: Row): readonly Row[];
  nameOnFile(row: Row): string | undefined;
}

export interface CellChange {
  readonly row: Row;
  readonly column: Column;
  readonly value: Value | undefined;
}

export interface Doubt {
  /** What was seen and what was expected, as whole sentences. */
  readonly message: string;
  /** The cell to point at, where that is not the one that the rule looked at. */
  readonly column?: Column;
  /** What the cell would hold if all were as usual. The dollars at stake are worked out with it. */
  readonly expected?: Value;
  /** What was most likely meant, which is offered as the fix. It is left out where that would be a guess. */
  readonly likely?: Value;
  /** The fix, where it is more than one value in one column. */
  readonly changes?: readonly CellChange[];
  /** The dollars at stake, where they are not a change in the gross amount. */
  stake?(gross: Decimal): Decimal;
  /** Real rows often look like this, so it is raised only where money depends on it. */
  readonly minor?: boolean;
}

export type CautionRule = (row: Row, column: Column, around: Surroundings) => Doubt | undefined;
