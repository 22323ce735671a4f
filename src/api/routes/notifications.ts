import { z } from "zod";
import { STAFF } from "../../core/values/users.js";
import { NOTIFICATIONS_LISTED } from "./limits.js";
import { id, place, type Route } from "./route.js";

export const notificationRoutes = {
  "GET /notifications": {
    summary: `The newest ${NOTIFICATIONS_LISTED} notifications that are not dismissed`,
    roles: STAFF,
    query: z.object({ place: place.optional() }),
    response: z.array(
      z.object({ id: z.number(), place: z.string(), register: z.string(), text: z.string(), at: z.string() }),
    ),
  },
  "POST /notifications/dismiss": {
    summary: "Dismiss notifications, for everyone in their county",
    roles: ["county"],
    body: z.object({ ids: z.array(id).min(1).max(NOTIFICATIONS_LISTED) }),
    response: z.object({ dismissed: z.number() }),
  },
} as const satisfies Record<string, Route>;
