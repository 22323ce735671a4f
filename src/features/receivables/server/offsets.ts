// What receivables take from payments at signing.
import { accountId, type AccountKey } from "../../../core/calculation/amounts.js";
import { groupBy } from "../../../core/values/collections.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { addCents, asCents, toCents } from "../../../core/values/money.js";
import type { Deduction } from "../../../payments/disbursement.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import { linesIn } from "../../../server/ledger/payment-lines.js";
import { callFeatures, type Offsets, type Transfers } from "../../../server/platform/feature.js";
import type { OwnedPayment, PaymentRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import { type Db, overChunks, type Tx } from "../../../server/platform/store.js";
import { overpaymentKey } from "../../../server/run/offsets.js";
import { currentPrincipal, sumOfType } from "../rules/balance.js";
import { TRANSITION } from "../rules/causes.js";
import { debtReference, debtUnit, overpaymentId } from "../rules/columns.js";
import { hasHadNotice, isApprovedIn, isReduction, mayOffsetIn } from "../rules/offsetting.js";
import { receivables } from "../rules/receivables.js";
import { postEvents, type Receivable, receivablesIn } from "./receivable.js";

type Overpayment = Pick<PaymentRow, "id" | "account_id" | "lines">;

/** How a payment's parts name a receivable. */
export function deductionKey(record: number): string {
  return `receivable ${record}`;
}

/** How they name the part of a restored overpayment that a deceased review found improper. */
export const IMPROPER = "improper payment";

function deduction({ record, row }: Receivable, cents: number, suffix: string = ""): Deduction {
  return { debt: deductionKey(record.id), to: `Receivable ${row.get(debtReference)}${suffix}`, open: asCents(cents) };
}

/** A 10-315 amount comes out of its farm's 2002 direct payment first, and what that leaves out of any other (Notice PF-197 2 G). */
function mayOffset(debt: Receivable, payment: OwnedPayment, date: IsoDate, paidFarms: ReadonlySet<string>): boolean {
  const { record, row } = debt;
  if (!mayOffsetIn(row, payment.county) || !hasHadNotice(row, date)) return false;
  if (!isReduction(row)) return true;
  const farm = farmOf({ ...TRANSITION, county: record.place, unit: row.get(debtUnit), customer: record.producer });
  return farm === farmOf(payment) || paidFarms.has(farm);
}

function farmOf(account: AccountKey & { program: string }): string {
  return `${account.program} ${accountId(account)}`;
}

/** One person adds a cost, so it is left out of an offset until a second person approves the debt as it then stands. */
function offsetCents(debt: Receivable, { county }: OwnedPayment, date: IsoDate): number {
  return debt.balance(date).total - (isApprovedIn(debt.row, county) ? 0 : sumOfType(debt.events, "cost"));
}

/** Some producers' receivables, as their payments pass in turn. Nothing is written until `save`. */
class ReceivableOffsets implements Offsets {
  constructor(
    private readonly debts: ReadonlyMap<string, readonly Receivable[]>,
    private readonly overpayments: ReadonlyMap<number, Overpayment>,
    private readonly improper: ReadonlyMap<number, number>,
    private readonly transfers: Transfers,
    /** The 2002 direct payments that have nothing more to pay. */
    private readonly paidFarms: ReadonlySet<string>,
  ) {}

  /**
   * A payment that restores what an overpayment took shows that so much was never owed. The producer still has that
   * money, so the payment is withheld, except for what they have paid back. What a deceased review found improper is
   * withheld too, but stays owed.
   */
  private corrections(payment: OwnedPayment, debts: readonly Receivable[], date: IsoDate): Deduction[] {
    const raised = new Map(linesIn(payment.lines).map(({ item, net }) => [item, Math.max(0, toCents(net))]));
    const entry = { date, payment_id: payment.id, note: `Restored by payment ${payment.id}` };
    const open = asCents(Math.min(payment.cents, this.improper.get(payment.id) ?? 0));
    let left = payment.cents - open;
    const corrected = debts.flatMap((debt) => {
      const overpayment = this.overpayments.get(Number(debt.row.peek(overpaymentId)));
      if (overpayment?.account_id !== payment.account_id) return [];
      const most = Math.min(left, currentPrincipal(debt.row, debt.events));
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
  against(payment: OwnedPayment, date: IsoDate): string[] {
    const debts = (this.debts.get(payment.customer) ?? []).filter(
      (one) => mayOffset(one, payment, date, this.paidFarms) && offsetCents(one, payment, date) > 0,
    );
    return [
      ...this.transfers.against(payment, date),
      ...debts.map(({ record, row }) =>
        row.isFilled(overpaymentId) ? overpaymentKey(row.get(overpaymentId)) : deductionKey(record.id),
      ),
      ...debts
        .filter(({ row, events }) => isApprovedIn(row, payment.county) && sumOfType(events, "cost") > 0)
        .map(({ record, events }) => `${deductionKey(record.id)}, costs of ${sumOfType(events, "cost")}`),
    ];
  }

  /** All of a payment's deductions: corrections, transfers, the program's own, then offsets, oldest first. */
  take(payment: OwnedPayment, own: readonly Deduction[], date: IsoDate): readonly Deduction[] {
    const debts = this.debts.get(payment.customer) ?? [];
    const taken = this.corrections(payment, debts, date);
    const left = (): number => payment.cents - addCents(taken.map(({ open }) => open));
    const offset = (debt: Receivable, to?: string): void => {
      const cents = asCents(Math.min(left(), offsetCents(debt, payment, date)));
      if (cents <= 0) return;
      debt.add({ type: "offset", date, cents, payment_id: payment.id, note: `payment ${payment.id}` });
      taken.push({ ...deduction(debt, cents), ...(to && { to }) });
    };

    for (const { id, to, isPending, take } of this.transfers.of(payment)) {
      for (const debt of debts) if (debt.row.peek(overpaymentId) === String(id)) offset(debt, to);
      if (isPending) taken.push(take(left()));
    }
    taken.push(...own);
    for (const debt of debts) if (mayOffset(debt, payment, date, this.paidFarms)) offset(debt);
    return taken;
  }

  save(db: Db, stamp: Stamp): Promise<void> {
    return postEvents(db, [...this.debts.values()].flat(), stamp);
  }
}

/** At signing, the shared lock keeps out collections, and locking the records keeps out other signers. */
export async function openOffsets(
  db: Db,
  customers: readonly string[],
  transfers: Transfers,
  signing?: Tx,
): Promise<Offsets> {
  await signing?.lock(["registers"], "shared");
  const own = db.selectFrom("records").selectAll().where("register", "=", receivables.id).where("removed", "=", 0);
  const records = await overChunks(customers, (some) =>
    (signing?.locking(own) ?? own).where("producer", "in", some).orderBy("id").execute(),
  );
  const debts = (await receivablesIn(db, records)).sort(
    (a, b) => Number(isReduction(b.row)) - Number(isReduction(a.row)),
  );
  const overpayments = await overChunks(
    debts.flatMap(({ row }) => (row.isFilled(overpaymentId) ? [Number(row.get(overpaymentId))] : [])),
    (ids) => db.selectFrom("payments").select(["id", "account_id", "lines"]).where("id", "in", ids).execute(),
  );
  const byProducer = groupBy(debts, ({ record }) => record.producer);
  const improper = await callFeatures(db, (feature) => feature.improperPayments?.stillOwed(db, [...byProducer.keys()]));
  const reduced = await findAccounts(
    db,
    "customer",
    debts.filter(({ row }) => isReduction(row)).map(({ record }) => record.producer),
  );
  const paid = reduced.filter(({ standing }) => ["paid", "zero", "not-payable", "overpaid"].includes(standing));
  return new ReceivableOffsets(
    byProducer,
    new Map(overpayments.map((one) => [one.id, one])),
    new Map(improper),
    transfers,
    new Set(paid.map(farmOf)),
  );
}
