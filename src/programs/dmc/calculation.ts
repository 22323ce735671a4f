import { cents, max, min, minus, type Operand, over, plus, round, step, times } from "../../core/calculation/terms.js";
import type { Column } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import type { Decimal } from "../../core/values/decimal.js";
import { productionHistory } from "../dairy/columns.js";
import { MARGIN_RULE } from "../dairy/feed-cost.js";
import {
  catastrophicLevel,
  catastrophicPercent,
  dairyTerms,
  lockInDiscount,
  monthMargin,
  supplementalLimit,
  supplementalPercent,
  tier1Limit,
} from "../dairy/figures.js";
import { requireYear } from "../dairy/periods.js";
import { type Election, PREMIUM_RULE, premiumOf, tiersOf } from "../dairy/tiers.js";
import { coverage, HIGHEST_TIER2_LEVEL, level, marketings2019, tier2Level } from "./columns.js";

export const DMC_YEARS: readonly [number, number] = [2019, 2031];
/** The years in which supplemental history is paid apart. It is then part of the base until history is set anew. */
export const SUPPLEMENTAL_YEARS: readonly [number, number] = [2021, 2023];
const LAST_MERGED_YEAR = 2025;

const PAYMENT_RULE = "7 U.S.C. 9056(c)";
const CATASTROPHIC_RULE = "7 CFR 1430.409(b) and (c)";
const SUPPLEMENTAL_RULE = "7 CFR 1430.405";

export function dmcMargin(figures: Figures, year: number, month: string): Term {
  return figures.once(["dmc margin", year, month], () => {
    requireYear("DMC", DMC_YEARS, year);
    return step(`Margin, period ${month}`, cents(monthMargin(figures, `${year}-${month}`, cents)), MARGIN_RULE);
  });
}

export function supplementalHistory(figures: Figures, year: number, history: Term, marketed: Term): Term {
  const gain = times(minus(marketed, history), figures.get(dairyTerms, supplementalPercent, year));
  const room = minus(figures.get(dairyTerms, supplementalLimit, year), history);
  return step("Supplemental history (lb)", round(max(0, min(gain, room)), 0), SUPPLEMENTAL_RULE);
}

function levelsOf(figures: Figures, row: Row, year: number, history: Term): Election["levels"] {
  const first = row.term(level);
  if (first.value.gt(HIGHEST_TIER2_LEVEL)) {
    const hasTier2 = history.value.times(row.get(coverage)).gt(figures.get(dairyTerms, tier1Limit, year).value);
    return [
      first,
      hasTier2 || row.isFilled(tier2Level) ? row.term(tier2Level) : figures.get(dairyTerms, catastrophicLevel, year),
    ];
  }
  if (row.maybe(tier2Level)?.eq(first.value) === false)
    throw row.error(tier2Level, "A level of $8.00 or less holds for both tiers.", `Enter $${first.value.toFixed(2)}.`);
  return [first, first];
}

function supplementOf(figures: Figures, row: Row, year: number): Term {
  if (year < SUPPLEMENTAL_YEARS[0] || year > LAST_MERGED_YEAR)
    throw row.error(marketings2019, `${year} has no supplemental history.`, "Leave it blank.");
  return supplementalHistory(figures, year, row.term(productionHistory), row.term(marketings2019));
}

/** The election on the established history. */
export function electionOf(figures: Figures, row: Row): Election {
  const year = Number(row.get(programYear));
  requireYear("DMC", DMC_YEARS, year);
  const established = row.term(productionHistory);
  const supplement = row.maybe(marketings2019)?.gt(0) ? supplementOf(figures, row, year) : undefined;
  const history =
    supplement && year > SUPPLEMENTAL_YEARS[1]
      ? step("Adjusted base history (lb)", plus(established, supplement), SUPPLEMENTAL_RULE)
      : established;
  return { year, history, percent: row.term(coverage), levels: levelsOf(figures, row, year, history) };
}

/** The election on the supplemental history, all of which is in tier 1. */
export function supplementalElectionOf(figures: Figures, row: Row): Election {
  const year = Number(row.get(programYear));
  requireYear("Supplemental DMC", SUPPLEMENTAL_YEARS, year);
  return {
    year,
    history: supplementOf(figures, row, year),
    percent: row.term(coverage),
    levels: [row.term(level), figures.get(dairyTerms, catastrophicLevel, year)],
  };
}

/** Without the fee, and rounded only after any discount. */
export function premium(figures: Figures, election: Election, isLockedIn: boolean): Term {
  const full = premiumOf(figures, election);
  if (!isLockedIn) return step("Premium", cents(full), PREMIUM_RULE);
  const kept = minus(1, figures.get(dairyTerms, lockInDiscount, election.year));
  return step(
    "Premium",
    cents(times(step("Premium before the discount", full, PREMIUM_RULE), kept)),
    `${PREMIUM_RULE}; 2-DMC 302`,
  );
}

/** What a share is paid for each month. */
export function monthPayments(figures: Figures, election: Election, part: Operand = 1): (month: string) => Term {
  const { year, history, percent, levels } = election;
  const term = (column: Column<Decimal>): Term => figures.get(dairyTerms, column, year);
  const [first, second] = tiersOf(figures, election);
  const rest = step(
    "Catastrophic pounds",
    times(history, max(0, minus(term(catastrophicPercent), percent))),
    CATASTROPHIC_RULE,
  );
  const layers = [
    { name: "Tier 1", covered: first, elected: levels[0], rule: PAYMENT_RULE },
    { name: "Tier 2", covered: second, elected: levels[1], rule: PAYMENT_RULE },
    { name: "Catastrophic", covered: rest, elected: term(catastrophicLevel), rule: CATASTROPHIC_RULE },
  ];
  return (month) => {
    const actual = dmcMargin(figures, year, month);
    const yearly = layers.map(({ name, covered, elected, rule }) =>
      times(step(`${name} rate, period ${month}`, cents(max(0, minus(elected, actual))), rule), covered),
    );
    return step(`Gross payment, period ${month}`, cents(over(times(plus(...yearly), part), 100, 12)), PAYMENT_RULE);
  };
}
