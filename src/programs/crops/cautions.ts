// When a farm's yield is doubtful beside its crop's unit and its county's figures.
import { likelyValue, numberIn, roughly, shown, timesApart } from "../../core/cautions/numbers.js";
import type { CautionRule } from "../../core/tables/caution-rule.js";
import type { Column } from "../../core/tables/columns.js";
import { Decimal } from "../../core/values/decimal.js";
import type { Figures } from "../../core/tables/figures.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import { irrigatedPercent } from "./county-coverage.js";
import { countyFigures, subCounty } from "./county-figures.js";
import { cropLine, cropOf, CROPS } from "./crops.js";
import { physicalCounty } from "./farm.js";

/** A yield of the row's county and crop. Where the row gives no practice, one for each that the county has. */
export function countyYields(row: Row, column: Column<Decimal>, figures: Figures): number[] {
  const irrigated = numberIn(row, irrigatedPercent);
  const where = [
    row.text(programYear),
    row.peek(physicalCounty) ?? row.text(stateCode) + row.text(countyCode),
    row.text(subCounty),
    cropOf(row.text(cropLine)),
  ];
  const practices =
    irrigated === undefined ? ["All", "Irrigated", "Nonirrigated"] : [irrigated === 1 ? "Irrigated" : "Nonirrigated"];
  return practices.flatMap(
    (practice) => figures.maybe(countyFigures, column, ...where, practice)?.value.toNumber() || [],
  );
}

/** Doubts a yield that is more than `most` times from every one of the county's. */
export function likeTheCounty(
  figure: Column<Decimal>,
  most: number,
  rowFor: (row: Row) => Row = (row) => row,
): CautionRule {
  return (row, column, { figures }) => {
    const value = numberIn(row, column) ?? 0;
    const [nearest] = countyYields(rowFor(row), figure, figures).sort(
      (a, b) => timesApart(a, value) - timesApart(b, value),
    );
    if (!nearest || timesApart(value, nearest) <= most) return undefined;
    return {
      message: `It is ${shown(column, value)}, but the county's ${figure.label.toLowerCase()} is ${shown(column, nearest)}.`,
      expected: roughly(nearest),
      likely: likelyValue(new Decimal(value), nearest),
    };
  };
}

const USUAL_YIELDS = { bushel: [3, 350], pound: [100, 12_000] } as const;

/** `unitOf` says whether the row's crop is measured in bushels or in pounds. */
export function inItsUnit(unitOf: (row: Row) => keyof typeof USUAL_YIELDS | undefined): CautionRule {
  return (row, column) => {
    const [value, unit] = [numberIn(row, column) ?? 0, unitOf(row)];
    const [least, most] = unit ? USUAL_YIELDS[unit] : [0, Infinity];
    if (value === 0 || (value >= least && value <= most)) return undefined;
    const message = `It is taken as ${shown(column, value)} ${unit}s an acre, where ${shown(column, least)} to ${shown(column, most)} is usual.`;
    const isOtherUnit = unit === "pound" && value < least;
    return { message: isOtherUnit ? `${message} It may be in bushels, hundredweight or tons.` : message };
  };
}

export const inTheCropsUnit: CautionRule = inItsUnit((row) => CROPS[cropOf(row.text(cropLine))]?.unit);
