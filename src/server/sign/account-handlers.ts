import type { Account } from "../../api/routes/batches.js";
import { pluck } from "../../core/values/collections.js";
import type { IsoDate } from "../../core/values/dates.js";
import { centsText } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import { programById } from "../../programs/catalog.js";
import { correctApprovalDate } from "../confirm/approval-date.js";
import { accountToChange, amountsOf, cautionsIn, describeAccount, findAccounts } from "../ledger/accounts.js";
import { shownTo } from "../ledger/privacy.js";
import { saveReviews, waitingForReview } from "../ledger/reviews.js";
import { placesToList, requirePlaces } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import { type Handlers, type Services, type Stamp, stamp } from "../platform/services.js";
import type { Db } from "../platform/store.js";
import { checklistOf } from "./checklist.js";
import { answerReturn, noteIn, returnedAccounts } from "./returns.js";

/** Changes one account, and answers with where it stands once the payment process has run. */
async function changeAccount(
  id: number,
  user: User,
  { store, clock, catchUp }: Services,
  change: (db: Db, account: AccountRow, now: Stamp) => Promise<void>,
): Promise<Account> {
  await store.transact(async (tx) => change(tx.db, await accountToChange(tx, id, user), stamp(user, clock)));
  await catchUp();
  return describeAccount((await shownTo(store.db, user, await findAccounts(store.db, "id", [id])))[0] as AccountRow);
}

export const oversightHandlers = {
  async "GET /receipts/:receipt"({ params }, user, { store, catchUp }) {
    await catchUp();
    return checklistOf(store.db, params.receipt, user);
  },

  "GET /returns": ({ query }, user, { store }) => returnedAccounts(store.db, placesToList(user, query.place), user),

  "POST /accounts/:id/answer": ({ params, body }, user, services) =>
    changeAccount(params.id, user, services, (db, account, now) => answerReturn(db, account, noteIn(body.note), now)),

  "POST /accounts/:id/approval-date": ({ params, body }, user, services) =>
    changeAccount(params.id, user, services, (db, account, now) =>
      correctApprovalDate(db, account, body.date as IsoDate, noteIn(body.reason), now),
    ),

  async "POST /reviews"({ body }, user, { store, clock }) {
    requirePlaces(user, pluck(body.amounts, "county"));
    await store.transact((tx) =>
      saveReviews(tx, { ...body, program: programById(body.program).id }, stamp(user, clock)),
    );
    return { amounts: body.amounts.length };
  },

  async "GET /reviews/waiting"({ query }, user, { store: { db } }) {
    const filter = { ...query, places: placesToList(user, query.place) };
    const { accounts, next } = await waitingForReview(db, filter, query.limit, query.after);
    const items = (await shownTo(db, user, accounts)).map((account) => ({
      ...describeAccount(account),
      gross: centsText(account.gross),
      stake: centsText(account.stake),
      cautions: cautionsIn(amountsOf(account)),
    }));
    return { items, next };
  },
} satisfies Partial<Handlers>;
