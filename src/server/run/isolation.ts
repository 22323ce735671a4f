// One producer whose run fails unexpectedly is set aside, and never stops anyone else's.
import type { Pace } from "../platform/worker.js";
import { distinctBy } from "../../core/values/collections.js";
import { lockAccountsOf, determinationOf } from "../ledger/accounts.js";
import { stamp, SYSTEM, type WorkerServices } from "../platform/services.js";
import { failureOf, type Tx } from "../platform/store.js";
import { claim, defer } from "../platform/work.js";
import { Postings } from "../ledger/postings.js";
import type { ProducerYear } from "../ledger/queue.js";
import { runFor } from "./run.js";

/** A run holds up register saves and signings until it commits, so it is short while users are at work. */
const PRODUCERS_A_RUN: Readonly<Record<Pace, number>> = { full: 2000, oldest: 40, newest: 40 };

export const SET_ASIDE =
  "The payment process failed for this producer, or for one who shares a payment limit with them. It is tried again each night. Tell your administrator.";

/** Amounts and payments stay as they are. Being held, they cannot be signed. */
async function setAside(tx: Tx, { year, customer }: ProducerYear, at: string): Promise<void> {
  const postings = new Postings({ by: SYSTEM, at });
  for (const account of await lockAccountsOf(tx, year, [customer])) {
    const before = determinationOf(account);
    if (before.hold !== SET_ASIDE)
      postings.journal.add(account, { type: "net", cents: account.net, detail: { hold: SET_ASIDE, items: [] } });
    postings.update(account, { standing: "held", settlement: JSON.stringify({ ...before, hold: SET_ASIDE }) });
  }
  await postings.save(tx.db);
}

/** Runs for all at once, and after a failure for each half, until those who cause it are found. */
export async function runOrSetAside(
  tx: Tx,
  producers: readonly ProducerYear[],
  at: string,
  logFailure: WorkerServices["logFailure"],
): Promise<void> {
  const distinct = distinctBy(producers, ({ year, customer }) => `${year}|${customer}`);
  const [first, second] = distinct;
  const failure = first && (await failureOf(tx, () => runFor(tx, distinct, at)));
  if (!failure) return;
  if (second) {
    const half = Math.ceil(distinct.length / 2);
    for (const some of [distinct.slice(0, half), distinct.slice(half)]) await runOrSetAside(tx, some, at, logFailure);
    return;
  }
  logFailure(new Error(`The ${first.year} run failed for customer ${first.customer}`, { cause: failure }));
  await defer(tx.db, "run", { year: first.year, subject: first.customer });
  // An account too damaged to carry the reason is still held.
  if (await failureOf(tx, () => setAside(tx, first, at))) {
    const { year, customer } = first;
    await tx.db
      .updateTable("accounts")
      .set({ standing: "held" })
      .where("customer", "=", customer)
      .where("year", "=", year)
      .execute();
  }
}

/** Runs for the next producers in the queue. Says whether there were any. */
export function runNext({ store, clock, logFailure }: WorkerServices, pace: Pace = "full"): Promise<boolean> {
  return store.transact(async (tx) => {
    const work = await claim(tx, "run", PRODUCERS_A_RUN[pace], pace === "full" ? "apart" : pace);
    const producers = work.map(({ year, subject }) => ({ year, customer: subject }));
    await runOrSetAside(tx, producers, stamp(SYSTEM, clock).at, logFailure);
    return work.length > 0;
  });
}
