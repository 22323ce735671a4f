// Certifying, signing, returning, and sending overpayments to receivables.
import { sql } from "kysely";
import type { Answered } from "../../api/contract.js";
import { groupBy } from "../../core/collections.js";
import { dayOf } from "../../core/dates.js";
import { NO_CENTS } from "../../core/money.js";
import { placeName } from "../../core/places.js";
import type { User } from "../../core/users.js";
import { receivables } from "../../payments/debts/receivables.js";
import type { WorklistStep } from "../../payments/standing.js";
import { type AccountRow, holdAccounts, settlementOf } from "../accounts.js";
import { notify } from "../notifications/notify.js";
import { returnPayments } from "../oversight/returns.js";
import { Offsets, pendingOverpayments } from "../receivables/offsets.js";
import { notFound, requirePlaces } from "../refusals.js";
import { runOrSetAside } from "../run/isolation.js";
import { Postings } from "../run/payments.js";
import type { ProducerYear } from "../run/queue.js";
import { restingStanding } from "../run/run.js";
import { type Services, stamp, type Stamp } from "../services.js";
import { type Db, overChunks, type Tx } from "../store/store.js";
import { type Terms, termsOf, versionOf } from "./certification.js";
import { lockDebts } from "./deductions.js";
import { aboutToChange, type Chosen, type Objections, signingObjections, statusObjection } from "./objections.js";
import { type OwnedPayment, ownedPayments, type Particulars, particularsOf } from "./particulars.js";

interface Choice {
  readonly ids: readonly number[];
  /** By payment: the version of its terms that the certifier was shown. */
  readonly versions?: Readonly<Record<string, string>>;
  /** Why they are returned. */
  readonly note?: string;
}

/** The other years in which these producers may have an overpayment, which must be up to date before it is transferred. */
function unsettledYears(db: Db, payments: readonly OwnedPayment[]): Promise<ProducerYear[]> {
  const paid = db.selectFrom("accounts").select(["year", "customer"]).distinct().where("signed", ">", NO_CENTS);
  const isQueued = sql<boolean>`exists (select 1 from work where subject = customer and work.year = accounts.year)`;
  const unsettled = paid.where((where) => where.or([where("standing", "in", ["queued", "overpaid"]), isQueued]));
  return overChunks(
    payments.map(({ customer }) => customer),
    (some) => unsettled.where("customer", "in", some).execute(),
  );
}

async function certify(tx: Tx, chosen: readonly Chosen[], { versions }: Choice, now: Stamp): Promise<Objections> {
  const terms = await termsOf(
    tx.db,
    chosen.map(({ payment }) => payment),
    dayOf(now.at),
  );
  const [objections, postings] = [new Map<number, string>(), new Postings(now)];
  for (const { payment, account } of chosen) {
    const own = terms.get(payment.id) as Terms;
    if ((versions?.[payment.id] ?? versionOf(own)) !== versionOf(own)) {
      objections.set(payment.id, "Its payees or deductions changed after the list was drawn. Look at it again.");
      continue;
    }
    postings.move(account, Object.assign(payment, { certified_terms: JSON.stringify(own) }), "to-sign");
    postings.update(account, { standing: "to-sign" });
  }
  await postings.save(tx.db);
  return objections;
}

function close(
  postings: Postings,
  { account, payment }: Chosen,
  status: "signed" | "receivable",
  detail?: object,
): void {
  postings.move(account, payment, status, detail);
  postings.update(account, { standing: restingStanding(account, settlementOf(account)) });
}

async function send(tx: Tx, chosen: readonly Chosen[], now: Stamp, detail?: object): Promise<Objections> {
  const postings = new Postings(now);
  for (const one of chosen) close(postings, one, "receivable", detail);
  await postings.save(tx.db);
  return new Map();
}

/** Reads payments afresh, with their accounts locked. */
async function lockPayments(tx: Tx, payments: readonly Pick<OwnedPayment, "id" | "account_id">[]): Promise<Chosen[]> {
  const locked = await holdAccounts(
    tx,
    payments.map(({ account_id }) => account_id),
  );
  const accounts = new Map(locked.map((account) => [account.id, account]));
  const fresh = await overChunks(
    payments.map(({ id }) => id),
    (ids) => ownedPayments(tx.db).where("payments.id", "in", ids).execute(),
  );
  return fresh.map((payment) => ({ payment, account: accounts.get(payment.account_id) as AccountRow }));
}

/** Sends the producers' pending overpayments to receivables, for these payments to make good. Another county is told. */
async function transferOverpayments(tx: Tx, payments: readonly OwnedPayment[], now: Stamp): Promise<OwnedPayment[]> {
  const byProducer = groupBy(payments, ({ customer }) => customer);
  const found = await lockPayments(tx, await pendingOverpayments(tx.db, [...byProducer.keys()]));
  const pending = found.filter(({ payment }) => payment.status === "pending");
  await send(tx, pending, now, { reason: "Set against the producer's new payment" });
  const notices = pending.flatMap(({ payment: { id, county, customer } }) => {
    const other = byProducer.get(customer)?.[0].county ?? county;
    const text = `Overpayment ${id} of customer ${customer} was set against a payment that ${placeName(other)} signed.`;
    return other === county ? [] : { place: county, register: receivables, text };
  });
  await notify(tx, notices, now);
  return pending.map(({ payment }) => payment);
}

async function sign(tx: Tx, chosen: readonly Chosen[], user: User, now: Stamp): Promise<Objections> {
  const objections = await signingObjections(tx.db, chosen, user);
  const ready = chosen.filter(({ payment }) => !objections.has(payment.id));
  const payments = ready.map(({ payment }) => payment);
  const transfers = await transferOverpayments(tx, payments, now);
  const offsets = await Offsets.held(
    tx,
    payments.map(({ customer }) => customer),
    transfers,
  );
  const particulars = await particularsOf(tx.db, payments, now.at, offsets);
  const postings = new Postings(now);
  for (const one of ready) {
    const { paidTo, interest } = particulars.get(one.payment) as Particulars;
    Object.assign(one.payment, { paid_to: JSON.stringify(paidTo), interest: interest ?? null });
    close(postings, one, "signed", { paidTo, interest: interest || undefined });
  }
  await postings.save(tx.db);
  await offsets.save(tx.db, now);
  return objections;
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
    requirePlaces(
      user,
      first.map(({ county }) => county),
    );

    const now = stamp(user, clock);
    await tx.lock(["figures", "registers"], "shared");
    if (step === "sign") await lockDebts(tx, first);
    const changing = await aboutToChange(tx.db, first);
    await runOrSetAside(
      tx,
      [...first, ...(step === "send" ? [] : await unsettledYears(tx.db, first))],
      now.at,
      logFailure,
    );

    const chosen = await lockPayments(tx, first);
    const objections: Objections = new Map();
    for (const one of chosen) {
      const queued = changing.has(one.payment.id)
        ? "It is waiting to be recalculated. Try again in a moment."
        : undefined;
      const reason = statusObjection(step, one, user) ?? queued;
      if (reason) objections.set(one.payment.id, reason);
    }
    const ready = chosen.filter(({ payment }) => !objections.has(payment.id));
    const steps = {
      certify: () => certify(tx, ready, choice, now),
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
