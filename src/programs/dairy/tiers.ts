import { defineFunction, type FunctionSpec } from "../../core/calculation/functions.js";
import { max, min, minus, over, plus, step, times } from "../../core/calculation/terms.js";
import type { Figures } from "../../core/tables/figures.js";
import type { Row } from "../../core/tables/row.js";
import type { Term } from "../../core/tables/term.js";
import { InputError } from "../../core/values/problems.js";
import { marketingsIn, productionHistory } from "./columns.js";
import { dairyPremiums, dairyTerms, tier1Limit, tier1Premium, tier2Premium } from "./figures.js";

export const PREMIUM_RULE = "7 U.S.C. 9057";

/** What an operation has chosen to cover in one year. */
export interface Election {
  readonly year: number;
  readonly history: Term;
  readonly percent: Term;
  readonly levels: readonly [tier1: Term, tier2: Term];
}

/** An established operation's production history. */
export function bestYear(marketings: readonly Term[], rule: string): Term {
  const best = max(...marketings);
  if (best.value.isZero())
    throw new InputError("No year has marketings.", "Enter the pounds marketed in at least one of the years.", {
      column: productionHistory.name,
    });
  return step("Production history (lb)", best, rule);
}

/** The function that gives it from the three years that start with `first`. */
export function historyFunction(id: string, description: string, first: number, rule: string): FunctionSpec {
  const years = marketingsIn(first, first + 2);
  const given = (args: Row): Term[] => years.flatMap((one) => args.maybeTerm(one) ?? []);
  const example = "5800000, 6000000, 5950000";
  return defineFunction({
    id,
    description,
    parameters: years,
    example,
    run: ({ args }) => bestYear(given(args), rule),
  });
}

export function coveredPounds({ history, percent }: Election): Term {
  return step("Covered production (lb)", times(history, percent), "7 U.S.C. 9056(c)");
}

/** The covered pounds in each tier. */
export function tiersOf(figures: Figures, election: Election): readonly [Term, Term] {
  const covered = coveredPounds(election);
  const first = step("Tier 1 pounds", min(covered, figures.get(dairyTerms, tier1Limit, election.year)), PREMIUM_RULE);
  return [first, step("Tier 2 pounds", minus(covered, first), PREMIUM_RULE)];
}

/** Dollars over both tiers, before any discount and unrounded. */
export function premiumOf(figures: Figures, election: Election): Term {
  const { year, levels } = election;
  const [first, second] = tiersOf(figures, election);
  return over(
    plus(
      times(first, figures.get(dairyPremiums, tier1Premium, year, levels[0].value.toFixed(2))),
      times(second, figures.get(dairyPremiums, tier2Premium, year, levels[1].value.toFixed(2))),
    ),
    100,
  );
}
