import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { Figures } from "../core/tables/figures.js";
import { InputError } from "../core/values/problems.js";
import { startServer } from "../main/server.js";
import type { Proposal } from "../server/figures/loads.js";
import { figureRowsOf, type InputOptions } from "./inputs.js";
import { accessOf, type AccessOptions, tlsOf } from "./serve-access.js";
import { mailOf, type MailSettings } from "./serve-mail.js";
import { about, EXIT, type Exit, note } from "./terminal.js";

export interface ServeOptions extends InputOptions, AccessOptions, MailSettings {
  readonly port: number;
  readonly data: string;
}

export async function serve(options: ServeOptions): Promise<Exit> {
  const access = accessOf(options);
  const figures: Proposal[] = [];
  for (const file of options.countyData ?? []) {
    figures.push({ title: basename(file), fileName: basename(file), rows: await figureRowsOf(file, new Figures()) });
  }
  const webRoot = process.env.FSA_PAY_WEB_DIR ?? fileURLToPath(new URL("../web", import.meta.url));
  const settings = {
    ...access,
    port: options.port,
    directory: options.data,
    databaseUrl: process.env.DATABASE_URL || undefined,
    tls: await tlsOf(options),
    mail: mailOf(options, process.env.FSA_PAY_SMTP_PASSWORD),
    webRoot,
    figures,
  };
  const server = await startServer(settings).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "EADDRINUSE")
      throw new InputError(`Port ${options.port} is in use.`, "Stop what is using it, or choose another with --port.");
    if (error.syscall === "listen" || error.syscall === "getaddrinfo")
      throw new InputError(`The server cannot listen there (${error.code}).`, "Check --host and --port.");
    if (error instanceof InputError) throw error;
    return about(options.data, () => Promise.reject(error));
  });
  const stopped = new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
  const forWhom = access.signIn
    ? `with sign-in${access.origin ? `, for ${access.origin}` : ""}`
    : "with demo users, for this machine only";
  note(`FSA Payments is at ${server.url} ${forWhom}. Stop it with Ctrl+C.`);
  await stopped;
  await server.close();
  return EXIT.clean;
}
