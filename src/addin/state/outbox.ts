import { ApiError } from "../../api/client.js";
import type { Batch, Receipt } from "../../api/routes/batches.js";
import { distinctBy } from "../../core/values/collections.js";
import type { LocalStore } from "./local-store.js";
import { Observable } from "./observable.js";
import type { Session } from "./session.js";
import type { Workbook } from "../host/workbook.js";

/** A confirmed batch that the server has not yet answered. Stored as it stands: later releases must still read it. */
export interface PendingBatch {
  readonly key: string;
  readonly userId: string;
  readonly userName: string;
  readonly title: string;
  readonly batch: Batch;
}

export type Delivery = { readonly pending: PendingBatch } & (
  { readonly receipt: Receipt } | { readonly refusal: ApiError }
);

const KEY = "fsa-payments.outbox";
/** The keys of batches that were refused or stopped, which an older copy of a workbook may still hold. */
const WITHDRAWN = "fsa-payments.outbox.withdrawn";
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 5 * 60_000;

/**
 * Holds each confirmed batch, under its idempotency key, until the server answers it. It is kept both on this computer
 * and in the workbook, so it outlives a closed pane and travels with a copy; the key makes any second sending harmless.
 */
export class Outbox {
  readonly waiting: Observable<readonly PendingBatch[]> = new Observable<readonly PendingBatch[]>([]);
  readonly delivered: Observable<Delivery | undefined> = new Observable<Delivery | undefined>(undefined);
  /** The keys of waiting batches that the workbook could not take, so that only this computer can send them. */
  readonly onlyHere: Set<string> = new Set();
  private sending: Promise<void> = Promise.resolve();
  private storing: Promise<unknown> = Promise.resolve();
  /** What this pane has finished with, whatever storage still says. */
  private readonly finished = new Set<string>();
  /** Refusals that a later answer covered before they were dismissed. */
  private readonly covered: Delivery[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private failures = 0;

  constructor(
    private readonly session: Session,
    private readonly workbook: Workbook,
    private readonly localStore: LocalStore,
  ) {
    this.delivered.subscribe(() => {
      if (!this.delivered.get() && this.covered.length > 0) this.delivered.set(this.covered.shift());
    });
  }

  async restore(): Promise<void> {
    const stored = [...((await this.localStore.get<PendingBatch[]>(KEY)) ?? []), ...(await this.inWorkbook())];
    const batches = distinctBy([...this.waiting.get(), ...stored], ({ key }) => key).filter(
      ({ key }) => !this.finished.has(key),
    );
    if (batches.length > this.waiting.get().length) this.waiting.set(batches);
    await this.dropWithdrawn();
  }

  /** Stores the batch, then tries to send it. */
  async post(title: string, batch: Batch): Promise<void> {
    const { id: userId = "", name: userName = "" } = this.session.user ?? {};
    const pending = { key: crypto.randomUUID(), userId, userName, title, batch };
    const stored = await this.store((batches) => [...batches, pending]);
    if (stored.every(({ status }) => status === "rejected")) throw (stored[0] as PromiseRejectedResult).reason;
    if (stored[1]?.status === "rejected") this.onlyHere.add(pending.key);
    this.show(undefined);
    this.waiting.set(distinctBy([...this.waiting.get(), pending], ({ key }) => key));
    await this.flush();
  }

  /** Stops a batch for good, in every pane on this computer. */
  async discard({ key }: PendingBatch): Promise<void> {
    const noted = this.localStore.update<string[]>(WITHDRAWN, (keys = []) => [...keys, key]);
    await Promise.allSettled([noted, this.remove(key)]);
  }

  /** Sends the signed-in user's own batches, oldest first. Nobody's confirmation goes out under another's name. */
  flush(): Promise<void> {
    const send = (): Promise<void> => this.sendAll();
    return (this.sending = this.sending.then(send, send));
  }

  private async sendAll(): Promise<void> {
    clearTimeout(this.timer);
    for (;;) {
      // Asked afresh each time: a batch may be stopped, or another user sign in, while one is on its way.
      await this.dropWithdrawn();
      const pending = this.waiting.get().find(({ userId }) => userId === this.session.user?.id);
      if (!pending) return;
      let delivery: Delivery;
      try {
        delivery = {
          pending,
          receipt: await this.session.api("POST /batches", { body: pending.batch, key: pending.key }),
        };
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        if (error.isRetryable || error.status === 401) return this.retryLater();
        delivery = { pending, refusal: error };
      }
      this.failures = 0;
      this.show(delivery);
      await ("refusal" in delivery ? this.discard(pending) : this.remove(pending.key));
    }
  }

  private show(delivery: Delivery | undefined): void {
    const [before, covered] = [this.delivered.get(), this.covered.splice(0)];
    this.delivered.set(delivery);
    this.covered.push(...covered, ...(delivery && before && "refusal" in before ? [before] : []));
  }

  private async dropWithdrawn(): Promise<void> {
    if (this.waiting.get().length === 0) return;
    const withdrawn = new Set(await this.localStore.get<string[]>(WITHDRAWN));
    for (const { key } of this.waiting.get()) if (withdrawn.has(key)) await this.remove(key);
  }

  private async remove(key: string): Promise<void> {
    const without = (batches: readonly PendingBatch[]): PendingBatch[] =>
      batches.filter((pending) => pending.key !== key);
    this.finished.add(key);
    this.waiting.set(without(this.waiting.get()));
    await this.store(without);
  }

  private retryLater(): void {
    // The random part keeps a thousand offices from returning all at once.
    const wait = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** this.failures++) * (0.5 + Math.random() / 2);
    this.timer = setTimeout(() => void this.flush(), wait);
  }

  private async inWorkbook(): Promise<PendingBatch[]> {
    try {
      const batches: unknown = JSON.parse((await this.workbook.getSetting(KEY)) ?? "[]");
      return Array.isArray(batches)
        ? (batches as PendingBatch[]).filter((pending) => pending?.key && pending.batch)
        : [];
    } catch {
      return [];
    }
  }

  /** One change at a time, since the workbook's copy is read and then written. */
  private store(change: (batches: readonly PendingBatch[]) => PendingBatch[]): Promise<PromiseSettledResult<void>[]> {
    const stored = this.storing.then(() =>
      Promise.allSettled([
        this.localStore.update<PendingBatch[]>(KEY, (batches = []) => change(batches)),
        this.inWorkbook()
          .then(change)
          .then((batches) => this.workbook.setSetting(KEY, batches.length > 0 ? JSON.stringify(batches) : undefined)),
      ]),
    );
    this.storing = stored;
    return stored;
  }
}
