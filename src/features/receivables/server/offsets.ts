// What receivables take from payments at signing.
import { accountId, type AccountKey } from "../../../core/calculation/amounts.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { addDays, type IsoDate } from "../../../core/values/dates.js";
import { addCents, asCents, toCents } from "../../../core/values/money.js";
import type { Deduction } from "../../../payments/disbursement.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import { linesIn } from "../../../server/ledger/payment-lines.js";
import { callFeatures, type Offsets, type Transfers } from "../../../server/platform/feature.js";
import type { AccountRow, OwnedPayment, PaymentRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import { type Db, overChunks, type Tx } from "../../../server/platform/store.js";
import { overpaymentKey } from "../../../server/run/offsets.js";
import { sumOfType } from "../rules/balance.js";
import { TRANSITION } from "../rules/causes.js";
import { debtReference, debtUnit, establishedOn, overpaymentId } from "../rules/columns.js";
import { hasHadNotice, isApprovedIn, isReduction, mayOffsetIn } from "../rules/offsetting.js";
import { receivables } from "../rules/receivables.js";
import { postEvents, type Receivable, receivablesIn } from "./receivable.js";

type Overpayment = Pick<PaymentRow, "id" | "account_id" | "lines">;

/** How long a 10-315 amount waits for its farm's direct payment to be confirmed, before other payments repay it. */
const DAYS_TO_CONFIRM = 30;

/** How a payment's parts name a receivable. */
export function deductionKey(record: number): string {
  return `receivable ${record}`;
}

/** How they name the part of a restored overpayment that a deceased review found improper. */
export const IMPROPER = "improper payment";

function deduction({ record, row }: Receivable, cents: number, suffix: string = ""): Deduction {
  return { debt: deductionKey(record.id), to: `Receivable ${row.get(debtReference)}${suffix}`, open: asCents(cents) };
}

function farmOf(account: AccountKey & { program: string }): string {
  return `${account.program} ${accountId(account)}`;
}

/** One person adds a cost, so it is left out of an offset until a second person approves the debt as it then stands. */
export function offsetCents(debt: Receivable, county: string, date: IsoDate): number {
  return debt.balance(date).total - (isApprovedIn(debt.row, county) ? 0 : sumOfType(debt.events, "cost"));
}

/** The 2002 direct payment that a 10-315 amount reduces. */
function reducedFarm({ record, row }: Receivable): string | undefined {
  const unit = isReduction(row) && row.get(debtUnit);
  return unit ? farmOf({ ...TRANSITION, county: record.place, unit, customer: record.producer }) : undefined;
}

/** A held account has no net, so its gross stands for the most that it can pay. */
function stillToPay({ standing, gross, net, signed }: AccountRow): number {
  return Math.max(0, (standing === "held" || standing === "queued" ? gross : net) - signed);
}

/** Some producers' receivables, as their payments pass in turn. Nothing is written until `save`. */
class ReceivableOffsets implements Offsets {
  constructor(
    private readonly debts: ReadonlyMap<string, readonly Receivable[]>,
    private readonly overpayments: ReadonlyMap<number, Overpayment>,
    private readonly improper: ReadonlyMap<number, number>,
    private readonly transfers: Transfers,
    /** By farm: what its 2002 direct payment has still to pay. */
    private readonly unpaid: Map<string, number>,
  ) {}

  /**
   * How much of a debt this payment may give. A 10-315 amount comes out of its own farm's 2002 direct payment, and
   * whatever that cannot cover out of any other, in whichever order they are signed (Notice PF-197 2 E and 2 G).
   */
  private takeable(debt: Receivable, payment: OwnedPayment, date: IsoDate): number {
    const farm = reducedFarm(debt);
    if (!mayOffsetIn(debt.row, payment.county)) return 0;
    const owed = offsetCents(debt, payment.county, date);
    if (farm === farmOf(payment)) return owed;
    if (!hasHadNotice(debt.row, date)) return 0;
    if (!farm) return owed;
    if (!this.unpaid.has(farm) && date < addDays(debt.row.get(establishedOn), DAYS_TO_CONFIRM)) return 0;
    // The farm's crops share its payment, the oldest first.
    const onFarm = (this.debts.get(payment.customer) ?? []).filter((one) => reducedFarm(one) === farm);
    const ahead = addCents(onFarm.slice(0, onFarm.indexOf(debt)).map((one) => one.balance(date).total));
    return owed - Math.max(0, (this.unpaid.get(farm) ?? 0) - ahead);
  }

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
      const most = Math.min(left, debt.principal);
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
    const debts = (this.debts.get(payment.customer) ?? []).filter((one) => this.takeable(one, payment, date) > 0);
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
    const left = (): number => payment.cents - addCents(pluck(taken, "open"));
    const offset = (debt: Receivable, most: number, to?: string): void => {
      const cents = asCents(Math.min(left(), most));
      if (cents <= 0) return;
      debt.add({ type: "offset", date, cents, payment_id: payment.id, note: `payment ${payment.id}` });
      taken.push({ ...deduction(debt, cents), ...(to && { to }) });
    };

    for (const { id, to, isPending, take } of this.transfers.of(payment)) {
      for (const debt of debts)
        if (debt.row.peek(overpaymentId) === String(id)) offset(debt, offsetCents(debt, payment.county, date), to);
      if (isPending) taken.push(take(left()));
    }
    taken.push(...own);
    const isOwnFarm = (debt: Receivable): number => Number(reducedFarm(debt) === farmOf(payment));
    for (const debt of debts.toSorted((a, b) => isOwnFarm(b) - isOwnFarm(a)))
      offset(debt, this.takeable(debt, payment, date));
    this.unpaid.set(farmOf(payment), 0);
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
  return new ReceivableOffsets(
    byProducer,
    new Map(overpayments.map((one) => [one.id, one])),
    new Map(improper),
    transfers,
    new Map(reduced.map((account) => [farmOf(account), stillToPay(account)])),
  );
}
