import { sql, type RawBuilder, type Selectable } from "kysely";
import type { HistoryEntry } from "../../api/routes/payments.js";
import { calculate } from "../../core/calculate.js";
import { receiptOf, type Change } from "../../core/changes.js";
import { dayOf } from "../../core/dates.js";
import { explain } from "../../core/explain.js";
import { Figures, type FigureRow } from "../../core/figures.js";
import { centsText, formatMoney, toDollars, type Cents } from "../../core/money.js";
import { inputColumns } from "../../core/program.js";
import type { Disbursement } from "../../payments/disbursement.js";
import type { Settlement } from "../../payments/settlement.js";
import { programById } from "../../programs/catalog.js";
import { describeAccount, findAccounts, settlementOf } from "../accounts.js";
import { rowsOf, type NumberedValues } from "../batches/recalculate.js";
import type { EntryType } from "../ledger.js";
import { Reader, shownTo } from "../offices/privacy.js";
import { notFound, placesToList, requirePlaces } from "../refusals.js";
import { matching } from "../run/queue.js";
import type { Handlers } from "../services.js";
import type { Schema } from "../store/schema.js";
import { afterId, contains, pageOf } from "../store/store.js";
import { describePayments, ownedPayments } from "../worklist/particulars.js";

/** Whichever of these an entry's type has. */
interface Detail extends Partial<Settlement> {
  readonly change?: Change;
  readonly basis?: string;
  readonly reason?: string;
  readonly before?: Cents;
  readonly row?: number;
  readonly payment?: number;
  readonly paidTo?: readonly Disbursement[];
}

function historyEntry(entry: Selectable<Schema["entries"]>, detail: Detail): HistoryEntry {
  const { change, basis, reason, before, payment, paidTo = [], hold, items } = detail;
  const was = before && change !== "revised" ? ` from ${formatMoney(centsText(before))}` : "";
  const texts: Readonly<Record<EntryType, string>> = {
    amount: `${/^\d/.test(entry.item ?? "") ? "Period " : ""}${entry.item} ${change === "new" ? "recorded" : change === "revised" ? "unchanged, inputs revised" : change}${was}, ${receiptOf(entry.batch_id ?? 0)}${basis === "manual" ? "; manual" : ""}`,
    net: hold ? `Held: ${hold}` : "Net determined",
    "to-certify": `Payment ${payment} issued`,
    "to-sign": `Payment ${payment} certified`,
    signed: `Payment ${payment} signed`,
    pending: `Overpayment ${payment} pending`,
    receivable: `Overpayment ${payment} sent to receivables`,
    cancelled: `${entry.cents < 0 ? "Overpayment" : "Payment"} ${payment} cancelled`,
  };
  const deducted = paidTo
    .filter(({ as }) => as === "Deduction")
    .map(({ to, cents }) => `${formatMoney(centsText(cents))} deducted for ${to.toLowerCase()}`);
  const text = [texts[entry.type as EntryType], reason, deducted.join("; ")].filter(Boolean).join(": ");
  return {
    id: entry.id,
    at: entry.at,
    by: entry.by_name,
    text,
    amount: centsText(entry.cents),
    explainable: entry.type === "amount",
    settlement: items?.length ? { items } : undefined,
  };
}

/** By any receipt that the account has had, by customer or unit number, or by name. */
function answersTo(search: string): RawBuilder<boolean> {
  const batch = /^R-(\d{1,9})$/i.exec(search)?.[1];
  if (batch) return sql`exists (select 1 from entries where account_id = accounts.id and batch_id = ${Number(batch)})`;
  if (!/^\d+$/.test(search)) return contains("name", search);
  return sql`(customer = ${search.padStart(9, "0")} or unit = ${search.replace(/^0+(?=\d)/, "")})`;
}

export const auditHandlers = {
  async "GET /accounts"({ query }, user, { store: { db } }) {
    const all = db
      .selectFrom("accounts")
      .selectAll()
      .where(matching({ ...query, places: placesToList(user, query.place) }))
      .where("id", ">", afterId(query.after));
    const accounts = await all
      .where(answersTo(query.search?.trim() ?? ""))
      .orderBy("id")
      .limit(query.limit)
      .execute();
    return pageOf(accounts, query.limit, (await shownTo(db, user, accounts)).map(describeAccount));
  },

  async "GET /accounts/:id"({ params: { id } }, user, { store: { db }, clock }) {
    const [account] = await shownTo(db, user, await findAccounts(db, "id", [id]));
    if (!account) throw notFound(`account ${id}`);
    requirePlaces(user, [account.county]);
    const entries = await db.selectFrom("entries").selectAll().where("account_id", "=", id).orderBy("id").execute();
    const payments = await shownTo(db, user, await ownedPayments(db).where("account_id", "=", id).execute());
    const details = entries.map(({ detail }) => ({ items: [], ...(JSON.parse(detail) as Detail) }));
    const reader = await Reader.of(db, user, [account.customer], details);
    return {
      ...describeAccount(account),
      settlement: settlementOf(account),
      signed: centsText(account.signed),
      payments: await describePayments(db, payments, dayOf(clock())),
      history: entries.map((entry, index) => {
        const detail = reader.settlement(account.customer, details[index] ?? { items: [] }) as Detail;
        const issued =
          ["to-certify", "pending"].includes(entry.type) && payments.find((one) => one.id === detail.payment);
        return historyEntry(entry, issued ? { ...detail, reason: issued.reason } : detail);
      }),
    };
  },

  async "GET /entries/:id/calculation"({ params: { id } }, user, { store: { db } }) {
    const entry = await db
      .selectFrom("entries")
      .innerJoin("accounts", "accounts.id", "entries.account_id")
      .innerJoin("batches", "batches.id", "entries.batch_id")
      .select([
        "entries.item",
        "entries.cents",
        "entries.detail",
        "accounts.county",
        "batches.program",
        "batches.rows",
        "batches.figures",
        "batches.rules_version",
      ])
      .where("entries.id", "=", id)
      .executeTakeFirst();
    if (!entry) throw notFound(`recorded amount ${id}`);
    requirePlaces(user, [entry.county]);
    const { row: number, basis, reason } = JSON.parse(entry.detail) as Detail;
    const program = programById(entry.program);
    const rows = rowsOf(program, JSON.parse(entry.rows) as NumberedValues[]);
    const { amounts } = calculate(program, rows, new Figures(JSON.parse(entry.figures) as FigureRow[], "alone"), {
      keepSteps: true,
    });
    const amount = amounts.find((one) => one.row.number === number && one.item === entry.item);
    const row = rows.find((one) => one.number === number);
    const notes = {
      manual: `Manual amount. Reason: ${reason}.`,
      zeroed: "Set to zero by the user.",
      deleted: "Deleted by the user.",
    };
    const drifted = amount?.gross.eq(toDollars(entry.cents))
      ? undefined
      : `It was recorded under rules version ${entry.rules_version}; today's rules give another amount from the same figures.`;
    return {
      steps: amount?.term ? explain(amount.term) : [],
      inputs: inputColumns(program).flatMap((column) =>
        row?.isFilled(column) ? [{ label: column.label, value: column.kind.show(row.get(column)) }] : [],
      ),
      note: notes[basis as keyof typeof notes] ?? drifted,
    };
  },
} satisfies Partial<Handlers>;
