// An approved contract and its farm's record, as the rows that the programs calculate.
import {
  action,
  approvalDate,
  cautionReason,
  croplandReported,
  customerNumber,
  farmNumber,
  producerName,
  type Program,
  share,
} from "../../../core/calculation/program.js";
import { plus } from "../../../core/calculation/terms.js";
import type { Column } from "../../../core/tables/columns.js";
import type { Value } from "../../../core/tables/kinds.js";
import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import { joinRemarks } from "../../../core/tables/remarks.js";
import { Row, type RowValues } from "../../../core/tables/row.js";
import { groupBy } from "../../../core/values/collections.js";
import { type Decimal, ZERO } from "../../../core/values/decimal.js";
import { InputError } from "../../../core/values/problems.js";
import { arcCo } from "../../../programs/arc-co/index.js";
import { favPlanted } from "../../../programs/arc-ic/columns.js";
import { arcIc } from "../../../programs/arc-ic/index.js";
import { CROP_PARTS, irrigatedPercent } from "../../../programs/crops/county-coverage.js";
import { subCounty } from "../../../programs/crops/county-figures.js";
import { coveredCrop, cropLine, cropOf, genericLine } from "../../../programs/crops/crops.js";
import {
  attributeGeneric,
  baseAcres,
  exemption,
  farmBaseAcres,
  farmPlantedAcres,
  favAcres,
  grassOrIdle,
  physicalCounty,
  plantedAcres,
  unanimousElection,
} from "../../../programs/crops/farm.js";
import { plcYield } from "../../../programs/crops/price-loss.js";
import { ctap, paymentYield } from "../../../programs/ctap/index.js";
import { UPLAND_COTTON } from "../../../programs/dcp/crops.js";
import { plc } from "../../../programs/plc/index.js";
import type { Rows } from "../../agreements/rules/agreement.js";
import { contractCrop, type Form, FORMS, kindOf, physicalElection, refused, violation } from "./columns.js";
import { FIRST_PHYSICAL_YEAR } from "./contracts.js";
import {
  baseCrops,
  CROP_REPORT,
  election,
  type Farm,
  FARM_KEY,
  GENERIC,
  genericBase,
  isReported,
  linesOf,
  overrideShare,
  plantedCrops,
  stated,
  sumOf,
  tract,
} from "./farms.js";
import { hasShare, hasSigned } from "./signatures.js";

export const PROGRAMS_OF: Readonly<Record<Form, readonly Program[]>> = {
  [FORMS.crops]: [arcCo, plc],
  [FORMS.individual]: [arcIc],
  [FORMS.cotton]: [ctap],
};

/** Where acres are apportioned, far finer than any cent. */
const ACRE_PLACES = 12;

type Cells = readonly (readonly [Column, Value | undefined])[];

interface Line {
  readonly program: Program;
  /** One of the producer's rows on the contract. */
  readonly party: Row;
  readonly cells: Cells;
}

/** A crop's tracts, gathered by what sets their county figures apart. */
function partsOf([first]: Rows, lines: readonly Row[], irrigated?: Decimal): { place: Cells; lines: Row[] }[] {
  const physical = first.isFilled(physicalElection) || Number(first.get(programYear)) >= FIRST_PHYSICAL_YEAR;
  const placeOf = (line: Row): Cells => {
    const away = (line.peek(physicalCounty) ?? ownPlace(line)) !== ownPlace(line);
    return [
      [physicalCounty, away && physical ? line.peek(physicalCounty) : undefined],
      [subCounty, away && !physical ? undefined : line.peek(subCounty)],
      [irrigatedPercent, irrigated ?? line.peek(irrigatedPercent)],
    ];
  };
  const withBase = lines.filter((line) => line.get(baseAcres).gt(0));
  const parts = groupBy(withBase, (line) => rowWith(placeOf(line)).key(CROP_PARTS));
  return Array.from(parts.values(), (own) => ({ place: placeOf(own[0]), lines: own }));
}

