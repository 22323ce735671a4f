// The arithmetic of a Farm Storage Facility Loan, as steps.
import { cents, floor, min, minus, over, plus, power, round, step, times } from "../../../core/calculation/terms.js";
import type { Term } from "../../../core/tables/term.js";
import { daysBetween, formatDate, type IsoDate } from "../../../core/values/dates.js";

const ACCRUAL = "2-FSFL 461 B and 463: simple interest, actual days over 365";
const LEVEL = "7 CFR 1436.13: equal annual installments of principal and interest";
const LIMIT = "7 CFR 1436.9";

export function installment(principal: Term, rate: Term, years: Term): Term {
  if (rate.value.isZero()) return step("Annual installment", cents(over(principal, years)), LEVEL);
  const growth = step("Growth of a dollar over the term", power(plus(1, rate), years), LEVEL);
  return step("Annual installment", cents(over(times(principal, rate, growth), minus(growth, 1))), LEVEL);
}

/** For showing only: interest is worked out from the unrounded figure. */
export function dailyInterest(principal: Term, rate: Term): Term {
  return step("Daily interest accrual", round(over(times(principal, rate), 365), 6), ACCRUAL);
}

export function interest(principal: Term, rate: Term, from: IsoDate, to: IsoDate): Term {
  const days = step("Days", daysBetween(from, to), `From ${formatDate(from)} to ${formatDate(to)}`);
  return step("Interest", cents(over(times(principal, rate, days), 365)), ACCRUAL);
}

export function loanCap(microloan: boolean): Term {
  return step(microloan ? "Largest microloan" : "Largest loan", microloan ? 50_000 : 500_000, LIMIT);
}

/** Rounded down, since a loan may not pass its share of the cost. */
export function loanLimit(netCost: Term, microloan: boolean): Term {
  const share = step("Share that may be lent", microloan ? 0.95 : 0.85, LIMIT);
  const ofCost = step("Share of net cost, in whole cents", over(floor(times(netCost, share, 100)), 100), LIMIT);
  return step("Loan limit", min(ofCost, loanCap(microloan)), LIMIT);
}
