// From attributed to net: the payment factor, rounding, the 50-cent floor, and sequestration last.
import { Decimal, exceeds, formatPercent, roundHalfUp, ZERO } from "../core/values/decimal.js";
import type { Figures } from "../core/tables/figures.js";
import { formatMoney } from "../core/values/money.js";
import { invariant } from "../core/values/problems.js";
import { type Program } from "../core/calculation/program.js";
import type { Sequestering } from "../core/calculation/sequestration.js";
import type { Attribution } from "./attribution.js";
import { firstPayment, paymentFactor, paymentFactors } from "./figures.js";

/** 2-ARCPLC 250 H, 2-MPP 161 G. */
export const SMALLEST_PAYMENT: Decimal = new Decimal("0.50");

/** At least one of the two is known. */
export interface Factoring {
  readonly factor?: Decimal;
  readonly first?: Decimal;
}

export function factoringOf({ id, terms }: Program, year: number, figures: Figures): Factoring | undefined {
  if (!terms.factor) return undefined;
  const key = [year, id];
  const first = figures.row(paymentFactors, key, firstPayment) && figures.final(paymentFactors, firstPayment, ...key);
  if (first && figures.row(paymentFactors, key, paymentFactor)?.status !== "final") return { first };
  return { first, factor: figures.final(paymentFactors, paymentFactor, ...key) };
}

/** The factor falls on the payee's total, so limits are used, and members shown, before it. */
export function factored({ places }: Program, tree: Attribution, factoring: Factoring | undefined): Attribution {
  if (!factoring) return tree;
  const { factor, first = ZERO } = factoring;
  const [scaled, advanced] = [tree.paid.times(factor ?? ZERO), Decimal.min(tree.paid, first)];
  const paid = Decimal.max(scaled, advanced);
  if (paid.eq(tree.paid)) return tree;
  const reason = factor
    ? `Payment factor of ${formatPercent(factor)}${advanced.gt(scaled) ? ", but not below the first payment" : ""}`
    : `First payment of ${formatMoney(first)}; the rest waits until the final ${paymentFactor.label.toLowerCase()} is loaded`;
  // Taken between the rounded amounts, so that what is shown adds up.
  const amount = roundHalfUp(tree.paid, places).minus(roundHalfUp(paid, places));
  return { ...tree, paid, reductions: [...tree.reductions, { cause: "factor", reason, amount }] };
}

/** Gross is always net plus reduction plus sequestration. */
export interface Net {
  readonly gross: Decimal;
  readonly reduction: Decimal;
  readonly sequestration: Decimal;
  readonly net: Decimal;
  readonly sequestering: Sequestering;
  readonly tree: Attribution;
}

export function netOf(program: Program, attributed: Attribution, sequestering: Sequestering): Net {
  const { received: gross, paid } = attributed;
  const tooSmall = exceeds(SMALLEST_PAYMENT, paid) && !paid.isZero();
  const tree = tooSmall
    ? {
        ...attributed,
        reductions: [
          ...attributed.reductions,
          { cause: "under_50_cents", reason: "Under 50 cents", amount: paid } as const,
        ],
      }
    : attributed;
  const payable = tooSmall ? ZERO : roundHalfUp(paid, program.places);
  const sequestration = roundHalfUp(payable.times(sequestering.rate), program.places);
  const [reduction, net] = [payable === gross ? ZERO : gross.minus(payable), payable.minus(sequestration)];
  invariant(!reduction.isNegative() || reduction.isZero(), "no more than the gross is payable");
  return { gross, reduction, sequestration, net, sequestering, tree };
}
