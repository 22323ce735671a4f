import { accountId } from "../../core/calculation/amounts.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { addCents, asCents, type Cents } from "../../core/values/money.js";
import type { Deduction, Disbursement } from "../../payments/disbursement.js";
import { programById } from "../../programs/catalog.js";
import { latestAmount, type StoredAmount } from "../ledger/accounts.js";
import type { AccountRow, PaymentRow } from "../platform/schema.js";
import { type Db, overChunks, type Tx } from "../platform/store.js";

type Owned = Pick<AccountRow, "program" | "year" | "county" | "unit" | "customer"> & Pick<PaymentRow, "account_id">;

function premiumOf({ program, year, county, unit }: Omit<Owned, "account_id">): string {
  return `${program}|${year}|${county}|${unit}`;
}

function canOwe({ program }: Owned): boolean {
  return programById(program).owed !== undefined;
}

/** A unit's producers share one debt, so their payments are signed one at a time. */
export function lockPremiums(tx: Tx, payments: readonly Owned[]): Promise<void> {
  return tx.lock(payments.filter(canOwe).map((payment) => `debt ${premiumOf(payment)}`));
}

/** What some payments' producers owe under their programs, and what payments have taken towards it. */
export class PremiumDeductions {
  private readonly taken = new Map<string, number>();

  private constructor(private readonly recorded: ReadonlyMap<number, StoredAmount | undefined>) {}

  static async of(db: Db, payments: readonly Owned[]): Promise<PremiumDeductions> {
    const owing = payments.filter(canOwe);
    const accounts = await overChunks(pluck(owing, "account_id"), (ids) =>
      db.selectFrom("accounts").select(["id", "amounts"]).where("id", "in", ids).execute(),
    );
    const debts = new PremiumDeductions(new Map(accounts.map((account) => [account.id, latestAmount(account)])));
    const indebted = owing.filter(({ account_id }) => debts.recorded.get(account_id)?.owed);
    for (const together of groupBy(indebted, ({ county, year }) => `${county}|${year}`).values()) {
      const signed = await overChunks(pluck(together, "unit"), (units) =>
        db
          .selectFrom("accounts")
          .innerJoin("payments", "payments.account_id", "accounts.id")
          .select(["program", "year", "accounts.county", "unit", "customer", "account_id", "paid_to"])
          .where("accounts.county", "=", together[0].county)
          .where("year", "=", together[0].year)
          .where("unit", "in", units)
          .where("status", "=", "signed")
          .execute(),
      );
      for (const payment of signed) debts.count(payment, JSON.parse(payment.paid_to ?? "[]") as Disbursement[]);
    }
    return debts;
  }

  count(payment: Owned, parts: readonly Disbursement[]): void {
    const debt = premiumOf(payment);
    const cents = addCents(parts.filter((part) => part.debt === debt).map((part) => part.cents));
    for (const key of [debt, `${debt}|${accountId(payment)}`]) this.taken.set(key, (this.taken.get(key) ?? 0) + cents);
  }

  /** What the producer still owes: their own part, and never more than is left of the unit's debt. */
  owed(payment: Owned): { readonly label: string; readonly cents: Cents } | undefined {
    const [stored, label] = [this.recorded.get(payment.account_id)?.owed, programById(payment.program).owed?.label];
    if (!stored || !label) return undefined;
    const debt = premiumOf(payment);
    const own = stored.part - (this.taken.get(`${debt}|${accountId(payment)}`) ?? 0);
    const left = Math.min(own, (stored.deductedUpTo ?? Infinity) - (this.taken.get(debt) ?? 0));
    return left > 0 ? { label, cents: asCents(left) } : undefined;
  }

  deductions(payment: Owned): Deduction[] {
    const owed = this.owed(payment);
    const { document, owed: stored } = this.recorded.get(payment.account_id) ?? {};
    const elected = stored?.deductedUpTo !== undefined;
    return owed && elected ? [{ debt: premiumOf(payment), document, to: owed.label, open: owed.cents }] : [];
  }
}
