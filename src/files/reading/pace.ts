import type { Pacing } from "../../core/stepwise.js";

/** Awaited between pieces of work, with the progress from 0 to 1. Throws if the user has cancelled. */
export type Pace = (fraction: number) => Promise<void>;

const SLICE_MS = 25;

/** What `paced` does for a generator, for work that itself has to wait. */
export function pacer({ signal, onProgress }: Pacing): Pace {
  let sliceEnds = Date.now() + SLICE_MS;
  return async (fraction) => {
    if (Date.now() < sliceEnds) return;
    onProgress?.(fraction);
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    sliceEnds = Date.now() + SLICE_MS;
  };
}
