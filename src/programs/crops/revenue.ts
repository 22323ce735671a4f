// The steps that county and individual coverage have in common.
import { cents, max, min, minus, step, times } from "../../core/calculation/terms.js";
import type { Figures } from "../../core/tables/figures.js";
import type { Term } from "../../core/tables/term.js";
import { capShare, cropPrices, cropTerms, guaranteeShare, loanRate, myaPrice } from "./figures.js";

export const ACTUAL_RULE = "7 U.S.C. 9017(b)";
export const BENCHMARK_RULE = "7 U.S.C. 9017(c)";
export const RATE_RULE = "7 U.S.C. 9017(d)";
export const ACRES_RULE = "7 U.S.C. 9014(a)";

export function effectivePrice(figures: Figures, year: string, crop: string): Term {
  return figures.once(["effective price", year, crop], () => {
    const higher = max(figures.get(cropPrices, myaPrice, year, crop), figures.get(cropPrices, loanRate, year, crop));
    return step(`Effective price, ${crop}`, higher, "7 U.S.C. 9016(b) and 9017(b)");
  });
}

export function guaranteeOf(figures: Figures, year: string, benchmark: Term, suffix: string = ""): Term {
  return step(
    `Guarantee${suffix}`,
    cents(times(benchmark, figures.get(cropTerms, guaranteeShare, year))),
    BENCHMARK_RULE,
  );
}

export function maximumRate(figures: Figures, year: string, benchmark: Term): Term {
  return step("Maximum payment rate", cents(times(benchmark, figures.get(cropTerms, capShare, year))), RATE_RULE);
}

export function shortfallOf(guarantee: Term, actual: Term, suffix: string = ""): Term {
  return step(`Revenue shortfall${suffix}`, cents(max(0, minus(guarantee, actual))), RATE_RULE);
}

export function paymentRate(shortfall: Term, maximum: Term, suffix: string = ""): Term {
  return step(`Payment rate${suffix}`, min(shortfall, maximum), RATE_RULE);
}

/** Dollars an acre, from a benchmark and an actual revenue. */
export function rateFromRevenues(figures: Figures, year: string, benchmark: Term, actual: Term): Term {
  return paymentRate(shortfallOf(guaranteeOf(figures, year, benchmark), actual), maximumRate(figures, year, benchmark));
}
