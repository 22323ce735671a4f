import { dayOf } from "../../core/values/dates.js";
import { noteIn } from "./returns.js";
import { placesToList } from "../platform/refusals.js";
import { queueAccounts } from "../ledger/queue.js";
import type { Handlers } from "../platform/services.js";
import { listPayments } from "./listing.js";
import { takeStep } from "./steps.js";

export const worklistHandlers = {
  async "POST /runs"({ body }, user, { store, catchUp }) {
    const producers = await store.transact(({ db }) =>
      queueAccounts(db, { ...body, places: placesToList(user, body.place) }),
    );
    return { producers, finished: await catchUp() };
  },

  "GET /payments": ({ query }, user, { store, clock }) => listPayments(store.db, query, user, dayOf(clock())),

  "POST /payments/certify": ({ body }, user, services) => takeStep("certify", body, user, services),
  "POST /payments/sign": ({ body }, user, services) => takeStep("sign", body, user, services),
  "POST /payments/return": ({ body }, user, services) =>
    takeStep("return", { ...body, note: noteIn(body.note) }, user, services),
  "POST /payments/send": ({ body }, user, services) => takeStep("send", body, user, services),
} satisfies Partial<Handlers>;
