// Premium that was withheld from signed payments, and what of it has gone back to someone who was paid by mistake.
import type { Expression, SqlBool } from "kysely";
import { pluck } from "../../../core/values/collections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { asCents, type Cents } from "../../../core/values/money.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { outstandingPremium } from "../../../programs/dairy/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { debtOrigin, debtUnit, debtYear } from "../../receivables/rules/columns.js";
import { findReceivables, type Receivable } from "../../receivables/server/receivable.js";
import { transferReceipt, withheldCredits } from "../../receivables/server/remittances.js";

export interface Withheld extends Pick<AccountRow, "program" | "year" | "county" | "unit" | "customer"> {
  /** The operation whose contract it was taken for. A sheet's payment has none. */
  readonly operation: string;
  /** Negative where it has gone back. */
  readonly cents: Cents;
}

const RETURNED = "premium withheld for dairy operation ";

/** Names the account that a premium came out of, or that a debt is an overpayment of. */
export function accountOf({ program, year, county, unit, customer }: Omit<Withheld, "operation" | "cents">): string {
  return [program, year, county, unit, customer].join();
}

export function overpaidAccount({ record, row }: Receivable): Omit<Withheld, "operation" | "cents"> {
  const [program, year, unit] = [row.get(debtOrigin), Number(row.get(debtYear)), row.text(debtUnit)];
  return { program, year, unit, county: record.place, customer: record.producer };
}

/** Counts withheld premium as a collection on the overpayment of the payment that it came out of. */
export function giveBack(debt: Receivable, operation: string, cents: Cents, date: IsoDate): void {
  debt.add({ type: "collection", date, cents, receipt: transferReceipt(debt), note: RETURNED + operation });
}

export async function givenBack(db: Db, customers: Iterable<string>): Promise<Withheld[]> {
  return (await findReceivables(db, "producer", customers)).flatMap((debt) =>
    withheldCredits(debt).map(({ cents, note }) => ({
      ...overpaidAccount(debt),
      operation: note.slice(RETURNED.length),
      cents: asCents(-cents),
    })),
  );
}

/** What was withheld from the accounts that meet a condition, and what of that has gone back. */
export async function withheldFrom(db: Db, accounts: Expression<SqlBool>): Promise<Withheld[]> {
  const signed = await db
    .selectFrom("accounts")
    .innerJoin("payments", "payments.account_id", "accounts.id")
    .select(["program", "year", "accounts.county", "unit", "customer", "paid_to"])
    .where("program", "in", [dmc.id, supplementalDmc.id])
    .where("status", "=", "signed")
    .where(accounts)
    .execute();
  const taken = signed.flatMap(({ paid_to, ...account }) =>
    (JSON.parse(paid_to ?? "[]") as Disbursement[])
      .filter(({ debt, to }) => debt && to === outstandingPremium.label)
      .map(({ cents, document = "" }) => ({ ...account, operation: document.split("|")[0] ?? "", cents })),
  );
  const own = new Set(taken.map(accountOf));
  return [...taken, ...(await givenBack(db, pluck(taken, "customer"))).filter((one) => own.has(accountOf(one)))];
}
