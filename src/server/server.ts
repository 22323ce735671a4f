import { Cron } from "croner";
import type { AddressInfo } from "node:net";
import { TIME_ZONE } from "../core/dates.js";
import { demoSignIn } from "./demo-users.js";
import { preload, type Proposal } from "./figures/loads.js";
import { buildApp, type HttpOptions } from "./http/app.js";
import { checkExposure } from "./http/origin.js";
import { mailNext, type MailOptions } from "./notifications/mail.js";
import { queueNightly } from "./run/queue.js";
import { seedSamples } from "./samples.js";
import { stamp, type Clock, type Services, type SignIn } from "./services.js";
import type { Location } from "./store/dialects.js";
import { openStore } from "./store/store.js";
import { finishUpgrade } from "./upgrade.js";
import { startWorker, type Worker } from "./worker.js";

export interface ServerOptions extends Location, HttpOptions {
  readonly port: number;
  readonly clock?: Clock;
  readonly signIn?: SignIn;
  readonly mail?: MailOptions;
  /** Whether an empty database gets the made-up county, producers and allotments. With demo users it does, unless stated. */
  readonly samples?: boolean;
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

export async function startServer(options: ServerOptions): Promise<Server> {
  const { clock = (): Date => new Date(), signIn = demoSignIn(), figures = [] } = options;
  const isDemo = !signIn.offer.provider;
  checkExposure(options, isDemo);
  const store = await openStore(options);
  const logFailure = (error: unknown): void => app.log.error({ err: error }, "queued work failed");
  const mailer = startWorker(
    { store, clock, logFailure },
    { steps: [(own): Promise<boolean> => mailNext(own, options.mail)] },
  );
  const worker = startWorker({ store, clock, logFailure }, { afterPass: mailer.wake });
  const services: Services = { store, clock, signIn, logFailure, catchUp: worker.catchUp };
  const { app, stop } = await buildApp(services, options);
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
    await worker.join();
    for (const proposal of figures) await preload(store, proposal, stamp(OPERATOR, clock));
    if (options.samples ?? isDemo) await seedSamples(services, stamp(OPERATOR, clock));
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
