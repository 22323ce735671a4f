// The farm record that contracts are made from: base acres by tract, the farm's producers, and what they planted.
import { distinctBy } from "../../../core/values/collections.js";
import { column, type Column } from "../../../core/tables/columns.js";
import { total, ZERO, type Decimal } from "../../../core/values/decimal.js";
import { choice, code, freeText, percent } from "../../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { croplandReported, customerNumber, farmNumber } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { farmYields, preventedAcres, production, tYield } from "../../../programs/arc-ic/columns.js";
import { coveredCrop, CROPS } from "../../../programs/crops/crops.js";
import { acres, baseAcres, plantedAcres } from "../../../programs/crops/farm.js";
import { mailingAddress } from "../../../payments/registers/producers.js";

export const FAMILY = "Farms and contracts";
export const FARM_KEY: readonly Column[] = [programYear, stateCode, countyCode, farmNumber];
export const GENERIC = "Generic";
export const UNASSIGNED = "Unassigned";
export const SMALL_FARM_ACRES = 10;

export const baseCrop: Column<string> = {
  ...coveredCrop,
  kind: choice(
    [...Object.keys(CROPS), GENERIC, UNASSIGNED],
    {
      ...Object.fromEntries(Object.entries(CROPS).map(([name, { spellings }]) => [name, spellings])),
      [GENERIC]: ["upland cotton", "generic base"],
    },
    "a crop with base acres",
  ),
  help: "A covered crop, Generic for former upland cotton base, or Unassigned for base that earns nothing.",
};
export const tract: Column<string> = column("tract_number", "Tract number", code(7, "bare"), "The FSA tract number.", {
  need: "key",
  aliases: ["tract"],
  width: 8,
});
export const election: Column<"ARC-CO" | "PLC" | "ARC-IC"> = column(
  "election",
  "Election",
  choice(["ARC-CO", "PLC", "ARC-IC"], { "ARC-CO": ["ARC-County"], "ARC-IC": ["ARC-Individual"] }),
  "The program elected for the crop. ARC-IC covers the whole farm. From 2027, a blank keeps the last valid election.",
  { need: "optional", width: 10 },
);
export const cropland: Column<Decimal> = column("dcp_cropland", "DCP cropland", acres, "The tract's DCP cropland.", {
  need: "optional",
  aliases: ["cropland"],
  width: 10,
});
export const activeContract: Column<string> = column(
  "active_contract",
  "Contract",
  freeText(),
  "The farm's contracts that are not cancelled.",
  { need: "optional", width: 22 },
);

export const TENANT = "Other tenant";
export const OWNERS: readonly string[] = ["Owner-operator", "Owner"];
export const OPERATORS: readonly string[] = ["Owner-operator", "Operator"];
export const role: Column<string> = column(
  "producer_type",
  "Producer type",
  choice(["Owner-operator", "Operator", "Owner", TENANT], {
    "Owner-operator": ["OO"],
    Operator: ["OP"],
    Owner: ["OW"],
    [TENANT]: ["OT", "tenant"],
  }),
  "What the producer is on the farm.",
  { width: 15 },
);

export const operatorName: Column<string> = column("operator_name", "Operator", freeText(), "The farm's operator.", {
  need: "optional",
  width: 24,
});
export const operatorAddress: Column<string> = {
  ...mailingAddress,
  name: "operator_address",
  label: "Operator's address",
};
export const reportedAcres: Column<Decimal> = column(
  "reported_acres",
  "Reported acres",
  acres,
  "The producer's share of all acres reported on the farm's FSA-578, leaving out CRP. Only a report reads it.",
  { need: "optional", width: 10 },
);

export const overrideShare: Column<Decimal> = column(
  "override_share_percent",
  "Generic share override",
  percent({ places: 4 }),
  "For 2014 and 2015: the agreed share in generic base attributed to the crop, in place of the reported share.",
  { need: "optional", width: 10 },
);
export const genericAcres: Column<Decimal> = column(
  "generic_acres",
  "Farm's generic base",
  acres,
  "The farm's generic base acres.",
  { need: "optional", width: 10 },
);

/** What a planting's rows say of the whole farm's crop. */
export const CROP_REPORT: readonly Column[] = [plantedAcres, preventedAcres, production, tYield, ...farmYields];

/** Everything on file about one farm in one year. */
export interface Farm {
  readonly lines: readonly Row[];
  readonly people: readonly Row[];
  readonly plantings: readonly Row[];
}

export function sumOf(rows: readonly Row[], of: Column<Decimal>): Decimal {
  return total(rows.map((row) => row.peek(of) ?? ZERO));
}

export function linesOf({ lines }: Farm, crop: string): Row[] {
  return lines.filter((line) => line.get(baseCrop) === crop);
}

/** The covered crops that have base acres. */
export function baseCrops({ lines }: Farm): string[] {
  const crops = lines.filter((line) => line.get(baseAcres).gt(0)).map((line) => line.get(baseCrop));
  return [...new Set(crops)].filter((crop) => crop !== GENERIC && crop !== UNASSIGNED);
}

export function genericBase(farm: Farm): Decimal {
  return sumOf(linesOf(farm, GENERIC), baseAcres);
}

export function plantedCrops({ plantings }: Farm): Row[] {
  return distinctBy(plantings, (one) => one.get(coveredCrop));
}

export function isReported({ lines }: Farm): boolean {
  return lines.every((line) => line.peek(croplandReported) === "Yes");
}

export function roleOf({ people }: Farm, customer: string): string | undefined {
  return people.find((one) => one.get(customerNumber) === customer)?.get(role);
}

export function operatorOf({ people }: Farm): string | undefined {
  return people.find((one) => OPERATORS.includes(one.get(role)))?.get(customerNumber);
}

/** The first value that any of the rows gives. */
export function stated<T extends Decimal | string>(rows: readonly Row[], of: Column<T>): T | undefined {
  return rows.find((row) => row.isFilled(of))?.peek(of);
}
