// One line of JSON for each request and each failure. Addresses, queries and error messages can name people, so none is logged.
import type { FastifyInstance, FastifyServerOptions } from "fastify";
import { isProbe } from "./health.js";

export interface Logs {
  readonly level: "info" | "error" | "silent";
  readonly stream: { write(line: string): void };
}

interface Failure {
  readonly [field: string]: unknown;
  readonly type: string;
  readonly message: string;
  readonly stack: string;
}

/** What failed and where, but not its message or a database's details, which quote values. */
function describeFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { type: typeof error, message: "", stack: "" };
  const { code, constraint, message, stack = "", cause } = error as Error & { code?: string; constraint?: string };
  const frames = stack.split("\n").slice(message.split("\n").length);
  return {
    type: error.constructor.name,
    code,
    constraint,
    message: "",
    stack: frames.filter((line) => /^ {4}at .+:\d+:\d+\)?$/.test(line)).join("\n"),
    cause: cause === undefined ? undefined : describeFailure(cause),
  };
}

/** A server with no log, as in a test, only shows its own faults, whole. */
export function loggerOf(logs: Logs | undefined): FastifyServerOptions["logger"] {
  if (!logs) return { level: "error", stream: process.stderr };
  return {
    ...logs,
    timestamp: () => `,"time":"${new Date().toISOString()}"`,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeFailure, req: ({ method }) => ({ method }), res: ({ statusCode }) => ({ statusCode }) },
  };
}

export function logRequests(app: FastifyInstance): void {
  app.addHook("onRequest", (request, reply, done) => {
    void reply.header("x-request-id", request.id);
    done();
  });
  app.addHook("onResponse", (request, { statusCode: status, elapsedTime }, done) => {
    const { method, routeOptions } = request;
    if (!isProbe(request) || status !== 200)
      request.log.info({ method, route: routeOptions.url, status, ms: Math.round(elapsedTime) }, "request");
    done();
  });
}
