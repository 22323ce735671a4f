// An approved document's obligation: whether its amounts could be recorded, and whether funds cover them.
import { accountId } from "../../core/amounts.js";
import { groupBy } from "../../core/collections.js";
import { addCents, toDollars } from "../../core/money.js";
import type { Row } from "../../core/row.js";
import {
  obligatedAmount,
  obligation,
  obligationNote,
  STATUS,
  type Agreement,
} from "../../payments/agreements/agreement.js";
import { accountsOnUnits, accountStatus, amountsOf } from "../accounts.js";
import type { Schema } from "../store/schema.js";
import { overChunks, type Db } from "../store/store.js";
import { enqueue } from "../work.js";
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
    (some) =>
      db
        .selectFrom("work")
        .select("subject")
        .where("kind", "in", ["agreement", "agreement tonight"])
        .where("subject", "in", some)
        .execute(),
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
  const unmet = await unmetOf(
    db,
    agreement,
    approved.map(({ key }) => key),
  );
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
      row.set(obligatedAmount, toDollars(addCents(amounts.map(({ gross }) => gross))));
    }
  }
}
