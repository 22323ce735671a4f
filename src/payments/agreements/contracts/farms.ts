// The farm record that contracts are made from: base acres by tract, the farm's producers, and what they planted.
import { groupBy } from "../../../core/collections.js";
import { column, optional, type Column } from "../../../core/columns.js";
import { formatPercent, total, ZERO, type Decimal } from "../../../core/decimal.js";
import { choice, code, freeText, percent } from "../../../core/kinds.js";
import { countyCode, programYear, stateCode } from "../../../core/places.js";
import type { InputError } from "../../../core/problems.js";
import { croplandReported, customerNumber, farmNumber, share } from "../../../core/program.js";
import type { Register } from "../../../core/register.js";
import type { Row } from "../../../core/row.js";
import { farmYields, favPlanted, preventedAcres, production, tYield } from "../../../programs/arc-ic/columns.js";
import { irrigatedPercent } from "../../../programs/crops/county-coverage.js";
import { subCounty } from "../../../programs/crops/county-figures.js";
import { coveredCrop, CROPS } from "../../../programs/crops/crops.js";
import {
  acres,
  baseAcres,
  exemption,
  farmBaseAcres,
  favAcres,
  physicalCounty,
  plantedAcres,
} from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import { nameOnFile } from "../../registers/eligibility.js";

export const FAMILY = "Farms and contracts";
export const FARM_KEY: readonly Column[] = [programYear, stateCode, countyCode, farmNumber];
export const GENERIC = "Generic";
export const SMALL_FARM_ACRES = 10;
const LAST_GENERIC_YEAR = 2017;
const OVERRIDE_YEARS = ["2014", "2015"];

export const baseCrop: Column<string> = {
  ...coveredCrop,
  kind: choice(
    [...Object.keys(CROPS), GENERIC],
    {
      ...Object.fromEntries(Object.entries(CROPS).map(([name, { spellings }]) => [name, spellings])),
      [GENERIC]: ["upland cotton", "generic base"],
    },
    "a crop with base acres",
  ),
  help: "A covered crop, or Generic for former upland cotton base.",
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
  "The program elected for the crop. ARC-IC covers the whole farm.",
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
  return [...new Set(crops)].filter((crop) => crop !== GENERIC);
}

export function genericBase(farm: Farm): Decimal {
  return sumOf(linesOf(farm, GENERIC), baseAcres);
}

export function isReported({ lines }: Farm): boolean {
  return lines.every((line) => line.peek(croplandReported) === "Yes");
}

export function roleOf({ people }: Farm, customer: string): string | undefined {
  return people.find((one) => one.get(customerNumber) === customer)?.get(role);
}

/** The first value that any of the rows gives. */
export function stated<T extends Decimal | string>(rows: readonly Row[], of: Column<T>): T | undefined {
  return rows.find((row) => row.isFilled(of))?.peek(of);
}

function* disagreements(
  rows: readonly Row[],
  per: readonly Column[],
  columns: readonly Column[],
): Iterable<InputError> {
  const what = per[0]?.label.split(" ")[0]?.toLowerCase() ?? "farm";
  for (const together of groupBy(rows, (row) => row.key(per)).values())
    for (const one of columns) {
      const [first, ...others] = together.filter((row) => row.isFilled(one));
      const other = first && others.find((row) => !row.agrees(first, one));
      if (other)
        yield first.error(
          one,
          `Another row of this ${what} says ${one.kind.show(other.get(one))}.`,
          `Give all the ${what}'s rows the same value.`,
        );
    }
}

const KEPT_BY_COUNTY = { family: FAMILY, editors: ["county", "state"] } as const;

