// Where the server may listen, and the one address at which it answers.
import type { FastifyInstance } from "fastify";
import { API_ROOT } from "../../api/client.js";
import { InputError } from "../../core/values/problems.js";
import { Refused } from "../platform/refusals.js";
import { isProbe } from "./health.js";

export interface Exposure {
  /** The address to listen on; 127.0.0.1 unless stated. */
  readonly host?: string;
  /** The HTTPS origin that users reach. Without one, only loopback names are answered. */
  readonly origin?: string;
  /** Addresses or ranges, with commas between, whose `X-Forwarded-*` headers are believed. */
  readonly trustProxy?: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
}

export function isLoopback(name: string): boolean {
  return /^(localhost|127\.0\.0\.1|::1|\[::1\])$/i.test(name);
}

export function isPublic(origin: string | undefined): boolean {
  return origin !== undefined && !isLoopback(new URL(origin).hostname);
}

/** Refuses settings that would let strangers be demo users, or send tokens over a network in the clear. */
export function checkExposure({ host = "127.0.0.1", origin, trustProxy, tls }: Exposure, demoUsers: boolean): void {
  if (demoUsers && (!isLoopback(host) || isPublic(origin) || trustProxy))
    throw new InputError(
      "Anyone could be a demo user, so a server without sign-in is for this machine only.",
      "Set up sign-in with --tenant or --issuer, or leave out --host, --origin and --trust-proxy.",
    );
  if (!origin && (!isLoopback(host) || trustProxy))
    throw new InputError("The server needs to know its public address.", "Give it with --origin.");
  if (origin && !tls && !trustProxy)
    throw new InputError(
      "The public address is HTTPS, but nothing provides it.",
      "Give --cert and --key, or name the proxy that provides HTTPS with --trust-proxy.",
    );
}

/** Refuses names that were made to resolve to this machine, and calls to the API from other sites' pages. */
export function refuseForeigners(app: FastifyInstance, { origin }: Exposure): void {
  app.addHook("onRequest", (request, _, done) => {
    const asked = `${request.protocol}://${request.host}`.toLowerCase().replace(/^(https:.*):443$/, "$1");
    const ownAddress = origin ? asked === origin : isLoopback(request.host.replace(/:\d+$/, ""));
    // Excel on the web reads the functions' list and the icons from its own pages.
    const ownPage =
      !request.routeOptions.url?.startsWith(API_ROOT) || (request.headers.origin?.toLowerCase() ?? asked) === asked;
    done(
      isProbe(request) || (ownAddress && ownPage)
        ? undefined
        : new Refused(
            403,
            "This server answers only at its own address, and to its own pages.",
            `Open it at ${origin ?? "the address that it printed"}.`,
          ),
    );
  });
}

/** Azure's gateway forwards `address:port`, which would make each connection a client of its own. */
export function dropForwardedPorts(app: FastifyInstance): void {
  app.addHook("onRequest", ({ raw: { headers } }, _, done) => {
    const forwarded = headers["x-forwarded-for"];
    if (typeof forwarded === "string")
      headers["x-forwarded-for"] = forwarded
        .split(",")
        .map((hop) => hop.trim().replace(/^(?:\[(.+)\](?::\d+)?|([\d.]+):\d+)$/, "$1$2"))
        .join(", ");
    done();
  });
}
