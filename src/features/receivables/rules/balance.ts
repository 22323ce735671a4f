// A debt's balance on any day, worked out afresh from its events (Notice PL-256 2 F). Nothing else holds a balance.
import { addDays, daysBetween, formatDate, type IsoDate } from "../../../core/values/dates.js";
import { Decimal, formatPercent, roundHalfUp } from "../../../core/values/decimal.js";
import { addCents, asCents, type Cents, formatCents, toCents, toDollars } from "../../../core/values/money.js";
import type { Row } from "../../../core/tables/row.js";
import { plural } from "../../../core/values/text.js";
import { addWorkdays } from "../../../payments/workdays.js";
import { debtPrincipal, disbursedOn, establishedOn, lateRate, programCharges, programRate } from "./columns.js";
import { interestRuleOf, type ReceivableStatus } from "./receivables.js";

export interface ReceivableEvent {
  /** A `correction` is a part that was never owed. A `refund` gives back what was collected on such a part.
   * A later `demand` replaces the earlier. A cost, write-off, correction or refund is reversed by its negative. */
  readonly type: "demand" | "cost" | "collection" | "reversal" | "offset" | "write-off" | "correction" | "refund";
  readonly date: IsoDate;
  readonly cents: Cents;
  /** A collection's number, which its reversal repeats. */
  readonly receipt: string;
  readonly note: string;
}

/** In the order that a collection pays them. */
const PARTS = ["costs", "interest", "principal"] as const;
type Parts = Record<(typeof PARTS)[number], number>;

export interface BalanceStep {
  readonly date: IsoDate;
  readonly label: string;
  readonly working: string;
  readonly change: Cents;
  readonly balance: Cents;
}

export interface Balance extends Readonly<Record<keyof Parts, Cents>> {
  readonly total: Cents;
  readonly refundDue: Cents;
  readonly status: ReceivableStatus;
  readonly steps: readonly BalanceStep[];
}

const DAYS_A_YEAR = 365;
const GRACE_WORKDAYS = 20;
const PENALTY_DAYS = 90;
export const PENALTY_RATE: Decimal = new Decimal("0.03");

/** The note on a demand that was made under today's rules. Any other keeps the terms that its letter gave. */
export const PART_3 = "7 CFR part 3";
export const PART_3_FROM = "2020-06-17";

/** The last day without late interest, and the last without the penalty. Part 3 counts its days from delinquency. */
export function deadlines({
  date,
  note,
}: Pick<ReceivableEvent, "date" | "note">): readonly [late: IsoDate, penalty: IsoDate] {
  const due = addWorkdays(date, GRACE_WORKDAYS);
  return [due, addDays(note === PART_3 ? due : date, PENALTY_DAYS)];
}

export function sumOfType(events: readonly ReceivableEvent[], type: ReceivableEvent["type"]): Cents {
  return addCents(events.filter((event) => event.type === type).map(({ cents }) => cents));
}

/** The principal as it arose, less what has been found not to be owed. */
export function currentPrincipal(debt: Row, events: readonly ReceivableEvent[]): Cents {
  return asCents(toCents(debt.get(debtPrincipal)) - sumOfType(events, "correction"));
}

/** The amount that was entered as owed, before any interest of ours. */
export function statedCents(debt: Row): Cents {
  return toCents(debt.get(debtPrincipal).plus(debt.peek(programCharges) ?? 0));
}

/** The collections that have not been reversed. */
export function currentCollections(events: readonly ReceivableEvent[]): ReceivableEvent[] {
  return events.filter(
    (event, index) =>
      event.type === "collection" &&
      !events.slice(index).some(({ type, receipt }) => type === "reversal" && receipt === event.receipt),
  );
}

/** The events as they stand: the latest demand in the place of the first, and no entry that has been reversed. */
export function standingEvents<E extends ReceivableEvent>(all: readonly E[]): E[] {
  const events: E[] = [];
  for (const event of all) {
    const { type, cents } = event;
    const earlier = events.findLastIndex(
      (one) => one.type === type && (type === "demand" || (cents < 0 && one.cents === -cents)),
    );
    if (earlier < 0) events.push(event);
    else if (type === "demand") events[earlier] = event;
    else events.splice(earlier, 1);
  }
  return events;
}

/** Events count by their dates, whenever they were entered. Those of one day keep the order of entry. */
export function byDate<E extends ReceivableEvent>(events: readonly E[]): E[] {
  return events.toSorted((a, b) => a.date.localeCompare(b.date));
}

class Reckoning {
  readonly owed: Parts = { costs: 0, interest: 0, principal: 0 };
  readonly steps: BalanceStep[] = [];
  /** Collected beyond what is owed, which only a correction brings about. */
  credit: number = 0;
  /** Principal that was offset before the demand letter, and so still bears program interest up to that day. */
  readonly offsetEarly: (readonly [IsoDate, number])[] = [];
  late?: { through: IsoDate; readonly penaltyAfter: IsoDate };
  /** Under part 3: the stretches since delinquency, on which the penalty falls once it is due (7 CFR 3.17(d)). */
  private unpenalised?: (readonly [principal: number, from: IsoDate, to: IsoDate])[];

  constructor(private readonly debt: Row) {}

  get total(): number {
    return this.owed.costs + this.owed.interest + this.owed.principal;
  }

  note(date: IsoDate, label: string, working: string = ""): void {
    const balance = asCents(this.total - this.credit);
    this.steps.push({ date, label, working, balance, change: asCents(balance - (this.steps.at(-1)?.balance ?? 0)) });
  }

  add(part: keyof Parts, cents: number, date: IsoDate, label: string, working?: string): void {
    const covered = Math.min(this.credit, cents);
    this.credit -= covered;
    this.owed[part] += cents - covered;
    this.note(date, label, working);
  }

