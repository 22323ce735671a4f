import { setTimeout as delay } from "node:timers/promises";
import { recalculateNext } from "./figures/effects.js";
import { runNext } from "./run/isolation.js";
import type { WorkerServices } from "./services.js";

/** Each does one transaction's worth of queued work, and says whether it found any. */
const STEPS: readonly ((services: WorkerServices) => Promise<boolean>)[] = [recalculateNext, runNext];

export interface Worker {
  wake(): void;
  /** Resolves when everything queued so far is done. */
  drain(): Promise<void>;
  catchUp(): Promise<boolean>;
  stop(): Promise<void>;
}

const RETRY_MS = 5000;
const CATCH_UP_MS = 400;

/** Works through the queue in the background, one pass at a time. */
export function startWorker(services: WorkerServices): Worker {
  let stopped = false;
  let last: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;

  const pass = async (): Promise<void> => {
    next = undefined;
    for (let busy = true; busy && !stopped;) {
      busy = false;
      for (const step of STEPS) busy = (await step(services)) || busy;
      // SQLite answers without ever leaving the event loop, which would starve requests.
      await new Promise((resume) => setImmediate(resume));
    }
  };
  const drain = (): Promise<void> => (last = next ??= last.then(pass, pass));
  const wake = (): void => {
    drain().catch((error: unknown) => {
      services.logFailure(error);
      setTimeout(wake, RETRY_MS).unref();
    });
  };
  return {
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
      stopped = true;
      await last.catch(() => undefined);
    },
  };
}
