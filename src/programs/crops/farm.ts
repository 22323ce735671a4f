// What a farm's base acres earn, whichever program the farm elected.
import { onceFor, unitFact } from "../../core/calculation/context.js";
import { type Context, farmNumber, RARE } from "../../core/calculation/program.js";
import { above, min, over, plus, step, times, when } from "../../core/calculation/terms.js";
import { asLastYear, likelyValue, seldomOver } from "../../core/cautions/numbers.js";
import type { CautionRule } from "../../core/tables/caution-rule.js";
import { column, type Column } from "../../core/tables/columns.js";
import { choice, code, type Kind, number, yesNo } from "../../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { distinctBy } from "../../core/values/collections.js";
import { type Decimal, exceeds, formatNumber, total, ZERO } from "../../core/values/decimal.js";
import { cropLine, isGeneric } from "./crops.js";
import { cropTerms, smallFarmAcres } from "./figures.js";

export const acres: Kind<Decimal> = number({ format: "#,##0.00", most: "10000000" });

export function yieldColumn(name: string, label: string, help: string, aliases?: readonly string[]): Column<Decimal> {
  return column(name, label, number({ noiseAfter: 6, most: "100000" }), help, {
    neverZero: true,
    aliases,
    width: 7,
    unit: "bu/lb",
  });
}

const BASE_TO_PLANTINGS = 6;
const FAV_PART = 0.2;

/** Only where every row of the farm gives its plantings, as under ARC-IC. */
const farAbovePlantings: CautionRule = (row, _column, around) => {
  const lines = distinctBy(around.unitRows(row), (line) => line.peek(cropLine));
  if (isGeneric(row.text(cropLine)) || !lines.every((line) => line.isFilled(plantedAcres))) return undefined;
  const [base, planted] = [row.get(baseAcres), total(lines.map((line) => line.peek(plantedAcres) ?? ZERO))];
  if (planted.isZero() || base.lte(planted.times(BASE_TO_PLANTINGS))) return undefined;
  const message = `It is ${formatNumber(base)}, but only ${formatNumber(planted)} acres are planted on the whole farm.`;
  return { message, expected: base.div(10), likely: likelyValue(base, planted.toNumber()), minor: true };
};

const muchOfTheBase: CautionRule = (row) => {
  const [fav, base] = [row.get(favAcres), row.peek(baseAcres)];
  if (!base || fav.lte(base.times(FAV_PART))) return undefined;
  const message = `It takes ${formatNumber(fav)} of the ${formatNumber(base)} base acres, where a few are usual.`;
  return { message, expected: ZERO, minor: true };
};

export const baseAcres: Column<Decimal> = column(
  "base_acres",
  "Base acres",
  acres,
  "The farm's base acres of the crop; 0 if it has none.",
  {
    aliases: ["base"],
    width: 10,
    cautions: [asLastYear(1.15), seldomOver(10_000), farAbovePlantings],
  },
);
export const favAcres: Column<Decimal> = column(
  "fav_acres",
  "FAV reduction acres",
  acres,
  "Payment acres lost to fruit and vegetable plantings.",
  {
    need: "optional",
    aliases: ["fav"],
    width: 10,
    cautions: [muchOfTheBase],
  },
);
export const plantedAcres: Column<Decimal> = column(
  "planted_acres",
  "Planted acres",
  acres,
  "The farm's planted acres of the crop; 0 if none.",
  {
    aliases: ["planted"],
    width: 10,
  },
);
export const physicalCounty: Column<string> = column(
  "physical_county",
  "Physical county",
  code(5),
  "The five-digit code of the State and county where the land is. Leave it blank if that is the administrative county.",
  { need: "optional", aliases: ["physical state county"], width: 9 },
);
export const farmPlantedAcres: Column<Decimal> = column(
  "farm_planted_acres",
  "Farm's covered plantings",
  acres,
  "The acres of all covered crops planted on the farm, which are used to attribute generic base. If it is blank, the planted acres in this sheet's generic rows are added up.",
  RARE,
);
export const farmBaseAcres: Column<Decimal> = column(
  "farm_base_acres",
  "Farm's total base acres",
  acres,
  "All the farm's base acres, which are used for the ten-acre rule. If it is blank, the farm's rows in this sheet are added up.",
  RARE,
);

