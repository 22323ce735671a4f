import { setImmediate, setTimeout as delay } from "node:timers/promises";
import type { Task } from "./feature.js";
import type { Jobs } from "./jobs.js";
import { stamp, SYSTEM, type WorkerServices } from "./services.js";
import { failureOf } from "./store.js";
import { claim, defer, isUnfinished, kindsQueued } from "./work.js";

/** In a long backlog with users at work, a step takes little at a time, and their newest work in turn with the oldest. */
export type Pace = "full" | "oldest" | "newest";

/** Does one transaction's worth of queued work, and says whether it found any. */
export type Step = (services: WorkerServices, pace?: Pace) => Promise<boolean>;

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
  /** Tells it that a user is at work. */
  giveWay(): void;
  stop(): Promise<void>;
}

const RETRY_MS = 5000;
const CATCH_UP_MS = 400;
const LOOK_MS = 1000;
/** A pass that has lasted this long is a backlog, such as a national run. */
const BACKLOG_MS = 2000;
/** A backlog gives way for this long after any request, by resting after each step for as long as the step took. */
const USERS_MS = 3000;

/** Works through the queue in the background, one pass at a time. `steps` has a step for each kind of work, in order. */
export function startWorker(
  services: WorkerServices,
  steps: ReadonlyMap<string, Step>,
  afterPass?: () => void,
): Worker {
  const stopping = new AbortController();
  const { signal } = stopping;
  let retry: NodeJS.Timeout | undefined;
  let answering: Promise<void> | undefined;
  let last: Promise<void> = Promise.resolve();
  let next: Promise<void> | undefined;

  let [passBegan, askedAt] = [Infinity, -Infinity];
  const isBacklog = (): boolean => performance.now() - passBegan > BACKLOG_MS;
  const queued = (): Promise<Set<string>> => kindsQueued(services.store.db, [...steps.keys()]);

  const pass = async (): Promise<void> => {
    next = undefined;
    if (signal.aborted) return;
    passBegan = performance.now();
    try {
      for (let busy = true, round = 0, kinds = await queued(); busy && !signal.aborted; round++) {
        const began = performance.now();
        const pace = !isBacklog() || began - askedAt > USERS_MS ? "full" : round % 2 ? "newest" : "oldest";
        busy = false;
        for (const [kind, step] of steps)
          if (kinds.has(kind) && (await step(services, pace))) [busy, kinds] = [true, await queued()];
        // SQLite answers without ever leaving the event loop, which would starve requests.
        await (pace === "full" ? setImmediate() : delay(Math.min(performance.now() - began, LOOK_MS)));
      }
    } finally {
      passBegan = Infinity;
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
    giveWay: () => void (askedAt = performance.now()),
    catchUp() {
      wake();
      if (isBacklog()) return Promise.resolve(false);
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
