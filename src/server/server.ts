import type { AddressInfo } from "node:net";
import { SAMPLE_FIGURES } from "../programs/crops/sample.js";
import { demoSignIn } from "./demo-users.js";
import { preload, type Proposal } from "./figures/loads.js";
import { buildApp, type HttpOptions } from "./http/app.js";
import { stamp, type Clock, type Services, type SignIn } from "./services.js";
import { openStore, type StoreOptions } from "./store/store.js";
import { startWorker, type Worker } from "./worker.js";

export interface ServerOptions extends StoreOptions, HttpOptions {
  readonly port: number;
  readonly clock?: Clock;
  readonly signIn?: SignIn;
  /** Approved at start, on the word of whoever starts the server. */
  readonly figures?: readonly Proposal[];
}

export interface Server {
  readonly url: string;
  readonly services: Services;
  readonly worker: Worker;
  close(): Promise<void>;
}

const OPERATOR = { id: "operator", name: "Server operator" };
const SAMPLES: Proposal = { title: "Sample County (made up)", fileName: "", rows: SAMPLE_FIGURES };

export async function startServer(options: ServerOptions): Promise<Server> {
  const { clock = (): Date => new Date(), signIn = demoSignIn(), figures = [] } = options;
  const store = await openStore(options);
  const worker = startWorker({ store, clock }, (error) => app.log.error({ err: error }, "queued work failed"));
  const services: Services = { store, clock, signIn, wake: worker.wake };
  const app = await buildApp(services, options);
  const close = async (): Promise<void> => {
    await app.close();
    await worker.stop();
    await store.close();
  };
  try {
    for (const proposal of [SAMPLES, ...figures]) await preload(store, proposal, stamp(OPERATOR, clock));
    await app.listen({ port: options.port, host: "127.0.0.1" });
  } catch (error) {
    await close();
    throw error;
  }
  worker.wake();
  const { port } = app.server.address() as AddressInfo;
  return { url: options.tls ? `https://localhost:${port}` : `http://127.0.0.1:${port}`, services, worker, close };
}
