// The triggers of the payment process (2-ARCPLC 261 B).
import { sql } from "kysely";
import { pluck } from "../../core/values/collections.js";
import { dayOf } from "../../core/values/dates.js";
import { combinations, members } from "../../payments/registers/ownership.js";
import type { AccountStatus } from "../../payments/statuses.js";
import { callFeatures } from "../platform/feature.js";
import type { Clock } from "../platform/services.js";
import { type Db, overChunks, type Store, withinPlaces } from "../platform/store.js";
import { enqueue, recalculationOf, resumeDeferred } from "../platform/work.js";

export interface ProducerYear {
  readonly year: number;
  readonly customer: string;
}

export function queueRun(db: Db, producers: readonly ProducerYear[]): Promise<void> {
  return enqueue(
    db,
    "run",
    producers.map(({ year, customer }) => ({ year, subject: customer })),
  );
}

/** Every year in which these producers are paid, or are tied to someone who is. */
export async function queueProducers(db: Db, customers: readonly string[]): Promise<void> {
  const found = await overChunks(customers, (some) => {
    const tied = db
      .selectFrom("records")
      .where("register", "in", [members.id, combinations.id])
      .where("removed", "=", 0);
    return db
      .selectFrom("accounts")
      .select(["year", "customer"])
      .where("customer", "in", some)
      .union(tied.select(["year", "related as customer"]).where("related", "in", some))
      .union(tied.select(["year", "producer as customer"]).where("producer", "in", some))
      .execute();
  });
  await queueRun(db, found);
}

/** An overpayment is taken from a payment of any year, so the producer's certified payments of other years are run too. */
export async function queueOtherYears(db: Db, overpaid: readonly ProducerYear[]): Promise<void> {
  const certified = db.selectFrom("accounts").select(["year", "customer"]).where("standing", "=", "to-sign");
  const found = await overChunks(pluck(overpaid, "customer"), (some) =>
    certified.where("customer", "in", some).execute(),
  );
  const done = new Set(overpaid.map(({ year, customer }) => `${year} ${customer}`));
  await queueRun(
    db,
    found.filter(({ year, customer }) => !done.has(`${year} ${customer}`)),
  );
}

export interface AccountFilter {
  readonly places: readonly string[];
  readonly program?: string;
  readonly year?: number;
  readonly customer?: string;
  readonly standings?: readonly AccountStatus[];
}

/** The conditions of a filter, on a query that has `accounts`. */
export function matching({
  places,
  program,
  year,
  customer,
  standings,
}: AccountFilter): ReturnType<typeof sql<boolean>> {
  const equal = Object.entries({ program, year, customer }).flatMap(([name, value]) =>
    value ? [sql`${sql.ref(`accounts.${name}`)} = ${value}`] : [],
  );
  const standing = standings ? [sql`accounts.standing in (${sql.join(standings)})`] : [];
  return sql`${sql.join([withinPlaces("accounts.county", places), ...equal, ...standing], sql` and `)}`;
}

/** Queues the producers of these accounts, in the order that they were first recorded. Gives how many. */
export async function queueAccounts(db: Db, filter: AccountFilter): Promise<number> {
  const producers = db
    .selectFrom("accounts")
    .select([sql.lit("run").as("kind"), "year", "customer"])
    .where(matching(filter))
    .groupBy(["year", "customer"])
    .orderBy(sql`min(id)`);
  const { numInsertedOrUpdatedRows } = await db
    .insertInto("work")
    .columns(["kind", "year", "subject"])
    .expression(producers)
    .executeTakeFirstOrThrow();
  if (numInsertedOrUpdatedRows) await db.jobs?.send(db);
  return Number(numInsertedOrUpdatedRows);
}

/** Tries again whatever is not paid, and finds the overpayments that are due. Once a day, however many processes ask. */
export function queueNightly(store: Store, clock: Clock): Promise<void> {
  const today = dayOf(clock());
  return store.transact(async ({ db }) => {
    const claim = { key: `nightly run ${today}`, content_hash: "", answer: "", at: clock().toISOString() };
    const first = await db
      .insertInto("requests")
      .values(claim)
      .onConflict((conflict) => conflict.doNothing())
      .returning("key")
      .executeTakeFirst();
    if (!first) return;
    await resumeDeferred(db);
    await callFeatures(db, (feature) => feature.retry?.(db, "night"));
    const unrecalculated = db
      .selectFrom("holds")
      .innerJoin("accounts", "accounts.id", "holds.account_id")
      .where("cause", "=", "figures");
    await enqueue(
      db,
      "recalculate",
      (await unrecalculated.select(["program", "year", "county"]).distinct().execute()).map(recalculationOf),
    );
    await enqueue(
      db,
      "register",
      db.registers.map(({ id }) => ({ year: 0, subject: id })),
    );
    await queueAccounts(db, { places: [""], standings: ["queued", "held", "not-payable", "no-funds", "overpaid"] });
  });
}
