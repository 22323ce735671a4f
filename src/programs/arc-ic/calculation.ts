// One producer's ARC-IC payments in one State: a single rate over all their farms.
import { unitFact } from "../../core/calculation/context.js";
import { type Context, farmNumber, type Result, share } from "../../core/calculation/program.js";
import {
  cents,
  dollars,
  max,
  minus,
  olympic,
  type Operand,
  over,
  plus,
  step,
  times,
} from "../../core/calculation/terms.js";
import type { Figures } from "../../core/tables/figures.js";
import { countyCode, programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { groupBy } from "../../core/values/collections.js";
import { cropLine, cropOf, isGeneric } from "../crops/crops.js";
import { baseAcres, checkGenericYear, farmLines, plantedAcres, unlessFarmIsBarred } from "../crops/farm.js";
import {
  annualPrices,
  cropPrices,
  cropTerms,
  favAllowance,
  individualAcreShare,
  yieldFloor,
} from "../crops/figures.js";
import { ACRES_RULE, ACTUAL_RULE, BENCHMARK_RULE, effectivePrice, rateFromRevenues } from "../crops/revenue.js";
import { farmYields, favPlanted, preventedAcres, production, tYield } from "./columns.js";

export function cropBenchmark(
  figures: Figures,
  year: string,
  crop: string,
  transitional: Term,
  yields: readonly Term[],
  suffix: string,
): Term {
  const floor = step(
    `Yield floor${suffix}`,
    times(transitional, figures.get(cropTerms, yieldFloor, year)),
    BENCHMARK_RULE,
  );
  const revenues = annualPrices.map((price, index) => {
    const revenue = times(max(yields[index] as Term, floor), figures.get(cropPrices, price, year, crop));
    return step(`Revenue in year ${index + 1}${suffix}`, cents(revenue), BENCHMARK_RULE);
  });
  return step(`Benchmark revenue${suffix}`, cents(olympic(revenues)), BENCHMARK_RULE);
}

export function paymentAcres(figures: Figures, year: string, base: Term): Term {
  return times(base, figures.get(cropTerms, individualAcreShare, year));
}

export function grossPayment(acres: Term, farmShare: Operand, rate: Term, suffix: string): Term {
  return step(`Gross payment${suffix}`, dollars(times(acres, farmShare, rate)), "7 U.S.C. 9017(e); 2-ARCPLC 266 C");
}

/** The producer's part in one crop grown on one farm. */
interface Planting {
  readonly acres: Term;
  readonly benchmark: Term;
  readonly revenue: Term;
}

interface Farm {
  readonly rows: readonly [Row, ...Row[]];
  readonly lines: readonly Row[];
  readonly plantings: readonly Planting[];
  readonly share: Operand;
}

function checkPlanting(row: Row, lines: readonly Row[]): void {
  checkGenericYear(row);
  const line = row.get(cropLine);
  const planted = !row.get(plantedAcres).isZero();
  if (!planted && row.maybe(production)?.gt(0)) {
    throw row.error(
      plantedAcres,
      "There is production but nothing planted.",
      "Enter the planted acres, or clear the production.",
    );
  }
  if (
    planted &&
    isGeneric(line) &&
    lines.some((other) => other.get(cropLine) === cropOf(line) && other.get(plantedAcres).gt(0))
  ) {
    throw row.error(plantedAcres, `The plantings are on the ${cropOf(line)} line too.`, "Enter 0 on the generic line.");
  }
}

const yieldsOf = (row: Row): Term[] => farmYields.map((one) => row.term(one));

function farmOf(rows: readonly [Row, ...Row[]], context: Context): Farm {
  const { figures } = context;
  const [year, farm] = [rows[0].get(programYear), rows[0].get(farmNumber)];
  const lines = farmLines(rows[0], context);
  for (const row of rows) checkPlanting(row, lines);
  const counted = lines.some((line) => line.get(plantedAcres).gt(0)) ? plantedAcres : preventedAcres;
  const grown = (row: Row): boolean => row.maybe(counted)?.gt(0) ?? false;

  const plantings = rows
    .filter((row) => grown(row) && row.get(share).gt(0))
    .map((row) => {
      const crop = cropOf(row.get(cropLine));
      const suffix = `, farm ${farm} ${crop}`;
      const harvest =
        counted === plantedAcres
          ? times(row.term(production), row.term(share), effectivePrice(figures, year, crop))
          : 0;
      return {
        acres: step(`Producer's acres${suffix}`, times(row.term(counted), row.term(share)), BENCHMARK_RULE),
        benchmark: cropBenchmark(figures, year, crop, row.term(tYield), yieldsOf(row), suffix),
        revenue: step(`Producer's revenue${suffix}`, harvest, ACTUAL_RULE),
      };
    });
  if (plantings.length === 0) return { rows, lines, plantings, share: 0 };
  const own = plus(...plantings.map(({ acres }) => acres));
  const all = plus(...lines.filter(grown).map((line) => line.term(counted)));
  return { rows, lines, plantings, share: step(`Producer's share of farm ${farm}`, over(own, all), ACTUAL_RULE) };
}

function producerRate(figures: Figures, year: string, plantings: readonly Planting[]): Term {
  if (plantings.length === 0) return step("Payment rate, with nothing planted", 0, ACTUAL_RULE);
  const acres = step("Producer's acres, all farms", plus(...plantings.map((one) => one.acres)), BENCHMARK_RULE);
  const weighted = over(plus(...plantings.map((one) => times(one.benchmark, one.acres))), acres);
  const benchmark = step("Weighted benchmark revenue", cents(weighted), BENCHMARK_RULE);
  const actual = step("Actual revenue", cents(over(plus(...plantings.map((one) => one.revenue)), acres)), ACTUAL_RULE);
  return rateFromRevenues(figures, year, benchmark, actual);
}

/** Takes fruit and vegetables beyond the allowance off each base crop, in proportion to its base. */
function favReduction({ rows, lines }: Farm, context: Context): (line: Row, acres: Term) => Term {
  const planted = unitFact(rows[0], context, favPlanted)?.term(favPlanted);
  if (!planted || planted.value.isZero()) return (_, acres) => acres;
  const base = step(
    `Base acres, farm ${rows[0].get(farmNumber)}`,
    plus(...lines.map((line) => line.term(baseAcres))),
    ACRES_RULE,
  );
  const allowed = times(base, context.figures.get(cropTerms, favAllowance, rows[0].get(programYear)));
  const excess = step(
    "Fruit and vegetable acres over the allowance",
    max(0, minus(planted, allowed)),
    "7 U.S.C. 9014(e)",
  );
  return (line, acres) =>
    base.value.isZero() ? acres : max(0, minus(acres, over(times(excess, line.term(baseAcres)), base)));
}

export function individualCoverage(rows: readonly [Row, ...Row[]], context: Context): Result[] {
  const year = rows[0].get(programYear);
  const farms = Array.from(groupBy(rows, (row) => row.key([countyCode, farmNumber])).values(), (own) =>
    farmOf(own, context),
  );
  const rate = producerRate(
    context.figures,
    year,
    farms.flatMap((farm) => farm.plantings),
  );
  return farms.flatMap((farm) => {
    const reduce = favReduction(farm, context);
    return farm.lines.map((line) => {
      const item = line.get(cropLine);
      const suffix = `, farm ${line.get(farmNumber)} ${item}`;
      // Every base crop pays every producer who planted on the farm, even one who has no row for that crop.
      const own = farm.rows.find((row) => row.get(cropLine) === item);
      const source = own ?? line;
      const acres = step(
        `Payment acres${suffix}`,
        reduce(source, paymentAcres(context.figures, year, source.term(baseAcres))),
        ACRES_RULE,
      );
      const term = unlessFarmIsBarred(grossPayment(acres, farm.share, rate, suffix), farm.rows, context, (row) =>
        row.term(baseAcres),
      );
      if (!own && !term.value.isZero()) {
        const message = `This row's result includes the producer's part of the farm's ${item} base.`;
        context.warn(
          farm.rows[0].error(
            cropLine,
            message,
            `To show that part separately, add a ${item} row for them with a share of 0%.`,
          ),
        );
      }
      return {
        row: own ?? farm.rows[0],
        item,
        term,
        unitShare: typeof farm.share === "number" ? undefined : farm.share.value,
      };
    });
  });
}
