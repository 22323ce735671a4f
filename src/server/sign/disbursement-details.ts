// What is worked out when a payment is signed, and shown beforehand: whom it goes to, and any interest for lateness.
import type { SelectQueryBuilder } from "kysely";
import type { Payment } from "../../api/routes/payments.js";
import { customerNumber } from "../../core/calculation/program.js";
import { notedFigures } from "../../core/calculation/terms.js";
import type { Figures } from "../../core/tables/figures.js";
import { programYear } from "../../core/tables/places.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../core/values/dates.js";
import { type Cents, centsText, toCents, toDollars } from "../../core/values/money.js";
import { attempt, InputError } from "../../core/values/problems.js";
import { disburse, type Disbursement } from "../../payments/disbursement.js";
import { promptPaymentInterest } from "../../payments/prompt-payment.js";
import { payees } from "../../payments/registers/payees.js";
import { isUnsigned } from "../../payments/statuses.js";
import { figuresFor } from "../ledger/figures-in-force.js";
import { linesIn } from "../ledger/payment-lines.js";
import { findRows } from "../ledger/records.js";
import type { Offsets } from "../platform/feature.js";
import type { OwnedPayment, PaymentRow, Schema } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";
import { type Terms, termsOf, versionOf } from "../run/certified-terms.js";
import { offsetsFor } from "../run/offsets.js";
import { PremiumDeductions } from "../run/premium-deductions.js";

const OWNER_COLUMNS = [
  "accounts.program",
  "accounts.year",
  "accounts.unit",
  "accounts.customer",
  "accounts.name",
] as const;

export interface DisbursementDetails {
  readonly paidTo: readonly Disbursement[];
  readonly owed?: ReturnType<PremiumDeductions["owed"]>;
  readonly interest?: Cents;
  readonly interestNote?: string;
}

function interestOf(payment: PaymentRow, today: string, figures: Figures): Omit<DisbursementDetails, "paidTo"> {
  if (payment.interest !== null) return { interest: payment.interest };
  const principal = { type: "constant", value: toDollars(payment.cents), caveat: false } as const;
  const term = attempt(() =>
    promptPaymentInterest(principal, payment.due as IsoDate, dayOf(payment.closed_at ?? today), figures),
  );
  if (term instanceof InputError) return { interestNote: `Interest is due. ${term.message} ${term.remedy}` };
  return notedFigures(term).some(({ row }) => row.status !== "final")
    ? { interestNote: "Interest is due, but its rate is not final." }
    : { interest: toCents(term.value) };
}

/** For unsigned payments, as if they were signed today in the order given. `held` is for signing them. */
export async function disbursementDetailsOf(
  db: Db,
  payments: readonly OwnedPayment[],
  today: string,
  held?: Offsets,
): Promise<Map<OwnedPayment, DisbursementDetails>> {
  const figures = await figuresFor(db, [], []);
  const unsigned = payments.filter(isUnsigned);
  const onFile = await findRows(db, payees, "producer", pluck(unsigned, "customer"));
  const signed = await overChunks(
    onFile.map((row) => row.get(customerNumber)),
    (customers) =>
      db
        .selectFrom("payments")
        .innerJoin("accounts", "accounts.id", "payments.account_id")
        .select(["accounts.customer", "payments.paid_to"])
        .where("accounts.customer", "in", customers)
        .where("payments.status", "=", "signed")
        .execute(),
  );
  const earlier = new Map(
    Array.from(
      groupBy(signed, ({ customer }) => customer),
      ([customer, own]) => [customer, own.flatMap(({ paid_to }) => JSON.parse(paid_to ?? "[]") as Disbursement[])],
    ),
  );
  const debts = await PremiumDeductions.of(db, unsigned);
  const offsets = held ?? (await offsetsFor(db, unsigned));
  const rowsOf = groupBy(onFile, (row) => row.key([programYear, customerNumber]));
  return new Map(
    payments.map((payment): [OwnedPayment, DisbursementDetails] => {
      const { cents, status, customer, paid_to: stored } = payment;
      if (cents < 0 || status === "cancelled") return [payment, { paidTo: [] }];
      const before = earlier.get(customer) ?? [];
      const paidTo = stored
        ? (JSON.parse(stored) as Disbursement[])
        : disburse(
            cents,
            payment.name || customer,
            payment.program,
            rowsOf.get(`${payment.year}|${customer}|`) ?? [],
            before,
            offsets.take(payment, debts.deductions(payment), dayOf(today)),
          );
      if (!stored) {
        earlier.set(customer, [...before, ...paidTo]);
        debts.count(payment, paidTo);
      }
      return [
        payment,
        { paidTo, owed: stored ? undefined : debts.owed(payment), ...interestOf(payment, today, figures) },
      ];
    }),
  );
}

export async function describePayments(db: Db, payments: readonly OwnedPayment[], today: string): Promise<Payment[]> {
  const terms = await termsOf(
    db,
    payments.filter(({ status }) => status === "to-certify"),
    dayOf(today),
  );
  return Array.from(
    await disbursementDetailsOf(db, payments, today),
    ([payment, { paidTo, owed, interest, interestNote }]) => {
      const { id, program, year, county, unit, customer, name, status, reason, due } = payment;
      return {
        id,
        account: payment.account_id,
        program,
        year,
        county,
        unit,
        customer,
        name,
        status,
        reason,
        due,
        interestNote,
        note: payment.note ?? undefined,
        version: terms.has(id) ? versionOf(terms.get(id) as Terms) : undefined,
        amount: centsText(payment.cents),
        lines: linesIn(payment.lines),
        createdAt: payment.created_at,
        interest: interest === undefined ? undefined : centsText(interest),
        paidTo: paidTo.map(({ to, as, cents }) => ({ to, as, amount: centsText(cents) })),
        owed: owed && { label: owed.label, amount: centsText(owed.cents) },
        certifiedBy: payment.certified_by ?? undefined,
        closedBy: payment.closed_by ?? undefined,
        closedAt: payment.closed_at ?? undefined,
      };
    },
  );
}

export function ownedPayments(db: Db): SelectQueryBuilder<Schema, "payments" | "accounts", OwnedPayment> {
  return db
    .selectFrom("payments")
    .innerJoin("accounts", "accounts.id", "payments.account_id")
    .selectAll("payments")
    .select(OWNER_COLUMNS)
    .orderBy("payments.id");
}
