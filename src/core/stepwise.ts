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

/** Runs the work in short slices, so that the pane stays responsive and the user can cancel. */
export async function paced<T>(work: Stepwise<T>, { signal, onProgress }: Pacing = {}): Promise<T> {
  let sliceEnds = Date.now() + SLICE_MS;
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
    if (Date.now() < sliceEnds) continue;
    if (typeof next.value === "number") onProgress?.(next.value);
    await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    sliceEnds = Date.now() + SLICE_MS;
  }
}
