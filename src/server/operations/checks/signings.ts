// Payments that the first release signed, against the rules that signing now enforces.
import { groupBy } from "../../../core/collections.js";
import { dayOf } from "../../../core/dates.js";
import { sameName } from "../../../core/text.js";
import { overpaymentId } from "../../../payments/debts/columns.js";
import { hasHadNotice } from "../../../payments/debts/offsetting.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { findAccounts, type AccountRow } from "../../accounts.js";
import { findDebts } from "../../receivables/debts.js";
import type { PaymentRow } from "../../run/payments.js";
import { overChunks, type Db } from "../../store/store.js";
import { enteredADocument, enteredAPayee, namingVersions, type Signing } from "../../worklist/authors.js";
import { payeesChangedSinceCertified } from "../../worklist/certification.js";
import type { OwnedPayment } from "../../worklist/particulars.js";
import { accountSubject, dollars, pagesOf, unlessDamaged, type Finding, type RowOf } from "./tools.js";

type Step = Pick<RowOf<"entries">, "id" | "account_id" | "type" | "by_id"> & { readonly payment?: number };

interface Signed extends Signing {
  readonly payment: OwnedPayment;
  /** The number of the entry that signed it. Entries are in order even where their times are equal. */
  readonly entry: number;
}

/** The accounts and steps of a page of payments' producers. */
interface History {
  readonly accounts: ReadonlyMap<number, AccountRow>;
  readonly steps: ReadonlyMap<number, readonly Step[]>;
}

type Rule = (db: Db, signed: readonly Signed[], history: History) => Promise<(readonly [Signing, string])[]>;

/** The first release kept no certified terms, and its ledger has no column for them. */
export function isUnguarded({ status, certified_terms }: PaymentRow): boolean {
  return status === "signed" && !certified_terms;
}

async function historyOf(db: Db, payments: readonly PaymentRow[]): Promise<History> {
  const own = await findAccounts(
    db,
    "id",
    payments.map(({ account_id }) => account_id),
  );
  const accounts = await findAccounts(
    db,
    "customer",
    own.map(({ customer }) => customer),
  );
  const steps = db
    .selectFrom("entries")
    .select(["id", "account_id", "type", "by_id", "detail"])
    .where("type", "in", ["amount", "signed", "pending", "receivable", "cancelled"])
    .orderBy("id");
  const found = await overChunks(
    accounts.map(({ id }) => id),
    (ids) => steps.where("account_id", "in", ids).execute(),
  );
  return {
    accounts: new Map(accounts.map((account) => [account.id, account])),
    steps: groupBy(
      found.map(({ detail, ...step }) => ({ ...step, payment: (JSON.parse(detail) as Step).payment })),
      ({ account_id }) => account_id,
    ),
  };
}

const twoPeople: Rule = async (db, signed, { steps }) => {
  const amount = signed.filter(({ account, signer, entry }) =>
    steps.get(account.id)?.some(({ id, type, by_id }) => type === "amount" && by_id === signer && id < entry),
  );
  const said = (some: readonly Signing[], what: string): [Signing, string][] =>
    some.map((one) => [one, `Its signer, ${one.signer}, had entered ${what}. Have someone else review it.`]);
  return [
    ...said(amount, "its amount"),
    ...said(await enteredADocument(db, signed), "a record that it is calculated from"),
    ...said(await enteredAPayee(db, signed), "one of its payees"),
  ];
};

const asCertified: Rule = async (db, signed) => {
  const changed = await payeesChangedSinceCertified(
    db,
    signed.map(({ payment }) => payment),
  );
  const naming = await namingVersions(db, signed);
  return signed.flatMap((one) => {
    const onFile = naming(one)?.name;
    const paid = (JSON.parse(one.payment.paid_to ?? "[]") as Disbursement[]).find(({ as }) => as === "Producer")?.to;
    const faults = [
      changed.has(one.payment.id) && "An assignment, joint payee or claimant changed after it was certified.",
      onFile &&
        paid &&
        paid !== one.payment.customer &&
        !sameName(onFile, paid) &&
        `It names ${paid}, but the name on file was ${onFile}.`,
    ];
    return faults.flatMap((fault) =>
      fault ? [[one, `${fault} Check that the right payee received it.`] as const] : [],
    );
  });
};

