// Signed money never stands above a limit. A producer's own overpayment is transferred at signing; another payee's cannot be.
import type { Figures } from "../../core/tables/figures.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { Decimal, total, ZERO } from "../../core/values/decimal.js";
import type { Usage } from "../../payments/attribution.js";
import type { Directory } from "../../payments/directory.js";
import { limitDollars, paymentLimits } from "../../payments/figures.js";
import { usageOfLines } from "../../payments/signed-usage.js";
import { programById } from "../../programs/catalog.js";
import { findAccounts, determinationOf } from "../ledger/accounts.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { directoryOf, limitGroupOf } from "../ledger/limit-groups.js";
import { linesIn } from "../ledger/payment-lines.js";
import type { AccountRow, OwnedPayment } from "../platform/schema.js";
import type { Db } from "../platform/store.js";
import { pendingOverpayments } from "../run/offsets.js";

/** Members' parts are kept to the cent, so their sum may pass a limit by a little. */
export const LIMIT_ROUNDING: Decimal = new Decimal("0.50");

/** How much of each limit an account's signed money uses. */
export function signedUsage(account: AccountRow, directory: Directory, figures: Figures): Usage {
  return usageOfLines(
    { ...account, program: programById(account.program), directory, figures },
    linesIn(account.signed_items),
  );
}

/** The payments that must wait, since another payee's pending overpayment still stands in a limit that they use. */
export async function overSharedLimits(db: Db, payments: readonly OwnedPayment[]): Promise<Set<number>> {
  const waiting = new Set<number>();
  for (const [year, own] of groupBy(payments, (payment) => payment.year)) {
    const limitGroup = await limitGroupOf(db, year, pluck(own, "customer"));
    if (limitGroup.members.length + limitGroup.combinations.length === 0) continue;
    const overpaid = (await pendingOverpayments(db, limitGroup.customers)).filter((one) => one.year === year);
    if (overpaid.length === 0) continue;

    const accounts = (await findAccounts(db, "customer", limitGroup.customers)).filter((one) => one.year === year);
    const [directory, figures] = [await directoryOf(db, limitGroup), await figuresFor(db, [], [])];
    const usageOf = (account: AccountRow, isSettled: boolean): Usage =>
      isSettled || account.signed === account.net
        ? new Map(determinationOf(account).usage.map(([key, dollars]) => [key, new Decimal(dollars)]))
        : signedUsage(account, directory, figures);
    const [signed, byId] = [
      new Map(accounts.map((one) => [one.id, usageOf(one, false)])),
      new Map(accounts.map((one) => [one.id, one])),
    ];

    for (const payment of own) {
      // Signing changes the payment's account, and those of the producer's own overpayments.
      const changing = [payment, ...overpaid.filter(({ customer }) => customer === payment.customer)];
      const after = new Map(changing.map(({ account_id: id }) => [id, usageOf(byId.get(id) as AccountRow, true)]));
      const usedBy = (id: number, key: string): Decimal => (after.get(id) ?? signed.get(id))?.get(key) ?? ZERO;
      const isOver = (key: string): boolean =>
        overpaid.some(({ account_id: id }) => !after.has(id) && usedBy(id, key).gt(0)) &&
        total(accounts.map(({ id }) => usedBy(id, key))).gt(
          figures.final(paymentLimits, limitDollars, year, key.split("|")[1] ?? "").plus(LIMIT_ROUNDING),
        );
      if ([...(after.get(payment.account_id)?.keys() ?? [])].some(isOver)) waiting.add(payment.id);
      else for (const [id, usage] of after) signed.set(id, usage);
    }
  }
  return waiting;
}
