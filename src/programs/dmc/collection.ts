// The contract collection table of 2-DMC 302.
import { Decimal, total, ZERO } from "../../core/values/decimal.js";
import type { Figures } from "../../core/tables/figures.js";
import { share, type PremiumOwed, type Study } from "../../core/calculation/program.js";
import type { Row } from "../../core/tables/row.js";
import { moneyFormat, resultColumn } from "../../core/tables/sheet.js";
import { formatMoney } from "../../core/values/money.js";
import { programYear } from "../../core/tables/places.js";
import { outstandingPremium, tractNumber } from "../dairy/columns.js";
import { annualFee, dairyTerms } from "../dairy/figures.js";
import { electionOf, premium, SUPPLEMENTAL_YEARS, supplementalElectionOf } from "./calculation.js";
import { billsPaid, collected, feeWaived, fromPayments, lockedIn, marketings2019, mppCredit } from "./columns.js";

const HEADERS = {
  due: "Amount due",
  waived: "Waived",
  credited: "Credited",
  collected: "DMC collections",
  billed: "Established bill",
  paid: "Paid",
  balance: "Balance due",
} as const;

export type Charge = Readonly<Record<keyof typeof HEADERS, Decimal>>;

export interface Collection {
  readonly fee: Charge;
  readonly premium: Charge;
  readonly supplemental: Charge;
  readonly creditLeft: Decimal;
}

/** Credit, collections and payments each go to the charges in order. The credit never pays the fee. */
export function collectionOf(figures: Figures, row: Row): Collection {
  const year = Number(row.get(programYear));
  const left = {
    credited: row.maybe(mppCredit) ?? ZERO,
    collected: row.maybe(collected) ?? ZERO,
    paid: row.maybe(billsPaid) ?? ZERO,
  };
  const take = (from: keyof typeof left, most: Decimal): Decimal => {
    const taken = Decimal.min(left[from], most);
    left[from] = left[from].minus(taken);
    return taken;
  };
  const charge = (due: Decimal, waived: Decimal, creditable: Decimal): Charge => {
    const credited = take("credited", creditable);
    const open = due.minus(waived).minus(credited);
    const early = take("collected", open);
    const billed = open.minus(early);
    const paid = take("paid", billed);
    return { due, waived, credited, collected: early, billed, paid, balance: billed.minus(paid) };
  };
  const base = premium(figures, electionOf(figures, row), row.maybe(lockedIn) === "Yes").value;
  const isApart = row.maybe(marketings2019)?.gt(0) && year <= SUPPLEMENTAL_YEARS[1];
  const supplemental = isApart ? premium(figures, supplementalElectionOf(figures, row), false).value : ZERO;
  const fee = figures.final(dairyTerms, annualFee, year);
  return {
    fee: charge(fee, row.maybe(feeWaived) === "Yes" ? fee : ZERO, ZERO),
    premium: charge(base, ZERO, base),
    supplemental: charge(supplemental, ZERO, supplemental),
    creditLeft: left.credited,
  };
}

export const COLLECTION_HEADER: readonly string[] = ["Item", ...Object.values(HEADERS)];

export function collectionLines({ fee, premium: base, supplemental }: Collection): (string | number)[][] {
  const line = (label: string, ...charges: Charge[]): (string | number)[] => [
    label,
    ...(Object.keys(HEADERS) as (keyof Charge)[]).map((name) => total(charges.map((one) => one[name])).toNumber()),
  ];
  return [
    line("Administrative fee", fee),
    line("Premium", base),
    line("Supplemental premium", supplemental),
    line("Totals", fee, base, supplemental),
  ];
}

/** One premium's balance. A part is rounded up, since the whole caps what the parts take together. */
export function unpaidPremium(charge: "premium" | "supplemental"): PremiumOwed {
  return {
    label: outstandingPremium.label,
    of(row, figures) {
      const elected = row.maybe(fromPayments);
      if (!elected) return undefined;
      const whole = collectionOf(figures, row)[charge].balance;
      const part = whole.times(row.get(share)).toDecimalPlaces(2, Decimal.ROUND_UP);
      return { part, deductedUpTo: elected === "Yes" ? whole : undefined };
    },
  };
}

export const collectionStudy: Study = {
  title: "Contract collection",
  build(row, { figures }) {
    const collection = collectionOf(figures, row);
    const year = row.get(programYear);
    return {
      name: "Collection",
      title: `Tract ${row.get(tractNumber)}, ${year}: contract collection`,
      note: `Remaining premium credit: ${formatMoney(collection.creditLeft)}. Premium taken out of payments is not counted here. An unpaid bill becomes a receivable on 09/01/${year}.`,
      columns: COLLECTION_HEADER.map((header, index) =>
        index ? resultColumn(header, 13, moneyFormat(2)) : resultColumn(header, 22),
      ),
      rows: collectionLines(collection),
    };
  },
};
