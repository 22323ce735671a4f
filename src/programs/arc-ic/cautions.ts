// ARC-IC pays on a small shortfall in revenue, so a slip in one yield or in the production can pay the maximum.
import { customerNumber } from "../../core/calculation/program.js";
import { likelyValue, median, numberIn, roughly, shown, timesApart } from "../../core/cautions/numbers.js";
import type { CautionRule, Doubt, Surroundings } from "../../core/tables/caution-rule.js";
import type { Column } from "../../core/tables/columns.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import { Decimal, formatNumber } from "../../core/values/decimal.js";
import { countyYields } from "../crops/cautions.js";
import { actualYield, benchmarkYield } from "../crops/county-figures.js";
import { plantedAcres } from "../crops/farm.js";

/** The columns that these rules read. They are declared with the rules, so they are given late. */
export interface Harvest {
  tYield(): Column<Decimal>;
  yields(): readonly Column<Decimal>[];
}

const SAME = 1.02;

/** The benchmark years move along by one, so last year's row has four of the five yields. */
export function asRecordedLastYear({ yields }: Harvest): CautionRule {
  return (row, column, around) => {
    const [earlier] = around.lastYear(row);
    const [now, then] = [row, earlier].map((one) => yields().map((year) => numberIn(one, year) ?? 0)) as [
      number[],
      number[],
    ];
    const at = yields().findIndex(({ name }) => name === column.name);
    // 2019 has the same benchmark years as 2018, so both ways of lining them up are tried.
    for (const shift of earlier ? [1, 0] : []) {
      const differing = now.flatMap((value, year) =>
        year + shift < then.length && timesApart(value, then[year + shift] ?? 0) > SAME ? year : [],
      );
      if (differing.length > 2) continue;
      const before = then[at + shift];
      if (!differing.includes(at) || !before) return undefined;
      const message = `It is ${shown(column, now[at] ?? 0)}, but last year's row gives ${shown(column, before)} for the same year.`;
      return { message, likely: new Decimal(before), minor: true };
    }
    return undefined;
  };
}

interface Expectation {
  readonly perAcre: number;
  readonly timesAbove: number;
  readonly timesBelow: number;
  readonly source: string;
}

/** The county's harvest shows what kind of year it was. Without it, a farm's yield may be far from usual and still be true. */
function expectationOf(row: Row, usual: number, { figures }: Surroundings): Expectation {
  const [[actual, ...others], [benchmark]] = [actualYield, benchmarkYield].map((one) =>
    countyYields(row, one, figures),
  ) as [number[], number[]];
  return actual && benchmark && others.length === 0
    ? {
        perAcre: (usual * actual) / benchmark,
        timesAbove: 1.7,
        timesBelow: 1.9,
        source: "the farm's history and the county's harvest suggest",
      }
    : { perAcre: usual, timesAbove: 2.2, timesBelow: 3.5, source: "the farm's benchmark years give" };
}

/** Says which cell is likely wrong: the acres, if last year's explain the production, or else the production. */
function blame(row: Row, column: Column, perAcre: number, around: Surroundings): Partial<Doubt> {
  const [harvested, planted] = [row.get(column) as Decimal, row.get(plantedAcres)];
  const meantAcres = likelyValue(planted, harvested.toNumber() / perAcre);
  const earlier = numberIn(around.lastYear(row)[0], plantedAcres);
  if (meantAcres && earlier && timesApart(meantAcres.toNumber(), earlier) < timesApart(planted.toNumber(), earlier))
    return { column: plantedAcres, likely: meantAcres };
  const isYield = timesApart(harvested.toNumber(), perAcre) <= 2;
  return {
    expected: planted.times(perAcre).round(),
    likely: isYield ? harvested.times(planted).round() : likelyValue(harvested, planted.toNumber() * perAcre),
  };
}

export function unusualHarvest({ tYield, yields }: Harvest): CautionRule {
  return (row, column, around) => {
    const [harvested = 0, planted] = [numberIn(row, column), numberIn(row, plantedAcres)];
    const usual = median([tYield(), ...yields()].map((one) => numberIn(row, one)));
    if (!planted || !usual) return undefined;
    const { perAcre, timesAbove, timesBelow, source } = expectationOf(row, usual, around);
    const got = harvested / planted;
    if (got <= perAcre * timesAbove && got >= perAcre / timesBelow) return undefined;
    const seen = `Production of ${shown(column, harvested)} on ${formatNumber(row.get(plantedAcres))} acres is ${formatNumber(roughly(got))} an acre`;
    const effect = got < perAcre ? " A loss that large can pay the maximum rate." : "";
    return {
      message: `${seen}, but ${source} about ${formatNumber(roughly(perAcre))}.${effect}`,
      ...blame(row, column, perAcre, around),
    };
  };
}

/** Once for each producer on a farm. */
export const notComparedIn2025: CautionRule = (row, _column, around) =>
  row.get(programYear) === "2025" && around.unitRows(row).find((one) => one.agrees(row, customerNumber)) === row
    ? {
        message:
          "This is the ARC-IC amount. For 2025, 7 CFR 1412.53(h) pays the higher of PLC and ARC-CO and makes no exception for ARC-IC, so ask the State office how FSA treats this farm.",
      }
    : undefined;
