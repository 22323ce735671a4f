import { type Column, optional } from "../../core/tables/columns.js";
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { programYear, stateCounty } from "../../core/tables/places.js";
import { SHARE_OR_ALL } from "../../core/calculation/program.js";
import { cents, step, times } from "../../core/calculation/terms.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { countyCoverage, cropAcres, irrigatedPercent } from "../crops/county-coverage.js";
import {
  actualYield,
  benchmarkYield,
  countyRevenue,
  nationalPrice,
  practice,
  subCounty,
} from "../crops/county-figures.js";
import { coveredCrop, cropLine } from "../crops/crops.js";
import { baseAcres, favAcres } from "../crops/farm.js";
import { benchmarkPrice } from "../crops/figures.js";
import { argumentsAsFarm } from "../crops/function-arguments.js";
import {
  ACTUAL_RULE,
  BENCHMARK_RULE,
  maximumRate,
  paymentRate,
  rateFromRevenues,
  shortfallOf,
} from "../crops/revenue.js";

const anyPractice = optional(practice, { help: "All, Irrigated or Nonirrigated; All if left out." });

export const arcCoFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "ARCCO.RATE",
    description: "A county's ARC-CO payment rate per acre. The year's county file must be loaded.",
    parameters: [programYear, stateCounty, coveredCrop, anyPractice, subCounty],
    example: '2016, "38998", "Corn"',
    run({ args, figures }) {
      const year = args.get(programYear);
      const where = {
        year,
        county: args.get(stateCounty),
        crop: args.get(coveredCrop),
        subCounty: args.maybe(subCounty) ?? "",
      };
      const county = countyRevenue(figures, { ...where, practice: args.maybe(anyPractice) ?? "All" }, { practice });
      return (
        county.publishedRate ??
        paymentRate(shortfallOf(county.guarantee, county.actual()), maximumRate(figures, year, county.benchmark))
      );
    },
  }),
  defineFunction({
    id: "ARCCO.FORMULA",
    description: "The ARC-CO payment rate per acre from yields and prices that you give.",
    parameters: [programYear, benchmarkYield, benchmarkPrice, actualYield, nationalPrice],
    example: "2023, 86.02, 4.31, 63.52, 4.93",
    run({ args, figures }) {
      const revenue = (yields: Column<Decimal>, price: Column<Decimal>): Term =>
        cents(times(args.term(yields), args.term(price)));
      const benchmark = step("Benchmark revenue", revenue(benchmarkYield, benchmarkPrice), BENCHMARK_RULE);
      const actual = step("Actual revenue", revenue(actualYield, nationalPrice), ACTUAL_RULE);
      return rateFromRevenues(figures, args.get(programYear), benchmark, actual);
    },
  }),
  defineFunction({
    id: "ARCCO.PAYMENT",
    description:
      "The ARC-CO gross payment for one crop in one county, in whole dollars, before the ten-acre and higher-of rules.",
    parameters: [programYear, stateCounty, cropLine, baseAcres, SHARE_OR_ALL, favAcres, irrigatedPercent, subCounty],
    example: '2016, "38998", "Corn", 400, 50%',
    run(call) {
      const { rows, context } = argumentsAsFarm(call);
      return countyCoverage(cropAcres(rows, context), context)();
    },
  }),
];
