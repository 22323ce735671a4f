// An account's way from gross to net, in the form in which it is stored and shown. Amounts are text.
import { Decimal, roundHalfUp } from "../core/values/decimal.js";
import type { Attribution, Cause, Kept } from "./attribution.js";
import type { Net } from "./net.js";

export interface Tree {
  readonly customer: string;
  readonly name: string;
  readonly businessType: string;
  readonly share?: string;
  readonly received: string;
  readonly paid: string;
  readonly reductions: { readonly cause: Cause; readonly reason: string; readonly amount: string }[];
  readonly members: Tree[];
}

export interface Amounts {
  readonly gross: string;
  readonly reduction: string;
  readonly sequestration: string;
  readonly net: string;
}

export interface ItemNet extends Amounts {
  readonly item: string;
  readonly rate: string;
  readonly fiscalYear?: number;
  /** Absent for a person who loses nothing, as most do. */
  readonly tree?: Tree;
  /** A doubt that takes nothing off, but that the certifier must see. */
  readonly caution?: string;
}

export interface Determination {
  /** Why nothing can be determined yet, and what to do. */
  readonly hold?: string;
  readonly items: ItemNet[];
}

const FOREIGN_PERSON =
  "The foreign-person determination of this producer, or of a member, is not met. A foreign person is barred unless they supply land, capital and labor (7 U.S.C. 1308-3), although 2-ARCPLC has no such test.";

/** Parts are unrounded in the calculation, and shown to the cent. */
function shown(amount: Decimal): string {
  return amount.isInteger() ? `${amount.toFixed()}.00` : roundHalfUp(amount, 2).toFixed(2);
}

function treeOf({ customer, name, businessType, share, received, paid, reductions, members }: Attribution): Tree {
  return {
    customer,
    name,
    businessType,
    share: share?.toString(),
    received: shown(received),
    paid: shown(paid),
    reductions: reductions.map(({ cause, reason, amount }) => ({ cause, reason, amount: shown(amount) })),
    members: members.map(treeOf),
  };
}

export function itemNetOf(item: string, { gross, reduction, sequestration, net, sequestering, tree }: Net): ItemNet {
  return {
    item,
    gross: shown(gross),
    reduction: shown(reduction),
    sequestration: shown(sequestration),
    net: shown(net),
    rate: sequestering.rate.toString(),
    fiscalYear: sequestering.fiscalYear,
    tree: tree.reductions.length + tree.members.length > 0 ? treeOf(tree) : undefined,
    caution: tree.isForeign ? FOREIGN_PERSON : undefined,
  };
}

function keptIn({ received, reductions, members }: Tree): Kept {
  return {
    amount: reductions.reduce((left, { amount }) => left.minus(amount), new Decimal(received)),
    members: new Map(members.map((member) => [member.customer, keptIn(member)])),
  };
}

/** Who was eligible for what, in an item as it has been signed. */
export function keptOf({ gross, tree }: Pick<ItemNet, "gross" | "tree">): Kept {
  return tree ? keptIn(tree) : { amount: new Decimal(gross), members: new Map() };
}

/** The payee and every member beneath, from the top down. */
export function partiesIn(tree: Tree | undefined): Tree[] {
  return tree ? [tree, ...tree.members.flatMap(partiesIn)] : [];
}

/** Every reason that some amount is reduced, a member's under their name. */
export function reasonsOf(items: readonly Pick<ItemNet, "tree">[]): string[] {
  const reasons = items.flatMap(({ tree }) =>
    partiesIn(tree).flatMap((party) =>
      party.reductions.map(({ reason }) => (party === tree ? reason : `${party.name || party.customer}: ${reason}`)),
    ),
  );
  return [...new Set(reasons)];
}