function rowWith(cells: Cells, like?: Row): Row {
  const row = new Row(undefined, like);
  for (const [column, value] of cells) row.set(column, value);
  return row;
}

function elected(farm: Farm, crop: string): Program {
  const chosen = stated(linesOf(farm, crop), election);
  if (chosen) return chosen === "PLC" ? plc : arcCo;
  throw new InputError(
    `${crop} is planted on generic base, but has no election.`,
    `Add a ${crop} row under Farms, with 0 base acres.`,
  );
}

function baseLines(rows: Rows, farm: Farm): Line[] {
  return rows.filter(hasShare).flatMap((party) => {
    const crop = party.get(contractCrop);
    const all = linesOf(farm, crop);
    return partsOf(rows, all).map(({ place, lines }) => ({
      program: elected(farm, crop),
      party,
      cells: [
        ...place,
        [cropLine, crop],
        [share, party.get(share)],
        [baseAcres, sumOf(lines, baseAcres)],
        [plcYield, stated(all, plcYield)],
        [favAcres, stated(lines, favAcres) && sumOf(lines, favAcres)],
      ],
    }));
  });
}

function signer(rows: Rows, planting: Row): Row | undefined {
  return rows.find((row) => row.agrees(planting, customerNumber) && hasSigned(row));
}

/** Generic base goes to those who planted it, and is taken to lie where the farm's generic base does. */
function genericLines(rows: Rows, farm: Farm): Line[] {
  const generic = genericBase(farm);
  return farm.plantings.flatMap((planting) => {
    const [crop, party, planted] = [planting.get(coveredCrop), signer(rows, planting), planting.get(plantedAcres)];
    const overridden = farm.plantings.some((one) => one.agrees(planting, coveredCrop) && one.isFilled(overrideShare));
    const part = planting.peek(overridden ? overrideShare : share) ?? ZERO;
    if (!party || part.isZero() || planted.isZero()) return [];
    const own = linesOf(farm, crop);
    return partsOf(rows, linesOf(farm, GENERIC), stated(own, irrigatedPercent)).map(({ place, lines }) => ({
      program: elected(farm, crop),
      party,
      cells: [
        ...place,
        [cropLine, genericLine(crop)],
        [share, part],
        [baseAcres, generic],
        [plantedAcres, planted.times(sumOf(lines, baseAcres)).div(generic).toDecimalPlaces(ACRE_PLACES)],
        [farmPlantedAcres, sumOf(plantedCrops(farm), plantedAcres)],
        [plcYield, stated(own, plcYield)],
      ],
    }));
  });
}

/** Each planter gets a row for every crop, since their share of the farm is out of all that was planted. */
function individualLines(rows: Rows, farm: Farm): Line[] {
  const planted = plantedCrops(farm);
  if (planted.length === 0)
    throw new InputError(
      `Farm ${rows[0].get(farmNumber)} has no plantings on file.`,
      "Enter its crops, production and yields under Plantings.",
    );
  const generic = genericBase(farm).isZero() ? [] : linesOf(farm, GENERIC);
  const attributed = (generic.length > 0 ? planted : []).map((one): Cells => {
    const { value } = attributeGeneric(
      plus(...generic.map((line) => line.term(baseAcres))),
      one.term(plantedAcres),
      plus(...planted.map((other) => other.term(plantedAcres))),
    );
    return [
      [cropLine, genericLine(one.get(coveredCrop))],
      [baseAcres, value.toDecimalPlaces(ACRE_PLACES)],
      [share, ZERO],
      [plantedAcres, ZERO],
    ];
  });
  const crops = [...new Set([...baseCrops(farm), ...planted.map((one) => one.get(coveredCrop))])];
  const parties = new Set(farm.plantings.filter(hasShare).flatMap((one) => signer(rows, one) ?? []));
  return [...parties].flatMap((party) => {
    const own = crops.map((crop): Cells => {
      const reports = farm.plantings.filter((one) => one.get(coveredCrop) === crop);
      return [
        ...CROP_REPORT.map((column) => [column, stated(reports, column)] as const),
        [plantedAcres, stated(reports, plantedAcres) ?? ZERO],
        [cropLine, crop],
        [share, reports.find((one) => one.agrees(party, customerNumber))?.get(share) ?? ZERO],
        [baseAcres, sumOf(linesOf(farm, crop), baseAcres)],
        [favPlanted, stated(farm.lines, favPlanted)],
      ];
    });
    return [...own, ...attributed].map((cells) => ({ program: arcIc, party, cells }));
  });
}

