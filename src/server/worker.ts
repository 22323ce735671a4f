import { setTimeout as delay } from "node:timers/promises";
import { payNext } from "./agreements/pay.js";
import { recalculateNext } from "./figures/effects.js";
import { openJobs, type Jobs } from "./jobs.js";
import { tendNext } from "./registers/nightly.js";
import { runNext } from "./run/isolation.js";
import type { WorkerServices } from "./services.js";
import { isUnfinished } from "./work.js";

/** Does one transaction's worth of queued work, and says whether it found any. */
type Step = (services: WorkerServices) => Promise<boolean>;

const STEPS: readonly Step[] = [tendNext, payNext, recalculateNext, runNext];

export interface Worker {
  /** Starts to share work with the other processes on the database. SQLite has only this one. */
  join(): Promise<void>;
  wake(): void;
  /** Resolves when everything queued so far is done. */
  drain(): Promise<void>;
  catchUp(): Promise<boolean>;
  stop(): Promise<void>;
}

/** Work that waits on another machine has a worker of its own, which the first wakes after each pass. */
interface Lane {
  readonly steps?: readonly Step[];
  afterPass?(): void;
}

const RETRY_MS = 5000;
const CATCH_UP_MS = 400;
const LOOK_MS = 1000;

/** Works through the queue in the background, one pass at a time. */
export function startWorker(services: WorkerServices, { steps = STEPS, afterPass }: Lane = {}): Worker {
  const stopping = new AbortController();
  const { signal } = stopping;
  let retry: NodeJS.Timeout | undefined;
  let answering: Promise<void> | undefined;
  let last: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;

  const pass = async (): Promise<void> => {
    next = undefined;
    for (let busy = true; busy && !signal.aborted;) {
      busy = false;
      for (const step of steps) busy = (await step(services)) || busy;
      // SQLite answers without ever leaving the event loop, which would starve requests.
      await new Promise((resume) => setImmediate(resume));
    }
    afterPass?.();
  };
  const drain = (): Promise<void> => (last = next ??= last.then(pass, pass));
  const wake = (): void => {
    drain().catch((error: unknown) => {
      services.logFailure(error);
      clearTimeout(retry);
      retry = setTimeout(wake, RETRY_MS).unref();
    });
  };
  const answer = async (jobs: Jobs): Promise<void> => {
    for (let wait = LOOK_MS; await delay(wait, true, { signal, ref: false }).catch(() => false);) {
      try {
        if ((await jobs.take(isUnfinished)) && !next) wake();
        wait = LOOK_MS;
      } catch (error) {
        // An outage is logged once.
        if (wait === LOOK_MS) services.logFailure(error);
        wait = 2 * LOOK_MS;
      }
    }
  };
  return {
    async join() {
      if (services.store.engine === "postgres") answering = answer(await openJobs(services.store));
    },
    wake,
    drain,
    catchUp() {
      wake();
      return Promise.race([
        drain().then(
          () => true,
          () => false,
        ),
        delay(CATCH_UP_MS, false, { ref: false }),
      ]);
    },
    async stop() {
      stopping.abort();
      await answering;
      await last.catch(() => undefined);
    },
  };
}
