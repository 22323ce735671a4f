import { sql } from "kysely";
import { groupBy } from "../../../core/values/collections.js";
import { replacedAmounts } from "../../figures/recalculation.js";
import type { Finding } from "../../platform/feature.js";
import type { AccountRow } from "../../platform/schema.js";
import type { Db } from "../../platform/store.js";
import { recalculationOf } from "../../platform/work.js";
import { ACCOUNT_RULES } from "./account-rules.js";
import { accountSubject, countyYears, pagesOf, problemsOf, type RowOf, unlessDamaged } from "./tools.js";

async function rowsFor<T extends "entries" | "payments" | "transactions">(
  db: Db,
  table: T,
  accounts: readonly AccountRow[],
): Promise<Map<number, RowOf<T>[]>> {
  const within = sql`account_id between ${accounts[0]?.id} and ${accounts.at(-1)?.id}`;
  // Transactions have no index by account.
  const where = table === "transactions" ? sql`payment_id in (select id from payments where ${within})` : within;
  const { rows } = await sql<RowOf<T> & { account_id: number }>`
    select * from ${sql.table(table)} where ${where} order by account_id, id`.execute(db);
  return groupBy(rows, (row) => row.account_id);
}

export async function* checkAccounts(db: Db): AsyncGenerator<Finding> {
  for await (const accounts of pagesOf(db, "accounts", "id")) {
    const entries = await rowsFor(db, "entries", accounts);
    const payments = await rowsFor(db, "payments", accounts);
    const transactions = await rowsFor(db, "transactions", accounts);
    for (const account of accounts) {
      const { id } = account;
      const book = {
        account,
        entries: entries.get(id) ?? [],
        payments: payments.get(id) ?? [],
        transactions: transactions.get(id) ?? [],
      };
      const subject = accountSubject(account);
      for (const [check, rule] of Object.entries(ACCOUNT_RULES))
        for (const problem of problemsOf(() => rule(book))) yield { check, subject, problem };
    }
  }
}

/** Finds amounts that were recalculated from rows that had been replaced, unless a recalculation is queued for them. */
export async function* checkReplacedRows(db: Db): AsyncGenerator<Finding> {
  const work = await db.selectFrom("work").selectAll().where("kind", "=", "recalculate").execute();
  const queued = new Set(work.map(({ year, subject }) => `${year} ${subject}`));
  for await (const accounts of countyYears(db))
    for (const own of groupBy(accounts, ({ program }) => program).values()) {
      const { year, subject } = recalculationOf(own[0]);
      const replaced = queued.has(`${year} ${subject}`)
        ? undefined
        : await unlessDamaged(() => replacedAmounts(db, own));
      for (const account of own) {
        const problem = replaced?.get(account.id);
        if (problem) yield { check: "replaced rows", subject: accountSubject(account), problem };
      }
    }
}