export const farms: Register = {
  ...KEPT_BY_COUNTY,
  id: "farms",
  title: "Farms",
  summary: "Base acres, yields and elections: a row for each crop on each tract.",
  columns: [
    ...[
      ...FARM_KEY,
      tract,
      baseCrop,
      baseAcres,
      optional(plcYield),
      election,
      { ...croplandReported, need: "input" as const },
    ],
    ...[cropland, physicalCounty, subCounty, irrigatedPercent, favAcres, favPlanted].map((one: Column) =>
      optional(one, { aliases: one === favPlanted ? [] : one.aliases }),
    ),
  ],
  key: [...FARM_KEY, tract, baseCrop],
  headline: [baseAcres, election],
  derived: [farmBaseAcres, activeContract],
  *check(row) {
    if (row.get(baseCrop) !== GENERIC && !row.isFilled(election)) yield row.blank(election);
    if (row.get(baseCrop) === GENERIC && Number(row.get(programYear)) > LAST_GENERIC_YEAR)
      yield row.error(baseCrop, `Generic base ended with ${LAST_GENERIC_YEAR}.`, "Enter the crop it was allocated to.");
    if (row.peek(election) === "PLC" && row.get(baseAcres).gt(0) && !row.isFilled(plcYield)) yield row.blank(plcYield);
  },
  together: {
    by: FARM_KEY,
    *check(rows) {
      yield* disagreements(rows, [], [croplandReported, favPlanted]);
      yield* disagreements(rows, [tract], [cropland, physicalCounty, subCounty]);
      yield* disagreements(rows, [baseCrop], [election, plcYield]);
      const elected = rows.filter((row) => row.isFilled(election));
      if (new Set(elected.map((row) => row.get(election) === "ARC-IC")).size > 1)
        yield (elected[0] as Row).error(election, "Only some crops are in ARC-IC.", "Elect it for all or for none.");
    },
  },
  views: [
    {
      id: "no-contract",
      title: "Base acres without an active contract",
      where: (row) => !row.isFilled(activeContract) && (row.peek(farmBaseAcres)?.gt(0) ?? false),
    },
    {
      id: "ten-acres",
      title: "Ten base acres or less",
      where: (row) => row.peek(farmBaseAcres)?.lte(SMALL_FARM_ACRES) ?? false,
    },
  ],
};

export const farmProducers: Register = {
  ...KEPT_BY_COUNTY,
  id: "farm-producers",
  title: "Farm producers",
  summary: "Each farm's operator, owners and other tenants.",
  columns: [...FARM_KEY, customerNumber, role, exemption],
  key: [...FARM_KEY, customerNumber],
  headline: [nameOnFile, role],
  derived: [nameOnFile],
  producer: customerNumber,
  together: {
    by: FARM_KEY,
    *check(rows) {
      const [first, second] = rows.filter((row) => OPERATORS.includes(row.get(role)));
      if (first && second)
        yield first.error(role, `Producer ${second.get(customerNumber)} is the operator too.`, "Keep one operator.");
    },
  },
};

export const plantings: Register = {
  ...KEPT_BY_COUNTY,
  id: "plantings",
  title: "Plantings",
  summary: "Covered crops as reported on FSA-578, for ARC-IC and generic base: a row for each crop and producer.",
  columns: [...FARM_KEY, coveredCrop, customerNumber, share, ...CROP_REPORT, overrideShare],
  key: [...FARM_KEY, coveredCrop, customerNumber],
  headline: [nameOnFile, share, plantedAcres],
  derived: [nameOnFile, genericAcres],
  producer: customerNumber,
  *check(row) {
    if (row.isFilled(overrideShare) && !OVERRIDE_YEARS.includes(row.get(programYear)))
      yield row.error(overrideShare, "Only 2014 and 2015 have an override (2-ARCPLC 46 A).", "Clear the cell.");
  },
  together: {
    by: FARM_KEY,
    *check(rows) {
      yield* disagreements(rows, [coveredCrop], CROP_REPORT);
      for (const [crop, own] of groupBy(rows, (row) => row.get(coveredCrop))) {
        const [reported, agreed] = [sumOf(own, share), sumOf(own, overrideShare)];
        if (reported.gt(1))
          yield own[0].error(
            share,
            `${crop} shares total ${formatPercent(reported)}.`,
            "Correct them to 100% or less.",
          );
        if (stated(own, overrideShare) && !agreed.eq(1))
          yield own[0].error(
            overrideShare,
            `${crop} overrides total ${formatPercent(agreed)}.`,
            "Make them total 100%, or clear them all.",
          );
      }
    },
  },
  views: [
    { id: "generic", title: "Crops reported on farms with generic base", where: (row) => row.isFilled(genericAcres) },
    { id: "override", title: "Generic share overrides", where: (row) => row.isFilled(overrideShare) },
  ],
};
