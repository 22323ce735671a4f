// A loan's balance is never kept: it is worked out from the note and the transactions that stand.
import type { Term } from "../../../core/tables/term.js";
import { pluck, range } from "../../../core/values/collections.js";
import { calendarDate, daysBetween, type IsoDate } from "../../../core/values/dates.js";
import { Decimal, total, ZERO } from "../../../core/values/decimal.js";
import { interest } from "./formulas.js";

/** The terms of the promissory note, CCC-186. */
export interface Note {
  readonly amount: Decimal;
  readonly rate: Decimal;
  readonly years: number;
  readonly closed: IsoDate;
  readonly firstDue: IsoDate;
  readonly installment: Decimal;
  /** From this day the whole balance is due. */
  readonly accelerated?: IsoDate;
}

export interface LoanEvent {
  readonly number: number;
  readonly date: IsoDate;
  /** Negative for a refund. */
  readonly amount: Decimal;
  readonly writeDown?: boolean;
}

export interface Balance {
  readonly date: IsoDate;
  readonly principal: Decimal;
  /** Unpaid interest, which itself bears none. */
  readonly interest: Decimal;
}

/** A balance carried forward to a day. */
export interface Accrual extends Balance {
  readonly days: number;
  readonly accrued: Decimal;
  readonly payoff: Decimal;
}

export interface Posting {
  readonly event: LoanEvent;
  readonly before: Accrual;
  readonly toInterest: Decimal;
  readonly toPrincipal: Decimal;
  /** What was paid beyond the payoff; negative where a refund gives that back. */
  readonly excess: Decimal;
  readonly after: Balance;
}

export function termOf(value: Decimal): Term {
  return { type: "constant", value, caveat: false };
}

export function anniversary(date: IsoDate, years: number): IsoDate {
  const [year, month, day] = date.split("-").map(Number) as [number, number, number];
  return calendarDate(year + years, month, day) ?? (`${year + years}-${date.slice(5, 7)}-28` as IsoDate);
}

export function dueDates({ firstDue, years }: Note): IsoDate[] {
  return range(0, years - 1).map((passed) => anniversary(firstDue, passed));
}

/** The balance that these postings leave, with interest up to a day no earlier than the last of them. */
export function accrue(note: Note, postings: readonly Posting[], date: IsoDate): Accrual {
  const last = postings.at(-1)?.after ?? { date: note.closed, principal: note.amount, interest: ZERO };
  const accrued = interest(termOf(last.principal), termOf(note.rate), last.date, date).value;
  const owed = last.interest.plus(accrued);
  const { principal } = last;
  return { date, principal, interest: owed, days: daysBetween(last.date, date), accrued, payoff: principal.plus(owed) };
}

export function refundDue(postings: readonly Posting[]): Decimal {
  return total(pluck(postings, "excess"));
}

/** A refund that a later correction leaves uncovered is owed again, as principal. */
function post(event: LoanEvent, before: Accrual, credit: Decimal = ZERO): Posting {
  const toInterest = event.amount.clamp(0, before.interest);
  const toPrincipal = event.amount.isNegative()
    ? Decimal.min(0, event.amount.plus(credit))
    : Decimal.min(event.amount.minus(toInterest), before.principal);
  return {
    event,
    before,
    toInterest,
    toPrincipal,
    excess: event.amount.minus(toInterest).minus(toPrincipal),
    after: {
      date: event.date,
      principal: before.principal.minus(toPrincipal),
      interest: before.interest.minus(toInterest),
    },
  };
}

/** Applies events by date, whatever order they were entered in, each to interest first (2-FSFL 462 D). */
export function replay(note: Note, events: readonly LoanEvent[]): Posting[] {
  const postings: Posting[] = [];
  for (const event of [...events].sort((a, b) => daysBetween(b.date, a.date) || a.number - b.number))
    postings.push(post(event, accrue(note, postings, event.date), refundDue(postings)));
  return postings;
}

/** Each installment paid on its day. The last is whatever then remains. */
export function schedule(note: Note): Posting[] {
  const postings: Posting[] = [];
  for (const [index, date] of dueDates(note).entries()) {
    const before = accrue(note, postings, date);
    const amount = index === note.years - 1 ? before.payoff : Decimal.min(note.installment, before.payoff);
    if (amount.gt(0)) postings.push(post({ number: index + 1, date, amount }, before));
  }
  return postings;
}

export interface Inquiry extends Accrual {
  readonly postings: readonly Posting[];
  readonly paid: Decimal;
  readonly refund: Decimal;
  /** How many installments fell due before the day. */
  readonly installmentsPast: number;
  /** Negative when behind. */
  readonly ahead: Decimal;
  /** The last installment has come, or the loan is being liquidated. */
  readonly allDue: boolean;
  readonly amountDue: Decimal;
  readonly next?: { readonly date: IsoDate; readonly totalDue: Decimal; readonly clears: boolean };
}

/** The loan on a day from its closing onward, leaving out later events (2-FSFL 461 and 463). */
export function inquire(note: Note, events: readonly LoanEvent[], date: IsoDate): Inquiry {
  const postings = replay(note, events).filter(({ event }) => event.date <= date);
  const now = accrue(note, postings, date);
  const paid = total(postings.flatMap(({ event }) => (event.writeDown ? [] : event.amount)));
  const dates = dueDates(note);
  const last = [...dates.slice(-1), ...(note.accelerated ? [note.accelerated] : [])].sort()[0] as IsoDate;
  const installmentsPast = dates.filter((one) => one < date).length;
  const shortOf = (count: number): Decimal => note.installment.times(count).minus(paid);
  const dueBy = (day: IsoDate): Decimal => {
    const { payoff } = accrue(note, postings, day);
    return day >= last ? payoff : shortOf(dates.filter((one) => one <= day).length).clamp(0, payoff);
  };
  const behind = date > last || now.payoff.isZero() ? now.payoff : Decimal.min(shortOf(installmentsPast), now.payoff);
  const next = now.payoff.isZero() ? undefined : dates.find((one) => one >= date && one <= last);
  return {
    ...now,
    postings,
    paid,
    refund: refundDue(postings),
    installmentsPast,
    ahead: ZERO.minus(behind),
    allDue: date >= last,
    amountDue: dueBy(date),
    next: next && { date: next, totalDue: dueBy(next), clears: dueBy(next).eq(accrue(note, postings, next).payoff) },
  };
}
