import { unitFact } from "../../core/calculation/context.js";
import { type Context, isWithdrawn, type Result } from "../../core/calculation/program.js";
import {
  above,
  cents,
  max,
  min,
  minus,
  type Operand,
  over,
  plus,
  step,
  times,
  when,
} from "../../core/calculation/terms.js";
import type { Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { type Decimal, formatPercent, total } from "../../core/values/decimal.js";
import { attempt, InputError } from "../../core/values/problems.js";
import { period } from "../dairy/columns.js";
import { payPeriods } from "../dairy/periods.js";
import { type Month, MONTHS, shareColumn, startMonth } from "./columns.js";
import {
  basePrice,
  bostonPrice,
  cap,
  feedPercent,
  feedThreshold,
  milcRates,
  milcTerms,
  paidPercent,
  publishedRate,
  rationCost,
} from "./figures.js";

const RULE = "7 CFR 1430.208";
const CAP_RULE = "7 CFR 1430.207";
const START_RULE = "7 CFR 1430.205";
const SHARE_RULE = "Notice PS-596 5 E";

export const PERIODS: readonly string[] = MONTHS.map((month) => month.period);

/** Unrounded. The ration cost is asked for only in a month that has a feed threshold. */
export function rateFromPrices(figures: Figures, month: string, priceOf: (price: Column<Decimal>) => Term): Term {
  const term = (column: Column<Decimal>): Term => figures.get(milcTerms, column, month);
  const threshold = figures.maybe(milcTerms, feedThreshold, month);
  const rise = threshold && over(times(term(feedPercent), max(0, minus(priceOf(rationCost), threshold))), threshold);
  const base = rise
    ? step(`Base price after feed costs, ${month}`, times(term(basePrice), plus(1, rise)), RULE)
    : term(basePrice);
  return step(`Payment rate, ${month}`, times(max(0, minus(base, priceOf(bostonPrice))), term(paidPercent)), RULE);
}

export function monthRate(figures: Figures, month: string): Term {
  return figures.once(["milc rate", month], () => {
    const row = figures.row(milcRates, [month]);
    return !row || publishedRate.name in row.values
      ? step(`Payment rate, ${month}`, figures.get(milcRates, publishedRate, month), RULE)
      : rateFromPrices(figures, month, (price) => figures.get(milcRates, price, month));
  });
}

/** The whole operation's month, given the pounds already paid for in the fiscal year. */
export function operationPayment(
  figures: Figures,
  month: string,
  marketed: Term,
  earlier: Operand,
): { pounds: Term; payment: Term } {
  const rate = monthRate(figures, month);
  const room = max(0, minus(figures.get(milcTerms, cap, month), earlier));
  const pounds = step(`Pounds paid for, ${month}`, when(above(rate, 0), min(marketed, room), 0), CAP_RULE);
  return { pounds, payment: step(`Operation's payment, ${month}`, cents(over(times(rate, pounds), 100)), RULE) };
}

/** A month's rounded running total less that of the rows above, so that the parts add up to the whole. */
function partOf(whole: Term, row: Row, unit: readonly Row[], month: Month): Term {
  const sharing = unit.filter((one) => !isWithdrawn(one) && (one.peek(period) ?? month.period) === month.period);
  const shares = sharing.map((one) => one.term(shareColumn(one, month.period)));
  const sum = total(shares.map(({ value }) => value));
  if (!sum.eq(1)) {
    const remedy =
      "List every producer on the contract, with shares that total 100%. For a producer who takes no payment, choose Count only in the Action column.";
    throw row.error(
      shareColumn(row, month.period),
      `The shares for ${month.name} total ${formatPercent(sum)}.`,
      remedy,
    );
  }
  const upTo = (count: number): Term => cents(times(whole, plus(...shares.slice(0, count))));
  const place = sharing.indexOf(row);
  return step(
    `Gross payment, ${month.name}`,
    place > 0 ? cents(minus(upTo(place + 1), upTo(place))) : upTo(1),
    SHARE_RULE,
  );
}

/** One producer's fiscal year. Every month has an amount, so that a correction reaches all that it changes. */
export function fiscalYearPayments(row: Row, context: Context): Result[] {
  if (isWithdrawn(row)) return [];
  const year = Number(row.get(programYear));
  const start = MONTHS.findIndex(({ name }) => name === row.get(startMonth));
  const outcomes = new Map<string, Term | InputError>();
  const paidFor: Term[] = [];
  // Without one month's rate, what is left of the cap for later months is unknown too.
  let missing: InputError | undefined;
  for (const [index, month] of MONTHS.entries()) {
    const marketed = unitFact(row, context, month.pounds)?.term(month.pounds);
    if (index < start || !marketed || marketed.value.isZero()) {
      const why = index < start ? "before the start month" : "with no milk recorded";
      outcomes.set(month.period, step(`Gross payment, ${month.name}, ${why}`, 0, START_RULE));
      continue;
    }
    const calendar = `${month.period >= "10" ? year - 1 : year}-${month.period}`;
    const whole = missing ?? attempt(() => operationPayment(context.figures, calendar, marketed, plus(...paidFor)));
    if (whole instanceof InputError) outcomes.set(month.period, (missing = whole));
    else {
      paidFor.push(whole.pounds);
      if ((row.maybe(period) ?? month.period) === month.period)
        outcomes.set(month.period, partOf(whole.payment, row, context.unitRows(row), month));
    }
  }
  if (missing && paidFor.length === 0) throw missing;
  return payPeriods(row, PERIODS, context, (number) => {
    const outcome = outcomes.get(number) as Term | InputError;
    if (outcome instanceof InputError) throw outcome;
    return outcome;
  });
}
