// An overpayment becomes one receivable for each of its causes, since only some causes bear interest.
import { Row } from "../../../core/tables/row.js";
import { pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { Decimal } from "../../../core/values/decimal.js";
import { addCents, asCents, type Cents, toCents } from "../../../core/values/money.js";
import type { Cause } from "../../../payments/attribution.js";
import { partiesIn } from "../../../payments/determination.js";
import { splitByShares } from "../../../payments/disbursement.js";
import { accountName, determinationOf, findAccounts } from "../../../server/ledger/accounts.js";
import { linesIn, type PaymentLine, sumOf, unpaidLines } from "../../../server/ledger/payment-lines.js";
import { findRows } from "../../../server/ledger/records.js";
import { callFeatures, type SentOverpayment } from "../../../server/platform/feature.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { ownedPayments } from "../../../server/sign/disbursement-details.js";
import type { DebtCause } from "../rules/causes.js";
import { debtPrincipal, overpaymentId } from "../rules/columns.js";
import { receivables } from "../rules/receivables.js";
import { establishReceivables, type NewReceivable } from "./establish.js";
import { readableReasons } from "./remarks.js";

declare module "../../../server/platform/feature.js" {
  interface FeatureHooks {
    /** Where the cause of one of its receivables is corrected and the debt has not yet followed: what must happen first. */
    causeCorrected?(db: Db, receivable: Row): Promise<string[]>;
    /** For a feature that makes receivables of signed payments, so that an overpayment never claims the same money. */
    readonly improperPayments?: {
      /** Takes what is already a receivable out of the receivables for new overpayments. */
      deduct(db: Db, debts: readonly NewReceivable[]): Promise<NewReceivable[]>;
      /** By unsigned payment: the part of a restored overpayment that stays owed. */
      stillOwed(db: Db, payees: readonly string[]): Promise<Map<number, number>>;
      /** Whether `deduct` has taken this receivable out of an overpayment that still stands. */
      wasDeducted(db: Db, receivable: Row): Promise<boolean>;
    };
  }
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
function partsByCause({ payment, signedBefore }: SentOverpayment): [DebtCause, Cents][] {
  const lines = linesIn(payment.lines);
  const before = linesIn(signedBefore).filter(({ item }) => lines.some((line) => line.item === item));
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
  const reasons = await readableReasons(
    db,
    sent.map(({ account, payment }) => ({ ...account, ...payment })),
  );
  let debts = sent.flatMap((one) =>
    partsByCause(one).map(([cause, principal], index): NewReceivable => {
      const { id, customer, county, program, year, unit } = one.account;
      return {
        ...{ customer, county, year, unit, cause, principal },
        reference: `OP-${one.payment.id}${index > 0 ? `-${index + 1}` : ""}`,
        origin: program,
        disbursed: lastPaid.get(id),
        remarks: reasons.get(one.payment.id),
        overpayment: one.payment.id,
      };
    }),
  );
  for (const { improperPayments } of db.features) debts = (await improperPayments?.deduct(db, debts)) ?? debts;
  await establishReceivables({ db }, debts, stamp);
}

/** Establishes up to `most` of what these overpayments left out because another debt then claimed it. Gives how much. */
export async function establishLeftOut(db: Db, ids: readonly number[], most: number, stamp: Stamp): Promise<number> {
  const debts: NewReceivable[] = [];
  for (const id of ids) {
    const sent = await ownedPayments(db).where("payments.id", "=", id).executeTakeFirstOrThrow();
    const { customer, county, year, unit, program: origin } = sent;
    const parts = (await findRows(db, receivables, "producer", [customer])).filter(
      (row) => row.peek(overpaymentId) === String(id),
    );
    const leftOut = -sent.cents - addCents(parts.map((row) => toCents(row.get(debtPrincipal))));
    const principal = asCents(Math.min(leftOut, most - addCents(pluck(debts, "principal"))));
    if (principal <= 0) continue;
    debts.push({
      ...{ customer, county, year, unit, origin, principal, overpayment: id, cause: "Payment lowered" },
      reference: `OP-${id}-R${parts.length + 1}`,
      remarks: "This part of the overpayment was owed under another receivable, until that one was corrected.",
    });
  }
  await establishReceivables({ db }, debts, stamp);
  return addCents(pluck(debts, "principal"));
}

/** What must happen before a debt is right again, if its cause has been corrected. */
export async function causeCorrections(db: Db, debt: Row): Promise<string[]> {
  if (!debt.isFilled(overpaymentId)) return callFeatures(db, (feature) => feature.causeCorrected?.(db, debt));
  const overpayment = await db
    .selectFrom("payments")
    .select(["account_id", "lines"])
    .where("id", "=", Number(debt.get(overpaymentId)))
    .executeTakeFirstOrThrow();
  const [account] = (await findAccounts(db, "id", [overpayment.account_id])) as [AccountRow];
  const taken = linesIn(overpayment.lines).map(({ item }) => item);
  const unpaid = unpaidLines(determinationOf(account).items, linesIn(account.signed_items));
  return unpaid.some(({ item, net }) => taken.includes(item) && toCents(net) > 0)
    ? [
        `Certify and sign the further payment for ${account.year} ${accountName(account)}. That lowers the debt, and pays nothing twice.`,
      ]
    : [];
}
