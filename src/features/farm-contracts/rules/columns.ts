import { column, optional, type Column } from "../../../core/tables/columns.js";
import type { Decimal } from "../../../core/values/decimal.js";
import { choice, freeText, percent, yesNo } from "../../../core/tables/kinds.js";
import { share } from "../../../core/calculation/program.js";
import { acres } from "../../../programs/crops/farm.js";
import { baseCrop } from "./farms.js";

export const FORMS = { crops: "CCC-861", individual: "CCC-862", cotton: "CCC-957" } as const;
export type Form = (typeof FORMS)[keyof typeof FORMS];

export const form: Column<Form> = column(
  "form",
  "Form",
  choice(Object.values(FORMS), { "CCC-861": ["861"], "CCC-862": ["862"], "CCC-957": ["957"] }),
  "CCC-861 for ARC-CO and PLC, CCC-862 for ARC-IC, CCC-957 for CTAP.",
  { need: "key", width: 10 },
);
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
