// A payment that makes good the producer's own overpayment moves money that the allotment has already paid out once.
import { asCents, type Cents } from "../../core/values/money.js";
import { allotmentKey, fundOf } from "../ledger/funds.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";

/** What an account will have open after the run: a payment, or with negative cents an overpayment. */
export interface Unsettled {
  readonly account: AccountRow;
  readonly cents: Cents;
  /** Its open payment, where that stays as it is. */
  readonly kept?: PaymentRow;
}

function purseOf(account: AccountRow): string {
  return `${account.customer} ${allotmentKey(fundOf(account))}`;
}

/**
 * By account: the part of its payment that draws no funds. `all` has every account of its producers for the year, and
 * the `fresh` ones have had no payment.
 */
export async function transferredParts(
  db: Db,
  all: readonly Unsettled[],
  fresh: ReadonlySet<AccountRow>,
): Promise<Map<AccountRow, Cents>> {
  const overpaid = new Map<string, number>();
  const add = (account: AccountRow, cents: number): unknown =>
    overpaid.set(purseOf(account), (overpaid.get(purseOf(account)) ?? 0) + cents);
  const byId = new Map(all.filter(({ account }) => !fresh.has(account)).map(({ account }) => [account.id, account]));
  const closed = db
    .selectFrom("payments")
    .select(["account_id", "status", "cents", "transferred"])
    .where((where) =>
      where.or([
        where("status", "=", "receivable"),
        where("status", "=", "signed").and("transferred", ">", asCents(0)),
      ]),
    );
  for (const one of await overChunks(byId.keys(), (ids) => closed.where("account_id", "in", ids).execute()))
    add(byId.get(one.account_id) as AccountRow, one.status === "signed" ? -one.transferred : -one.cents);
  for (const { account, cents } of all) if (cents < 0) add(account, -cents);

  const parts = new Map<AccountRow, Cents>();
  if (overpaid.size === 0) return parts;
  // A payment keeps the part that it has, or it would be issued again for nothing.
  const inTurn = all.toSorted((a, b) => Number(!a.kept?.transferred) - Number(!b.kept?.transferred));
  for (const { account, cents } of inTurn) {
    const part = Math.min(cents, overpaid.get(purseOf(account)) ?? 0);
    if (part <= 0) continue;
    parts.set(account, asCents(part));
    add(account, -part);
  }
  return parts;
}
