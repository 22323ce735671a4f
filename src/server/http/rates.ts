import rateLimit from "@fastify/rate-limit";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { plural } from "../../core/values/text.js";
import { Refused } from "../platform/refusals.js";

/** Requests a minute in one process; no limit where absent. */
export interface Rates {
  readonly userRate?: number;
  /** For requests without a valid sign-in. Many offices may share one address. */
  readonly addressRate?: number;
}

export const AGENCY_RATES: Required<Rates> = { userRate: 1200, addressRate: 6000 };

/** Counts a request against its user, or its address where it has none, and refuses it over the limit. */
export type Meter = (request: FastifyRequest, reply: FastifyReply, userId?: string) => Promise<void>;

const REMEMBERED = 50_000;

export async function meterOf(app: FastifyInstance, { userRate, addressRate }: Rates): Promise<Meter> {
  await app.register(rateLimit, { global: false, timeWindow: 60_000, cache: REMEMBERED });
  const userIds = new WeakMap<FastifyRequest, string>();
  const byUser = userRate && app.createRateLimit({ max: userRate, keyGenerator: (one) => `user ${userIds.get(one)}` });
  const byAddress = addressRate && app.createRateLimit({ max: addressRate });
  return async (request, reply, userId) => {
    if (userId) userIds.set(request, userId);
    const count = userId ? byUser : byAddress;
    const counted = count ? await count(request) : undefined;
    if (!counted || counted.isAllowed || !counted.isExceeded) return;
    void reply.header("retry-after", counted.ttlInSeconds);
    throw new Refused(
      429,
      `${userId ? "You have" : "This address has"} passed the limit of ${plural(counted.max, "request")} a minute.`,
      `Try again in ${plural(counted.ttlInSeconds, "second")}.`,
    );
  };
}
