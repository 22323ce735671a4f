import { share } from "../../../core/calculation/program.js";
import { column, type Column, optional } from "../../../core/tables/columns.js";
import { choice, freeText, percent, yesNo } from "../../../core/tables/kinds.js";
import { Row } from "../../../core/tables/row.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { acres } from "../../../programs/crops/farm.js";
import { baseCrop } from "./farms.js";

export const FORMS = { crops: "CCC-861", individual: "CCC-862", cotton: "CCC-957" } as const;
export type Form = (typeof FORMS)[keyof typeof FORMS];

/** From 2019 the ARC-CO and PLC contract has this number. One that is on file as CCC-861 keeps its own. */
export const NEWER_FORM = "CCC-866";
export const NEWER_FORM_FROM = 2019;
export const FORM_NUMBERS = [...Object.values(FORMS), NEWER_FORM] as const;
type FormNumber = (typeof FORM_NUMBERS)[number];

export const form: Column<FormNumber> = column(
  "form",
  "Form",
  choice(FORM_NUMBERS, { "CCC-866": ["866"], "CCC-861": ["861"], "CCC-862": ["862"], "CCC-957": ["957"] }),
  "CCC-866 for ARC-CO and PLC (CCC-861 before 2019), CCC-862 for ARC-IC, CCC-957 for CTAP.",
  { need: "key", width: 10 },
);
export function kindOf(row: Row): Form {
  const number = row.get(form);
  return number === NEWER_FORM ? FORMS.crops : number;
}

export function numberOf(kind: Form, year: string): FormNumber {
  return kind === FORMS.crops && Number(year) >= NEWER_FORM_FROM ? NEWER_FORM : kind;
}

export const contractCrop: Column<string> = optional(baseCrop, {
  help: "The base crop that the share is in. Generic on CCC-957; blank on CCC-862, or where there is only a signature.",
});
export const contractShare: Column<Decimal> = { ...optional(share), kind: percent({ places: 4 }) };

const OPTIONAL = { need: "optional", width: 12 } as const;

export const refused: Column<string> = column(
  "refused_payments",
  "Refused payments",
  choice(["All", "ARC-CO", "PLC"]),
  "What the producer refuses, on all their crops on this contract.",
  OPTIONAL,
);
export const violation: Column<string> = column(
  "violation",
  "Violation",
  choice(["Misrepresentation/Scheme and Device"]),
  "Once the committee finds one, the producer is paid nothing on this contract.",
  OPTIONAL,
);
export const stateOverride: Column<string> = column(
  "state_override",
  "State override by",
  freeText(300),
  "Who enrolled it with shares under 100%.",
  OPTIONAL,
);
export const electronicApprover: Column<string> = column(
  "electronic_approver",
  "Approved electronically by",
  freeText(300),
  "The CCC representative who approved it, with no paper signature.",
  OPTIONAL,
);
export const contractAcres: Column<Decimal> = column(
  "contract_acres",
  "Contract acres",
  acres,
  "The producer's share of the farm's base acres, over all their crops.",
  OPTIONAL,
);
export const physicalElection: Column<"Yes" | "No"> = column(
  "physical_county_election",
  "Physical county elected",
  yesNo,
  "ARC-CO is figured where the tracts lie.",
  OPTIONAL,
);
export const toReview: Column<string> = column("to_review", "To review", freeText(500), "What the reports find.", {
  ...OPTIONAL,
  width: 40,
});
