// When recorded amounts are recalculated.
import type { AccountRow, CountyYear } from "../accounts.js";
import { holdsOn } from "../run/holds.js";
import type { Db } from "../store/store.js";
import { enqueue, recalculationOf } from "../work.js";

export function queueRecalculation(db: Db, reached: readonly CountyYear[]): Promise<void> {
  return enqueue(db, "recalculate", reached.map(recalculationOf));
}

/** New inputs may be what an account was held for, and only a recalculation can tell. */
export async function recheckAfterConfirming(db: Db, accounts: readonly AccountRow[]): Promise<void> {
  const holds = (await holdsOn(db, accounts)).filter(({ cause }) => cause === "figures" || cause === "replaced");
  const held = new Set(holds.map(({ account_id }) => account_id));
  await queueRecalculation(
    db,
    accounts.filter(({ id }) => held.has(id)),
  );
}
