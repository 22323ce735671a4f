// Brings accounts that an earlier release recorded under today's guards. It holds what is in doubt, and changes no amount.
import { groupBy } from "../core/collections.js";
import { holdBarred } from "./agreements/governed.js";
import { retryObligations } from "./agreements/obligations.js";
import { currentInputs, standingAmounts } from "./batches/current-inputs.js";
import { replacedAmounts } from "./figures/recalculation.js";
import { applyReviews, REVIEW_COLUMNS } from "./oversight/reviews.js";
import { claimRecorded } from "./rights/claims.js";
import { setHolds } from "./run/holds.js";
import { queueAccounts } from "./run/queue.js";
import { saveAll, type Store, type Tx } from "./store/store.js";
import { claim } from "./work.js";

async function upgradeCounty({ db }: Tx, year: number, county: string): Promise<void> {
  const accounts = await db
    .selectFrom("accounts")
    .selectAll()
    .where("county", "=", county)
    .where("year", "=", year)
    .execute();
  await claimRecorded(db, standingAmounts(accounts, await currentInputs(db, accounts)));
  await holdBarred(db, accounts);
  for (const own of groupBy(accounts, ({ program }) => program).values())
    await setHolds(db, "replaced", own, await replacedAmounts(db, own));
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
      if (first) await retryObligations(tx.db);
      await upgradeCounty(tx, work.year, work.subject);
      return true;
    });
}
