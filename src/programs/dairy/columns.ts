import { unitColumn } from "../../core/calculation/program.js";
import { seldomUnderPounds, seldomOver, asLastYear } from "../../core/cautions/numbers.js";
import type { CautionRule } from "../../core/tables/caution-rule.js";
import { range } from "../../core/values/collections.js";
import { column, optional, type Column } from "../../core/tables/columns.js";
import { Decimal } from "../../core/values/decimal.js";
import { choice, code, money, month, number, percent, textKind, type Kind } from "../../core/tables/kinds.js";
import { twoDigits } from "../../core/values/text.js";

export const operationNumber: Column<string> = column(
  "operation_number",
  "Dairy operation number",
  code(9, "bare"),
  "The dairy operation's number.",
  {
    need: "optional",
    aliases: ["operation", "dairy operation"],
    width: 10,
  },
);
export const tractNumber: Column<string> = unitColumn("Tract", "The tract number on the application.", 8);
export const pounds: Kind<Decimal> = number({ format: "#,##0" });
/** From about ten cows to about ten thousand. */
export const YEARLY_POUNDS: readonly CautionRule[] = [seldomUnderPounds(200_000), seldomOver(250_000_000)];

const sameAsOtherDairy: CautionRule = (row, column, around) =>
  around.otherUnits(row).some((other) => other.agrees(row, column) && !other.agrees(row, operationNumber))
    ? {
        message:
          "Another operation of this producer has the same history to the pound, so they may be one dairy (2-MPP 21 D).",
      }
    : undefined;

export const productionHistory: Column<Decimal> = column(
  "production_history_lb",
  "Production history (lb)",
  number({ sign: "positive", format: "#,##0" }),
  "The operation's production history for the year, in pounds.",
  {
    aliases: ["production history", "history", "established production history"],
    width: 13,
    neverZero: true,
    cautions: [asLastYear(1.1), ...YEARLY_POUNDS, sameAsOtherDairy],
    comparesUnits: true,
  },
);
/** The marketings of the years that a history is the best of. A year with none is left out. */
export function marketingsIn(first: number, last: number): Column<Decimal>[] {
  return range(first, last).map((year) =>
    optional(
      column(`marketings_${year}_lb`, `${year} marketings (lb)`, pounds, `Milk marketed in ${year}, in pounds.`),
    ),
  );
}

export const outstandingPremium: Column<Decimal> = column(
  "outstanding_premium",
  "Outstanding premium",
  money(2),
  "The premium that the producer still owes. It is shown beside the payment, and is never deducted from the gross amount.",
  { need: "optional", rare: true, aliases: ["premium", "premium due", "outstanding premium amount"], width: 12 },
);

export function periodsUpTo(count: number): string[] {
  return range(1, count).map(twoDigits);
}

const PERIODS = periodsUpTo(12);

export const period: Column<string> = column(
  "period",
  "Payment period",
  choice(PERIODS, Object.fromEntries(PERIODS.map((one) => [one, [String(Number(one))]])), "a payment period"),
  "The payment period, such as 01. Leave it blank to calculate every period of the year.",
  { need: "optional", rare: true, aliases: ["item"], width: 8 },
);
/** The period as a function's argument. */
export function onePeriod(help: string): Column<string> {
  return { ...period, need: "input", help };
}

export const marginMonth: Column<string> = column("month", "Month", month, "The month, such as 2016-03.", {
  need: "key",
});

/** The coverage levels from $4.00 up to `highest`, by $0.50. */
export function levelsUpTo(highest: string): string[] {
  return range(8, new Decimal(highest).times(2).toNumber()).map((halves) => new Decimal(halves).div(2).toFixed(2));
}

export function coverageLevel(highest: string): Column<Decimal> {
  const offered = `$4.00 to $${highest}, by $0.50`;
  const kind = number({ choices: levelsUpTo(highest), offered, format: "$0.00" });
  return column("coverage_level", "Coverage level", kind, `The elected margin: ${offered}.`, {
    aliases: ["level", "coverage level threshold"],
    width: 10,
    neverZero: true,
  });
}

export function coveragePercent(lowest: number, highest: number): Column<Decimal> {
  const offered = `${lowest}% to ${highest}%, by 5%`;
  const choices = range(lowest / 5, highest / 5).map((fives) => new Decimal(fives).div(20).toString());
  return column(
    "coverage_percent",
    "Coverage percentage",
    percent({ choices, offered, format: "0%" }),
    `The share of history covered: ${offered}.`,
    {
      aliases: ["coverage", "percent covered"],
      width: 11,
      neverZero: true,
    },
  );
}

/** A coverage level as the key of a premium table: `6.50`. */
export const levelKey: Column<string> = column(
  "coverage_level",
  "Coverage level",
  textKind((text) => coverageLevel("9.50").kind.parse(text, {}).toFixed(2), levelsUpTo("9.50")),
  "The coverage level, such as 6.50.",
  { need: "key" },
);
