import { cached, lazy } from "./collections.js";

/** A calendar date with no time or zone, as `YYYY-MM-DD`; these sort and compare as text. */
export type IsoDate = string & { readonly brand: "IsoDate" };

export const MONTH_NAMES: readonly string[] = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

const DAY_MS = 86_400_000;

/** The date, or nothing where the calendar has no such day. */
export function calendarDate(year: number, month: number, day: number): IsoDate | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= 1900 && year <= 2199 ? utcDate(date) : undefined;
}

function utcDate(instant: Date): IsoDate {
  return instant.toISOString().slice(0, 10) as IsoDate;
}

/** By the day's number, since a run asks for the same few days for every payment. */
const numberedDays = new Map<number, IsoDate>();

export function addDays(date: IsoDate, days: number): IsoDate {
  return cached(numberedDays, Date.parse(date) / DAY_MS + days, (day) => utcDate(new Date(day * DAY_MS)));
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** The federal fiscal year, which starts on October 1. */
export function fiscalYear(date: IsoDate): number {
  return Number(date.slice(0, 4)) + (date.slice(5) >= "10-01" ? 1 : 0);
}

export function formatDate(when: string): string {
  const date = dayOf(when);
  return `${date.slice(5, 7)}/${date.slice(8, 10)}/${date.slice(0, 4)}`;
}

/** `October 5, 2016`, where a swapped day and month must show. */
export function spellDate(date: IsoDate): string {
  return `${MONTH_NAMES[Number(date.slice(5, 7)) - 1]} ${Number(date.slice(8))}, ${date.slice(0, 4)}`;
}

function epoch(date1904: boolean): IsoDate {
  return (date1904 ? "1904-01-01" : "1899-12-30") as IsoDate;
}

/** An Excel serial number as a date. Serials before March 1900 are refused: Excel counts a February 29 that never was. */
export function fromSerial(serial: number, date1904: boolean): IsoDate | undefined {
  if (!(serial >= (date1904 ? 0 : 61) && serial < 108_000)) return undefined;
  return addDays(epoch(date1904), Math.floor(serial));
}

export function toSerial(date: IsoDate, date1904: boolean): number {
  return daysBetween(epoch(date1904), date);
}

export function monthNumber(name: string): number {
  const start = name.toLowerCase();
  return start.length < 3 ? 0 : MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(start)) + 1;
}

const TIME = /[T ]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m|z|[+-]\d\d:?\d\d)?$/i;
const SPELLINGS: readonly RegExp[] = [
  /^(?<year>\d{4})[-/.](?<month>\d{1,2})[-/.](?<day>\d{1,2})$/,
  /^(?<month>\d{1,2})[-/](?<day>\d{1,2})[-/](?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]+)\.? (?<day>\d{1,2})(st|nd|rd|th)?,? (?<year>\d{4})$/i,
  /^(?<day>\d{1,2})[- ](?<month>[a-z]+)\.?[- ](?<year>\d{4}|\d\d)$/i,
  /^(?<year>(19|20)\d\d)(?<month>[01]\d)(?<day>\d\d)$/,
  /^(?<month>[01]?\d)(?<day>\d\d)(?<year>(19|20)\d\d)$/,
];

/** Reads the handbooks' spellings, all of which put the month before the day, and ISO. */
export function parseDate(text: string): IsoDate | undefined {
  const bare = text.replace(TIME, "");
  for (const spelling of SPELLINGS) {
    const { year, month, day } = spelling.exec(bare)?.groups ?? {};
    if (!year || !month || !day) continue;
    // Two-digit years run from 1950 to 2049.
    const century = year.length === 4 ? 0 : Number(year) < 50 ? 2000 : 1900;
    const date = calendarDate(century + Number(year), Number(month) || monthNumber(month), Number(day));
    if (date) return date;
  }
  return undefined;
}

/** Due dates, fiscal years and "today" follow one calendar, on the server and in every office. */
export const TIME_ZONE = "America/Chicago";

const calendar = lazy(
  () => new Intl.DateTimeFormat("en-US", { timeZone: TIME_ZONE, year: "numeric", month: "2-digit", day: "2-digit" }),
);
/** By the hour, since a run asks for every payment and the formatter is slow. */
const days = new Map<string, IsoDate>();

/** The day of an instant or an ISO timestamp. A plain date is itself. */
export function dayOf(when: Date | string): IsoDate {
  const text = typeof when === "string" ? when : when.toISOString();
  if (text.length <= 10) return text as IsoDate;
  return cached(days, text.slice(0, 13), () => parseDate(calendar().format(new Date(text))) as IsoDate);
}

/** ARC and PLC pay a crop year from October 1 of the year after it (7 U.S.C. 9016(e) and 9017(f)). */
export function yearBeingPaid(day: IsoDate): number {
  return fiscalYear(day) - 2;
}
