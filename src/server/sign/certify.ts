import { pluck } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { Postings } from "../ledger/postings.js";
import type { Stamp } from "../platform/services.js";
import type { Tx } from "../platform/store.js";
import { type Terms, termsOf, versionOf } from "../run/certified-terms.js";
import type { Chosen, Objections } from "./objections.js";

// Step 3 of a payment: a certifier approves it, with its payees and the debts that may be taken from it.

/** `versions` has, by payment, the version of the terms that the certifier was shown. */
export async function certify(
  tx: Tx,
  chosen: readonly Chosen[],
  versions: Readonly<Record<string, string>> | undefined,
  now: Stamp,
): Promise<Objections> {
  const terms = await termsOf(tx.db, pluck(chosen, "payment"), dayOf(now.at));
  const [objections, postings] = [new Map<number, string>(), new Postings(now)];
  for (const { payment, account } of chosen) {
    const own = terms.get(payment.id) as Terms;
    if ((versions?.[payment.id] ?? versionOf(own)) !== versionOf(own)) {
      objections.set(
        payment.id,
        "Its payees or deductions changed after you opened the list. Check it again before you certify it.",
      );
      continue;
    }
    postings.move(account, Object.assign(payment, { certified_terms: JSON.stringify(own) }), "to-sign");
    postings.update(account, { standing: "to-sign" });
  }
  await postings.save(tx.db);
  return objections;
}
