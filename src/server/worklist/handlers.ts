import type { SelectQueryBuilder } from "kysely";
import type { Answered } from "../../api/contract.js";
import { dayOf } from "../../core/dates.js";
import type { User } from "../../core/users.js";
import { PAYMENT_STATUSES, WORKLIST_STEPS, type WorklistStep } from "../../payments/standing.js";
import { holdAccounts, settlementOf, type AccountRow } from "../accounts.js";
import { Offsets } from "../receivables/offsets.js";
import { notFound, placesToList, requirePlaces } from "../refusals.js";
import { openPayments, Postings, type PaymentRow } from "../run/payments.js";
import { matching, queueAccounts } from "../run/queue.js";
import { runOrSetAside, SET_ASIDE } from "../run/isolation.js";
import { restingStanding } from "../run/run.js";
import { stamp, type Handlers, type Services } from "../services.js";
import type { Schema } from "../store/schema.js";
import { afterId, pageOf, withinPlaces, type Db } from "../store/store.js";
import { lockDebts } from "./deductions.js";
import { describePayments, OWNER_COLUMNS, particularsOf, type OwnedPayment } from "./particulars.js";

export function ownedPayments(db: Db): SelectQueryBuilder<Schema, "payments" | "accounts", OwnedPayment> {
  return db
    .selectFrom("payments")
    .innerJoin("accounts", "accounts.id", "payments.account_id")
    .selectAll("payments")
    .select(OWNER_COLUMNS)
    .orderBy("payments.id");
}

function refusalOf(step: WorklistStep, payment: OwnedPayment, account: AccountRow, user: User): string | undefined {
  if (payment.status === "cancelled")
    return "It was cancelled, because something that it rests on changed. Look for its replacement.";
  if (payment.status !== WORKLIST_STEPS[step].from)
    return `Its status is already: ${PAYMENT_STATUSES[payment.status]}.`;
  if (step === "sign" && payment.certified_by_id === user.id) return "You certified it, so someone else must sign it.";
  const hold = account.standing === "held" ? SET_ASIDE : settlementOf(account).hold;
  return hold && `It is on hold. ${hold}`;
}

/** Each payment is brought up to date first, so nobody ever signs an amount that a queued change is about to cancel. */
async function work(
  step: WorklistStep,
  ids: readonly number[],
  user: User,
  { store, clock, catchUp, logFailure }: Services,
): Promise<Answered<"POST /payments/sign", never>> {
  const outcome = await store.transact(async (tx) => {
    const chosen = ownedPayments(tx.db).where("payments.id", "in", ids);
    const first = await chosen.execute();
    if (first.length < new Set(ids).size) throw notFound("such payment");
    requirePlaces(
      user,
      first.map(({ county }) => county),
    );
    const now = stamp(user, clock);
    if (step === "sign") await lockDebts(tx, first);
    await runOrSetAside(tx, first, now.at, logFailure);

    const accounts = new Map(
      (
        await holdAccounts(
          tx,
          first.map(({ account_id }) => account_id),
        )
      ).map((account) => [account.id, account]),
    );
    const judged = (await chosen.execute()).map((payment) => {
      const account = accounts.get(payment.account_id) as AccountRow;
      return { payment, account, reason: refusalOf(step, payment, account, user) };
    });
    const ready = judged.filter(({ reason }) => !reason);
    const signing = step === "sign" ? ready.map(({ payment }) => payment) : [];
    const offsets = await Offsets.held(
      tx,
      signing.map(({ customer }) => customer),
    );
    const particulars = await particularsOf(tx.db, signing, now.at, offsets);
    const open = await openPayments(tx.db, [...accounts.values()]);
    const postings = new Postings(now);
    for (const { payment, account } of ready) {
      const { paidTo, interest } = particulars.get(payment) ?? {};
      const row = open.get(account.id) as PaymentRow;
      if (paidTo) Object.assign(row, { paid_to: JSON.stringify(paidTo), interest: interest ?? null });
      postings.move(account, row, WORKLIST_STEPS[step].to, { paidTo, interest: interest || undefined });
      postings.update(account, {
        standing: step === "certify" ? "to-sign" : restingStanding(account, settlementOf(account)),
      });
    }
    await postings.save(tx.db);
    await offsets.save(tx.db, now);
    return {
      done: ready.map(({ payment }) => payment.id),
      refused: judged.flatMap(({ payment, reason }) => (reason ? [{ id: payment.id, reason }] : [])),
    };
  });
  await catchUp();
  return outcome;
}

export const worklistHandlers = {
  async "POST /runs"({ body }, user, { store, catchUp }) {
    const producers = await store.transact(({ db }) =>
      queueAccounts(db, { ...body, places: placesToList(user, body.place) }),
    );
    return { producers, finished: await catchUp() };
  },

  async "GET /payments"({ query }, user, { store: { db }, clock }) {
    const places = placesToList(user, query.place);
    const payments = await ownedPayments(db)
      .where("payments.status", "=", query.status)
      .where(withinPlaces("payments.county", places))
      .where(matching({ ...query, places: [""] }))
      .where("payments.id", ">", afterId(query.after))
      .limit(query.limit)
      .execute();
    return pageOf(payments, query.limit, await describePayments(db, payments, dayOf(clock())));
  },

  "POST /payments/certify": ({ body }, user, services) => work("certify", body.ids, user, services),
  "POST /payments/sign": ({ body }, user, services) => work("sign", body.ids, user, services),
  "POST /payments/send": ({ body }, user, services) => work("send", body.ids, user, services),
} satisfies Partial<Handlers>;
