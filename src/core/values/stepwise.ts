/** Long work written as a generator that yields often, with its progress from 0 to 1 where it knows it. */
export type Stepwise<T> = Generator<number | void, T>;

export function finish<T>(work: Stepwise<T>): T {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

export interface Pacing {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

const SLICE_MS = 25;

/** Awaited between pieces of work, with the progress from 0 to 1. Throws if the user has cancelled. */
export type Pace = (fraction: number | void) => Promise<void> | undefined;

/** Gives way once in each short slice of time, so that the pane stays responsive and the user can cancel. */
export function pacer({ signal, onProgress }: Pacing): Pace {
  let sliceEnds = Date.now() + SLICE_MS;
  const giveWay = async (fraction: number | void): Promise<void> => {
    if (typeof fraction === "number") onProgress?.(fraction);
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    sliceEnds = Date.now() + SLICE_MS;
  };
  return (fraction) => (Date.now() < sliceEnds ? undefined : giveWay(fraction));
}

export async function paced<T>(work: Stepwise<T>, pacing: Pacing = {}): Promise<T> {
  const pace = pacer(pacing);
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
    const pause = pace(next.value);
    if (pause) await pause;
  }
}
