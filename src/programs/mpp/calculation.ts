import type { Column } from "../../core/columns.js";
import type { Decimal } from "../../core/decimal.js";
import { figureTerm, type Figures } from "../../core/figures.js";
import { programYear } from "../../core/places.js";
import { InputError } from "../../core/problems.js";
import { share } from "../../core/program.js";
import type { Row } from "../../core/row.js";
import { cents, dollars, max, min, minus, over, plus, round, step, times, type Term } from "../../core/terms.js";
import { twoDigits } from "../../core/text.js";
import { coverageLevel, coveragePercent, period, periodsUpTo, productionHistory } from "../dairy/columns.js";
import { FEED_RULE, feedCost, margin, MARGIN_RULE, milkPrice } from "../dairy/feed-cost.js";
import { mppMonths, mppPremiums, mppTerms, tier1Limit, tier1Premium, tier2Premium } from "./figures.js";

export const level: Column<Decimal> = coverageLevel("8.00");
export const coverage: Column<Decimal> = coveragePercent(25, 90);

const PAYMENT_RULE = "7 U.S.C. 9056(c)";
const GROSS_RULE = `${PAYMENT_RULE}; 2-MPP 180 C`;
const PREMIUM_RULE = "7 U.S.C. 9057";
const BIMONTHLY = periodsUpTo(6);
const MONTHLY = periodsUpTo(12);

export function periodsOf(year: number): readonly string[] {
  return year >= 2018 ? MONTHLY : BIMONTHLY;
}

export function monthMargin(figures: Figures, month: string): Term {
  const row = figures.row(mppMonths, [month]);
  if (!row || margin.name in row.values) return figures.get(mppMonths, margin, month);
  const priceOf = (column: Column<Decimal>): Term => figureTerm(mppMonths, column, row);
  const feed = step(`Feed cost, ${month}`, feedCost(figures, priceOf), FEED_RULE);
  return step(`Margin, ${month}`, minus(priceOf(milkPrice), feed), MARGIN_RULE);
}

export function periodMargin(figures: Figures, year: number, number: string): Term {
  return figures.once(`mpp margin ${year} ${number}`, () => {
    const last = (Number(number) * 12) / periodsOf(year).length;
    if (last > 12) throw new InputError(`${year} has no period ${number}.`, "Use 01 to 06.", { column: period.name });
    const months = (year >= 2018 ? [last] : [last - 1, last]).map((month) =>
      monthMargin(figures, `${year}-${twoDigits(month)}`),
    );
    const mean = months.length > 1 ? over(plus(...months), months.length) : plus(...months);
    return step(`Margin, period ${number}`, round(mean, 5), MARGIN_RULE);
  });
}

function coveredPounds(row: Row): Term {
  return step("Covered production (lb)", times(row.term(productionHistory), row.term(coverage)), PAYMENT_RULE);
}

/** What a row is paid for each period. A row without a share stands for the whole operation. */
export function periodPayments(figures: Figures, row: Row): (period: string) => Term {
  const year = Number(row.get(programYear));
  const covered = step("Covered production (cwt)", over(coveredPounds(row), 100), PAYMENT_RULE);
  const [elected, part] = [row.term(level), row.maybeTerm(share) ?? 1];
  // Looked up once for the row, not once for each of its periods.
  const margins = figures.once(`mpp margins ${year}`, () => new Map<string, Term>());
  return (number) => {
    let actual = margins.get(number);
    if (!actual) margins.set(number, (actual = periodMargin(figures, year, number)));
    const rate = step(`Payment rate, period ${number}`, round(max(0, minus(elected, actual)), 5), PAYMENT_RULE);
    const payment = dollars(over(times(rate, covered, part), periodsOf(year).length));
    return step(`Gross payment, period ${number}`, payment, GROSS_RULE);
  };
}

export function premium(figures: Figures, row: Row): Term {
  const key = [row.get(programYear), row.get(level).toFixed(2)];
  const covered = coveredPounds(row);
  const tier1 = step(
    "Tier 1 pounds",
    min(covered, figures.get(mppTerms, tier1Limit, row.get(programYear))),
    PREMIUM_RULE,
  );
  const tier2 = step("Tier 2 pounds", minus(covered, tier1), PREMIUM_RULE);
  const charged = plus(
    times(tier1, figures.get(mppPremiums, tier1Premium, ...key)),
    times(tier2, figures.get(mppPremiums, tier2Premium, ...key)),
  );
  return step("Premium", cents(over(charged, 100)), PREMIUM_RULE);
}
