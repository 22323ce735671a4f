import {
  cents,
  dollars,
  max,
  minus,
  type Operand,
  over,
  plus,
  round,
  step,
  times,
} from "../../core/calculation/terms.js";
import type { Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { InputError } from "../../core/values/problems.js";
import { twoDigits } from "../../core/values/text.js";
import { coverageLevel, coveragePercent, period, periodsUpTo, productionHistory } from "../dairy/columns.js";
import { MARGIN_RULE } from "../dairy/feed-cost.js";
import { dairyTerms, monthMargin, tier1Floor } from "../dairy/figures.js";
import { requireYear } from "../dairy/periods.js";
import { coveredPounds, type Election, PREMIUM_RULE, premiumOf, tiersOf } from "../dairy/tiers.js";

export const level: Column<Decimal> = coverageLevel("8.00");
export const coverage: Column<Decimal> = coveragePercent(25, 90);

const PAYMENT_RULE = "7 U.S.C. 9056(c)";
const GROSS_RULE = `${PAYMENT_RULE}; 2-MPP 180 C`;
const FLOOR_RULE = "Assumed, since 7 U.S.C. 9057(b) made $5.00 free in 2018";
export const MPP_YEARS: readonly [number, number] = [2014, 2018];
const BIMONTHLY = periodsUpTo(6);
const MONTHLY = periodsUpTo(12);

export function periodsOf(year: number): readonly string[] {
  return year >= 2018 ? MONTHLY : BIMONTHLY;
}

export function periodMargin(figures: Figures, year: number, number: string): Term {
  return figures.once(["mpp margin", year, number], () => {
    requireYear("MPP-Dairy", MPP_YEARS, year);
    const last = (Number(number) * 12) / periodsOf(year).length;
    if (last > 12) throw new InputError(`${year} has no period ${number}.`, "Use 01 to 06.", { column: period.name });
    const months = (year >= 2018 ? [last] : [last - 1, last]).map((month) =>
      monthMargin(figures, `${year}-${twoDigits(month)}`),
    );
    const mean = months.length > 1 ? over(plus(...months), months.length) : plus(...months);
    return step(`Margin, period ${number}`, round(mean, 5), MARGIN_RULE);
  });
}

export function electionOf(row: Row): Election {
  const elected = row.term(level);
  return {
    year: Number(row.get(programYear)),
    history: row.term(productionHistory),
    percent: row.term(coverage),
    levels: [elected, elected],
  };
}

/** The year's premium over both tiers, without the fee. */
export function premium(figures: Figures, election: Election): Term {
  requireYear("MPP-Dairy", MPP_YEARS, election.year);
  return step("Premium", cents(premiumOf(figures, election)), PREMIUM_RULE);
}

/** What a share is paid for each period. */
export function periodPayments(figures: Figures, election: Election, part: Operand = 1): (period: string) => Term {
  const { year, levels } = election;
  const floor = figures.maybe(dairyTerms, tier1Floor, year);
  const inCwt = (label: string, covered: Term): Term => step(`${label} (cwt)`, over(covered, 100), PAYMENT_RULE);
  const tiers = floor?.value.gt(levels[0].value) ? tiersOf(figures, election) : undefined;
  const covered = tiers ? inCwt("Tier 2", tiers[1]) : inCwt("Covered production", coveredPounds(election));
  const raised = floor &&
    tiers && { level: step("Tier 1 level", max(levels[0], floor), FLOOR_RULE), cwt: inCwt("Tier 1", tiers[0]) };
  return (number) => {
    const actual = periodMargin(figures, year, number);
    const rate = paymentRate(`Payment rate, period ${number}`, levels[1], actual);
    const yearly = raised
      ? times(
          plus(
            times(paymentRate(`Tier 1 rate, period ${number}`, raised.level, actual), raised.cwt),
            times(rate, covered),
          ),
          part,
        )
      : times(rate, covered, part);
    return step(`Gross payment, period ${number}`, dollars(over(yearly, periodsOf(year).length)), GROSS_RULE);
  };
}

function paymentRate(label: string, elected: Term, actual: Term): Term {
  return step(label, round(max(0, minus(elected, actual)), 5), PAYMENT_RULE);
}
