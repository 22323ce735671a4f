// An approved document's obligation: whether its amounts could be recorded, and whether funds cover them.
import { sql } from "kysely";
import type { Waiting } from "../../../api/routes/payments.js";
import { accountId } from "../../../core/calculation/amounts.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { addCents, toDollars } from "../../../core/values/money.js";
import { accountsOnUnits, accountStatus, amountsOf } from "../../../server/ledger/accounts.js";
import type { Schema } from "../../../server/platform/schema.js";
import { type Db, overChunks, withinPlaces } from "../../../server/platform/store.js";
import { enqueue, queuedWork } from "../../../server/platform/work.js";
import { registerById } from "../../../server/registers/catalog.js";
import { type Agreement, obligatedAmount, obligation, obligationNote, STATUS } from "../rules/agreement.js";
import { documentsOf } from "./documents.js";
import type { PaymentSource } from "./source.js";

export function queuePayment(
  db: Db,
  { id }: Pick<Agreement, "id">,
  documents: readonly { key: string; year: number }[],
): Promise<void> {
  return enqueue(
    db,
    "agreement",
    documents.map(({ key, year }) => ({ year, subject: `${id} ${key}` })),
  );
}

/** Tries again the approved documents that could not be recorded: nightly, for new figures, and when a claim is freed. */
export async function retryObligations(db: Db, status?: Unmet["status"]): Promise<void> {
  const all = db.selectFrom("unmet_obligations").select(["register", "document"]);
  const unmet = await (status ? all.where("status", "=", status) : all).execute();
  for (const [id, own] of groupBy(unmet, ({ register }) => register))
    await queuePayment(
      db,
      { id },
      own.map(({ document }) => ({ key: document, year: 0 })),
    );
}

export type Unmet = Pick<Schema["unmet_obligations"], "status" | "note">;

export async function noteObligation(
  db: Db,
  { id }: Agreement,
  document: string,
  unmet: Unmet | undefined,
): Promise<void> {
  await db.deleteFrom("unmet_obligations").where("register", "=", id).where("document", "=", document).execute();
  if (unmet)
    await db
      .insertInto("unmet_obligations")
      .values({ register: id, document, ...unmet })
      .execute();
}

/** A document that is still in the queue is pending too, so that it never shows as approved for nothing. */
async function unmetOf(db: Db, { id }: Agreement, keys: readonly string[]): Promise<Map<string, Unmet>> {
  const queued = await overChunks(
    keys.map((key) => `${id} ${key}`),
    (some) => queuedWork(db, ["agreement"]).where("subject", "in", some).execute(),
  );
  const noted = await overChunks(keys, (some) =>
    db.selectFrom("unmet_obligations").selectAll().where("register", "=", id).where("document", "in", some).execute(),
  );
  const waiting: Unmet = { status: "Pending", note: "It is waiting to be calculated. Look again later." };
  return new Map([
    ...queued.map(({ subject }) => [subject.slice(id.length + 1), waiting] as const),
    ...noted.map((one) => [one.document, one] as const),
  ]);
}

export async function showObligations(
  db: Db,
  { agreement, scope }: PaymentSource,
  rows: readonly Row[],
): Promise<void> {
  const byDocument = groupBy(rows, (row) => row.key(agreement.together.by));
  const approved = (await documentsOf(db, agreement, byDocument.keys())).filter(
    ({ status }) => status === STATUS.approved,
  );
  const unmet = await unmetOf(db, agreement, pluck(approved, "key"));
  const accounts = groupBy(await accountsOnUnits(db, approved.map(scope)), accountId);
  for (const document of approved) {
    const { programs, ...unit } = scope(document);
    for (const row of byDocument.get(document.key) ?? []) {
      const own = (accounts.get(accountId({ ...unit, customer: row.get(agreement.rules.producer) })) ?? []).filter(
        ({ program }) => programs.some(({ id }) => id === program),
      );
      const unfunded = own.some(({ standing }) => standing === "no-funds")
        ? ({ status: "Failed", note: "The allotment does not cover it. It is tried again nightly." } as const)
        : undefined;
      const { status = "Approved", note } = unmet.get(document.key) ?? unfunded ?? {};
      row.set(obligation, status);
      const stopped = own.find(({ standing }) => standing === "held" || standing === "not-payable");
      row.set(obligationNote, note ?? (stopped && accountStatus(stopped)));
      const amounts = own.flatMap(amountsOf).filter((amount) => (amount.document ?? document.key) === document.key);
      row.set(obligatedAmount, toDollars(addCents(pluck(amounts, "gross"))));
    }
  }
}

declare module "../../../server/platform/schema.js" {
  interface Schema {
    /** Approved contracts and applications whose amounts could not be recorded, and why. */
    unmet_obligations: { register: string; document: string; status: "Pending" | "Rejected"; note: string };
  }
}

/** Approved contracts and applications that the ledger refused, as for a second claim. */
export async function rejectedWaiting(db: Db, places: readonly string[]): Promise<Waiting[]> {
  const found = await db
    .selectFrom("unmet_obligations as unmet")
    .innerJoin("records", (join) =>
      join.onRef("records.register", "=", "unmet.register").onRef("together", "=", "document"),
    )
    .select(["unmet.register", sql<number>`count(distinct document)`.as("count")])
    .where("unmet.status", "=", "Rejected")
    .where(withinPlaces("place", places))
    .groupBy("unmet.register")
    .execute();
  return found.map(({ register, count }) => ({
    text: `${registerById(db, register).title} approved, but rejected for payment`,
    count,
    view: "records",
    subject: register,
  }));
}
