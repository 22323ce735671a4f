// The payment process proper: amounts take their turns at the limits, and each comes out as a net or a hold.
import { groupBy, pluck } from "../core/values/collections.js";
import type { IsoDate } from "../core/values/dates.js";
import { type Decimal, exceeds, ZERO } from "../core/values/decimal.js";
import type { Figures } from "../core/tables/figures.js";
import { attempt, InputError } from "../core/values/problems.js";
import type { Program } from "../core/calculation/program.js";
import { sequesteringOf } from "../core/calculation/sequestration.js";
import { addUsage, attribute, combine, type Attribution, type Kept, type Usage } from "./attribution.js";
import type { Directory } from "./directory.js";
import { clearedPayee } from "./holds.js";
import { factored, factoringOf, netOf, type Net } from "./net.js";

export interface Payable {
  readonly program: Program;
  readonly year: number;
  readonly customer: string;
  readonly item: string;
  readonly approvalDate?: IsoDate;
  readonly maintenance?: Decimal;
  readonly kept?: Kept;
}

/** An amount's turn at the limits. An amount that was raised has a later turn for the increase. */
export interface Claim<P extends Payable> {
  readonly payable: P;
  readonly gross: Decimal;
}

export type Determined = (Net & { readonly usage: Usage }) | InputError;

/** Neither of two can be preferred: the earlier may be the wrong one, and either may have been paid. */
function claimedTwice<P extends Payable>(claims: readonly Claim<P>[]): [P, InputError][] {
  const once = claims.filter(({ payable, gross }) => payable.program.terms.paidOnce && !gross.isZero());
  const alike = groupBy(
    new Set(pluck(once, "payable")),
    ({ program, year, customer, item }) => `${program.id}|${year}|${customer}|${item}`,
  );
  return [...alike.values()]
    .filter((same) => same.length > 1)
    .flatMap((same) => {
      const [{ program, customer, item }] = same;
      const hold = new InputError(
        `Producer ${customer} has ${same.length} ${program.name} amounts for ${item}, under different numbers or counties, and may have one (${program.terms.paidOnce}).`,
        "Have the wrong amount set to zero. A State or national user can find it by the customer number.",
      );
      return same.map((payable): [P, InputError] => [payable, hold]);
    });
}

/** Takes claims from gross to net in the order given. `used` is what is taken of the limits already, and is added to. */
export function determineNet<P extends Payable>(
  claims: readonly Claim<P>[],
  directory: Directory,
  figures: Figures,
  used: Usage = new Map(),
): Map<P, Determined> {
  const parts = new Map<P, { trees: Attribution[]; usage: Usage; maintenance: Decimal } | InputError>();
  for (const [payable, hold] of claimedTwice(claims)) parts.set(payable, hold);
  for (const { payable, gross } of claims) {
    const { program, year, customer, item } = payable;
    const part = parts.get(payable) ?? { trees: [], usage: new Map(), maintenance: payable.maintenance ?? ZERO };
    if (part instanceof InputError) continue;
    const using: Usage = new Map();
    const tree = attempt(() => {
      sequesteringOf(program, year, payable.approvalDate, figures);
      factoringOf(program, year, figures);
      const payee = clearedPayee(directory, year, customer);
      return attribute(
        payee,
        gross,
        { program, year, item, directory, figures, used, using, kept: payable.kept },
        part.maintenance.isZero() ? undefined : part.maintenance,
      );
    });
    if (tree instanceof InputError) {
      parts.set(payable, tree);
      continue;
    }
    for (const [key, amount] of using) for (const usage of [used, part.usage]) addUsage(usage, key, amount);
    parts.set(payable, {
      trees: [...part.trees, tree],
      usage: part.usage,
      maintenance: exceeds(part.maintenance, gross) ? part.maintenance.minus(gross) : ZERO,
    });
  }
  return new Map(
    Array.from(parts, ([payable, part]): [P, Determined] => {
      if (part instanceof InputError) return [payable, part];
      const { program, year, approvalDate } = payable;
      const tree = factored(
        program,
        combine(part.trees as [Attribution, ...Attribution[]]),
        factoringOf(program, year, figures),
      );
      return [
        payable,
        Object.assign(netOf(program, tree, sequesteringOf(program, year, approvalDate, figures)), {
          usage: part.usage,
        }),
      ];
    }),
  );
}
