// Payments that the first release signed, against the rules that signing now enforces.
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { sameName } from "../../../core/values/text.js";
import type { Disbursement } from "../../../payments/disbursement.js";
import { findAccounts } from "../../ledger/accounts.js";
import type { Check, Finding } from "../../platform/feature.js";
import type { AccountRow, OwnedPayment, PaymentRow } from "../../platform/schema.js";
import { type Db, overChunks } from "../../platform/store.js";
import { payeesChangedSinceCertified } from "../../run/certified-terms.js";
import { enteredADocument, enteredAPayee, namingVersions, type Signing } from "../../sign/authors.js";
import { accountSubject, pagesOf, type RowOf, unlessDamaged } from "./tools.js";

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

export type SigningRule = (
  db: Db,
  signed: readonly Signed[],
  history: History,
) => Promise<(readonly [Signing, string])[]>;

/** The first release kept no certified terms, and its ledger has no column for them. */
export function isUnguarded({ status, certified_terms }: PaymentRow): boolean {
  return status === "signed" && !certified_terms;
}

async function historyOf(db: Db, payments: readonly PaymentRow[]): Promise<History> {
  const own = await findAccounts(db, "id", pluck(payments, "account_id"));
  const accounts = await findAccounts(db, "customer", pluck(own, "customer"));
  const steps = db
    .selectFrom("entries")
    .select(["id", "account_id", "type", "by_id", "detail"])
    .where("type", "in", ["amount", "signed", "pending", "receivable", "cancelled"])
    .orderBy("id");
  const found = await overChunks(pluck(accounts, "id"), (ids) => steps.where("account_id", "in", ids).execute());
  return {
    accounts: new Map(accounts.map((account) => [account.id, account])),
    steps: groupBy(
      found.map(({ detail, ...step }) => ({ ...step, payment: (JSON.parse(detail) as Step).payment })),
      ({ account_id }) => account_id,
    ),
  };
}

const twoPeople: SigningRule = async (db, signed, { steps }) => {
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

const asCertified: SigningRule = async (db, signed) => {
  const changed = await payeesChangedSinceCertified(db, pluck(signed, "payment"));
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

async function findingsFor(
  db: Db,
  rules: Readonly<Record<string, SigningRule>>,
  payments: readonly PaymentRow[],
): Promise<Finding[]> {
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
  for (const [check, rule] of Object.entries(rules))
    for (const [{ payment, account }, problem] of await rule(db, signed, history))
      findings.push({
        check,
        subject: `Payment ${payment.id} of ${accountSubject(account).replace("Account", "account")}`,
        problem,
        signedOn: dayOf(payment.closed_at ?? ""),
      });
  return findings;
}

export function signingCheck(rules: Readonly<Record<string, SigningRule>>): Check {
  return async function* (db) {
    for await (const page of pagesOf(db, "payments", "id")) {
      const payments = page.filter(isUnguarded);
      if (payments.length > 0) yield* (await unlessDamaged(() => findingsFor(db, rules, payments))) ?? [];
    }
  };
}

export const checkSignings: Check = signingCheck({ "two people": twoPeople, payees: asCertified });
