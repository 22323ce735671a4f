import type { AddressInfo } from "node:net";
import { Cron } from "croner";
import { TIME_ZONE } from "../core/values/dates.js";
import { finishUpgrade } from "./admin/upgrade.js";
import { recalculationTask } from "./figures/effects.js";
import { preload, type Proposal } from "./figures/loads.js";
import { buildApp, type HttpOptions } from "./http/app.js";
import { checkExposure } from "./http/origin.js";
import { queueNightly } from "./ledger/queue.js";
import { mailNext, type MailOptions } from "./notifications/mail.js";
import type { Location } from "./platform/dialects.js";
import { type Clock, type Services, type SignIn, stamp, type Stamp } from "./platform/services.js";
import { type Db, openStore, type Store } from "./platform/store.js";
import { startWorker, type Step, stepOf, type Worker } from "./platform/worker.js";
import { nightlyTask } from "./registers/catalog.js";
import { runNext } from "./run/isolation.js";

export interface ServerOptions extends Location, HttpOptions {
  readonly port: number;
  readonly clock?: Clock;
  readonly signIn: SignIn;
  readonly mail?: MailOptions;
  /** Runs once the database is ready, before any request is answered. */
  prepare?(store: Store, stamp: Stamp): Promise<void>;
  /** Approved at start, on the word of whoever starts the server. */
  readonly figures?: readonly Proposal[];
}

export interface Server {
  readonly url: string;
  readonly services: Services;
  readonly worker: Worker;
  readonly mailer: Worker;
  close(): Promise<void>;
}

const OPERATOR = { id: "operator", name: "Server operator" };
/** At 2 a.m., local time. */
const NIGHTLY = "0 2 * * *";

/** Each kind of queued work, in order. The payment run comes last. */
export function stepsOf({ features }: Db): Map<string, Step> {
  const tasks = [nightlyTask, ...features.flatMap((feature) => feature.tasks ?? []), recalculationTask];
  return new Map([...tasks.map((task) => [task.kind, stepOf(task)] as const), ["run", runNext]]);
}

export async function startPaymentServer(options: ServerOptions): Promise<Server> {
  const { clock = (): Date => new Date(), signIn, figures = [] } = options;
  checkExposure(options, !signIn.offer.provider);
  const store = await openStore(options);
  const logFailure = (error: unknown): void => app.log.error({ err: error }, "queued work failed");

  // Mail waits on another machine, so it has a worker of its own.
  const mailer = startWorker(
    { store, clock, logFailure },
    new Map<string, Step>([["mail", (own): Promise<boolean> => mailNext(own, options.mail)]]),
  );
  const worker = startWorker({ store, clock, logFailure }, stepsOf(store.db), mailer.wake);
  const services: Services = { store, clock, signIn, logFailure, catchUp: worker.catchUp };
  const { app, stop } = await buildApp(services, options, worker.giveWay);
  const nightly = new Cron(
    NIGHTLY,
    {
      timezone: TIME_ZONE,
      unref: true,
      catch: (error): void => app.log.error({ err: error }, "the nightly run failed"),
    },
    async () => {
      await queueNightly(store, clock);
      worker.wake();
    },
  );
  const close = async (): Promise<void> => {
    nightly.stop();
    await stop();
    await worker.stop();
    await mailer.stop();
    await store.close();
  };
  try {
    await finishUpgrade(store);
    worker.join();
    for (const proposal of figures) await preload(store, proposal, stamp(OPERATOR, clock));
    await options.prepare?.(store, stamp(OPERATOR, clock));
    // In case the server was down last night.
    await queueNightly(store, clock);
    await app.listen({ port: options.port, host: options.host ?? "127.0.0.1" });
  } catch (error) {
    await close();
    throw error;
  }
  worker.wake();
  const { port, address, family } = app.server.address() as AddressInfo;
  const host = family === "IPv6" ? `[${address}]` : address;
  return { url: options.tls ? `https://localhost:${port}` : `http://${host}:${port}`, services, worker, mailer, close };
}
