// An overpayment becomes one receivable for each of its causes, since only some causes bear interest.
import { dayOf } from "../../core/dates.js";
import { Decimal } from "../../core/decimal.js";
import { asCents, toCents, type Cents } from "../../core/money.js";
import type { Cause } from "../../payments/attribution.js";
import type { DebtCause } from "../../payments/debts/causes.js";
import { splitByShares } from "../../payments/disbursement.js";
import { partiesIn } from "../../payments/settlement.js";
import type { AccountRow } from "../accounts.js";
import { lessImproperPayments } from "../deceased/debts.js";
import { linesIn, sumOf, type PaymentLine } from "../run/balance.js";
import type { PaymentRow } from "../run/payments.js";
import type { Stamp } from "../services.js";
import { overChunks, type Db } from "../store/store.js";
import { establishReceivables, type NewDebt } from "./establish.js";

export interface SentOverpayment {
  readonly account: AccountRow;
  readonly payment: PaymentRow;
  /** What stood signed before it. */
  readonly signed: readonly PaymentLine[];
}

const CAUSES: Readonly<Partial<Record<Cause, DebtCause>>> = {
  agi: "AGI",
  fraud: "Misrepresentation or fraud",
  conservation_compliance: "Conservation compliance",
  controlled_substance: "Controlled substance",
  member_contribution: "Member contribution",
  substantive_change: "Substantive change",
  limit: "Payment limit",
  maintenance: "Payment lowered",
  factor: "Payment lowered",
  under_50_cents: "Payment lowered",
};

/** Shared out by how much each cause's reduction has grown, and by how much the gross has fallen. */
function partsByCause({ payment, signed }: SentOverpayment): [DebtCause, Cents][] {
  const lines = linesIn(payment.lines);
  const before = signed.filter(({ item }) => lines.some((line) => line.item === item));
  const growth = new Map<DebtCause, number>([["Payment lowered", Math.max(0, -sumOf(lines, "gross"))]]);
  const count = (some: readonly PaymentLine[], sign: 1 | -1): void => {
    for (const { cause, amount } of some.flatMap(({ tree }) => partiesIn(tree)).flatMap((one) => one.reductions)) {
      const named = CAUSES[cause] ?? "Other ineligibility";
      growth.set(named, (growth.get(named) ?? 0) + sign * toCents(amount));
    }
  };
  count(lines, 1);
  count(before, -1);
  const grown = [...growth].filter(([, cents]) => cents > 0);
  const [owed, whole] = [asCents(-payment.cents), grown.reduce((sum, [, cents]) => sum + cents, 0)];
  if (whole === 0) return [["Payment lowered", owed]];
  const parts = splitByShares(
    owed,
    grown.map(([, cents]) => new Decimal(cents).div(whole)),
  );
  return grown.map(([cause], index): [DebtCause, Cents] => [cause, parts[index] as Cents]).filter(([, one]) => one > 0);
}

export async function establishOverpayments(db: Db, sent: readonly SentOverpayment[], stamp: Stamp): Promise<void> {
  const paid = await overChunks(
    sent.map(({ account }) => account.id),
    (ids) =>
      db
        .selectFrom("payments")
        .select(["account_id", "closed_at"])
        .where("account_id", "in", ids)
        .where("status", "=", "signed")
        .orderBy("id")
        .execute(),
  );
  const lastPaid = new Map(paid.map(({ account_id, closed_at }) => [account_id, dayOf(closed_at ?? "")]));
  const debts = sent.flatMap((one) =>
    partsByCause(one).map(([cause, principal], index): NewDebt => {
      const { id, customer, county, program, year, unit } = one.account;
      return {
        ...{ customer, county, year, unit, cause, principal },
        reference: `OP-${one.payment.id}${index > 0 ? `-${index + 1}` : ""}`,
        origin: program,
        disbursed: lastPaid.get(id),
        remarks: one.payment.reason,
        overpayment: one.payment.id,
      };
    }),
  );
  await establishReceivables({ db }, await lessImproperPayments(db, debts), stamp);
}
