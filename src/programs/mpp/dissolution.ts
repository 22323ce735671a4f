import { cents, max, min, minus, type Operand, over, step, times } from "../../core/calculation/terms.js";
import { column, type Column } from "../../core/tables/columns.js";
import { date } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { formatDate, type IsoDate } from "../../core/values/dates.js";
import { InputError } from "../../core/values/problems.js";
import { requireYear } from "../dairy/periods.js";
import { MPP_YEARS, periodsOf } from "./calculation.js";

const RULE = "2-MPP 85 E";
const BALANCE_RULE = "2-MPP 88 B";

export const dissolutionDate: Column<IsoDate> = column(
  "dissolution_date",
  "Dissolution date",
  date,
  "The date on which the operation told the county office that it had dissolved. Leave it blank if its coverage continues.",
  { need: "optional", rare: true, aliases: ["dissolution effective date"], width: 12 },
);

/** The periods up to and including the one in which the date falls. */
function periodsCovered(year: number, ended: IsoDate, row?: number): number {
  if (!ended.startsWith(`${year}-`))
    throw new InputError(`${formatDate(ended)} is not in ${year}.`, "Enter a date in the coverage year.", {
      row,
      column: dissolutionDate.name,
    });
  return Math.ceil((Number(ended.slice(5, 7)) * periodsOf(year).length) / 12);
}

/** Later periods are zero, not left out, so that one already recorded is corrected. `dated` is the row with the date. */
export function untilDissolved(dated: Row, payment: (period: string) => Term): (period: string) => Term {
  const ended = dated.get(dissolutionDate);
  const covered = periodsCovered(Number(dated.get(programYear)), ended, dated.number);
  return (number) =>
    Number(number) <= covered
      ? payment(number)
      : step(`Gross payment, period ${number}, after the dissolution of ${formatDate(ended)}`, 0, RULE);
}

export interface Dissolution {
  readonly waiver: Term;
  readonly refund: Term;
  readonly balance: Term;
}

/** What becomes of the year's premium when coverage ends. */
export function dissolution(year: number, ended: IsoDate, premium: Term, paid: Operand = 0): Dissolution {
  requireYear("MPP-Dairy", MPP_YEARS, year);
  const count = periodsOf(year).length;
  const left = step(`Full periods after ${formatDate(ended)}`, count - periodsCovered(year, ended), RULE);
  const released = step("Premium for those periods", cents(over(times(premium, left), count)), RULE);
  const due = step("Premium for the periods covered", minus(premium, released), RULE);
  return {
    waiver: step("Premium waived", min(released, max(0, minus(premium, paid))), RULE),
    refund: step("Premium refunded", max(0, minus(paid, due)), BALANCE_RULE),
    balance: step("Premium balance due", max(0, minus(due, paid)), BALANCE_RULE),
  };
}
