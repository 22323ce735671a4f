import { pluck } from "../../core/values/collections.js";
import { formatCents } from "../../core/values/money.js";
import { RULES_VERSION } from "../../programs/catalog.js";
import { amountsOf, describeAccount, determinationOf, findAccounts, lockAccounts } from "../ledger/accounts.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { holdsOn, setHolds } from "../ledger/holds.js";
import { determineGroup } from "../ledger/determine-group.js";
import { directoryOf, limitGroupOf } from "../ledger/limit-groups.js";
import { sumOf } from "../ledger/payment-lines.js";
import { shownTo } from "../ledger/privacy.js";
import { callFeatures } from "../platform/feature.js";
import { requirePlaces } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import type { Handlers } from "../platform/services.js";
import { type Db, withinPlaces } from "../platform/store.js";

// Payments whose net a new rules version would change. They are listed and held, until a State or national user lets it apply.

/** Works the accounts' nets out afresh without recording anything, and holds those that would differ. */
export async function holdChangedByRules(db: Db, year: number, accounts: readonly AccountRow[]): Promise<void> {
  const settled = accounts.filter(
    (account) => account.settlement && account.standing !== "queued" && !determinationOf(account).hold,
  );
  const group = await limitGroupOf(db, year, pluck(settled, "customer"));
  const all = (await findAccounts(db, "customer", group.customers)).filter((account) => account.year === year);
  const dates = new Map(await callFeatures(db, (feature) => feature.approvalDates?.(db, all)));
  // With no id, an account is determined as if nothing held it.
  const trials = all.map((account) => ({
    ...account,
    id: undefined,
    own: account.id,
    approval_date: dates.get(account.id) ?? account.approval_date,
  }));
  const determined = await determineGroup(
    db,
    group,
    trials,
    await directoryOf(db, group),
    await figuresFor(db, [], []),
  );
  const [ids, reasons] = [new Set(pluck(settled, "id")), new Map<number, string>()];
  for (const [{ own, net }, { hold, items }] of determined) {
    if (!ids.has(own) || hold || sumOf(items, "net") === net) continue;
    const [was, now] = [net, sumOf(items, "net")].map(formatCents);
    reasons.set(
      own,
      `Rules version ${RULES_VERSION} changes the net from ${was} to ${now}. A State or national user applies the change under Figures.`,
    );
  }
  await setHolds(db, "rules", accounts, reasons);
}

const MOST_LISTED = 2000;

export function changedByRules(db: Db, places: readonly string[]): Promise<(AccountRow & { reason: string })[]> {
  const held = db
    .selectFrom("holds")
    .innerJoin("accounts", "accounts.id", "holds.account_id")
    .where("cause", "=", "rules");
  return held
    .selectAll("accounts")
    .select("reason")
    .where(withinPlaces("county", places))
    .orderBy("accounts.id")
    .limit(MOST_LISTED)
    .execute();
}

export const ruleChangeHandlers = {
  async "GET /rule-changes"(_, user, { store: { db } }) {
    const accounts = await changedByRules(db, user.places);
    return (await shownTo(db, user, accounts)).map((account, at) => ({
      account: describeAccount(account),
      change: accounts[at]?.reason ?? "",
    }));
  },

  async "POST /rule-changes"({ body: { ids } }, user, { store, catchUp }) {
    const applied = await store.transact(async (tx) => {
      const { db } = tx;
      const held = new Set(
        (
          await holdsOn(
            db,
            ids.map((id) => ({ id })),
          )
        )
          .filter(({ cause }) => cause === "rules")
          .map(({ account_id }) => account_id),
      );
      const accounts = await lockAccounts(tx, [...held]);
      requirePlaces(user, pluck(accounts, "county"));
      await setHolds(db, "rules", accounts, new Map());
      for (const account of accounts) {
        const documents = [...new Set(amountsOf(account).flatMap(({ document }) => document ?? []))];
        await callFeatures(db, (feature) => feature.recalculate?.(db, account, documents));
      }
      return accounts.length;
    });
    await catchUp();
    return { applied };
  },
} satisfies Partial<Handlers>;
