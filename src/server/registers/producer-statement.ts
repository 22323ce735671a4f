// One account of what a producer has had and owes, across programs, debts and loans.
import type { RecordDocument } from "../../api/routes/registers.js";
import { producerName } from "../../core/calculation/program.js";
import { Row } from "../../core/tables/row.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { formatDate, type IsoDate } from "../../core/values/dates.js";
import { addCents, asCents, centsText, formatCents } from "../../core/values/money.js";
import { covers, type User } from "../../core/values/users.js";
import type { Disbursement } from "../../payments/disbursement.js";
import { amount, text } from "../../payments/reports.js";
import { outstandingPremium } from "../../programs/dairy/columns.js";
import { accountName, accountStatus, findAccounts } from "../ledger/accounts.js";
import { callFeatures } from "../platform/feature.js";
import type { AccountRow, PaymentRow, RecordRow } from "../platform/schema.js";
import { type Db, overChunks } from "../platform/store.js";

export const STATEMENT_AMOUNTS = ["Earned", "Signed", "Offset", "Paid", "Collected", "Refunded", "Owed"] as const;

/** In cents. */
export type StatementTotals = Record<(typeof STATEMENT_AMOUNTS)[number], number>;

export interface StatementLine extends Partial<StatementTotals> {
  readonly customer: string;
  readonly place: string;
  readonly subject: string;
  readonly note: string;
  /**
   * What accounts for the difference between what the producer has had and what they have earned and owe: what is still
   * to be paid, less interest, costs and debts from elsewhere, plus what was forgiven. All lines together must balance.
   */
  readonly unsettled: number;
}

declare module "../platform/feature.js" {
  interface FeatureHooks {
    /** Its lines in these producers' statements. */
    statement?(db: Db, customers: readonly string[], today: IsoDate): Promise<StatementLine[]>;
  }
}

function linesOfAccount(account: AccountRow, payments: readonly PaymentRow[]): StatementLine[] {
  const { customer, county: place, year, net, signed } = account;
  const centsIn = (status: string): number =>
    addCents(payments.filter((one) => one.status === status).map(({ cents }) => cents));
  const parts = payments.flatMap(({ status, paid_to }) =>
    status === "signed" ? (JSON.parse(paid_to ?? "[]") as Disbursement[]) : [],
  );
  const sum = (which: (part: Disbursement) => boolean): number =>
    addCents(parts.filter(which).map(({ cents }) => cents));
  const [subject, sent] = [`${year} ${accountName(account)}`, -centsIn("receivable")];
  // A held account has no net yet, so it is not overpaid.
  const owed = account.standing === "overpaid" ? signed - net : 0;
  // Premium pays a bill, where any other deduction repays a debt that has a line of its own.
  const premium = sum(({ as, to }) => as === "Deduction" && to === outstandingPremium.label);
  const own: StatementLine = {
    ...{ customer, place, subject, note: accountStatus(account), unsettled: net - signed + owed + premium },
    ...{ Earned: net, Signed: centsIn("signed"), Owed: owed },
    ...{ Offset: sum(({ as }) => as === "Deduction"), Paid: sum(({ as }) => as !== "Deduction") },
  };
  return sent === 0
    ? [own]
    : [own, { customer, place, subject, note: "Overpayment sent to receivables", Signed: -sent, unsettled: 0 }];
}

export async function statementLines(db: Db, customers: readonly string[], today: IsoDate): Promise<StatementLine[]> {
  const accounts = (await findAccounts(db, "customer", customers)).sort((a, b) => a.year - b.year || a.id - b.id);
  const closed = db.selectFrom("payments").selectAll().where("status", "in", ["signed", "receivable"]);
  const ids = pluck(accounts, "id");
  const payments = groupBy(
    await overChunks(ids, (some) => closed.where("account_id", "in", some).execute()),
    ({ account_id }) => account_id,
  );
  return [
    ...accounts.flatMap((account) => linesOfAccount(account, payments.get(account.id) ?? [])),
    ...(await callFeatures(db, (feature) => feature.statement?.(db, customers, today))),
  ];
}

export function totalsOf(lines: readonly StatementLine[]): StatementTotals {
  const sums = STATEMENT_AMOUNTS.map((name) => [name, lines.reduce((sum, line) => sum + (line[name] ?? 0), 0)]);
  return Object.fromEntries(sums) as StatementTotals;
}

/** The lines that lie in the user's counties. */
export async function statementFor(
  db: Db,
  user: User,
  customers: readonly string[],
  today: IsoDate,
): Promise<StatementLine[]> {
  return (await statementLines(db, customers, today)).filter(({ place }) => covers(user, place));
}

/** Ends a document about one debt, bill or loan with what the producer's statement gives for all of the county's. */
export async function withStatementTotal(
  db: Db,
  document: RecordDocument,
  { customer, place }: Pick<StatementLine, "customer" | "place">,
  today: IsoDate,
): Promise<RecordDocument> {
  const { Owed } = totalsOf((await statementLines(db, [customer], today)).filter((line) => line.place === place));
  const standing =
    Owed === 0 ? "nothing is owed" : `${formatCents(Math.abs(Owed))} is ${Owed > 0 ? "owed" : "to be refunded"}`;
  const sentence = `Counting all of customer ${customer}'s debts, bills and loans at this office, ${standing} on ${formatDate(today)}.`;
  return { ...document, paragraphs: [...(document.paragraphs ?? []), sentence] };
}

export async function producerStatement(
  db: Db,
  { producer }: RecordRow,
  row: Row,
  today: IsoDate,
  user: User,
): Promise<RecordDocument> {
  const all = await statementLines(db, [producer], today);
  const lines = all.filter(({ place }) => covers(user, place));
  const totals = totalsOf(lines);
  const cells = (line: Partial<StatementTotals>): (string | null)[] =>
    STATEMENT_AMOUNTS.map((name) => (line[name] ? centsText(asCents(line[name])) : null));
  const standing =
    totals.Owed > 0
      ? `The producer owes ${formatCents(totals.Owed)}.`
      : totals.Owed < 0
        ? `${formatCents(-totals.Owed)} is to be refunded.`
        : "The producer owes nothing.";
  return {
    title: `Statement for ${row.get(producerName)}, customer ${producer}, on ${formatDate(today)}`,
    note: `${standing}${all.length > lines.length ? " Payments and debts outside your counties are not included." : ""}`,
    paragraphs: [
      "Earned is the net amount due. A signed payment is either offset against a debt or premium, or paid to the producer and any assignee. Collected and Refunded are money that came back and went out again. Owed includes interest to today, and is negative where a refund is due.",
    ],
    columns: [text("For", 26), ...STATEMENT_AMOUNTS.map((name) => amount(name)), text("Status", 30)],
    rows: [...lines.map((line) => [line.subject, ...cells(line), line.note]), ["Total", ...cells(totals), null]],
  };
}
