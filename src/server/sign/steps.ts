// What certifying, signing, returning and sending to receivables share: the payments are brought up to date and locked.
import { sql } from "kysely";
import type { Answered } from "../../api/contract.js";
import { pluck } from "../../core/values/collections.js";
import { NO_CENTS } from "../../core/values/money.js";
import type { User } from "../../core/values/users.js";
import type { WorklistStep } from "../../payments/statuses.js";
import type { ProducerYear } from "../ledger/queue.js";
import { notFound, requirePlaces } from "../platform/refusals.js";
import type { OwnedPayment } from "../platform/schema.js";
import { type Services, stamp } from "../platform/services.js";
import { type Db, overChunks } from "../platform/store.js";
import { runOrSetAside } from "../run/isolation.js";
import { lockPremiums } from "../run/premium-deductions.js";
import { certify } from "./certify.js";
import { ownedPayments } from "./disbursement-details.js";
import { queuedObjections, type Objections, statusObjection } from "./objections.js";
import { returnPayments } from "./returns.js";
import { lockPayments, send, sign } from "./sign.js";

interface Choice {
  readonly ids: readonly number[];
  /** By payment: the version of its terms that the certifier was shown. */
  readonly versions?: Readonly<Record<string, string>>;
  /** Why they are returned. */
  readonly note?: string;
}

/** The other years in which these producers may have an overpayment, which must be up to date before it is transferred. */
function undeterminedYears(db: Db, payments: readonly OwnedPayment[]): Promise<ProducerYear[]> {
  const paid = db.selectFrom("accounts").select(["year", "customer"]).distinct().where("signed", ">", NO_CENTS);
  const isQueued = sql<boolean>`exists (select 1 from work where subject = customer and work.year = accounts.year)`;
  const undetermined = paid.where((where) => where.or([where("standing", "in", ["queued", "overpaid"]), isQueued]));
  return overChunks(pluck(payments, "customer"), (some) => undetermined.where("customer", "in", some).execute());
}

/** Each payment is brought up to date first, so nobody ever signs an amount that a queued change is about to cancel. */
export async function takeStep(
  step: WorklistStep | "return",
  choice: Choice,
  user: User,
  { store, clock, catchUp, logFailure }: Services,
): Promise<Answered<"POST /payments/sign", never>> {
  const outcome = await store.transact(async (tx) => {
    const first = await ownedPayments(tx.db).where("payments.id", "in", choice.ids).execute();
    if (first.length < new Set(choice.ids).size) throw notFound("such payment");
    requirePlaces(user, pluck(first, "county"));

    const now = stamp(user, clock);
    await tx.lock(["figures", "registers"], "shared");
    if (step === "sign") await lockPremiums(tx, first);
    const queued = await queuedObjections(tx.db, step, first);
    await runOrSetAside(
      tx,
      [...first, ...(step === "send" ? [] : await undeterminedYears(tx.db, first))],
      now.at,
      logFailure,
    );

    const chosen = await lockPayments(tx, first);
    const objections: Objections = new Map();
    for (const one of chosen) {
      const reason = statusObjection(step, one, user) ?? queued.get(one.payment.id);
      if (reason) objections.set(one.payment.id, reason);
    }
    const ready = chosen.filter(({ payment }) => !objections.has(payment.id));
    const steps = {
      certify: () => certify(tx, ready, choice.versions, now),
      sign: () => sign(tx, ready, user, now),
      send: () => send(tx, ready, now),
      return: () => returnPayments(tx.db, ready, choice.note ?? "", now).then((): Objections => new Map()),
    };
    for (const [id, reason] of await steps[step]()) objections.set(id, reason);
    const ids = chosen.map(({ payment }) => payment.id);
    return {
      done: ids.filter((id) => !objections.has(id)),
      refused: ids.filter((id) => objections.has(id)).map((id) => ({ id, reason: objections.get(id) ?? "" })),
    };
  });
  await catchUp();
  return outcome;
}
