import type { FastifyError, FastifyInstance } from "fastify";
import { hasZodFastifySchemaValidationErrors } from "fastify-type-provider-zod";
import type { Refusal } from "../../api/route.js";
import { InputError } from "../../core/problems.js";
import { locate } from "../../core/table.js";
import { Refused } from "../refusals.js";

function refusalOf(error: unknown): [status: number, Refusal] | undefined {
  if (error instanceof Refused)
    return [
      error.status,
      { message: error.message, remedy: error.remedy, problems: error.problems && [...error.problems] },
    ];
  if (error instanceof InputError) {
    const where = locate(error.toProblem());
    return [422, { message: where ? `At ${where}: ${error.message}` : error.message, remedy: error.remedy }];
  }
  if (hasZodFastifySchemaValidationErrors(error)) {
    const faults = error.validation
      .slice(0, 5)
      .map(({ instancePath, message }) => `${instancePath.slice(0, 80)} ${message}`);
    return [400, { message: `The request is not valid: ${faults.join("; ")}.`, remedy: "See /openapi.json." }];
  }
  const status = (error as FastifyError).statusCode ?? 500;
  if (status === 413) return [413, { message: "The request is too large.", remedy: "Send it in smaller parts." }];
  return status < 500
    ? [
        status,
        { message: `The request cannot be read (${(error as FastifyError).code}).`, remedy: "See /openapi.json." },
      ]
    : undefined;
}

/** Every failure is answered as a message and a remedy. */
export function answerErrors(app: FastifyInstance): void {
  app.setErrorHandler((error, request, reply) => {
    const refused = refusalOf(error);
    if (!refused) request.log.error({ err: error }, "request failed");
    const [status, refusal] = refused ?? [
      500,
      { message: "The server failed.", remedy: `Try again; if it keeps failing, report request ${request.id}.` },
    ];
    if (status === 401) void reply.header("www-authenticate", "Bearer");
    return reply.status(status).send(refusal);
  });
  app.setNotFoundHandler((_, reply) =>
    reply.status(404).send({ message: "There is no such address.", remedy: "See /openapi.json." }),
  );
}
