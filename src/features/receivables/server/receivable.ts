// Receivables with their events. Events are added only under the `registers` lock, or with the record held.
import type { Generated, Selectable } from "kysely";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { asCents, type Cents, NO_CENTS } from "../../../core/values/money.js";
import { findRecords, rowOf, saveRevisions } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow, Schema } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import { type Db, insertAll, overChunks } from "../../../server/platform/store.js";
import { type Balance, balanceOf, currentPrincipal, type ReceivableEvent, sumOfType } from "../rules/balance.js";
import { receivables } from "../rules/receivables.js";

export type PostedEvent = ReceivableEvent &
  Pick<Selectable<Schema["debt_events"]>, "payment_id"> & { readonly by_id?: string };
type NewEvent = Pick<PostedEvent, "type" | "date"> & Partial<PostedEvent>;

export class Receivable {
  /** Not yet saved. */
  readonly added: PostedEvent[] = [];

  constructor(
    readonly record: RecordRow,
    private readonly stored: readonly PostedEvent[],
    private read?: Row,
  ) {}

  get row(): Row {
    return (this.read ??= rowOf(receivables, this.record));
  }

  get events(): PostedEvent[] {
    return [...this.stored, ...this.added];
  }

  /** After its corrections. */
  get principal(): Cents {
    return currentPrincipal(this.row, this.events);
  }

  add(event: NewEvent): void {
    this.added.push({ cents: NO_CENTS, receipt: "", note: "", payment_id: null, ...event });
  }

  balance(asOf: IsoDate): Balance {
    return balanceOf(this.row, this.events, asOf);
  }
}

export async function receivablesIn(db: Db, records: readonly RecordRow[]): Promise<Receivable[]> {
  const events = await overChunks(pluck(records, "id"), (ids) =>
    db.selectFrom("debt_events").selectAll().where("record_id", "in", ids).orderBy("id").execute(),
  );
  const byRecord = groupBy(events, ({ record_id }) => record_id);
  return records.map((record) => new Receivable(record, byRecord.get(record.id) ?? []));
}

export async function findReceivables(db: Db, by: "key" | "producer", values: Iterable<string>): Promise<Receivable[]> {
  const records = await findRecords(db, receivables, by, values);
  return receivablesIn(
    db,
    records.sort((a, b) => a.id - b.id),
  );
}

export function insertEvents(db: Db, debts: readonly Receivable[], { by, at }: Stamp): Promise<void> {
  const who = { by_id: by.id, by_name: by.name, at };
  const events = debts.flatMap(({ record, added }) => added.map((one) => ({ ...one, ...who, record_id: record.id })));
  return insertAll(db, "debt_events", events);
}

/** The record's next version, for events that no action on this record made. */
export function revisionOf({ record, row, added, events }: Receivable, today: IsoDate): Revision {
  const has = (type: PostedEvent["type"]): boolean => added.some((one) => one.type === type);
  return {
    ...{ register: receivables, before: record, row, place: record.place },
    status: balanceOf(row, events, today).status,
    action: has("correction") ? "Cause corrected" : has("collection") ? "Paid from a refund" : "Offset",
  };
}

/** Saves events that no user's action made. Each record gets a new version, so that a stale list cannot collect again. */
export async function postEvents(db: Db, debts: readonly Receivable[], stamp: Stamp): Promise<void> {
  const changed = debts.filter(({ added }) => added.length > 0);
  await saveRevisions(
    db,
    changed.map((debt) => revisionOf(debt, dayOf(stamp.at))),
    stamp,
  );
  await insertEvents(db, changed, stamp);
}

declare module "../../../server/platform/schema.js" {
  interface Schema {
    /** What has happened to each receivable, in order. Only ever added to. */
    debt_events: ReceivableEvent & {
      id: Generated<number>;
      record_id: number;
      /** The payment whose signing made it. */
      payment_id: number | null;
      by_id: string;
      by_name: string;
      at: string;
    };
  }
}

/** Takes `cents` off the principal of these debts, each in turn, as far as they go. */
export function lower(debts: readonly Receivable[], cents: number, note: string, date: IsoDate): void {
  for (const debt of debts) {
    const part = Math.min(cents, debt.principal);
    if (part > 0) debt.add({ type: "correction", date, cents: asCents(part), note });
    cents -= part;
  }
}

/** Raises again, by up to `most`, what corrections with this note took off. Gives how much. */
export function restore(debt: Receivable, note: string, date: IsoDate, most: number = Infinity): number {
  const cents = Math.min(
    most,
    sumOfType(
      debt.events.filter((one) => one.note === note),
      "correction",
    ),
  );
  if (cents <= 0) return 0;
  debt.add({ type: "correction", date, cents: asCents(-cents), note });
  return cents;
}
