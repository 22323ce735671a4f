// The built pages, and the headers that say what a browser may do with any answer.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import helmet from "@fastify/helmet";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";
import { CLOUDS, type CloudName } from "../../files/clouds.js";
import { isPublic } from "./origin.js";

export interface PageOptions {
  readonly cloud?: CloudName;
  readonly origin?: string;
  /** Who may frame the pane. Microsoft publishes no list of Office's own pages, so any HTTPS page may unless stated. */
  readonly frameAncestors?: readonly string[];
}

type Policy = Record<string, string[]>;

const SELF = "'self'";
/** The pages that Office shows, and the one that silent sign-in frames within them. */
const FRAMED_PAGES = ["taskpane.html", "sign-in-dialog.html", "signed-in.html"];
/** office.js fetches MicrosoftAjax.js from here on some hosts, and that calls `eval`. */
const OFFICE_NEEDS = ["https://ajax.aspnetcdn.com", "'unsafe-eval'"];
const HASHED = /\.[0-9a-f]{8}\.(js|css)$/;

function policyOf(authority: string | undefined, office: readonly string[] = []): Policy {
  const login = authority ? [new URL(authority).origin] : [];
  return {
    "default-src": [SELF],
    "script-src": [SELF, ...office, ...(office.length > 0 ? OFFICE_NEEDS : [])],
    // Fluent UI, Univer and office.js all write style elements.
    "style-src": [SELF, "'unsafe-inline'"],
    "img-src": [SELF, "data:", "blob:"],
    "connect-src": [SELF, ...login, ...office],
    "frame-src": [SELF, ...login, ...office],
    "form-action": [SELF, ...login],
    "object-src": ["'none'"],
    "base-uri": ["'none'"],
    "frame-ancestors": ["'none'"],
  };
}

export async function secureHeaders(app: FastifyInstance, { origin }: PageOptions, authority?: string): Promise<void> {
  await app.register(helmet, {
    contentSecurityPolicy: { useDefaults: false, directives: policyOf(authority) },
    // Each of these would cut the pane off from Office, or from its sign-in window.
    xFrameOptions: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
    crossOriginResourcePolicy: { policy: "cross-origin" },
    referrerPolicy: { policy: "strict-origin-when-cross-origin" },
    // On localhost it would bind every other program's port as well.
    strictTransportSecurity: isPublic(origin) && { includeSubDomains: false },
  });
}

function cachingOf(path: string): string {
  if (HASHED.test(path)) return "public, max-age=31536000, immutable";
  // Excel for Windows shows a placeholder for an icon that it may not keep.
  return path.endsWith(".png") ? "public, max-age=86400" : "no-cache";
}

export async function servePages(
  app: FastifyInstance,
  root: string,
  { cloud = "public", frameAncestors = ["https:"] }: PageOptions,
  authority?: string,
): Promise<void> {
  const { officeJs } = CLOUDS[cloud];
  const directives = {
    ...policyOf(authority, [new URL(officeJs).origin]),
    "frame-ancestors": [SELF, ...frameAncestors],
  };
  const options = { schema: { hide: true }, helmet: { contentSecurityPolicy: { useDefaults: false, directives } } };
  for (const page of FRAMED_PAGES) {
    app.get(`/${page}`, options, async (_, reply) => {
      const html = await readFile(join(root, page), "utf8");
      void reply.type("text/html; charset=utf-8").header("cache-control", "no-cache");
      return html.replace(CLOUDS.public.officeJs, officeJs);
    });
  }
  await app.register(fastifyStatic, {
    root,
    acceptRanges: false,
    cacheControl: false,
    setHeaders(response, path) {
      response.setHeader("cache-control", cachingOf(path));
      // Excel on the web reads it from its own page.
      if (path.endsWith("functions.json")) response.setHeader("access-control-allow-origin", "*");
    },
  });
}
