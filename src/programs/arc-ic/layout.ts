import { leavesOf } from "../../core/calculation/excel-formulas.js";
import { operandsOf } from "../../core/calculation/explain.js";
import {
  down,
  type Layout,
  type LayoutRow,
  type LayoutTable,
  Trace,
  type Traced,
  worked,
} from "../../core/calculation/layout.js";
import { share } from "../../core/calculation/program.js";
import { partsOf } from "../../core/calculation/terms.js";
import type { Step, Term } from "../../core/tables/term.js";
import { CROPS } from "../crops/crops.js";
import { baseAcres, plantedAcres } from "../crops/farm.js";
import { benchmarkYears, individualAcreShare } from "../crops/figures.js";
import { ACRES_RULE, ACTUAL_RULE, BENCHMARK_RULE, RATE_RULE } from "../crops/revenue.js";
import { farmYields, preventedAcres, production, tYield } from "./columns.js";

/** One crop grown on one farm. */
interface Planting {
  /** As in "2417 Corn". */
  readonly name: string;
  readonly unit: string;
  readonly benchmark: Step;
  readonly acres?: Step;
  readonly revenue?: Step;
}

function plantingsIn(all: Trace): Planting[] {
  return all.all(/^Benchmark revenue, farm /).map((benchmark) => {
    const name = benchmark.label.replace("Benchmark revenue, farm ", "");
    const unit = CROPS[name.replace(/^\d+ /, "") as keyof typeof CROPS]?.unit === "pound" ? "lb" : "bu";
    return {
      name,
      unit,
      benchmark,
      acres: all.step(`Producer's acres, farm ${name}`),
      revenue: all.step(`Producer's revenue, farm ${name}`),
    };
  });
}

function benchmarkRows({ name, unit, benchmark }: Planting): LayoutRow[] {
  const own = new Trace(benchmark);
  const [floor, revenues] = [own.step(/^Yield floor/), own.all(/^Revenue in year/)];
  const yields = farmYields.map((column) => ({ term: own.value(column) as Term, floor }));
  return [
    { cells: [`${name}: yield, ${unit} an acre`, own.value(tYield), floor, ...yields] },
    { cells: [`× price, $ a ${unit}`, "", "", ...revenues.map((revenue) => operandsOf(revenue).at(-1))] },
    { cells: ["= revenue, $ an acre", "", "", ...revenues.map((term) => ({ term, among: revenues })), benchmark] },
  ];
}

function together(all: Trace, plantings: readonly Planting[]): LayoutTable[] {
  const unit = new Set(plantings.map((one) => one.unit)).size === 1 ? plantings[0]?.unit : "bu or lb";
  const weighted = all.step("Weighted benchmark revenue");
  // The products that the weighted benchmark adds up have no names of their own.
  const within = (term: Term): Term[] => (term.type === "step" ? [] : [term, ...partsOf(term).flatMap(within)]);
  const product = ({ benchmark }: Planting): Term | undefined =>
    weighted && within(weighted.term).find((term) => partsOf(term)[0] === benchmark);
  return down(
    "All farms together",
    `${ACTUAL_RULE}, (c)`,
    ["Farm and crop", plantings.map((one) => [one.name, one])],
    [
      ["Planted acres", ({ acres }) => new Trace(acres).value(plantedAcres) ?? new Trace(acres).value(preventedAcres)],
      ["Share", ({ acres }) => new Trace(acres).value(share)],
      ["Producer's acres", ({ acres }) => acres, all.step("Producer's acres, all farms")],
      ["Benchmark, $ an acre", ({ benchmark }) => benchmark],
      ["Benchmark, $", product, "sum"],
      [`Production, ${unit}`, ({ revenue }) => new Trace(revenue).value(production)],
      [`Price, $ a ${unit}`, ({ revenue }) => new Trace(revenue).step(/^Effective price/)],
      ["Actual revenue, $", ({ revenue }) => revenue, "sum"],
    ],
  );
}

function payments(amounts: readonly Traced[]): LayoutTable[] {
  const acres = ({ trace, unit, item }: Traced): Step | undefined => trace.step(`Payment acres, farm ${unit} ${item}`);
  const base = (amount: Traced): Term | undefined =>
    leavesOf([acres(amount) as Term]).find((term) => term.type === "input" && term.column === baseAcres);
  return down(
    "Payment",
    `${ACRES_RULE}; 2-ARCPLC 266 C`,
    ["Farm and crop", amounts.map((one) => [`${one.unit} ${one.item}`, one])],
    [
      ["Base acres", base],
      ["Part paid", ({ trace }) => trace.value(individualAcreShare)],
      ["Payment acres", acres],
      ["Farm share", ({ trace, unit }) => trace.step(`Producer's share of farm ${unit}`)],
      ["Rate, $ an acre", ({ trace }) => trace.step(/^Payment rate/)],
      ["Payment, $", ({ term }) => term, "sum"],
    ],
  );
}

export const arcIcLayout: Layout = {
  tables(amounts, year) {
    const all = new Trace(...amounts.map(({ term }) => term));
    const plantings = plantingsIn(all);
    const rate = [
      "Weighted benchmark revenue",
      "Guarantee",
      "Actual revenue",
      "Revenue shortfall",
      "Maximum payment rate",
      "Payment rate",
    ];
    return [
      {
        title: "Benchmark revenue of each farm and crop",
        rule: BENCHMARK_RULE,
        headers: ["", "T-yield", "Floor", ...benchmarkYears(year).map(String), "Olympic average"],
        rows: plantings.flatMap(benchmarkRows),
      },
      ...together(all, plantings),
      worked(
        "Payment rate",
        RATE_RULE,
        "$ an acre",
        rate.map((label) => all.step(label)),
      ),
      ...payments(amounts),
    ];
  },
};
