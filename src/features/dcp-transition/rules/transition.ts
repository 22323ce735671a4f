// The PFC/DCP transition (Notices PF-197 and DCP-3).
import { customerNumber, farmNumber, share } from "../../../core/calculation/program.js";
import { column, type Column, optional } from "../../../core/tables/columns.js";
import type { Figures } from "../../../core/tables/figures.js";
import { date, money, yesNo } from "../../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import type { Register } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import type { Term } from "../../../core/tables/term.js";
import type { IsoDate } from "../../../core/values/dates.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import {
  directPayment,
  directYield,
  enrolled,
  pfcPayment,
  transition,
  type Transition,
} from "../../../programs/dcp/calculation.js";
import { dcpCrop } from "../../../programs/dcp/crops.js";
import { TRANSITION } from "../../receivables/rules/causes.js";
import { basisCode } from "../../receivables/rules/columns.js";

export const issuedElsewhere: Column<"Yes" | "No"> = column(
  "issued_elsewhere",
  "Direct payment issued elsewhere",
  yesNo,
  "Yes where the farm's 2002 direct payment was issued outside this ledger.",
  { need: "optional", width: 12 },
);
export const directAmount: Column<Decimal> = optional(
  column(
    "direct_payment",
    "Direct payment",
    money(2),
    "The crop's 2002 direct payment, before the PFC payment is deducted.",
  ),
);
export const transitionAmount: Column<Decimal> = optional(
  column("overpayment", "Overpayment", money(2), "The part of the PFC payment that the direct payment does not cover."),
);

/** By the DCP program's own steps. */
export function transitionTerms(row: Row, figures: Figures): Transition & { readonly direct: Term } {
  const dated = new Row(row.number, row);
  dated.set(programYear, String(TRANSITION.year));
  const direct = directPayment(dated, figures);
  return { direct, ...transition(direct, row.term(pfcPayment)) };
}

const KEY = [stateCode, countyCode, farmNumber, customerNumber, dcpCrop];

export const transitionOverpayments: Register = {
  id: "transition-overpayments",
  title: "PFC/DCP transition overpayments",
  summary:
    "Crops whose fiscal 2002 PFC payment exceeds the 2002 direct payment, by farm and producer. Add and transfer them, then enter the county in PFC/DCP transition runs.",
  family: "Debts",
  columns: [
    ...KEY,
    ...[optional(share), optional(baseAcres), optional(directYield), enrolled],
    { ...pfcPayment, need: "input" },
    issuedElsewhere,
  ],
  key: KEY,
  headline: [nameOnFile, transitionAmount, basisCode],
  derived: [nameOnFile, directAmount, transitionAmount, basisCode],
  editors: ["county", "state"],
  producer: customerNumber,
  drafts: "Add overpayments from confirmed amounts",
  lifeCycle: {
    statuses: ["Calculated", "Transferred", "Corrected"],
    afterChange: { Calculated: "Calculated", Transferred: "Corrected", Corrected: "Corrected" },
    removable: ["Calculated"],
    actions: [
      {
        id: "transfer",
        label: "Transfer to receivables",
        roles: ["county", "state"],
        from: ["Calculated", "Corrected"],
        to: "Transferred",
        awaited: true,
      },
    ],
  },
  *check(row) {
    for (const needed of row.peek(enrolled) === "No" ? [] : [share, baseAcres, directYield])
      if (!row.isFilled(needed)) yield row.blank(needed);
  },
  documents: [{ id: "calculation", title: "Calculation" }],
};

export const runCompleted: Column<IsoDate> = column(
  "run_completed",
  "Run completed",
  date,
  "When the county's transition overpayments had all been transferred.",
  { width: 12 },
);

export const transitionRuns: Register = {
  id: "transition-runs",
  title: "PFC/DCP transition runs",
  summary: "A county's 2002 direct payments wait until its overpayments are transferred and its run is entered here.",
  family: "Debts",
  columns: [stateCode, countyCode, runCompleted],
  key: [stateCode, countyCode],
  headline: [runCompleted],
  editors: ["county", "state"],
};
