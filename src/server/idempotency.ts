import { hashOf } from "./ledger.js";
import { Refused } from "./refusals.js";
import type { Services } from "./services.js";
import type { Tx } from "./store/store.js";

/** The same content, whatever the order of its keys. */
function canonical(_: string, value: unknown): unknown {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Does the work and stores its answer in one transaction; a repeat gets that answer and does nothing. */
export function onlyOnce<T>(
  { store, clock }: Services,
  key: string,
  content: unknown,
  work: (tx: Tx) => Promise<T>,
): Promise<T> {
  const contentHash = hashOf(JSON.stringify(content, canonical));
  return store.transact(async (tx) => {
    await tx.lock([`request ${key}`]);
    const first = await tx.db.selectFrom("requests").selectAll().where("key", "=", key).executeTakeFirst();
    if (first?.content_hash === contentHash) return JSON.parse(first.answer) as T;
    if (first)
      throw new Refused(
        409,
        "This idempotency key was used for other content.",
        "Send each new request under a new key.",
      );
    const answer = await work(tx);
    await tx.db
      .insertInto("requests")
      .values({ key, content_hash: contentHash, answer: JSON.stringify(answer), at: clock().toISOString() })
      .execute();
    return answer;
  });
}
