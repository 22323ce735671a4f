import { setTimeout as delay } from "node:timers/promises";
import type { Task } from "./feature.js";
import type { Jobs } from "./jobs.js";
import { stamp, SYSTEM, type WorkerServices } from "./services.js";
import { failureOf } from "./store.js";
import { claim, defer, isUnfinished } from "./work.js";

/** Does one transaction's worth of queued work, and says whether it found any. */
export type Step = (services: WorkerServices) => Promise<boolean>;

export function stepOf({ kind, run }: Task): Step {
  return ({ store, clock, logFailure }) =>
    store.transact(async (tx) => {
      const [work] = await claim(tx, kind, 1);
      if (!work) return false;
      const failure = await failureOf(tx, () => run(tx, work, stamp(SYSTEM, clock)));
      if (failure) {
        logFailure(failure);
        await defer(tx.db, kind, work);
      }
      return true;
    });
}

export interface Worker {
  /** Starts to share work with the other processes on the database. SQLite has only this one. */
  join(): void;
  wake(): void;
  /** Resolves when everything queued so far is done. */
  drain(): Promise<void>;
  catchUp(): Promise<boolean>;
  stop(): Promise<void>;
}

const RETRY_MS = 5000;
const CATCH_UP_MS = 400;
const LOOK_MS = 1000;

/** Works through the queue in the background, one pass at a time. */
export function startWorker(services: WorkerServices, steps: readonly Step[], afterPass?: () => void): Worker {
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
    join() {
      const { jobs } = services.store.db;
      answering = jobs && answer(jobs);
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
