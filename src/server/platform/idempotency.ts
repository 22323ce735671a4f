import { attempt, InputError } from "../../core/values/problems.js";
import { hashOf } from "./hash.js";
import { Refused } from "./refusals.js";
import type { Services } from "./services.js";
import { failureOf, type Tx } from "./store.js";

/** The same content, whatever the order of its keys. */
function canonical(_: string, value: unknown): unknown {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

interface Refusal extends Pick<Refused, "status" | "message" | "remedy" | "problems"> {
  readonly refused: true;
}

function refusalOf(error: InputError): Refusal {
  const { status = 422, message, remedy, problems } = error as InputError & Partial<Refused>;
  return { refused: true, status, message, remedy, problems };
}

/**
 * Does the work and stores its answer in one transaction; a repeat gets that answer and does nothing. A refusal is
 * stored too, or a copy of a refused request could be accepted later and overwrite newer work. `authorize` runs for
 * a repeat as well, so that nobody reads an answer that is not theirs.
 */
export async function onlyOnce<A, T extends object>(
  { store, clock }: Services,
  key: string,
  content: unknown,
  authorize: () => A,
  work: (tx: Tx, authorized: A) => Promise<T>,
): Promise<T> {
  const contentHash = hashOf(JSON.stringify(content, canonical));
  const authorized = attempt(authorize);
  const answer = await store.transact(async (tx): Promise<T | Refusal> => {
    await tx.lock([`request ${key}`]);
    const first = await tx.db.selectFrom("requests").selectAll().where("key", "=", key).executeTakeFirst();
    if (first && authorized instanceof InputError) throw authorized;
    if (first?.content_hash === contentHash) return JSON.parse(first.answer) as T | Refusal;
    if (first)
      throw new Refused(
        409,
        "This idempotency key was used for other content.",
        "Send each new request under a new key.",
      );
    let done: T | undefined;
    const failure =
      authorized instanceof InputError
        ? authorized
        : await failureOf(tx, async () => (done = await work(tx, authorized)));
    if (failure && !(failure instanceof InputError)) throw failure;
    const given = failure ? refusalOf(failure) : (done as T);
    await tx.db
      .insertInto("requests")
      .values({ key, content_hash: contentHash, answer: JSON.stringify(given), at: clock().toISOString() })
      .execute();
    return given;
  });
  if ("refused" in answer) throw new Refused(answer.status, answer.message, answer.remedy, answer.problems);
  return answer;
}