export const unassignedBase: Column<Decimal> = column(
  "unassigned_base_acres",
  "Unassigned base acres",
  acres,
  "The farm's unassigned base. It earns nothing, but counts toward the ten-acre rule.",
  RARE,
);
export const grassOrIdle: Column<"Yes" | "No"> = column(
  "grass_idle_fallow",
  "Grass, idle or fallow",
  yesNo,
  "Yes where all the farm's cropland was in grass or pasture, idle or fallow from 2009 through 2017. It earns nothing from 2019.",
  RARE,
);
export const unanimousElection: Column<"Yes" | "No"> = column(
  "unanimous_election",
  "Unanimous election",
  yesNo,
  "Whether all the farm's producers made this year's election in time. With No, the farm earns nothing for 2026.",
  RARE,
);
/** Facts of the whole farm under today's law. */
export const FARM_STANDING: readonly Column[] = [unassignedBase, grassOrIdle, unanimousElection];
export const GRASS_UNPAID_FROM = 2019;
export const NEW_ELECTION_YEAR = 2026;

/** The mark is for good, so a row that lacks last year's is doubtful. */
export const stillGrass: CautionRule = (row, _column, around) =>
  Number(row.get(programYear)) >= GRASS_UNPAID_FROM &&
  around.lastYear(row).some((old) => old.peek(grassOrIdle) === "Yes") &&
  around.unitRows(row).every((own) => own.peek(grassOrIdle) !== "Yes")
    ? {
        column: grassOrIdle,
        likely: "Yes",
        message: "Last year this farm was marked as grass, idle or fallow, and such a farm earns nothing through 2031.",
      }
    : undefined;

/** Nothing is paid on a farm that is in grass, or that made no election for 2026. */
function barOf(row: Row, context: Context): readonly [label: string, rule: string, column: Column] | undefined {
  const year = Number(row.get(programYear));
  if (year >= GRASS_UNPAID_FROM && unitFact(row, context, grassOrIdle)?.maybe(grassOrIdle) === "Yes")
    return ["on a farm in grass, idle or fallow", "7 CFR 1412.26(a)", grassOrIdle];
  return year === NEW_ELECTION_YEAR && unitFact(row, context, unanimousElection)?.maybe(unanimousElection) === "No"
    ? ["without a unanimous election", "7 CFR 1412.74", unanimousElection]
    : undefined;
}

const FROM_2019 = ["Beginning farmer", "Veteran farmer", "Other farms"] as const;

export const exemption: Column<string> = column(
  "ten_acre_exemption",
  "Ten-acre exemption",
  choice(["Socially disadvantaged", "Limited resource", ...FROM_2019], {
    "Limited resource": ["limited resources"],
    "Beginning farmer": ["beginning"],
    "Veteran farmer": ["veteran"],
  }),
  "Why the producer is paid on a farm of 10 base acres or less. Choose Other farms if all the producer's farms together have more than 10 base acres.",
  { ...RARE, aliases: ["exemption"], width: 22 },
);

/** One row for each crop line and place on the farm, whichever producer's it is. */
export function farmLines(row: Row, context: Context, parts: readonly Column[] = []): Row[] {
  return onceFor(context.unitRows(row), `lines by ${parts.map(({ name }) => name).join()}`, (farm) =>
    distinctBy(farm, (line) => [cropLine, ...parts].map((part) => line.maybe(part)?.toString()).join("|")),
  );
}

export function checkGenericYear(row: Row): void {
  if (isGeneric(row.get(cropLine)) && Number(row.get(programYear)) > 2017) {
    throw row.error(cropLine, "Generic base ended with 2017.", "Enter the crop's own base acres.");
  }
}

