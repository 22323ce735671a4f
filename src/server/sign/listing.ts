import type { Received } from "../../api/contract.js";
import type { Payment, PaymentToCheck } from "../../api/routes/payments.js";
import { batchNumberOf } from "../../core/calculation/changes.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { hasRole, type User } from "../../core/values/users.js";
import { isUnsigned, type PaymentStatus, WORKLIST_STEP_NAMES, WORKLIST_STEPS } from "../../payments/statuses.js";
import { describeAccount, findAccounts, underReceipt } from "../ledger/accounts.js";
import { detailOf, type EntryRow } from "../ledger/entry-text.js";
import { shownTo } from "../ledger/privacy.js";
import { matching } from "../ledger/queue.js";
import { placesToList } from "../platform/refusals.js";
import type { AccountRow, OwnedPayment } from "../platform/schema.js";
import { afterId, type Db, overChunks, pageOf, withinPlaces } from "../platform/store.js";
import { amountsPaid, type Findings, findingsFor } from "../run/unusual.js";
import { authorsOf } from "./authors.js";
import { describePayments, ownedPayments } from "./disbursement-details.js";
import { type Chosen, type Objections, signingObjections, statusObjection } from "./objections.js";

// The worklist: each payment with all that its certifier and signer should see.

const FINISHED: Findings = { unusual: false, cautions: [], manual: [], changes: [] };

/** Why this user would be refused each payment's next step. */
async function objectionsTo(db: Db, chosen: readonly Chosen[], status: PaymentStatus, user: User): Promise<Objections> {
  const step = WORKLIST_STEP_NAMES.find((one) => WORKLIST_STEPS[one].from === status);
  if (!step || !hasRole(user, WORKLIST_STEPS[step].roles)) return new Map();
  const bars = step === "sign" ? await signingObjections(db, chosen, user) : new Map<number, string>();
  for (const one of chosen) {
    const reason = statusObjection(step, one, user);
    if (reason) bars.set(one.payment.id, reason);
  }
  return bars;
}

async function describeForChecking(
  db: Db,
  payments: readonly OwnedPayment[],
  user: User,
  today: string,
): Promise<PaymentToCheck[]> {
  const ids = pluck(payments, "account_id");
  const accounts = await findAccounts(db, "id", ids);
  const byId = new Map((await shownTo(db, user, accounts)).map((account) => [account.id, account]));
  const chosen = payments.map((payment) => ({ payment, account: byId.get(payment.account_id) as AccountRow }));
  const [findings, authors] = [
    await findingsFor(
      db,
      chosen.filter(({ payment }) => isUnsigned(payment)),
    ),
    await authorsOf(db, accounts),
  ];
  const bars = await objectionsTo(db, chosen, payments[0]?.status ?? "signed", user);
  const amounts = db
    .selectFrom("entries")
    .select(["id", "account_id", "item", "detail"])
    .where("type", "=", "amount")
    .orderBy("id");
  const entries = groupBy(
    await overChunks(ids, (some) => amounts.where("account_id", "in", some).execute()),
    (one) => one.account_id,
  );
  const described = await describePayments(db, await shownTo(db, user, payments), today);
  return chosen.map((one, index) => {
    const items = amountsPaid(one).map(({ item }) => item);
    const entryOf = (item: string): Pick<EntryRow, "id" | "detail"> | undefined =>
      entries.get(one.account.id)?.findLast((entry) => entry.item === item);
    const found = isUnsigned(one.payment) ? findings(one) : FINISHED;
    return {
      ...(described[index] as Payment),
      ...found,
      manual: found.manual.map((own) => ({
        ...own,
        reason: own.reason || (detailOf(entryOf(own.item) ?? { detail: "{}" }).reason ?? ""),
      })),
      enteredBy: authors(one.account).map(({ name }) => name),
      reviews: describeAccount(one.account).reviews.filter(({ item }) => items.includes(item)),
      calculations: items.map((item) => ({ item, entry: entryOf(item)?.id ?? 0 })),
      barred: bars.get(one.payment.id),
    };
  });
}

/** A page begins after `u` and an id while unusual payments remain, and then after an id alone. */
export async function listPayments(
  db: Db,
  query: Received<"GET /payments">["query"],
  user: User,
  today: string,
): Promise<{ items: PaymentToCheck[]; next?: string }> {
  const { status, receipt, limit, after = "u" } = query;
  const all = ownedPayments(db)
    .where("payments.status", "=", status)
    .where(withinPlaces("payments.county", placesToList(user, query.place)))
    .where(matching({ ...query, places: [""] }))
    .$if(receipt !== undefined, (own) => own.where(underReceipt(batchNumberOf(receipt))));
  const sorts = isUnsigned({ status });
  const first =
    sorts && after.startsWith("u")
      ? await all
          .where("unusual", "=", 1)
          .where("payments.id", ">", afterId(after.slice(1)))
          .limit(limit)
          .execute()
      : [];
  const rest = await all
    .$if(sorts, (own) => own.where("unusual", "=", 0))
    .where("payments.id", ">", afterId(after))
    .limit(limit - first.length)
    .execute();
  const payments = [...first, ...rest];
  const { items, next } = pageOf(payments, limit, await describeForChecking(db, payments, user, today));
  return { items, next: next && rest.length === 0 ? `u${next}` : next };
}
