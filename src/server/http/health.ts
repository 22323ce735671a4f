import { setTimeout as delay } from "node:timers/promises";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { sql } from "kysely";
import { Refused } from "../platform/refusals.js";
import type { Store } from "../platform/store.js";

const PROBE_MS = 3000;
const DRAIN_MS = 25_000;

/** A load balancer asks by address, and often. */
export function isProbe({ routeOptions: { url } }: FastifyRequest): boolean {
  return url === "/healthz" || url === "/readyz";
}

export function databaseAnswers({ db }: Store): Promise<boolean> {
  const answered = sql`select 1`.execute(db).then(
    () => true,
    () => false,
  );
  return Promise.race([answered, delay(PROBE_MS, false, { ref: false })]);
}

export function databaseDown(): Refused {
  return new Refused(503, "The server cannot reach its database.", "Try again shortly.");
}

export function serveProbes(app: FastifyInstance, store: Store): void {
  app.get("/healthz", { schema: { hide: true } }, () => ({ status: "ok" }));
  app.get("/readyz", { schema: { hide: true } }, async () => {
    if (!(await databaseAnswers(store))) throw databaseDown();
    return { status: "ok" };
  });
}

/** Gives the way to stop: new requests are refused, and those in hand get time to finish. */
export function gentleStop(app: FastifyInstance): () => Promise<void> {
  const inHand = new Set<Promise<unknown>>();
  let stopping = false;
  app.addHook("onRequest", (_, { raw }, done) => {
    if (stopping) return done(new Refused(503, "The server is stopping.", "Try again shortly."));
    const answered = new Promise((closed) => raw.once("close", closed)).then((): boolean => inHand.delete(answered));
    inHand.add(answered);
    done();
  });
  return async () => {
    stopping = true;
    await Promise.race([Promise.all(inHand), delay(DRAIN_MS, undefined, { ref: false })]);
    await app.close();
  };
}
