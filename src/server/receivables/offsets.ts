// What receivables take from payments at signing.
import { groupBy } from "../../core/collections.js";
import type { IsoDate } from "../../core/dates.js";
import { addCents, asCents, toCents } from "../../core/money.js";
import { placeName } from "../../core/places.js";
import { standingPrincipal, sumOfType } from "../../payments/debts/balance.js";
import { debtReference, debtUnit, overpaymentId } from "../../payments/debts/columns.js";
import { hasHadNotice, isApprovedIn, isReduction, mayOffsetIn } from "../../payments/debts/offsetting.js";
import { receivables } from "../../payments/debts/receivables.js";
import { TRANSITION } from "../../payments/debts/transition.js";
import type { Deduction } from "../../payments/disbursement.js";
import { accountName, type AccountRow } from "../accounts.js";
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

function mayOffset({ record, row }: Debt, { program, year, county, unit }: Payable, date: IsoDate): boolean {
  if (!mayOffsetIn(row, county) || !hasHadNotice(row, date)) return false;
  if (!isReduction(row)) return true;
  return (
    program === TRANSITION.program && year === TRANSITION.year && county === record.place && unit === row.get(debtUnit)
  );
}

/** One person adds a cost, so it is left out of an offset until a second person approves the debt as it then stands. */
function offsetCents(debt: Debt, { county }: Payable, date: IsoDate): number {
  return debt.balance(date).total - (isApprovedIn(debt.row, county) ? 0 : sumOfType(debt.events, "cost"));
}

/** A pending overpayment, which the producer's next payment makes good before anyone is paid. */
export type Transfer = Pick<
  Payable,
  "id" | "account_id" | "status" | "cents" | "program" | "year" | "county" | "unit" | "customer"
>;

export function pendingOverpayments(db: Db, customers: readonly string[]): Promise<Transfer[]> {
  const pending = db
    .selectFrom("accounts")
    .innerJoin("payments", "payments.account_id", "accounts.id")
    .select(["payments.id", "account_id", "status", "cents", "program", "year", "accounts.county", "unit", "customer"])
    .where("status", "=", "pending")
    .orderBy("payments.id");
  return overChunks(customers, (some) => pending.where("customer", "in", some).execute());
}

export function overpaymentKey(id: number | string): string {
  return `overpayment ${id}`;
}

function transferName(from: Transfer, to: Payable): string {
  const where = from.county === to.county ? `on ${from.year} ${accountName(from)}` : `in ${placeName(from.county)}`;
  return `Transfer from overpayment ${from.id} ${where}`;
}

/** Some producers' receivables, as their payments pass in turn. Nothing is written until `save`. */
export class Offsets {
  /** What earlier payments in the list would take of each overpayment that is still pending. */
  private readonly foreseen = new Map<Transfer, number>();

  private constructor(
    private readonly debts: ReadonlyMap<string, readonly Debt[]>,
    private readonly overpayments: ReadonlyMap<number, Overpayment>,
    private readonly improper: ReadonlyMap<number, number>,
    private readonly transfers: ReadonlyMap<string, readonly Transfer[]>,
  ) {}

  private static async from(db: Db, debts: readonly Debt[], transfers: readonly Transfer[]): Promise<Offsets> {
    const overpayments = await overChunks(
      debts.flatMap(({ row }) => (row.isFilled(overpaymentId) ? [Number(row.get(overpaymentId))] : [])),
      (ids) => db.selectFrom("payments").select(["id", "account_id", "lines"]).where("id", "in", ids).execute(),
    );
    const inTurn = [...debts].sort((a, b) => Number(isReduction(b.row)) - Number(isReduction(a.row)));
    return new Offsets(
      groupBy(inTurn, ({ record }) => record.producer),
      new Map(overpayments.map((one) => [one.id, one])),
      await stillImproper(db, new Set(debts.map(({ record }) => record.producer))),
      groupBy(transfers, ({ customer }) => customer),
    );
  }

  /** To show what signing would take. */
  static async of(db: Db, customers: readonly string[]): Promise<Offsets> {
    return Offsets.from(db, await findDebts(db, "producer", customers), await pendingOverpayments(db, customers));
  }

  /** To sign. The shared lock keeps out collections, and holding the records keeps out other signers. */
  static async held(tx: Tx, customers: readonly string[], justSent: readonly Transfer[]): Promise<Offsets> {
    await tx.lock(["registers"], "shared");
    const own = tx.db.selectFrom("records").selectAll().where("register", "=", receivables.id).where("removed", "=", 0);
    const records = await overChunks(customers, (some) =>
      tx.holding(own.where("producer", "in", some).orderBy("id")).execute(),
    );
    return Offsets.from(tx.db, await debtsIn(tx.db, records), justSent);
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

  /** The debts and pending overpayments that could be taken from a payment. An overpayment keeps its name as a receivable. */
  against(payment: Payable, date: IsoDate): string[] {
    const debts = (this.debts.get(payment.customer) ?? []).filter(
      (one) => mayOffset(one, payment, date) && offsetCents(one, payment, date) > 0,
    );
    return [
      ...(this.transfers.get(payment.customer) ?? []).map(({ id }) => overpaymentKey(id)),
      ...debts.map(({ record, row }) =>
        row.isFilled(overpaymentId) ? overpaymentKey(row.get(overpaymentId)) : deductionKey(record.id),
      ),
      ...debts
        .filter(({ row, events }) => isApprovedIn(row, payment.county) && sumOfType(events, "cost") > 0)
        .map(({ record, events }) => `${deductionKey(record.id)}, costs of ${sumOfType(events, "cost")}`),
    ];
  }

  /** All of a payment's deductions: corrections, transfers, the program's own, then offsets, oldest first. */
  take(payment: Payable, own: readonly Deduction[], date: IsoDate): readonly Deduction[] {
    const debts = this.debts.get(payment.customer) ?? [];
    const taken = this.corrections(payment, debts, date);
    const left = (): number => payment.cents - addCents(taken.map(({ open }) => open));
    const offset = (debt: Debt, to?: string): void => {
      const cents = asCents(Math.min(left(), offsetCents(debt, payment, date)));
      if (cents <= 0) return;
      debt.add({ type: "offset", date, cents, payment_id: payment.id, note: `payment ${payment.id}` });
      taken.push({ ...deduction(debt, cents), ...(to && { to }) });
    };

    for (const transfer of this.transfers.get(payment.customer) ?? []) {
      const to = transferName(transfer, payment);
      for (const debt of debts) if (debt.row.peek(overpaymentId) === String(transfer.id)) offset(debt, to);
      if (transfer.status !== "pending") continue;
      const earlier = this.foreseen.get(transfer) ?? 0;
      const open = asCents(Math.max(0, Math.min(left(), -transfer.cents - earlier)));
      this.foreseen.set(transfer, earlier + open);
      taken.push({ debt: overpaymentKey(transfer.id), to, open });
    }
    taken.push(...own);
    for (const debt of debts) if (mayOffset(debt, payment, date)) offset(debt);
    return taken;
  }

  save(db: Db, stamp: Stamp): Promise<void> {
    return postEvents(db, [...this.debts.values()].flat(), stamp);
  }
}
