import { dayOf } from "../../core/dates.js";
import { shownTo } from "../offices/privacy.js";
import { placesToList } from "../refusals.js";
import { matching, queueAccounts } from "../run/queue.js";
import type { Handlers } from "../services.js";
import { afterId, pageOf, withinPlaces } from "../store/store.js";
import { describePayments, ownedPayments } from "./particulars.js";
import { takeStep } from "./steps.js";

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
    return pageOf(payments, query.limit, await describePayments(db, await shownTo(db, user, payments), dayOf(clock())));
  },

  "POST /payments/certify": ({ body }, user, services) => takeStep("certify", body, user, services),
  "POST /payments/sign": ({ body }, user, services) => takeStep("sign", body, user, services),
  "POST /payments/send": ({ body }, user, services) => takeStep("send", body, user, services),
} satisfies Partial<Handlers>;
