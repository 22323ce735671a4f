import type { FastifyError, FastifyInstance, FastifyRequest, FastifySchemaValidationError } from "fastify";
import { hasZodFastifySchemaValidationErrors } from "fastify-type-provider-zod";
import type { Refusal } from "../../api/routes/route.js";
import { locate } from "../../core/tables/table.js";
import { InputError } from "../../core/values/problems.js";
import { plural } from "../../core/values/text.js";
import { isTimeout } from "../platform/database-faults.js";
import { Awaiting, Refused } from "../platform/refusals.js";
import type { Store } from "../platform/store.js";
import { databaseAnswers, databaseDown } from "./health.js";

/** PostgreSQL's connection failures and shutdowns, which may be over by the time that it is asked again. */
const LOST_CONNECTION = /^(08...|57P0.|53300|ECONNREFUSED)$/;

function explainFault({ instancePath, keyword, params, message }: FastifySchemaValidationError): string {
  const tooMany = keyword === "too_big" && params.origin === "array";
  const fault = tooMany ? `is over the limit of ${plural(Number(params.maximum), "item")} in one request` : message;
  return `${instancePath.slice(0, 80)} ${fault}`;
}

function refusalOf(error: unknown, request: FastifyRequest): [status: number, Refusal] | undefined {
  if (error instanceof Refused)
    return [
      error.status,
      {
        message: error.message,
        remedy: error.remedy,
        problems: error.problems && [...error.problems],
        waiting: error instanceof Awaiting || undefined,
      },
    ];
  if (error instanceof InputError) {
    const where = locate(error.toProblem());
    return [422, { message: where ? `At ${where}: ${error.message}` : error.message, remedy: error.remedy }];
  }
  if (hasZodFastifySchemaValidationErrors(error)) {
    const faults = error.validation.slice(0, 5).map(explainFault);
    return [400, { message: `The request is not valid: ${faults.join("; ")}.`, remedy: "See /openapi.json." }];
  }
  const status = (error as FastifyError).statusCode ?? 500;
  if (status === 413) {
    const message = `The request is over the limit of ${Math.round(request.routeOptions.bodyLimit / 2 ** 20)} MB.`;
    return [413, { message, remedy: "Send it in smaller parts." }];
  }
  return status < 500
    ? [
        status,
        { message: `The request cannot be read (${(error as FastifyError).code}).`, remedy: "See /openapi.json." },
      ]
    : undefined;
}

async function isOutage(error: unknown, store: Store): Promise<boolean> {
  const { code = "", message = "" } = error as NodeJS.ErrnoException;
  return LOST_CONNECTION.test(code) || message.startsWith("Connection terminated") || !(await databaseAnswers(store));
}

/** Every failure is answered as a message and a remedy. */
export function answerErrors(app: FastifyInstance, store: Store): void {
  app.setErrorHandler(async (error, request, reply) => {
    if (isTimeout(error))
      error = Object.assign(new Refused(503, "The database is busy, and nothing was changed.", "Try again shortly."), {
        cause: error,
      });
    const refused =
      refusalOf(error, request) ?? ((await isOutage(error, store)) ? refusalOf(databaseDown(), request) : undefined);
    if (!refused) request.log.error({ err: error }, "request failed");
    else if (refused[0] === 503) request.log.warn({ err: error }, refused[1].message);
    const [status, refusal] = refused ?? [
      500,
      {
        message: "The server failed while it was working on your request.",
        remedy: `Try again. If it keeps failing, tell your administrator, and quote request ${request.id}.`,
      },
    ];
    if (status === 401) void reply.header("www-authenticate", "Bearer");
    if (status === 503) void reply.header("retry-after", 5);
    return reply.status(status).send(refusal);
  });
  app.setNotFoundHandler((_, reply) =>
    reply.status(404).send({ message: "There is no such address.", remedy: "See /openapi.json." }),
  );
}
