// Holds that come from outside the producer's own records. Each stops further money, and never an overpayment.
import { type RawBuilder, sql } from "kysely";
import { chunks, distinctBy, pluck } from "../../core/values/collections.js";
import type { AccountRow, Schema } from "../platform/schema.js";
import { type Db, inserting, overChunks, ROWS_A_STATEMENT } from "../platform/store.js";
import { queueRun } from "./queue.js";

export type HoldCause = Schema["holds"]["cause"];

export function holdsOn(db: Db, accounts: readonly Pick<AccountRow, "id">[]): Promise<Schema["holds"][]> {
  return overChunks(pluck(accounts, "id"), (ids) =>
    db.selectFrom("holds").selectAll().where("account_id", "in", ids).orderBy("cause").execute(),
  );
}

/** Gives these accounts the holds in `reasons` and no other of this cause, and queues the run for any that changes. */
export async function setHolds(
  db: Db,
  cause: HoldCause,
  accounts: readonly AccountRow[],
  reasons: ReadonlyMap<number, string>,
): Promise<void> {
  const own = (await holdsOn(db, accounts)).filter((hold) => hold.cause === cause);
  const before = new Map(own.map(({ account_id, reason }) => [account_id, reason]));
  const changed = distinctBy(accounts, ({ id }) => id).filter(({ id }) => before.get(id) !== reasons.get(id));
  const lifted = changed.filter(({ id }) => !reasons.has(id)).map(({ id }) => id);
  await overChunks(lifted, (ids) =>
    db.deleteFrom("holds").where("cause", "=", cause).where("account_id", "in", ids).execute(),
  );
  const holds = changed
    .filter(({ id }) => reasons.has(id))
    .map(({ id }) => ({ account_id: id, cause, reason: reasons.get(id) ?? "" }));
  for (const some of chunks(holds, ROWS_A_STATEMENT))
    await inserting(db, "holds", some)
      .onConflict((conflict) =>
        conflict.columns(["account_id", "cause"]).doUpdateSet((set) => ({ reason: set.ref("excluded.reason") })),
      )
      .execute();
  await queueRun(db, changed);
}

/** In a query of accounts: it is stopped by one of these holds, or money stands on it that should not. */
export const NEEDS_CORRECTING: RawBuilder<boolean> = sql`exists (select 1 from holds where holds.account_id = accounts.id
  and (accounts.standing = 'held' or cause in ('claim', 'replaced') or (cause = 'ended' and accounts.gross > 0)
    or (cause = 'contract' and accounts.signed > 0)))`;
