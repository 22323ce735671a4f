// FSCSC and OTECP both pay a capped share of each category's expenses.
import { cents, max, min, minus, step, times } from "../../core/calculation/terms.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { determined, expenses, isGiven, reimbursement } from "./columns.js";

interface CostShare {
  readonly percentage: Term;
  readonly cap: Term | undefined;
  readonly factor?: Term;
  readonly rule: string;
}

/** The steps of 2-PDAP 96 E, as far as the gross payment. */
export function costSharePayment(row: Row, { percentage, cap, factor, rule }: CostShare): Term {
  const spent = determined(row, expenses, rule);
  const calculated = step("Share of expenses", cents(times(spent, percentage)), rule);
  const capped = cap ? step("Determined payment", cents(min(calculated, cap)), rule) : calculated;
  const factored = factor ? step("Factored determined payment", cents(times(capped, factor)), rule) : capped;
  if (!isGiven(row, reimbursement)) return step("Gross payment", factored.term, rule);
  const left = step(
    "Expenses not reimbursed",
    cents(max(0, minus(spent, determined(row, reimbursement, rule)))),
    "2-PDAP 96 E",
  );
  return step("Gross payment", cents(min(factored, left)), "2-PDAP 96 E");
}
