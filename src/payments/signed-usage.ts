import { Decimal } from "../core/values/decimal.js";
import { addUsage, hasOwnLimit, type Setting, type Usage } from "./attribution.js";
import type { ItemNet, Tree } from "./determination.js";

/** How much of each limit these crops or periods were attributed, by the same keys as an account's use of its limits. */
export function usageOfLines(
  payee: Pick<Setting, "program" | "year" | "directory" | "figures"> & { readonly customer: string },
  lines: readonly Pick<ItemNet, "item" | "gross" | "tree">[],
): Usage {
  const usage: Usage = new Map();
  for (const { item, gross, tree } of lines) {
    const limit = payee.program.terms.limit?.(item);
    const count = (
      { customer, paid, members }: Pick<Tree, "customer" | "paid" | "members">,
      above: readonly string[],
    ): void => {
      const party = payee.directory.party(payee.year, customer);
      const holder = party && hasOwnLimit(party, payee) && !above.includes(party.holder) ? party.holder : undefined;
      if (holder) addUsage(usage, `${payee.year}|${limit}|${holder}`, new Decimal(paid));
      for (const member of members) count(member, holder ? [...above, holder] : above);
    };
    if (limit) count(tree ?? { customer: payee.customer, paid: gross, members: [] }, []);
  }
  return usage;
}
