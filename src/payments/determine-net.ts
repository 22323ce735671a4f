// The payment process proper: amounts take their turns at the limits, and each comes out as a net or a hold.
import { groupBy, pluck } from "../core/values/collections.js";
import type { IsoDate } from "../core/values/dates.js";
import { type Decimal, exceeds, ZERO } from "../core/values/decimal.js";
import type { Figures } from "../core/tables/figures.js";
import { attempt, InputError } from "../core/values/problems.js";
import type { Program } from "../core/calculation/program.js";
import { type Sequestering, sequesteringOf } from "../core/calculation/sequestration.js";
import { addAllUsage, attribute, combine, type Attribution, type Kept, type Usage } from "./attribution.js";
import type { Directory } from "./directory.js";
import { clearedPayee } from "./holds.js";
import { factored, type Factoring, factoringOf, netOf, type Net } from "./net.js";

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

export interface Paid {
  readonly net: Net;
  readonly usage: Usage;
}

/** Neither of two can be preferred: the earlier may be the wrong one, and either may have been paid. */
function claimedTwice<P extends Payable>(claims: readonly Claim<P>[]): [P, InputError][] {
  const once = claims.filter(({ payable, gross }) => payable.program.terms.paidOnce && !gross.isZero());
  if (once.length < 2) return [];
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

/** An amount after the turns that it has had so far. */
interface Progress {
  readonly trees: readonly [Attribution, ...Attribution[]];
  readonly usage: Usage;
  /** What is still to come off. */
  readonly maintenance: Decimal;
  readonly sequestering: Sequestering;
  readonly factoring?: Factoring;
}

function takeTurn(
  { payable, gross }: Claim<Payable>,
  before: Progress | undefined,
  directory: Directory,
  figures: Figures,
  used: Usage,
): Progress {
  const { program, year, customer, item, kept } = payable;
  const sequestering = sequesteringOf(program, year, payable.approvalDate, figures);
  const factoring = factoringOf(program, year, figures);
  const maintenance = before?.maintenance ?? payable.maintenance ?? ZERO;
  const usage: Usage = new Map();
  const tree = attribute(
    clearedPayee(directory, year, customer),
    gross,
    { program, year, item, directory, figures, used, using: usage, kept },
    maintenance.isZero() ? undefined : maintenance,
  );
  addAllUsage(used, usage);
  return {
    trees: before ? [...before.trees, tree] : [tree],
    usage: before ? addAllUsage(before.usage, usage) : usage,
    maintenance: exceeds(maintenance, gross) ? maintenance.minus(gross) : ZERO,
    sequestering,
    factoring,
  };
}

function paidOf({ program }: Payable, { trees, usage, sequestering, factoring }: Progress): Paid {
  return { usage, net: netOf(program, factored(program, combine(trees), factoring), sequestering) };
}

/** Takes claims from gross to net in the order given. `used` is what is taken of the limits already, and is added to. */
export function determineNet<P extends Payable>(
  claims: readonly Claim<P>[],
  directory: Directory,
  figures: Figures,
  used: Usage = new Map(),
): [P, Paid | InputError][] {
  const progress = new Map<P, Progress | InputError>(claimedTwice(claims));
  for (const claim of claims) {
    const before = progress.get(claim.payable);
    if (!(before instanceof InputError))
      progress.set(
        claim.payable,
        attempt(() => takeTurn(claim, before, directory, figures, used)),
      );
  }
  return [...progress].map(([payable, own]) => [payable, own instanceof InputError ? own : paidOf(payable, own)]);
}
