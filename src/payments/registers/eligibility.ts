import type { Determination } from "../../core/calculation/payment-terms.js";
import { customerNumber, producerName } from "../../core/calculation/program.js";
import { column, type Column } from "../../core/tables/columns.js";
import { choice, date, money, number } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import type { Register } from "../../core/tables/register.js";
import type { IsoDate } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { ARC_PLC_LIMITS } from "../../programs/crops/terms.js";
import { passThrough } from "./producers.js";

export const NOT_FILED = "Not Filed";
export const PARTIALLY_ELIGIBLE = "Partially Eligible";

export interface DeterminationTable {
  readonly column: Column<string>;
  readonly eligible: readonly string[];
}

function table(
  name: Determination,
  label: string,
  eligible: readonly string[],
  ineligible: readonly string[],
): DeterminationTable {
  const kind = choice(
    [...eligible, ...ineligible, NOT_FILED],
    { "Awaiting Revision": ["Awaiting Revisions"] },
    `a value of ${label}`,
  );
  return {
    eligible,
    column: column(
      name,
      label,
      kind,
      "A blank means Not Filed, and no program that needs this determination is then paid.",
      {
        need: "optional",
        width: 23,
      },
    ),
  };
}

/** The values of 2-ARCPLC 252 B, 2-MPP 162 B and 1-CTAP 652 B, which agree wherever they overlap. */
export const DETERMINATION_TABLES: Readonly<Record<Determination, DeterminationTable>> = {
  actively_engaged: table(
    "actively_engaged",
    "Actively engaged",
    ["Actively Engaged", "Exempt"],
    ["Awaiting Determination", "Awaiting Revision", "Not Actively Engaged"],
  ),
  ad_1026: table(
    "ad_1026",
    "AD-1026",
    ["Certified", "Good Faith Determination", "COC Exemption"],
    ["Awaiting Certification", "Awaiting Affiliate Certification", "Affiliate Violation"],
  ),
  agi: table(
    "agi",
    "AGI",
    ["Compliant - Producer", "Compliant - Agent", "Compliant - Less Than 3 Years", "Filed CCC-941", "Exempt"],
    ["Not Met - Producer", "Not Met - COC", "Not Met - SED", "Not Compliant", "Failed Verification"],
  ),
  cash_rent_tenant: table(
    "cash_rent_tenant",
    "Cash-rent tenant",
    ["Not Applicable", "Eligible", PARTIALLY_ELIGIBLE, "Exempt"],
    ["Ineligible", "Awaiting Determination"],
  ),
  conservation_compliance: table(
    "conservation_compliance",
    "Conservation compliance",
    ["In Compliance", "Partial Compliance", "No Association", "Reinstated"],
    ["In Violation", "Past Violation"],
  ),
  controlled_substance: table(
    "controlled_substance",
    "Controlled substance",
    ["No Violation"],
    ["Growing", "Trafficking", "Possession", "Action Required"],
  ),
  fraud: table("fraud", "Fraud", ["Compliant"], ["Not Compliant"]),
  foreign_person: table("foreign_person", "Foreign person", ["Not Applicable", "Yes"], ["Pending", "No"]),
};

export const croplandFactor: Column<Decimal> = column(
  "cropland_factor",
  "Cropland factor",
  number({ most: "1", format: "0.0000" }),
  "The part of a payment that a partially eligible cash-rent tenant gets, from 0 to 1.",
  { need: "optional", width: 10 },
);
export const documentsFiled: Column<IsoDate> = column(
  "documents_filed",
  "Documents filed",
  date,
  "The day that the last eligibility document was filed. The prompt payment due date counts from it.",
  {
    need: "optional",
    width: 12,
  },
);

function loanBenefits(name: string, label: string, crops: string): Column<Decimal> {
  const help = `For 2014 to 2018: marketing loan gains and loan deficiency payments on ${crops}, which used the same limit.`;
  return column(name, label, money(2), help, { need: "optional", width: 12 });
}

/** By limit: what other systems paid against it (former 7 CFR 1412.51(b)). */
export const USED_ELSEWHERE: Readonly<Record<string, Column<Decimal>>> = {
  [ARC_PLC_LIMITS[0]]: loanBenefits("loan_benefits", "Loan gains and LDPs", "crops other than peanuts"),
  [ARC_PLC_LIMITS[1]]: loanBenefits("peanut_loan_benefits", "Peanut loan gains and LDPs", "peanuts"),
};
const LAST_SHARED_YEAR = 2018;

/** The producer's name beside a record of theirs, filled in by the server. */
export const nameOnFile: Column<string> = { ...producerName, label: "Name on file", aliases: [] };

export const eligibility: Register = {
  id: "eligibility",
  title: "Eligibility",
  summary: "Each producer's determinations, by program year.",
  family: "Producers",
  columns: [
    programYear,
    customerNumber,
    ...Object.values(DETERMINATION_TABLES).map((one) => one.column),
    croplandFactor,
    documentsFiled,
    { ...passThrough, help: "The entity's status in this year, where it differs from that under Producers." },
    ...Object.values(USED_ELSEWHERE),
  ],
  key: [programYear, customerNumber],
  headline: [nameOnFile],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: customerNumber,
  documents: [{ id: "reach", title: "Payments reached" }],
  drafts: "Add producers who have no record this year",
  *check(row) {
    for (const one of Object.values(USED_ELSEWHERE))
      if (row.isFilled(one) && Number(row.get(programYear)) > LAST_SHARED_YEAR)
        yield row.error(
          one,
          `Loan benefits have not counted against the limit since ${LAST_SHARED_YEAR}.`,
          "Clear the cell.",
        );
    if (row.peek(DETERMINATION_TABLES.cash_rent_tenant.column) === PARTIALLY_ELIGIBLE && !row.isFilled(croplandFactor))
      yield row.blank(croplandFactor);
  },
};