/** Each crop gets its planted acres of the generic base, or its proportion where plantings exceed it. */
export function attributeGeneric(generic: Term, planted: Term, allPlanted: Term): Term {
  if (allPlanted.value.isZero()) return step("Attributed generic acres", planted, "7 U.S.C. 9014(b)");
  return step("Attributed generic acres", min(planted, over(times(generic, planted), allPlanted)), "7 U.S.C. 9014(b)");
}

/** On a generic line with planted acres, the base acres are the farm's whole generic base, still to be attributed. */
export function earningAcres(row: Row, context: Context): Term {
  checkGenericYear(row);
  if (!isGeneric(row.get(cropLine)) || !row.isFilled(plantedAcres)) return row.term(baseAcres);
  const planted = row.term(plantedAcres);
  const generic = farmLines(row, context, [physicalCounty]).filter((line) => isGeneric(line.get(cropLine)));
  const all = row.maybeTerm(farmPlantedAcres) ?? plus(...generic.map((line) => line.term(plantedAcres)));
  if (all.value.lt(planted.value))
    throw row.error(
      farmPlantedAcres,
      "It is less than this crop's planted acres.",
      "Enter the planted acres of all covered crops on the farm, including this one.",
    );
  return attributeGeneric(row.term(baseAcres), planted, all);
}

/** Applies the bars on a whole farm, and the ten-acre rule, to a payment. `acresOf` and `parts` say how the program counts a row's base. */
export function unlessFarmIsBarred(
  payment: Term,
  rows: readonly [Row, ...Row[]],
  context: Context,
  acresOf: (row: Row) => Term,
  parts: readonly Column[] = [],
): Term {
  const row = rows[0];
  const year = row.get(programYear);
  const bar = barOf(row, context);
  if (bar) {
    context.warn(row.error(bar[2], `Nothing is paid ${bar[0]} (${bar[1]}).`, "If that is wrong, clear the cell."));
    return step(`Payment ${bar[0]}`, 0, bar[1]);
  }
  const limit = context.figures.get(cropTerms, smallFarmAcres, year);
  for (const own of rows)
    if (exceeds(own.peek(baseAcres) ?? ZERO, limit.value) && !isGeneric(own.get(cropLine))) return payment;
  return underTenAcreRule(payment, row, limit, context, acresOf, parts);
}

function underTenAcreRule(
  payment: Term,
  row: Row,
  limit: Term,
  context: Context,
  acresOf: (row: Row) => Term,
  parts: readonly Column[],
): Term {
  const year = row.get(programYear);
  const baseOf = (farmRow: Row): Term =>
    unitFact(farmRow, context, farmBaseAcres)?.term(farmBaseAcres) ??
    plus(
      ...farmLines(farmRow, context, parts).map(acresOf),
      ...[unitFact(farmRow, context, unassignedBase)?.term(unassignedBase) ?? []].flat(),
    );
  const base = step("Farm's base acres", baseOf(row), "7 U.S.C. 9014(d)");
  if (base.value.gt(limit.value)) return payment;

  const from2019 = Number(year) >= 2019;
  const isExempt = (all: readonly Row[]): boolean => {
    const claimed = all.map((own) => own.maybe(exemption));
    if (claimed.some((reason) => reason && (from2019 || !FROM_2019.some((later) => later === reason)))) return true;
    const farms = distinctBy(all, (own) => own.key([stateCode, countyCode, farmNumber]));
    return from2019 && total(farms.map((farm) => baseOf(farm).value)).gt(limit.value);
  };
  if (onceFor(context.producerRows(row), "ten-acre exemption", isExempt)) return payment;
  const message = `Nothing is paid: by these rows the farm has ${formatNumber(base.value)} base acres, and no exemption applies.`;
  context.warn(
    row.error(baseAcres, message, `If that is wrong, fill in "${farmBaseAcres.label}" or "${exemption.label}".`),
  );
  return step("Payment after the ten-acre rule", when(above(base, limit), payment, 0), "7 U.S.C. 9014(d)");
}
