// The three registers that keep a farm's record.
import { cautionReason, croplandReported, customerNumber, share } from "../../../core/calculation/program.js";
import { type Column, optional } from "../../../core/tables/columns.js";
import { programYear } from "../../../core/tables/places.js";
import type { Register } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { formatPercent } from "../../../core/values/decimal.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { favPlanted } from "../../../programs/arc-ic/columns.js";
import { irrigatedPercent } from "../../../programs/crops/county-coverage.js";
import { subCounty } from "../../../programs/crops/county-figures.js";
import { coveredCrop } from "../../../programs/crops/crops.js";
import {
  baseAcres,
  exemption,
  farmBaseAcres,
  favAcres,
  grassOrIdle,
  NEW_ELECTION_YEAR,
  physicalCounty,
  plantedAcres,
  unanimousElection,
} from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import { disagreements } from "../../agreements/rules/disagreements.js";
import {
  activeContract,
  baseCrop,
  CROP_REPORT,
  cropland,
  election,
  FAMILY,
  FARM_KEY,
  GENERIC,
  genericAcres,
  operatorAddress,
  operatorName,
  OPERATORS,
  overrideShare,
  reportedAcres,
  role,
  SMALL_FARM_ACRES,
  stated,
  sumOf,
  tract,
  UNASSIGNED,
} from "./farms.js";

const LAST_GENERIC_YEAR = 2017;
const OVERRIDE_YEARS = ["2014", "2015"];

const KEPT_BY_COUNTY = { family: FAMILY, editors: ["county", "state"] } as const;

const BY_FARM = {
  onePerGroup: true,
  columns: [...FARM_KEY, farmBaseAcres, activeContract, operatorName, operatorAddress],
};

export function needsElection(line: Row): boolean {
  return ![GENERIC, UNASSIGNED].includes(line.get(baseCrop));
}

function cancels(what: string): string {
  return `A change in a farm's ${what} cancels its contract for the year, and anything signed on it becomes an overpayment.`;
}

export const farms: Register = {
  ...KEPT_BY_COUNTY,
  id: "farms",
  caution: cancels("base acres, yield or election"),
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
    ...[
      cropland,
      physicalCounty,
      subCounty,
      irrigatedPercent,
      favAcres,
      favPlanted,
      grassOrIdle,
      unanimousElection,
    ].map((one: Column) => optional(one, { aliases: one === favPlanted ? [] : one.aliases })),
    cautionReason,
  ],
  key: [...FARM_KEY, tract, baseCrop],
  headline: [baseAcres, election],
  derived: [farmBaseAcres, activeContract, operatorName, operatorAddress],
  *check(row) {
    const mayInherit = Number(row.get(programYear)) > NEW_ELECTION_YEAR;
    if (needsElection(row) && !row.isFilled(election) && !mayInherit) yield row.blank(election);
    if (row.get(baseCrop) === UNASSIGNED && row.isFilled(election))
      yield row.error(election, "Unassigned base earns nothing, and has no election.", "Clear the cell.");
    if (row.get(baseCrop) === GENERIC && Number(row.get(programYear)) > LAST_GENERIC_YEAR)
      yield row.error(baseCrop, `Generic base ended with ${LAST_GENERIC_YEAR}.`, "Enter the crop it was allocated to.");
    if (row.peek(election) === "PLC" && row.get(baseAcres).gt(0) && !row.isFilled(plcYield)) yield row.blank(plcYield);
  },
  together: {
    by: FARM_KEY,
    *check(rows) {
      yield* disagreements(rows, "farm", [croplandReported, favPlanted, grassOrIdle, unanimousElection]);
      for (const own of groupBy(rows, (row) => row.get(tract)).values())
        yield* disagreements(own, "tract", [cropland, physicalCounty, subCounty]);
      for (const own of groupBy(rows, (row) => row.get(baseCrop)).values())
        yield* disagreements(own, "crop", [election, plcYield]);
      const elected = rows.filter((row) => row.isFilled(election));
      if (new Set(elected.map((row) => row.get(election) === "ARC-IC")).size > 1)
        yield (elected[0] as Row).error(election, "Only some crops are in ARC-IC.", "Elect it for all or for none.");
    },
  },
  views: [
    {
      ...BY_FARM,
      id: "no-contract",
      title: "Base acres without an active contract",
      where: (row) => !row.isFilled(activeContract) && (row.peek(farmBaseAcres)?.gt(0) ?? false),
    },
    {
      ...BY_FARM,
      id: "ten-acres",
      title: "Ten base acres or less",
      where: (row) => row.peek(farmBaseAcres)?.lte(SMALL_FARM_ACRES) ?? false,
    },
  ],
};

export const farmProducers: Register = {
  ...KEPT_BY_COUNTY,
  id: "farm-producers",
  caution: cancels("operator, owners or sharing tenants"),
  title: "Farm producers",
  summary: "Each farm's operator, owners and other tenants.",
  columns: [...FARM_KEY, customerNumber, role, exemption, reportedAcres],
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
  columns: [...FARM_KEY, coveredCrop, customerNumber, share, ...CROP_REPORT, overrideShare, cautionReason],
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
      for (const [crop, own] of groupBy(rows, (row) => row.get(coveredCrop))) {
        yield* disagreements(own, "crop", CROP_REPORT);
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
