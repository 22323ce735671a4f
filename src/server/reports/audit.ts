import { type RawBuilder, sql } from "kysely";
import type { HistoryEntry } from "../../api/routes/payments.js";
import { calculate } from "../../core/calculation/calculate.js";
import { explain } from "../../core/calculation/explain.js";
import { inputColumns } from "../../core/calculation/program.js";
import { type FigureRow, Figures } from "../../core/tables/figures.js";
import { distinctBy } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { centsText, toDollars } from "../../core/values/money.js";
import { programById } from "../../programs/catalog.js";
import {
  amountsOf,
  cautionsIn,
  describeAccount,
  determinationOf,
  findAccounts,
  underReceipt,
} from "../ledger/accounts.js";
import { type NumberedValues, rowsOf } from "../ledger/current-inputs.js";
import { detailOf, type EntryDetail, type EntryRow, entryText } from "../ledger/entry-text.js";
import { Reader, shownTo } from "../ledger/privacy.js";
import { matching } from "../ledger/queue.js";
import { reviewsOnUnits } from "../ledger/reviews.js";
import { notFound, placesToList, requirePlaces } from "../platform/refusals.js";
import type { AccountRow } from "../platform/schema.js";
import { contains } from "../platform/search.js";
import type { Handlers } from "../platform/services.js";
import { afterId, type Db, pageOf } from "../platform/store.js";
import { describePayments, ownedPayments } from "../sign/disbursement-details.js";
import { isReturned } from "../sign/returns.js";

function historyEntry(entry: EntryRow, detail: EntryDetail): HistoryEntry {
  return {
    id: entry.id,
    at: entry.at,
    by: entry.by_name,
    text: entryText(entry, detail),
    amount: centsText(entry.cents),
    explainable: entry.type === "amount",
    settlement: detail.items?.length ? { items: detail.items } : undefined,
  };
}

async function pastReviews(db: Db, account: AccountRow): Promise<{ by: string; at: string; clearedAt: string }[]> {
  const own = (await reviewsOnUnits(db, [account])).filter(
    ({ program, customer }) => program === account.program && customer === account.customer,
  );
  const cleared = own.flatMap(({ by_name, at, cleared_at }) =>
    cleared_at ? { by: by_name, at, clearedAt: cleared_at } : [],
  );
  return distinctBy(cleared, ({ by, at }) => by + at);
}

/** By any receipt that the account has had, by customer or unit number, or by name. */
function answersTo(db: Db, search: string): RawBuilder<boolean> {
  const batch = /^R-(\d{1,9})$/i.exec(search)?.[1];
  if (batch) return underReceipt(Number(batch));
  if (!/^\d+$/.test(search)) return contains(db, "name", search);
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
      .where(answersTo(db, query.search?.trim() ?? ""))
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
    const details = entries.map((entry) => ({ items: [], ...detailOf(entry) }));
    const reader = await Reader.of(db, user, [account.customer], details);
    return {
      ...describeAccount(account),
      settlement: determinationOf(account),
      signed: centsText(account.signed),
      cautions: cautionsIn(amountsOf(account)),
      returned: await isReturned(db, account),
      pastReviews: await pastReviews(db, account),
      payments: await describePayments(db, payments, dayOf(clock())),
      history: entries.map((entry, index) => {
        const detail = reader.settlement(account.customer, details[index] ?? { items: [] }) as EntryDetail;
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
    const { row: number, basis, reason, cautions } = detailOf(entry);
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
      cautions: cautionsIn([{ cautions }]),
      note: notes[basis as keyof typeof notes] ?? drifted,
    };
  },
} satisfies Partial<Handlers>;
