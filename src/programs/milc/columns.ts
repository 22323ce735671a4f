import { fractionForPercent } from "../../core/cautions/common.js";
import { likeOthers } from "../../core/cautions/numbers.js";
import type { CautionRule } from "../../core/tables/caution-rule.js";
import { column, optional, type Column } from "../../core/tables/columns.js";
import { MONTH_NAMES } from "../../core/values/dates.js";
import type { Decimal } from "../../core/values/decimal.js";
import { choice, percent } from "../../core/tables/kinds.js";
import { share, unitColumn } from "../../core/calculation/program.js";
import type { Row } from "../../core/tables/row.js";
import { twoDigits } from "../../core/values/text.js";
import { pounds } from "../dairy/columns.js";

export interface Month {
  /** Its number in the calendar, as in the other dairy programs: October is `10`. */
  readonly period: string;
  readonly name: string;
  readonly pounds: Column<Decimal>;
  readonly share: Column<Decimal>;
}

const likeOtherMonths: CautionRule = likeOthers(() => CALENDAR.map((month) => month.pounds), {
  what: "the other months are",
  timesAbove: 3,
  timesBelow: 5,
});

const CALENDAR: readonly Month[] = MONTH_NAMES.map((name, index): Month => {
  const short = name.slice(0, 3);
  return {
    period: twoDigits(index + 1),
    name,
    pounds: optional(
      column(
        `${short.toLowerCase()}_lb`,
        `${short} (lb)`,
        pounds,
        `The pounds of milk that the operation marketed in ${name}. Enter it in just one of the operation's rows.`,
        { aliases: [name, short, `${name} pounds`], width: 9, cautions: [likeOtherMonths] },
      ),
    ),
    share: optional(
      column(
        `${short.toLowerCase()}_share_percent`,
        `${short} share`,
        percent(),
        `The producer's share in ${name}, where it is not their usual one.`,
        { aliases: [`${name} share`], rare: true, width: 9, cautions: [fractionForPercent] },
      ),
    ),
  };
});

/** In the order of the fiscal year. */
export const MONTHS: readonly Month[] = [...CALENDAR.slice(9), ...CALENDAR.slice(0, 9)];

export const contractNumber: Column<string> = unitColumn("Contract", "The dairy operation's MILC-X contract.", 9);

export const startMonth: Column<string> = column(
  "start_month",
  "Start month",
  choice(
    MONTHS.map(({ name }) => name),
    Object.fromEntries(MONTHS.map(({ name, period }) => [name, [name.slice(0, 3), period, String(Number(period))]])),
    "a month",
  ),
  "The first month of the fiscal year that the operation chose to be paid for.",
  { aliases: ["payment start month"], width: 11 },
);

/** The column that holds a row's share in a period. */
export function shareColumn(row: Row, period: string): Column<Decimal> {
  const own = CALENDAR[Number(period) - 1]?.share;
  return own && row.isFilled(own) ? own : share;
}
