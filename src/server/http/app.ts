import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import compress from "@fastify/compress";
import swagger from "@fastify/swagger";
import fastify, { LogController, type FastifyInstance } from "fastify";
import {
  jsonSchemaTransform,
  jsonSchemaTransformObject,
  serializerCompiler,
  validatorCompiler,
} from "fastify-type-provider-zod";
import type { Services } from "../platform/services.js";
import { answerErrors } from "./errors.js";
import { gentleStop, isProbe, serveProbes } from "./health.js";
import { loggerOf, logRequests, type Logs } from "./logs.js";
import { dropForwardedPorts, type Exposure, refuseForeigners } from "./origin.js";
import { type PageOptions, secureHeaders, servePages } from "./pages.js";
import { meterOf, type Rates } from "./rates.js";
import { serveRoutes } from "./routes.js";

export interface HttpOptions extends Exposure, PageOptions, Rates {
  /** The built pane and workbench. */
  readonly webRoot?: string;
  readonly logs?: Logs;
}

export interface Http {
  readonly app: FastifyInstance;
  stop(): Promise<void>;
}

const BODY_BYTES = 8 * 2 ** 20;
/** Time to send the largest file over a poor connection. */
const REQUEST_MS = 10 * 60_000;

export async function buildApp(services: Services, options: HttpOptions, onRequest: () => void): Promise<Http> {
  const { webRoot, tls, trustProxy, logs } = options;
  const authority = services.signIn.offer.provider?.authority;
  const app = fastify({
    https: tls ?? null,
    bodyLimit: BODY_BYTES,
    requestTimeout: REQUEST_MS,
    trustProxy,
    forceCloseConnections: true,
    genReqId: () => randomUUID(),
    logger: loggerOf(logs),
    logController: new LogController({ disableRequestLogging: true }),
  }) as unknown as FastifyInstance;
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  answerErrors(app, services.store);
  dropForwardedPorts(app);
  logRequests(app);
  const stop = gentleStop(app);
  app.addHook("onRequest", (request, _, done) => {
    if (!isProbe(request)) onRequest();
    done();
  });
  await secureHeaders(app, options, authority);
  refuseForeigners(app, options);
  const meter = await meterOf(app, options);
  await app.register(compress, { encodings: ["br", "gzip"], globalDecompression: false });
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "FSA Payments API", version: "1", description: "Not affiliated with USDA. It moves no money." },
      components: { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
    },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });
  app.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
  serveProbes(app, services.store);
  serveRoutes(app, services, meter);
  if (webRoot && existsSync(webRoot)) await servePages(app, webRoot, options, authority);
  return { app, stop };
}
