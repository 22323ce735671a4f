// Serves the contract: every route gets its sign-in, role check, validation and OpenAPI entry from its declaration.
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { API_ROOT } from "../../api/client.js";
import { type RouteKey, ROUTES } from "../../api/contract.js";
import { refusal, type Route } from "../../api/routes/route.js";
import type { Register } from "../../core/tables/register.js";
import { listOf } from "../../core/values/text.js";
import { hasRole, type Role, type User } from "../../core/values/users.js";
import { LIMITS } from "../../files/read.js";
import { Refused } from "../platform/refusals.js";
import type { Download, Services } from "../platform/services.js";
import { handlersOf } from "./handlers.js";
import { isProbe } from "./health.js";
import type { Meter } from "./rates.js";
import { noAccess } from "./token-claims.js";

const NOBODY: User = { id: "", name: "", roles: [], places: [] };
const idempotencyHeader = z.looseObject({ "idempotency-key": z.string().regex(/^[\w-]{8,100}$/) });

interface Served extends Route {
  readonly key: RouteKey;
  readonly method: string;
  readonly path: string;
  readonly roles: readonly Role[] | "public";
  readonly register?: string;
}

/** The contract, with each register route once for every register that it applies to. */
function servedRoutes(registers: readonly Register[]): Served[] {
  return Object.entries<Route>(ROUTES).flatMap(([key, route]): Served[] => {
    const [method = "", path = ""] = key.split(" ");
    const base = { ...route, key: key as RouteKey, method, path };
    if (!path.includes(":register")) return [base as Served];
    return registers.flatMap(({ id, title, editors, lifeCycle, documents }) => {
      if (path.startsWith("/:register/document") && !documents) return [];
      const actors = [...new Set(lifeCycle?.actions.flatMap((action) => action.roles))];
      const roles = route.roles === "editors" ? editors : route.roles === "actors" ? actors : route.roles;
      return roles.length === 0
        ? []
        : [
            {
              ...base,
              roles,
              register: id,
              params: undefined,
              path: path.replace(":register", id),
              summary: `${title}: ${route.summary.toLowerCase()}`,
            },
          ];
    });
  });
}

async function bearerOf({ headers }: FastifyRequest, { signIn }: Services): Promise<User | undefined> {
  const token = /^Bearer (.+)$/i.exec(headers.authorization ?? "")?.[1];
  return token === undefined ? undefined : signIn.userOf(token);
}

function authorize(user: User | undefined, roles: readonly Role[]): void {
  if (!user) throw new Refused(401, "You are not signed in, or your sign-in has expired.", "Sign in again.");
  if (user.roles.length === 0) throw noAccess(user);
  if (!hasRole(user, roles))
    throw new Refused(
      403,
      `This needs the ${listOf(roles, "or")} role.`,
      "Ask a colleague who has that role, or ask your administrator for it.",
    );
}

function schemaOf(route: Served): object {
  const { summary, roles, params, query, body, response } = route;
  return {
    summary,
    description: roles === "public" ? "Needs no sign-in." : `Roles: ${roles.join(", ")}.`,
    security: roles === "public" ? [] : [{ bearer: [] }],
    ...(params && { params }),
    ...(query && { querystring: query }),
    ...(body === "file" ? { consumes: ["application/octet-stream"] } : body && { body }),
    ...(route.idempotent && { headers: idempotencyHeader }),
    response: { ...(response !== "file" && { 200: response }), "4xx": refusal },
  };
}

export function serveRoutes(app: FastifyInstance, services: Services, meter: Meter): void {
  const users = new WeakMap<FastifyRequest, User>();
  // Before the body is read, so that a stranger cannot make the server parse one.
  app.addHook("onRequest", async (request, reply) => {
    if (isProbe(request)) return;
    const { roles = "public" } = request.routeOptions.config as Partial<Pick<Served, "roles">>;
    const user = roles === "public" ? undefined : await bearerOf(request, services);
    await meter(request, reply, user?.id);
    if (roles !== "public") authorize(user, roles);
    if (user) users.set(request, user);
  });
  app.addContentTypeParser("application/octet-stream", { parseAs: "buffer" }, (_, bytes, done) => done(null, bytes));
  const { features, registers } = services.store.db;
  const handlers = handlersOf(features);
  for (const route of servedRoutes(registers).filter(({ key }) => key in handlers)) {
    const { method, path, register } = route;
    const handle = handlers[route.key] as (request: unknown, user: User, services: Services) => Promise<unknown>;
    app.route({
      method,
      url: API_ROOT + path,
      schema: schemaOf(route),
      ...(route.body === "file" && { bodyLimit: LIMITS.bytes }),
      config: { roles: route.roles },
      async handler(request, reply) {
        const { params, query, body, headers } = request;
        if (route.body === "file" && !(body instanceof Uint8Array))
          throw new Refused(400, "No file was sent.", "Send its bytes as application/octet-stream.");
        const answer = await handle(
          { params: register ? { register } : params, query, body, key: headers["idempotency-key"] },
          users.get(request) ?? NOBODY,
          services,
        );
        void reply.header("cache-control", "no-store");
        if (route.response !== "file") return answer;
        const { fileName, type, content } = answer as Download;
        return reply
          .type(type)
          .header("content-disposition", `attachment; filename="${fileName.replace(/[^\w.-]+/g, "-")}"`)
          .send(content);
      },
    });
  }
}
