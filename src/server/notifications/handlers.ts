import { NOTIFICATIONS_LISTED } from "../../api/routes/limits.js";
import { placesToList } from "../platform/refusals.js";
import type { Handlers } from "../platform/services.js";
import { withinPlaces } from "../platform/store.js";

export const notificationHandlers = {
  "GET /notifications": ({ query }, user, { store: { db } }) =>
    db
      .selectFrom("notifications")
      .select(["id", "place", "register", "text", "at"])
      .where("dismissed_by", "=", "")
      .where(withinPlaces("place", placesToList(user, query.place)))
      .orderBy("id", "desc")
      .limit(NOTIFICATIONS_LISTED)
      .execute(),

  async "POST /notifications/dismiss"({ body }, user, { store }) {
    const { numUpdatedRows } = await store.transact(({ db }) =>
      db
        .updateTable("notifications")
        .set({ dismissed_by: user.id })
        .where("id", "in", body.ids)
        .where("dismissed_by", "=", "")
        .where(withinPlaces("place", placesToList(user)))
        .executeTakeFirstOrThrow(),
    );
    return { dismissed: Number(numUpdatedRows) };
  },
} satisfies Partial<Handlers>;
