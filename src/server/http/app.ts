import { existsSync } from "node:fs";
import fastifyStatic from "@fastify/static";
import swagger from "@fastify/swagger";
import fastify, { type FastifyInstance } from "fastify";
import {
  jsonSchemaTransform,
  jsonSchemaTransformObject,
  serializerCompiler,
  validatorCompiler,
} from "fastify-type-provider-zod";
import { sql } from "kysely";
import type { Services } from "../services.js";
import { answerErrors } from "./errors.js";
import { refuseForeigners } from "./origin.js";
import { serveRoutes } from "./routes.js";

export interface HttpOptions {
  /** The built pane and workbench. */
  readonly webRoot?: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
}

const BODY_BYTES = 8 * 2 ** 20;

export async function buildApp(services: Services, { webRoot, tls }: HttpOptions): Promise<FastifyInstance> {
  const app = fastify({
    https: tls ?? null,
    bodyLimit: BODY_BYTES,
    logger: { level: "error", stream: process.stderr },
  }) as unknown as FastifyInstance;
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  answerErrors(app);
  refuseForeigners(app);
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
  app.get("/healthz", { schema: { hide: true } }, async () => {
    await sql`select 1`.execute(services.store.db);
    return { status: "ok" };
  });
  serveRoutes(app, services);
  if (webRoot && existsSync(webRoot)) await app.register(fastifyStatic, { root: webRoot });
  return app;
}