  take({ type, date, cents }: ReceivableEvent, label: string): void {
    let left: number = cents;
    const shares = PARTS.flatMap((part) => {
      const taken = Math.min(left, this.owed[part]);
      this.owed[part] -= taken;
      left -= taken;
      if (taken > 0 && part === "principal" && type === "offset" && !this.late) this.offsetEarly.push([date, taken]);
      return taken > 0 ? [`${formatCents(taken)} to ${part}`] : [];
    });
    if (type !== "write-off") this.credit += left;
    this.note(date, label, shares.join(", "));
  }

  private charge(
    part: keyof Parts,
    label: string,
    on: number,
    rate: Decimal,
    from: IsoDate,
    to: IsoDate,
    charged: IsoDate = to,
  ): void {
    const days = daysBetween(from, to);
    if (days <= 0 || on === 0) return;
    const cents = toCents(roundHalfUp(toDollars(asCents(on)).times(rate).times(days).div(DAYS_A_YEAR), 2));
    const working = `${formatCents(on)} × ${formatPercent(rate)} × ${plural(days, "day")} from ${formatDate(from)} ÷ ${DAYS_A_YEAR}`;
    this.add(part, cents, charged, label, working);
  }

  demand(letter: ReceivableEvent): void {
    const { date } = letter;
    if (letter.note === PART_3) this.unpenalised = [];
    if (interestRuleOf(this.debt)) {
      const [rate, from] = [this.debt.get(programRate), this.debt.get(disbursedOn)];
      for (const [to, on] of [...this.offsetEarly, [date, this.owed.principal] as const])
        this.charge("principal", "Program interest, added to principal", on, rate, from, to);
    }
    const [through, penaltyAfter] = deadlines(letter);
    this.late = { through, penaltyAfter };
    this.note(date, "First demand letter", `No late interest through ${formatDate(through)}`);
  }

  accrue(to: IsoDate): void {
    const { late } = this;
    if (!late || to <= late.through) return;
    const rate = this.debt.get(lateRate);
    const turn = to < late.penaltyAfter ? to : late.penaltyAfter;
    this.charge("interest", "Late interest", this.owed.principal, rate, late.through, turn);
    this.unpenalised?.push([this.owed.principal, late.through, turn]);
    if (to > late.penaltyAfter && this.owed.principal > 0)
      for (const [on, first, last] of this.unpenalised?.splice(0) ?? [])
        this.charge(
          "interest",
          "Penalty since the debt became delinquent",
          on,
          PENALTY_RATE,
          first,
          last,
          addDays(late.penaltyAfter, 1),
        );
    const from = late.through > turn ? late.through : turn;
    this.charge("interest", "Late interest with the penalty", this.owed.principal, rate.plus(PENALTY_RATE), from, to);
    late.through = to;
  }
}

function statusOf(
  debt: Row,
  events: readonly ReceivableEvent[],
  { total, late, offsetEarly }: Reckoning,
): ReceivableStatus {
  if (total > 0) return late ? "Demanded" : "Open";
  if (currentPrincipal(debt, events) === 0) return "Withdrawn";
  if (events.some(({ type }) => type === "write-off")) return "Written off";
  return !late && offsetEarly.length > 0 && interestRuleOf(debt) ? "Open" : "Paid";
}

/** A correction or a reversal counts from its own date, and then as if the debt had always been so. */
export function balanceOf(debt: Row, entered: readonly ReceivableEvent[], asOf: IsoDate): Balance {
  const all = standingEvents(entered);
  const events = byDate(all).filter(({ date }) => date <= asOf);
  const [books, start] = [new Reckoning(debt), debt.get(establishedOn)];
  const stands = currentPrincipal(debt, events) > 0;
  // A collection entered again under its first date replaces the reversed one from that date.
  const known = all.slice(0, all.findLastIndex(({ date }) => date <= asOf) + 1);
  const collected = new Set(currentCollections(known));
  if (start <= asOf) {
    books.add("principal", toCents(debt.get(debtPrincipal)), start, "Established");
    for (const { date, cents, note } of events.filter(({ type }) => type === "correction")) {
      books.owed.principal -= cents;
      const found = cents > 0 ? "not to be owed" : cents < 0 ? "to be owed again" : "to have been entered wrongly";
      books.note(start, `Found on ${formatDate(date)} ${found}`, note);
    }
    const charges = toCents(debt.peek(programCharges) ?? "0");
    if (stands && charges > 0) books.add("interest", charges, start, "Program charges");
  }
  for (const event of events) {
    const { type, date, cents, receipt, note } = event;
    const moves = type === "offset" || type === "write-off" || type === "refund" || collected.has(event);
    if (moves) books.accrue(date);
    if (type === "demand") books.demand(event);
    else if (type === "cost" && stands) books.add("costs", cents, date, "Cost", note);
    else if (type === "refund") books.add("principal", cents, date, `Refund ${receipt}`.trim(), note);
    else if (type === "offset") books.take(event, `Offset from ${note}`);
    else if (type === "write-off") books.take(event, `Written off: ${note}`);
    else if (moves) books.take(event, `Collection ${receipt}${note && ` (${note})`}`);
    else if (type === "collection") books.note(date, `Collection ${receipt}`, `${formatCents(cents)}, later reversed`);
    else if (type === "reversal") books.note(date, `Collection ${receipt} reversed`, note);
  }
  books.accrue(asOf);
  return {
    costs: asCents(books.owed.costs),
    interest: asCents(books.owed.interest),
    principal: asCents(books.owed.principal),
    total: asCents(books.total),
    refundDue: asCents(books.credit),
    status: statusOf(debt, events, books),
    steps: books.steps,
  };
}