function cottonLines(rows: Rows, farm: Farm): Line[] {
  const cells: Cells = [
    [ctap.item, UPLAND_COTTON.name],
    [baseAcres, genericBase(farm)],
    [paymentYield, stated(linesOf(farm, GENERIC), plcYield)],
  ];
  return rows.filter(hasShare).map((party) => ({ program: ctap, party, cells: [...cells, [share, party.get(share)]] }));
}

/** The reasons that the office gave for a crop's cautions under Farms and Plantings go with its payment. */
function reasonsFor(farm: Farm, line: string): string | undefined {
  const crop = cropOf(line);
  const own = [...linesOf(farm, crop), ...farm.plantings.filter((one) => one.get(coveredCrop) === crop)];
  return joinRemarks(own.map((row) => row.peek(cautionReason)));
}

/** A tract's county need only be on one of its rows. */
function withTractPlaces(farm: Farm): Farm {
  const lines = farm.lines.map((line) => {
    const own = farm.lines.filter((other) => other.agrees(line, tract));
    return rowWith(
      [physicalCounty, subCounty].map((column) => [column, stated(own, column)]),
      line,
    );
  });
  return { ...farm, lines };
}

const LINES: Readonly<Record<Form, (rows: Rows, farm: Farm) => Line[]>> = {
  [FORMS.crops]: (rows, farm) => [...baseLines(rows, farm), ...genericLines(rows, farm)],
  [FORMS.individual]: individualLines,
  [FORMS.cotton]: cottonLines,
};

/** `withOtherFarms` are the producers whose farms together pass the ten-acre rule. */
export function paymentRows(
  rows: Rows,
  farm: Farm,
  withOtherFarms: ReadonlySet<string>,
): { program: Program; rows: RowValues[] }[] {
  const kind = kindOf(rows[0]);
  const lines = LINES[kind](rows, withTractPlaces(farm)).flatMap(({ program, party, cells }) => {
    const same = (row: Row): boolean => row.agrees(party, customerNumber);
    const unpaid =
      !isReported(farm) ||
      rows.some(
        (row) => same(row) && (row.isFilled(violation) || ["All", program.name].includes(row.peek(refused) ?? "")),
      );
    // An unpaid ARC-IC farm still counts toward the rate on the producer's others.
    if (unpaid && program !== arcIc) return [];
    const others = withOtherFarms.has(party.get(customerNumber)) ? "Other farms" : undefined;
    const row = rowWith([
      ...[...FARM_KEY, customerNumber, producerName, approvalDate].map((one) => [one, party.peek(one)] as const),
      ...cells,
      [farmBaseAcres, sumOf(farm.lines, baseAcres)],
      [exemption, stated(farm.people.filter(same), exemption) ?? others],
      [croplandReported, "Yes"],
      ...[grassOrIdle, unanimousElection].map((one) => [one, stated(farm.lines, one)] as const),
      [cautionReason, reasonsFor(farm, cells.find(([column]) => column.name === cropLine.name)?.[1] as string)],
      [action, unpaid ? "Count only" : undefined],
    ]);
    return { program, values: row.toValues([...program.columns, cautionReason, action]) };
  });
  return PROGRAMS_OF[kind].map((program) => ({
    program,
    rows: lines.filter((line) => line.program === program).map(({ values }) => values),
  }));
}
