import { column, type Column } from "../../core/tables/columns.js";
import type { IsoDate } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { choice, date, number } from "../../core/tables/kinds.js";
import type { Determination } from "../../core/calculation/payment-terms.js";
import { programYear } from "../../core/tables/places.js";
import { customerNumber, producerName } from "../../core/calculation/program.js";
import type { Register } from "../../core/tables/register.js";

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
    column: column(name, label, kind, "Blank is Not Filed, which bars the programs that test it.", {
      need: "optional",
      width: 23,
    }),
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
    ["Not Met - Producer", "Not Met - COC", "Not Compliant", "Failed Verification"],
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
  "From 0 to 1: the part that a partially eligible cash-rent tenant is paid.",
  { need: "optional", width: 10 },
);
export const documentsFiled: Column<IsoDate> = column(
  "documents_filed",
  "Documents filed",
  date,
  "When the last eligibility document was filed, for the prompt payment due date.",
  {
    need: "optional",
    width: 12,
  },
);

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
  ],
  key: [programYear, customerNumber],
  headline: [nameOnFile],
  derived: [nameOnFile],
  editors: ["county", "state"],
  producer: customerNumber,
  documents: [{ id: "reach", title: "Payments reached" }],
  drafts: "Add producers who have no record this year",
  *check(row) {
    if (row.peek(DETERMINATION_TABLES.cash_rent_tenant.column) === PARTIALLY_ELIGIBLE && !row.isFilled(croplandFactor))
      yield row.blank(croplandFactor);
  },
};
