import type { Account } from "../../api/routes/batches.js";
import { freeText } from "../../core/tables/kinds.js";
import { pluck } from "../../core/values/collections.js";
import { dayOf, formatDate } from "../../core/values/dates.js";
import { NO_CENTS } from "../../core/values/money.js";
import { InputError } from "../../core/values/problems.js";
import type { User } from "../../core/values/users.js";
import { describeAccount, RETURNED } from "../ledger/accounts.js";
import { holdsOn, setHolds } from "../ledger/holds.js";
import { Postings } from "../ledger/postings.js";
import { shownTo } from "../ledger/privacy.js";
import { Refused } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import type { Stamp } from "../platform/services.js";
import { type Db, withinPlaces } from "../platform/store.js";
import { authorsOf } from "./authors.js";
import type { Chosen } from "./objections.js";

// A certifier or signer returns a payment with a note. It is held until it is corrected or answered.

const NOTE = freeText(300);

/** A user's note, refused where it is blank or holds a tax ID. */
export function noteIn(text: string): string {
  if (!text.trim()) throw new InputError("The note is blank.", "Give your reason in a few words.");
  return NOTE.parse(text, {});
}

/** The run then cancels the payments, and gives their funds back. */
export async function returnPayments(db: Db, chosen: readonly Chosen[], note: string, now: Stamp): Promise<void> {
  const postings = new Postings(now);
  for (const { account, payment } of chosen)
    postings.note(account, { type: "returned", cents: payment.cents, detail: { reason: note } });
  await postings.save(db);
  const accounts = pluck(chosen, "account");
  const hold = `${RETURNED} ${now.by.name} on ${formatDate(dayOf(now.at))}: ${note}`;
  await setHolds(db, "returned", accounts, new Map(accounts.map(({ id }) => [id, hold])));
}

export async function isReturned(db: Db, account: AccountRow): Promise<boolean> {
  return (await holdsOn(db, [account])).some(({ cause }) => cause === "returned");
}

export async function answerReturn(db: Db, account: AccountRow, note: string, now: Stamp): Promise<void> {
  if (!(await isReturned(db, account)))
    throw new Refused(409, "This payment is no longer waiting for an answer.", "Open it again to see where it stands.");
  const postings = new Postings(now);
  postings.note(account, { type: "answered", cents: NO_CENTS, detail: { reason: note } });
  await postings.save(db);
  await setHolds(db, "returned", [account], new Map());
}

const MOST_LISTED = 200;

/** Colleagues' returns follow the user's own, so that none is stranded while someone is away. */
export async function returnedAccounts(
  db: Db,
  places: readonly string[],
  user: User,
): Promise<(Account & { mine: boolean })[]> {
  const returned = await db
    .selectFrom("holds")
    .innerJoin("accounts", "accounts.id", "holds.account_id")
    .selectAll("accounts")
    .select("holds.reason")
    .where("cause", "=", "returned")
    .where(withinPlaces("county", places))
    .orderBy("id")
    .execute();
  const authors = await authorsOf(db, returned);
  return (await shownTo(db, user, returned))
    .map((one) => ({
      ...describeAccount(one),
      status: one.reason,
      mine: authors(one).some(({ id }) => id === user.id),
    }))
    .sort((a, b) => Number(b.mine) - Number(a.mine))
    .slice(0, MOST_LISTED);
}
