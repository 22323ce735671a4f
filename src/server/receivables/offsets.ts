// What receivables take from payments at signing.
import { groupBy } from "../../core/collections.js";
import type { IsoDate } from "../../core/dates.js";
import { addCents, asCents, toCents } from "../../core/money.js";
import { standingPrincipal } from "../../payments/debts/balance.js";
import { debtReference, debtUnit, overpaymentId } from "../../payments/debts/columns.js";
import { isReduction, receivables } from "../../payments/debts/receivables.js";
import { TRANSITION } from "../../payments/debts/transition.js";
import type { Deduction } from "../../payments/disbursement.js";
import type { AccountRow } from "../accounts.js";
import { stillImproper } from "../deceased/debts.js";
import { linesIn } from "../run/balance.js";
import type { PaymentRow } from "../run/payments.js";
import type { Stamp } from "../services.js";
import { overChunks, type Db, type Tx } from "../store/store.js";
import { debtsIn, findDebts, postEvents, type Debt } from "./debts.js";

type Payable = PaymentRow & Pick<AccountRow, "program" | "year" | "unit" | "customer">;
type Overpayment = Pick<PaymentRow, "id" | "account_id" | "lines">;

/** How a payment's parts name a receivable. */
export function deductionKey(record: number): string {
  return `receivable ${record}`;
}

/** How they name the part of a restored overpayment that a deceased review found improper. */
export const IMPROPER = "improper payment";

function deduction({ record, row }: Debt, cents: number, suffix: string = ""): Deduction {
  return { debt: deductionKey(record.id), to: `Receivable ${row.get(debtReference)}${suffix}`, open: asCents(cents) };
}

function mayOffset({ record, row }: Debt, { program, year, county, unit }: Payable): boolean {
  if (!isReduction(row)) return true;
  return (
    program === TRANSITION.program && year === TRANSITION.year && county === record.place && unit === row.get(debtUnit)
  );
}

/** Some producers' receivables, as their payments pass in turn. Nothing is written until `save`. */
export class Offsets {
  private constructor(
    private readonly debts: ReadonlyMap<string, readonly Debt[]>,
    private readonly overpayments: ReadonlyMap<number, Overpayment>,
    private readonly improper: ReadonlyMap<number, number>,
  ) {}

  private static async from(db: Db, debts: readonly Debt[]): Promise<Offsets> {
    const overpayments = await overChunks(
      debts.flatMap(({ row }) => (row.isFilled(overpaymentId) ? [Number(row.get(overpaymentId))] : [])),
      (ids) => db.selectFrom("payments").select(["id", "account_id", "lines"]).where("id", "in", ids).execute(),
    );
    const inTurn = [...debts].sort((a, b) => Number(isReduction(b.row)) - Number(isReduction(a.row)));
    return new Offsets(
      groupBy(inTurn, ({ record }) => record.producer),
      new Map(overpayments.map((one) => [one.id, one])),
      await stillImproper(db, new Set(debts.map(({ record }) => record.producer))),
    );
  }

  /** To show what signing would take. */
  static async of(db: Db, customers: readonly string[]): Promise<Offsets> {
    return Offsets.from(db, await findDebts(db, "producer", customers));
  }

  /** To sign. The shared lock keeps out collections, and holding the records keeps out other signers. */
  static async held(tx: Tx, customers: readonly string[]): Promise<Offsets> {
    await tx.lock(["registers"], "shared");
    const own = tx.db.selectFrom("records").selectAll().where("register", "=", receivables.id).where("removed", "=", 0);
    const records = await overChunks(customers, (some) =>
      tx.holding(own.where("producer", "in", some).orderBy("id")).execute(),
    );
    return Offsets.from(tx.db, await debtsIn(tx.db, records));
  }

  /**
   * A payment that restores what an overpayment took shows that so much was never owed. The producer still has that
   * money, so the payment is withheld, except for what they have paid back. What a deceased review found improper is
   * withheld too, but stays owed.
   */
  private corrections(payment: Payable, debts: readonly Debt[], date: IsoDate): Deduction[] {
    const raised = new Map(linesIn(payment.lines).map(({ item, net }) => [item, Math.max(0, toCents(net))]));
    const entry = { date, payment_id: payment.id, note: `Restored by payment ${payment.id}` };
    const open = asCents(Math.min(payment.cents, this.improper.get(payment.id) ?? 0));
    let left = payment.cents - open;
    const corrected = debts.flatMap((debt) => {
      const overpayment = this.overpayments.get(Number(debt.row.peek(overpaymentId)));
      if (overpayment?.account_id !== payment.account_id) return [];
      const most = Math.min(left, standingPrincipal(debt.row, debt.events));
      let restored = 0;
      for (const { item, net } of linesIn(overpayment.lines)) {
        const part = Math.max(0, Math.min(most - restored, -toCents(net), raised.get(item) ?? 0));
        raised.set(item, (raised.get(item) ?? 0) - part);
        restored += part;
      }
      if (restored === 0) return [];
      left -= restored;
      debt.add({ ...entry, type: "correction", cents: asCents(restored) });
      const returned = Math.min(restored, debt.balance(date).refundDue);
      if (returned > 0) debt.add({ ...entry, type: "refund", cents: asCents(returned) });
      return [deduction(debt, restored - returned, ", no longer owed")];
    });
    return open > 0 ? [...corrected, { debt: IMPROPER, to: "Already paid, and found improper", open }] : corrected;
  }

  /** All of a payment's deductions: corrections, then the program's own, then offsets, oldest first. */
  take(payment: Payable, own: readonly Deduction[], date: IsoDate): readonly Deduction[] {
    const debts = this.debts.get(payment.customer);
    if (!debts) return own;
    const taken = [...this.corrections(payment, debts, date), ...own];
    let left = payment.cents - addCents(taken.map(({ open }) => open));
    for (const debt of debts.filter((one) => mayOffset(one, payment))) {
      const cents = asCents(Math.min(left, debt.balance(date).total));
      if (cents <= 0) continue;
      debt.add({ type: "offset", date, cents, payment_id: payment.id, note: `payment ${payment.id}` });
      taken.push(deduction(debt, cents));
      left -= cents;
    }
    return taken;
  }

  save(db: Db, stamp: Stamp): Promise<void> {
    return postEvents(db, [...this.debts.values()].flat(), stamp);
  }
}
