import type { FastifyInstance } from "fastify";
import { Refused } from "../refusals.js";

const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Refuses other sites' pages, and names that were made to resolve to this machine. */
export function refuseForeigners(app: FastifyInstance): void {
  app.addHook("onRequest", (request, _, done) => {
    const { host = "", origin } = request.headers;
    const own =
      LOOPBACK.test(host) &&
      (origin === undefined || origin.toLowerCase() === `${request.protocol}://${host}`.toLowerCase());
    done(
      own
        ? undefined
        : new Refused(
            403,
            "This server answers only at its own address, and to its own pages.",
            "Open it at the address that it printed.",
          ),
    );
  });
}
