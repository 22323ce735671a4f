// A contract's fee and premium bills, and what has been paid on them (2-DMC 300 to 302; 2-MPP 85 E and 88).
import type { IsoDate } from "../../../core/values/dates.js";
import { Decimal, roundHalfUp, total, ZERO } from "../../../core/values/decimal.js";
import type { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import { annualFee, dairyTerms } from "../../../programs/dairy/figures.js";
import { collectionOf } from "../../../programs/dmc/collection.js";
import { feeWaived, mppCredit } from "../../../programs/dmc/columns.js";
import { electionOf, periodsOf, premium } from "../../../programs/mpp/calculation.js";
import { STATUS, UNDECIDED } from "../../agreements/rules/agreement.js";
import { effectiveDate, wantsRefund, wantsWaiver } from "./changes.js";
import { CONTRACT, isMpp, sentToReceivables } from "./contracts.js";
import { coverageOf, type Filed, type OperationFile } from "./coverage.js";
import { received, receivedDate } from "./remittances.js";

export const CHARGES = ["fee", "premium", "supplemental"] as const;
export type ChargeName = (typeof CHARGES)[number];
export type ByCharge<T> = Readonly<Record<ChargeName, T>>;

export type BillLine = Readonly<
  Record<"due" | "waived" | "credited" | "billed" | "deducted" | "paid" | "receivable" | "balance", Decimal>
>;

export interface Bills {
  readonly lines: ByCharge<BillLine>;
  readonly creditLeft: Decimal;
  /** Received or deducted beyond the bills. */
  readonly refund: Decimal;
  /** Sent to receivables, and since then no longer owed. */
  readonly overbilled: Decimal;
  /** Until the contract is decided, what would be refunded or taken off the receivable is kept for the premium. */
  readonly kept: Decimal;
  /** All that came out of payments. */
  readonly deducted: Decimal;
}

export function dueDate(contract: Row): IsoDate {
  return `${contract.get(programYear)}-09-01` as IsoDate;
}

export function partOf({ lines }: Bills, part: keyof BillLine): Decimal {
  return total(CHARGES.map((name) => lines[name][part]));
}

export function sentOf({ rows }: Filed): Decimal {
  return Decimal.max(...rows.map((row) => row.peek(sentToReceivables) ?? ZERO));
}

export function remittancesOf(file: OperationFile, contract: Row): Row[] {
  return file.remittances.filter((one) => one.key(CONTRACT) === contract.key(CONTRACT));
}

/** For a whole year, after any lock-in discount. */
export function yearlyCharges(figures: Figures, contract: Row): ByCharge<Decimal> {
  if (!isMpp(contract)) {
    const whole = collectionOf(figures, contract);
    return { fee: whole.fee.due, premium: whole.premium.due, supplemental: whole.supplemental.due };
  }
  const election = electionOf(contract);
  const fee = figures.final(dairyTerms, annualFee, election.year);
  return { fee, premium: premium(figures, election).value, supplemental: ZERO };
}

/** Money that goes to the charges in turn. */
class Pot {
  constructor(public left: Decimal) {}

  take(most: Decimal): Decimal {
    const taken = Decimal.max(0, Decimal.min(this.left, most));
    this.left = this.left.minus(taken);
    return taken;
  }
}

/** What is not charged: a waived fee, and the premium of periods that are not covered, in equal parts by period. */
function waivers(file: OperationFile, contract: Row, due: ByCharge<Decimal>): ByCharge<Decimal> {
  const { periods, dissolved, feeless } = coverageOf(file, contract);
  const count = periodsOf(Number(contract.get(programYear))).length;
  const fee = feeless || contract.peek(feeWaived) === "Yes" ? due.fee : ZERO;
  const ended = dissolved?.change.get(effectiveDate) ?? "";
  const early = new Pot(
    total(
      remittancesOf(file, contract).flatMap((one) =>
        one.get(receivedDate) <= ended ? Decimal.max(0, received(one)) : [],
      ),
    ),
  );
  early.take(due.fee.minus(fee));
  const credit = new Pot(contract.peek(mppCredit) ?? ZERO);
  const waived = (whole: Decimal): Decimal => {
    const premiumFor = (some: number): Decimal => roundHalfUp(whole.times(some).div(count), 2);
    const all = premiumFor(count - periods.length);
    if (!dissolved) return all;
    // A dissolved operation asks separately for the unpaid part to be waived and the paid part refunded.
    const other = premiumFor(count - periods.length - dissolved.periods);
    const open = whole.minus(other).minus(credit.take(whole.minus(other)));
    const unpaid = Decimal.min(all.minus(other), open.minus(early.take(open)));
    const { change } = dissolved;
    return other
      .plus(change.peek(wantsWaiver) === "No" ? 0 : unpaid)
      .plus(change.peek(wantsRefund) === "No" ? 0 : all.minus(other).minus(unpaid));
  };
  return { fee, premium: waived(due.premium), supplemental: waived(due.supplemental) };
}

/** The fee is billed once all have signed, and the premiums on approval. `deducted` came out of signed payments. */
export function billsOf(figures: Figures, file: OperationFile, filed: Filed, deducted: ByCharge<Decimal>): Bills {
  const { status, rows } = filed;
  const [contract] = rows;
  const due = yearlyCharges(figures, contract);
  const waived = waivers(file, contract, due);
  const credit = new Pot(contract.peek(mppCredit) ?? ZERO);
  const open = (name: ChargeName): Pick<BillLine, "due" | "waived" | "credited" | "billed"> => {
    if (status !== STATUS.approved && !(name === "fee" && status === STATUS.enrolled))
      return { due: due[name], waived: ZERO, credited: ZERO, billed: ZERO };
    const charged = due[name].minus(waived[name]);
    const credited = name === "fee" ? ZERO : credit.take(charged);
    return { due: due[name], waived: waived[name], credited, billed: charged.minus(credited) };
  };
  const opened = { fee: open("fee"), premium: open("premium"), supplemental: open("supplemental") };
  // What was deducted beyond a bill that has since fallen counts as money received.
  const surplus = CHARGES.map((name) => Decimal.max(0, deducted[name].minus(opened[name].billed)));
  const money = new Pot(total([...remittancesOf(file, contract).map(received), ...surplus]));
  const sent = new Pot(sentOf(filed));
  const line = (name: ChargeName): BillLine => {
    const { billed } = opened[name];
    const taken = Decimal.min(deducted[name], billed);
    // Refunds beyond what was received are owed again.
    const paid = name === "fee" && money.left.lt(0) ? money.left : money.take(billed.minus(taken));
    const receivable = sent.take(billed.minus(taken).minus(paid));
    return {
      ...opened[name],
      deducted: taken,
      paid,
      receivable,
      balance: billed.minus(total([taken, paid, receivable])),
    };
  };
  const lines = { fee: line("fee"), premium: line("premium"), supplemental: line("supplemental") };
  const undecided = UNDECIDED.includes(status);
  return {
    lines,
    creditLeft: credit.left,
    refund: undecided ? ZERO : Decimal.max(0, money.left),
    overbilled: undecided ? ZERO : sent.left,
    kept: undecided ? Decimal.max(0, money.left).plus(sent.left) : ZERO,
    deducted: total(CHARGES.map((name) => deducted[name])),
  };
}
