// What the ledger has paid to a person, directly or through entities.
import { groupBy } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { type Decimal, roundHalfUp, total, ZERO } from "../../../core/values/decimal.js";
import { asCents, type Cents, toCents } from "../../../core/values/money.js";
import { partiesIn } from "../../../payments/determination.js";
import { TIERS } from "../../../payments/holds.js";
import { members } from "../../../payments/registers/ownership.js";
import type { PaymentStatus } from "../../../payments/statuses.js";
import { linesIn, type PaymentLine, withLines } from "../../../server/ledger/payment-lines.js";
import { findRecords } from "../../../server/ledger/records.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import { type Db, overChunks } from "../../../server/platform/store.js";

/** A signed payment or, with negative cents, an overpayment that has gone to receivables. */
export interface Paid extends Pick<AccountRow, "program" | "year" | "county" | "unit" | "customer" | "name"> {
  readonly id: number;
  readonly account: number;
  readonly date: IsoDate;
  readonly cents: Cents;
  /** How much of it is the person's. */
  readonly part: Cents;
  /** How much of that part only gives back what an overpayment took. */
  readonly restored: Cents;
  readonly status: PaymentStatus;
}

export const UNSIGNED: readonly PaymentStatus[] = ["to-certify", "to-sign"];

/** Sequestration falls on the payee, so a member's part of the net is in proportion to what was attributed to them. */
function partOf({ net, tree }: PaymentLine, payee: string, person: string): Decimal {
  const parties = partiesIn(tree);
  const own = total(parties.filter(({ customer }) => customer === person).map(({ paid }) => ZERO.plus(paid)));
  if (payee === person) return ZERO.plus(net);
  return tree && !own.isZero() ? roundHalfUp(own.times(net).div(tree.paid), 2) : ZERO;
}

/** The person, and every entity above them in any year. Former memberships count, since they may have been paid under. */
export async function payeesFor(db: Db, person: string): Promise<Set<string>> {
  const payees = new Set([person]);
  for (let tier = 1; tier < TIERS; tier++)
    for (const { producer } of await findRecords(db, members, "related", [...payees], { removedToo: true }))
      payees.add(producer);
  return payees;
}

/**
 * Everything closed, or in the further statuses, in which the person has a part, by the attribution that it was issued
 * under. Oldest first.
 */
export async function paidTo(db: Db, person: string, further: readonly PaymentStatus[] = []): Promise<Paid[]> {
  const closed = await overChunks(await payeesFor(db, person), (some) =>
    db
      .selectFrom("payments")
      .innerJoin("accounts", "accounts.id", "payments.account_id")
      .select(["payments.id", "account_id as account", "cents", "lines", "status", "closed_at"])
      .select(["program", "year", "accounts.county", "unit", "customer", "name"])
      .where("customer", "in", some)
      .where("status", "in", ["signed", "receivable", ...further])
      .orderBy("payments.id")
      .execute(),
  );
  const paid: Paid[] = [];
  for (const payments of groupBy(closed, ({ account }) => account).values()) {
    // A line's tree is of the whole item, so a payment's part is the change in the person's part of the account.
    let [signed, before]: [PaymentLine[], number] = [[], 0];
    const items = new Map<string, { part: number; highest: number }>();
    for (const { lines, closed_at, ...payment } of payments) {
      signed = withLines(signed, linesIn(lines));
      const now = toCents(total(signed.map((line) => partOf(line, payment.customer, person))));
      const sign = Math.sign(payment.cents);
      const size = Math.min(sign * (now - before), Math.abs(payment.cents));
      let regained = 0;
      for (const { item } of linesIn(lines)) {
        const line = signed.find((one) => one.item === item);
        const part = line ? toCents(partOf(line, payment.customer, person)) : 0;
        const was = items.get(item) ?? { part: 0, highest: 0 };
        regained += Math.max(0, Math.min(part, was.highest) - was.part);
        items.set(item, { part, highest: Math.max(part, was.highest) });
      }
      if (size > 0)
        paid.push({
          ...payment,
          date: dayOf(closed_at ?? ""),
          part: asCents(sign * size),
          restored: asCents(sign > 0 ? Math.min(size, regained) : 0),
        });
      before = now;
    }
  }
  return paid.sort((a, b) => a.id - b.id);
}
