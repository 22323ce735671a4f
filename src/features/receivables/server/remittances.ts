// One check may pay several debts, bills and loans, but never more in all than it was written for (2-FSFL 462 C).
import { distinctBy, pluck } from "../../../core/values/collections.js";
import { addDays, daysBetween, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { addCents, type Cents, formatCents, toCents } from "../../../core/values/money.js";
import { InputError } from "../../../core/values/problems.js";
import { plainNumber, sameName } from "../../../core/values/text.js";
import { nameOnFile } from "../../../payments/registers/eligibility.js";
import { callFeatures } from "../../../server/platform/feature.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { currentCollections } from "../rules/balance.js";
import { debtReference } from "../rules/columns.js";
import { type Receivable, receivablesIn } from "./receivable.js";

/** The part of a numbered remittance that was credited to one debt, bill or loan. */
export interface Credit {
  /** Tells it from every other credit, so that a stored one gives way to its own revision. */
  readonly id: string;
  /** What it paid, such as `loan 2011/00001`. */
  readonly subject: string;
  readonly number: string;
  readonly date: IsoDate;
  /** Whoever sent it, and whoever it was paid for. */
  readonly names: readonly string[];
  readonly cents: Cents;
  /** The whole remittance, where that was stated. */
  readonly whole?: Cents;
}

declare module "../../../server/platform/feature.js" {
  interface FeatureHooks {
    /** Its stored credits that may be parts of the same remittance as this one. More than those does no harm. */
    credits?(db: Db, like: Credit): Promise<Credit[]>;
  }
}

/** A check number comes round again, so one that is seen this much later is another check. */
const DAYS_APART = 60;

/** What every spelling of a number contains, for narrowing a search. */
export function lastDigits(number: string): string {
  return plainNumber(number).slice(-3);
}

function isSameRemittance(one: Credit, other: Credit): boolean {
  return (
    plainNumber(one.number) === plainNumber(other.number) &&
    Math.abs(daysBetween(one.date, other.date)) <= DAYS_APART &&
    one.names.some((name) => other.names.some((its) => sameName(name, its)))
  );
}

/** Why a credit would spend more than its remittance. `unsaved` are the credits that are being saved with it. */
export async function overspent(
  db: Db,
  credit: Credit,
  totalLabel: string,
  unsaved: readonly Credit[] = [],
): Promise<InputError | undefined> {
  const stored = await callFeatures(db, (feature) => feature.credits?.(db, credit));
  const others = distinctBy([...unsaved, ...stored], ({ id }) => id).filter(
    (other) => other.id !== credit.id && isSameRemittance(credit, other),
  );
  const [first] = others;
  const applied = addCents(pluck(others, "cents"));
  const wholes = [credit, ...others].flatMap(({ whole }) => whole ?? []);
  if (!first || (wholes.length > 0 && applied + credit.cents <= Math.min(...wholes))) return undefined;
  return new InputError(
    `${formatCents(applied)} of this remittance is already credited to ${first.subject}, on ${formatDate(first.date)}.`,
    `If one check pays both, enter only this part of it, and the whole check under ${totalLabel}. If the other entry is wrong, undo it first.`,
  );
}

const PART_OF = "part of ";
const TRANSFER = "TRANSFER ";

/** A collection keeps its remittance's total in its note. */
export function partOfNote(whole: Cents): string {
  return PART_OF + formatCents(whole);
}

/** Numbers a refund that is applied to another debt, alike on both debts. */
export function transferReceipt({ record, events }: Receivable): string {
  return `${TRANSFER}${record.id}.${events.length + 1}`;
}

export function isTransfer(receipt: string): boolean {
  return /^TRANSFER \d+\.\d+$/.test(receipt);
}

/** Money that the overpaid payment had itself withheld. Unlike another debt's refund, it is numbered on this debt. */
export function withheldCredits({ record, events }: Receivable): Receivable["events"] {
  return events.filter(({ type, receipt }) => type === "collection" && receipt.startsWith(`${TRANSFER}${record.id}.`));
}

export function collectionsOf({ record, row, events }: Receivable): Credit[] {
  const checks = currentCollections(events).filter(({ receipt }) => !isTransfer(receipt));
  return checks.map(({ receipt, date, cents, note }) => ({
    ...{ id: `receivable ${record.id} ${receipt}`, subject: `receivable ${row.get(debtReference)}` },
    ...{ number: receipt, date, cents, names: [row.peek(nameOnFile) ?? record.producer] },
    whole: note.startsWith(PART_OF) ? toCents(note.replace(/[^\d.]/g, "")) : undefined,
  }));
}

export async function collectionsLike(db: Db, { number, date }: Credit): Promise<Credit[]> {
  const near = await db
    .selectFrom("debt_events")
    .select(["record_id", "receipt"])
    .where("type", "=", "collection")
    .where("date", ">=", addDays(date, -DAYS_APART))
    .where("date", "<=", addDays(date, DAYS_APART))
    .execute();
  const ids = near.filter(({ receipt }) => plainNumber(receipt) === plainNumber(number)).map((one) => one.record_id);
  const records = await overChunks(ids, (some) =>
    db.selectFrom("records").selectAll().where("id", "in", some).execute(),
  );
  return (await receivablesIn(db, records)).flatMap(collectionsOf);
}
