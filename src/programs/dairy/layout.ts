// The worksheet of MPP-Dairy and DMC: the margin of each month, and what each period pays.
import { operandsOf } from "../../core/calculation/explain.js";
import { across, down, type Layout, type LayoutTable, Trace, type Traced } from "../../core/calculation/layout.js";
import { itemLabel, share } from "../../core/calculation/program.js";
import type { Step, Term } from "../../core/tables/term.js";
import { distinctBy } from "../../core/values/collections.js";
import { productionHistory } from "./columns.js";
import { alfalfaPrice, cornPrice, margin, MARGIN_RULE, mealPrice, milkPrice, publishedFeedCost } from "./feed-cost.js";

function months(all: Trace): LayoutTable[] {
  const rows = distinctBy(all.all(/^Margin, \d{4}-/), ({ label }) => label).map(
    (step) => [step.label.slice(-7), new Trace(step)] as const,
  );
  return down(
    "Margin of each month",
    MARGIN_RULE,
    ["Month", rows],
    [
      ["Corn, $ a bu", (month) => month.value(cornPrice)],
      ["Soybean meal, $ a ton", (month) => month.value(mealPrice)],
      ["Alfalfa, $ a ton", (month) => month.value(alfalfaPrice)],
      ["Feed cost, $ a cwt", (month) => month.step(/^Feed cost/) ?? month.value(publishedFeedCost)],
      ["All-milk price, $ a cwt", (month) => month.value(milkPrice)],
      ["Margin, $ a cwt", (month) => month.steps.at(-1)],
    ],
  );
}

function periods(amounts: readonly Traced[]): LayoutTable[] {
  const rate = (name: string, { trace }: Traced): Step | undefined => trace.step(new RegExp(`^${name} rate, period`));
  // A rate is its level less the margin, so the level is the first thing that it reads.
  const level = (own: Step | undefined): Term | undefined => own && operandsOf(own)[0];
  const hasPounds = (label: string): boolean => amounts.some(({ trace }) => trace.step(label)?.value.gt(0));
  const tiers = ["Payment", "Tier 1", ...(hasPounds("Tier 2 pounds") ? ["Tier 2"] : [])];
  return down(
    "Payment for each period",
    "7 U.S.C. 9056(c)",
    ["Period", amounts.map((one) => [itemLabel(one.item), one])],
    [
      ["Margin, $ a cwt", ({ trace }) => trace.step(/^Margin, period/) ?? trace.value(margin)],
      ...tiers.flatMap((name) => [
        [`${name === "Payment" ? "Coverage" : name} level, $`, (one: Traced) => level(rate(name, one))] as const,
        [`${name} rate, $ a cwt`, (one: Traced) => rate(name, one)] as const,
      ]),
      ["Covered pounds a year", ({ trace }) => trace.step("Covered production (lb)")],
      ["Share", ({ trace }) => trace.value(share)],
      ["Payment, $", ({ term }) => term, "sum"],
    ],
  );
}

const SUPPLEMENT = "Supplemental history (lb)";
const ADJUSTED = "Adjusted base history (lb)";

function supplement(all: Trace): LayoutTable[] {
  if (!all.step(SUPPLEMENT)) return [];
  return across(
    "Supplemental history",
    "7 CFR 1430.405",
    [["The whole operation", all]],
    [
      ["Production history, lb", (own) => own.value(productionHistory)],
      ["2019 marketings, lb", (own) => own.value({ name: "marketings_2019_lb" })],
      ["Supplemental history, lb", (own) => own.step(SUPPLEMENT)],
      ["Adjusted base history, lb", (own) => own.step(ADJUSTED)],
    ],
  );
}

/** The history that the coverage applies to. */
function coveredHistory(all: Trace): readonly [header: string, pick: () => Term | undefined] {
  const own = all.step(ADJUSTED) ?? all.step(SUPPLEMENT);
  return own
    ? [own.label.replace(" (lb)", ", lb"), () => own]
    : ["Production history, lb", () => all.value(productionHistory)];
}

export const dairyLayout: Layout = {
  tables(amounts) {
    const all = new Trace(...amounts.map(({ term }) => term));
    const coverage = down(
      "Coverage",
      "7 U.S.C. 9056",
      ["", [["The whole operation", all]]],
      [
        coveredHistory(all),
        ["Coverage", (own) => own.value({ name: "coverage_percent" })],
        ["Covered, lb", (own) => own.step("Covered production (lb)")],
        ["Tier 1, lb", (own) => own.step("Tier 1 pounds")],
        ["Tier 2, lb", (own) => own.step("Tier 2 pounds")],
        ["Catastrophic, lb", (own) => own.step("Catastrophic pounds")],
      ],
    );
    return [...supplement(all), ...coverage, ...months(all), ...periods(amounts)];
  },
  // Enough pounds for tier 2 to have its columns.
  general: { production_history_lb: "12000000" },
  folded: /\(cwt\)$|^(Tier 2|Catastrophic) rate/,
};
