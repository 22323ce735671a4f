import { ApiError } from "../../api/client.js";
import type { Batch, Receipt } from "../../api/routes/batches.js";
import { distinctBy } from "../../core/values/collections.js";
import type { Keeping } from "./local-store.js";
import { Observable } from "./observable.js";
import type { Session } from "./session.js";
import type { Workbook } from "../host/workbook.js";

/** A confirmed batch that the server has not yet answered. Stored as it stands: later releases must still read it. */
export interface Parcel {
  readonly key: string;
  readonly userId: string;
  readonly userName: string;
  readonly title: string;
  readonly batch: Batch;
}

export type Delivery = { readonly parcel: Parcel } & ({ readonly receipt: Receipt } | { readonly refusal: ApiError });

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
  readonly waiting: Observable<readonly Parcel[]> = new Observable<readonly Parcel[]>([]);
  readonly delivered: Observable<Delivery | undefined> = new Observable<Delivery | undefined>(undefined);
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
    private readonly keeping: Keeping,
  ) {
    this.delivered.subscribe(() => {
      if (!this.delivered.get() && this.covered.length > 0) this.delivered.set(this.covered.shift());
    });
  }

  async restore(): Promise<void> {
    const stored = [...((await this.keeping.get<Parcel[]>(KEY)) ?? []), ...(await this.inWorkbook())];
    const parcels = distinctBy([...this.waiting.get(), ...stored], ({ key }) => key).filter(
      ({ key }) => !this.finished.has(key),
    );
    if (parcels.length > this.waiting.get().length) this.waiting.set(parcels);
    await this.dropWithdrawn();
  }

  /** Stores the batch, then tries to send it. */
  async post(title: string, batch: Batch): Promise<void> {
    const { id: userId = "", name: userName = "" } = this.session.user ?? {};
    const parcel = { key: crypto.randomUUID(), userId, userName, title, batch };
    const stored = await this.store((parcels) => [...parcels, parcel]);
    if (stored.every(({ status }) => status === "rejected")) throw (stored[0] as PromiseRejectedResult).reason;
    this.show(undefined);
    this.waiting.set(distinctBy([...this.waiting.get(), parcel], ({ key }) => key));
    await this.flush();
  }

  /** Stops a batch for good, in every pane on this computer. */
  async discard({ key }: Parcel): Promise<void> {
    const noted = this.keeping.update<string[]>(WITHDRAWN, (keys = []) => [...keys, key]);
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
      const parcel = this.waiting.get().find(({ userId }) => userId === this.session.user?.id);
      if (!parcel) return;
      let delivery: Delivery;
      try {
        delivery = {
          parcel,
          receipt: await this.session.api("POST /batches", { body: parcel.batch, key: parcel.key }),
        };
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        if (error.isPassing || error.status === 401) return this.retryLater();
        delivery = { parcel, refusal: error };
      }
      this.failures = 0;
      this.show(delivery);
      await ("refusal" in delivery ? this.discard(parcel) : this.remove(parcel.key));
    }
  }

  private show(delivery: Delivery | undefined): void {
    const [before, covered] = [this.delivered.get(), this.covered.splice(0)];
    this.delivered.set(delivery);
    this.covered.push(...covered, ...(delivery && before && "refusal" in before ? [before] : []));
  }

  private async dropWithdrawn(): Promise<void> {
    if (this.waiting.get().length === 0) return;
    const withdrawn = new Set(await this.keeping.get<string[]>(WITHDRAWN));
    for (const { key } of this.waiting.get()) if (withdrawn.has(key)) await this.remove(key);
  }

  private async remove(key: string): Promise<void> {
    const without = (parcels: readonly Parcel[]): Parcel[] => parcels.filter((parcel) => parcel.key !== key);
    this.finished.add(key);
    this.waiting.set(without(this.waiting.get()));
    await this.store(without);
  }

  private retryLater(): void {
    // The random part keeps a thousand offices from returning all at once.
    const wait = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** this.failures++) * (0.5 + Math.random() / 2);
    this.timer = setTimeout(() => void this.flush(), wait);
  }

  private async inWorkbook(): Promise<Parcel[]> {
    try {
      const parcels: unknown = JSON.parse((await this.workbook.getSetting(KEY)) ?? "[]");
      return Array.isArray(parcels) ? (parcels as Parcel[]).filter((parcel) => parcel?.key && parcel.batch) : [];
    } catch {
      return [];
    }
  }

  /** One change at a time, since the workbook's copy is read and then written. */
  private store(change: (parcels: readonly Parcel[]) => Parcel[]): Promise<PromiseSettledResult<void>[]> {
    const stored = this.storing.then(() =>
      Promise.allSettled([
        this.keeping.update<Parcel[]>(KEY, (parcels = []) => change(parcels)),
        this.inWorkbook()
          .then(change)
          .then((parcels) => this.workbook.setSetting(KEY, parcels.length > 0 ? JSON.stringify(parcels) : undefined)),
      ]),
    );
    this.storing = stored;
    return stored;
  }
}
