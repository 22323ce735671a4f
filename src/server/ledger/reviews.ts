import { type Selectable, sql } from "kysely";
import type { Received } from "../../api/contract.js";
import type { Review } from "../../api/routes/batches.js";
import { accountId, type AccountKey, amountId } from "../../core/calculation/amounts.js";
import { distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { asCents, NO_CENTS, toCents } from "../../core/values/money.js";
import type { AccountRow, Schema } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, insertAll, overChunks, saveAll, type Tx } from "../platform/store.js";
import { accountsWithKeys, amountsOf, lockAccounts, lockCounties, type StoredAmount } from "./accounts.js";
import { type AccountFilter, matching } from "./queue.js";

// A review is of one amount with one set of inputs. It counts for as long as those are the ones recorded.

type ReviewRow = Selectable<Schema["reviews"]>;

/** The columns of an account that `applyReviews` sets. */
export const REVIEW_COLUMNS = ["stake", "reviews", "reviewed"] as const;

export async function reviewsOnUnits(db: Db, keys: readonly AccountKey[]): Promise<ReviewRow[]> {
  const found: ReviewRow[][] = [];
  for (const together of groupBy(keys, ({ county, year }) => `${county}|${year}`).values()) {
    const [{ county, year }] = together;
    const within = db
      .selectFrom("reviews")
      .selectAll()
      .where("county", "=", county)
      .where("year", "=", year)
      .orderBy("id");
    found.push(await overChunks(pluck(together, "unit"), (units) => within.where("unit", "in", units).execute()));
  }
  return found.flat();
}

function clearReviews(db: Db, reviews: readonly ReviewRow[], at: string): Promise<unknown> {
  return overChunks(pluck(reviews, "id"), (ids) =>
    db.updateTable("reviews").set({ cleared_at: at }).where("id", "in", ids).execute(),
  );
}

/** The first release kept no fingerprint, so its amounts are known by their size alone. */
function isReviewOf(review: ReviewRow, { item, gross, inputs = review.inputs }: StoredAmount): boolean {
  return review.item === item && review.gross === gross && review.inputs === inputs;
}

function stakeOf({ basis, gross, calculated = NO_CENTS, cautions = [] }: StoredAmount): number {
  return Math.max(
    basis === "manual" ? Math.abs(gross - calculated) : 0,
    ...cautions.map(({ stake }) => toCents(stake)),
  );
}

/**
 * Sets the `REVIEW_COLUMNS` of accounts that the caller has locked and will save. `changedAt` says that their amounts
 * have just been recorded, which clears for good the reviews of any other inputs for those amounts.
 */
export async function applyReviews(db: Db, accounts: readonly AccountRow[], changedAt?: string): Promise<void> {
  const standing = (await reviewsOnUnits(db, accounts)).filter(({ cleared_at }) => !cleared_at);
  const byAccount = groupBy(standing, (review) => `${review.program} ${accountId(review)}`);
  const outdated: ReviewRow[] = [];
  for (const account of accounts) {
    const [amounts, own] = [amountsOf(account), byAccount.get(`${account.program} ${accountId(account)}`) ?? []];
    const reviews: Review[] = [];
    for (const review of own) {
      const amount = amounts.find(({ item }) => item === review.item);
      if (amount && isReviewOf(review, amount))
        reviews.push({ item: review.item, by: review.by_name, at: review.at, own: review.by_id === amount.byId });
      else if (amount) outdated.push(review);
    }
    const waiting = amounts.filter(
      ({ item, gross }) => gross > 0 && !reviews.some((one) => one.item === item && !one.own),
    );
    account.reviews = JSON.stringify(reviews);
    account.reviewed = waiting.length === 0 ? 1 : 0;
    account.stake = asCents(Math.max(0, ...waiting.map(stakeOf)));
  }
  if (changedAt) await clearReviews(db, outdated, changedAt);
}

/** A user's mark replaces their earlier one on the same amount. Nobody takes back another's. */
export async function saveReviews(
  tx: Tx,
  { program, amounts, reviewed }: Received<"POST /reviews">["body"],
  { by, at }: Stamp,
): Promise<void> {
  await lockCounties(tx, amounts);
  const marked = new Set(amounts.map(amountId));
  const earlier = (await reviewsOnUnits(tx.db, amounts)).filter(
    (one) => one.program === program && one.by_id === by.id && !one.cleared_at && marked.has(amountId(one)),
  );
  await clearReviews(tx.db, earlier, at);
  const added = distinctBy(reviewed ? amounts : [], amountId);
  await insertAll(
    tx.db,
    "reviews",
    added.map((one) => ({ ...one, program, gross: toCents(one.gross), by_id: by.id, by_name: by.name, at })),
  );
  const accounts = await lockAccounts(
    tx,
    (await accountsWithKeys(tx.db, program, amounts)).map(({ id }) => id),
  );
  await applyReviews(tx.db, accounts);
  await saveAll(tx.db, "accounts", accounts, REVIEW_COLUMNS);
}

/** In a query of accounts. */
const NOT_REVIEWED = sql<boolean>`accounts.reviewed = 0 and accounts.gross > 0`;

export async function countNotReviewed(db: Db, filter: AccountFilter): Promise<number> {
  const all = db.selectFrom("accounts").select(sql<number>`count(*)`.as("count"));
  return (await all.where(matching(filter)).where(NOT_REVIEWED).executeTakeFirstOrThrow()).count;
}

/** A page of the accounts that wait for a review. `after` is the stake, gross and id of the last one before it. */
export async function waitingForReview(
  db: Db,
  filter: AccountFilter,
  limit: number,
  after: string = "",
): Promise<{ accounts: AccountRow[]; next?: string }> {
  const last = /^\d{1,15}-\d{1,15}-\d{1,10}$/.test(after) ? after.split("-").map(Number) : undefined;
  const accounts = await db
    .selectFrom("accounts")
    .selectAll()
    .where(matching(filter))
    .where(NOT_REVIEWED)
    .$if(last !== undefined, (own) => own.where(sql<boolean>`(stake, gross, id) < (${sql.join(last ?? [])})`))
    .orderBy("stake", "desc")
    .orderBy("gross", "desc")
    .orderBy("id", "desc")
    .limit(limit)
    .execute();
  const end = accounts[limit - 1];
  return { accounts, next: end && `${end.stake}-${end.gross}-${end.id}` };
}