const offsets: Rule = async (db, signed) => {
  const debts = await findDebts(
    db,
    "producer",
    signed.map(({ payment }) => payment.customer),
  );
  const byId = new Map(signed.map((one) => [one.payment.id, one]));
  return debts.flatMap(({ record, row, events }) =>
    events.flatMap(({ type, payment_id, date, cents }) => {
      const one = byId.get(payment_id ?? 0);
      if (!one || type !== "offset" || hasHadNotice(row, date)) return [];
      const fault = `${dollars(cents)} of it was offset against receivable ${record.id}, which was typed in and had had no notice (7 CFR 3.25).`;
      return [[one, `${fault} Check the debt, and tell the producer.`] as const];
    }),
  );
};

/** A payment that was signed in full while the same year's overpayment was pending, which is still owed. */
const transfers: Rule = async (db, signed, { accounts, steps }) => {
  const theirs = groupBy([...accounts.values()], ({ customer, year }) => `${customer} ${year}`);
  const overlooked = signed.flatMap((one) =>
    (theirs.get(`${one.account.customer} ${one.account.year}`) ?? []).flatMap(({ id }) => {
      const own = steps.get(id) ?? [];
      return own
        .filter((step) => step.type === "pending" && step.id < one.entry)
        .map((step) => ({ one, step, end: own.find((later) => later.payment === step.payment && later.id > step.id) }))
        .filter(({ end }) => !end || (end.type === "receivable" && end.id > one.entry));
    }),
  );
  const debts = await findDebts(
    db,
    "producer",
    overlooked.map(({ one }) => one.account.customer),
  );
  const owed = debts.filter(
    (debt) => debt.balance(debt.events.at(-1)?.date ?? dayOf(debt.record.changed_at)).total > 0,
  );
  return overlooked
    .filter(({ step, end }) => !end || owed.some(({ row }) => row.peek(overpaymentId) === String(step.payment)))
    .map(({ one, step, end }) => [
      one,
      `It was signed in full while the producer's overpayment ${step.payment} was pending. ${end ? "Collect that receivable." : "Send that to receivables from the worklist, and collect it."}`,
    ]);
};

const RULES: Readonly<Record<string, Rule>> = { "two people": twoPeople, payees: asCertified, offsets, transfers };

async function findingsFor(db: Db, payments: readonly PaymentRow[]): Promise<Finding[]> {
  const history = await historyOf(db, payments);
  const signed = payments.flatMap((payment): Signed[] => {
    const account = history.accounts.get(payment.account_id);
    const step = history.steps
      .get(payment.account_id)
      ?.find((one) => one.type === "signed" && one.payment === payment.id);
    return account && step
      ? [{ account, payment: { ...account, ...payment }, signer: step.by_id, entry: step.id }]
      : [];
  });
  const findings: Finding[] = [];
  for (const [check, rule] of Object.entries(RULES))
    for (const [{ payment, account }, problem] of await rule(db, signed, history))
      findings.push({
        check,
        subject: `Payment ${payment.id} of ${accountSubject(account).replace("Account", "account")}`,
        problem,
        signedOn: dayOf(payment.closed_at ?? ""),
      });
  return findings;
}

export async function* checkSignings(db: Db): AsyncGenerator<Finding> {
  for await (const page of pagesOf(db, "payments", "id")) {
    const payments = page.filter(isUnguarded);
    if (payments.length > 0) yield* (await unlessDamaged(() => findingsFor(db, payments))) ?? [];
  }
}
