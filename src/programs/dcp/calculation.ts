import { share } from "../../core/calculation/program.js";
import { above, dollars, max, minus, over, step, times, when } from "../../core/calculation/terms.js";
import { asLastYear } from "../../core/cautions/numbers.js";
import { column, type Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { money, yesNo } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { inItsUnit } from "../crops/cautions.js";
import { baseAcres, yieldColumn } from "../crops/farm.js";
import { acresPaid, dcpCrop, dcpCropOf, dcpTerms, directRate, directRates, POUNDS_IN } from "./crops.js";

const TRANSITION_YEAR = "2002";
const ACT = "2002 Farm Act, title I";

export const directYield: Column<Decimal> = {
  ...yieldColumn(
    "direct_yield",
    "Direct yield",
    "The direct payment yield per acre. Use bushels for grain and soybeans, and pounds for cotton, rice, peanuts, flaxseed and other oilseeds.",
    ["direct payment yield", "dcp yield"],
  ),
  cautions: [asLastYear(1.05), inItsUnit((row) => (dcpCropOf(row.get(dcpCrop)).per === "bushel" ? "bushel" : "pound"))],
};
export const pfcPayment: Column<Decimal> = column(
  "pfc_payment",
  "PFC payment issued",
  money(2),
  "For 2002, the fiscal 2002 PFC payment issued to this producer for this farm and crop; 0 if none.",
  { need: "optional", aliases: ["pfc", "pfc payment"], width: 12 },
);
export const enrolled: Column<"Yes" | "No"> = column(
  "enrolled",
  "Enrolled in DCP",
  yesNo,
  "Choose No if the crop had a PFC payment but is not enrolled in DCP. A blank means Yes.",
  { need: "optional", width: 10 },
);

function rateOnYield(row: Row, figures: Figures): Term {
  const { per } = dcpCropOf(row.get(dcpCrop));
  const rate = figures.get(directRates, directRate, row.get(programYear), row.get(dcpCrop));
  return per === "bushel" || per === "pound"
    ? rate
    : step(`Rate a pound, from the rate a ${per}`, over(rate, POUNDS_IN[per]), ACT);
}

/** What the crop earns, before any PFC payment is deducted. */
export function directPayment(row: Row, figures: Figures): Term {
  if (row.maybe(enrolled) === "No") return step("Direct payment, not enrolled", 0, "OK Notice DCP-3 1 A");
  const acres = step(
    "Payment acres",
    times(row.term(baseAcres), figures.get(dcpTerms, acresPaid, row.get(programYear))),
    ACT,
  );
  const earned = times(acres, row.term(directYield), rateOnYield(row, figures), row.maybeTerm(share) ?? 1);
  return step("Direct payment", dollars(earned), `${ACT}; rounding assumed`);
}

export interface Transition {
  /** The direct payment less the PFC payment, not below zero. */
  readonly payment: Term;
  /** What the PFC payment exceeds it by. It is never taken from another crop's payment here. */
  readonly excess: Term;
  /** The excess, where that is $1 or more. */
  readonly overpayment: Term;
}

/** Sets one farm, producer and crop's direct payment against its PFC payment. */
export function transition(direct: Term, pfc: Term): Transition {
  const excess = step("PFC payment in excess", max(0, minus(pfc, direct)), "Notice PF-197 2 B");
  return {
    payment: step("Direct payment less the PFC payment", dollars(max(0, minus(direct, pfc))), "Notice PF-197 2 B"),
    excess,
    overpayment: step("Transition overpayment", when(above(1, excess), 0, excess), "Notice PF-197 1 A"),
  };
}

/** Nothing after 2002, when no PFC payment was made. */
export function transitionOf(row: Row, direct: Term): Transition | undefined {
  if (row.get(programYear) === TRANSITION_YEAR) return transition(direct, row.term(pfcPayment));
  if (row.maybe(pfcPayment)?.gt(0))
    throw row.error(pfcPayment, "Only 2002's direct payment is reduced by a PFC payment.", "Clear the cell.");
  return undefined;
}
