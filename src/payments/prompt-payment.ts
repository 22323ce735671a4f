import {
  above,
  cents,
  floor,
  max,
  min,
  minus,
  over,
  plus,
  power,
  step,
  times,
  when,
} from "../core/calculation/terms.js";
import type { Figures } from "../core/tables/figures.js";
import type { Term } from "../core/tables/term.js";
import { addDays, daysBetween, type IsoDate } from "../core/values/dates.js";
import { halfYearOf, promptPaymentRate, promptPaymentRates } from "./figures.js";

const RULE = "5 CFR 1315.10 and 1315.17";
const DAYS_TO_PAY = 30;

/** The last day on which a payment is on time: 30 days after the latest of its dates (2-ARCPLC 250 F, 2-MPP 161 H). */
export function dueDate(dates: readonly [IsoDate, ...(IsoDate | undefined)[]]): IsoDate {
  return addDays(
    dates.reduce<IsoDate>((latest, one) => (one && one > latest ? one : latest), dates[0]),
    DAYS_TO_PAY,
  );
}

/** At the rate in force on the day after the due date, unless one is given. Compounds every 30 days, for at most 360. */
export function promptPaymentInterest(
  principal: Term,
  due: IsoDate,
  paid: IsoDate,
  figures: Figures,
  givenRate?: Term,
): Term {
  const days = step("Days late", min(max(0, daysBetween(due, paid)), 360), RULE);
  if (days.value.isZero()) return step("Prompt payment interest", days, RULE);
  const rate = givenRate ?? figures.get(promptPaymentRates, promptPaymentRate, halfYearOf(addDays(due, 1)));
  const months = step("Whole periods of 30 days", floor(over(days, 30)), RULE);
  const growth = times(
    power(plus(1, over(rate, 12)), months),
    plus(1, over(times(rate, minus(days, times(months, 30))), 360)),
  );
  const interest = step("Interest accrued", cents(times(principal, minus(growth, 1))), RULE);
  return step("Prompt payment interest", when(above(1, interest), 0, interest), `${RULE}: under $1 is not paid`);
}
