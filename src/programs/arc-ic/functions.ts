import { column } from "../../core/tables/columns.js";
import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { percent } from "../../core/tables/kinds.js";
import { programYear } from "../../core/tables/places.js";
import { step } from "../../core/calculation/terms.js";
import { actualRevenue, benchmarkRevenue, revenueColumn } from "../crops/county-figures.js";
import { coveredCrop } from "../crops/crops.js";
import { baseAcres, yieldColumn } from "../crops/farm.js";
import { ACRES_RULE, rateFromRevenues } from "../crops/revenue.js";
import { cropBenchmark, grossPayment, paymentAcres } from "./calculation.js";
import { tYield } from "./columns.js";

const transitional = { ...tYield, need: "input" } as const;
const yields = yieldColumn("yields", "Yield", "The farm's five benchmark yields, oldest first, in one row or column.");
const farmShare = column(
  "farm_share",
  "Share of the farm",
  percent(),
  "The producer's planted acres on the farm, divided by all the farm's planted acres of covered crops.",
);
const rate = { ...revenueColumn("payment_rate", "Payment rate"), neverZero: false };

export const arcIcFunctions: readonly FunctionSpec[] = [
  defineFunction({
    id: "ARCIC.BENCHMARK",
    description: "One crop's ARC-IC benchmark revenue per acre: the Olympic average of five years' revenues.",
    parameters: [programYear, coveredCrop, transitional, { column: yields, shape: "list" }],
    example: '2016, "Soybeans", 45, {42,30,47,51,49}',
    run({ args, figures, list }) {
      const five = list(yields);
      if (five.length !== 5)
        throw args.error(yields, `There are ${five.length} yields.`, "Select the yields of all five benchmark years.");
      return cropBenchmark(figures, args.get(programYear), args.get(coveredCrop), args.term(transitional), five, "");
    },
  }),
  defineFunction({
    id: "ARCIC.RATE",
    description: "A producer's ARC-IC payment rate per acre, from their weighted benchmark and actual revenue.",
    parameters: [programYear, benchmarkRevenue, actualRevenue],
    example: "2016, 640.25, 520.10",
    run: ({ args, figures }) =>
      rateFromRevenues(figures, args.get(programYear), args.term(benchmarkRevenue), args.term(actualRevenue)),
  }),
  defineFunction({
    id: "ARCIC.PAYMENT",
    description:
      "The ARC-IC gross payment on one base crop, in whole dollars. To calculate whole farms, use FSA.PAYMENTS.",
    parameters: [programYear, baseAcres, farmShare, rate],
    example: "2016, 250, 75%, 30.52",
    run({ args, figures }) {
      const acres = step(
        "Payment acres",
        paymentAcres(figures, args.get(programYear), args.term(baseAcres)),
        ACRES_RULE,
      );
      return grossPayment(acres, args.term(farmShare), args.term(rate), "");
    },
  }),
];
