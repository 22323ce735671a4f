// Brings accounts that an earlier release recorded under today's guards. It holds what is in doubt, and changes no amount.
import { groupBy } from "../../core/values/collections.js";
import { replacedAmounts } from "../figures/recalculation.js";
import { claimRecorded } from "../ledger/claims.js";
import { currentAmounts, currentInputs } from "../ledger/current-inputs.js";
import { setHolds } from "../ledger/holds.js";
import { queueAccounts } from "../ledger/queue.js";
import { applyReviews, REVIEW_COLUMNS } from "../ledger/reviews.js";
import { callFeatures } from "../platform/feature.js";
import { saveAll, type Store, type Tx } from "../platform/store.js";
import { claim } from "../platform/work.js";
import { holdChangedByRules } from "./rule-changes.js";

async function upgradeCounty({ db }: Tx, year: number, subject: string): Promise<void> {
  const [county = "", only] = subject.split(" ");
  const accounts = await db
    .selectFrom("accounts")
    .selectAll()
    .where("county", "=", county)
    .where("year", "=", year)
    .execute();
  await claimRecorded(db, currentAmounts(accounts, await currentInputs(db, accounts)));
  await callFeatures(db, (feature) => feature.upgrade?.(db, accounts));
  if (only === "claims") return;
  for (const own of groupBy(accounts, ({ program }) => program).values())
    await setHolds(db, "replaced", own, await replacedAmounts(db, own));
  await holdChangedByRules(db, year, accounts);
  await applyReviews(db, accounts);
  await saveAll(db, "accounts", accounts, REVIEW_COLUMNS);
  // The run sends back what was certified for other payees than are now on file.
  await queueAccounts(db, { places: [county], year, standings: ["to-certify", "to-sign"] });
}

/** Does a county's year at a time, so a server that is stopped goes on from there. No request is answered before it ends. */
export async function finishUpgrade(store: Store): Promise<void> {
  for (let more = true, first = true; more; first = false)
    more = await store.transact(async (tx) => {
      await tx.lock(["upgrade"]);
      const [work] = await claim(tx, "upgrade", 1);
      if (!work) return false;
      if (first) await callFeatures(tx.db, (feature) => feature.retry?.(tx.db, "upgrade"));
      await upgradeCounty(tx, work.year, work.subject);
      return true;
    });
}
