import holidays from "@18f/us-federal-holidays";
import { addDays, type IsoDate } from "../core/values/dates.js";

/** How long an overpayment stays pending (2-ARCPLC 300 A). */
export const PENDING_WORKDAYS = 20;

/** The library works out three years of holidays for each question, so its answers are kept. */
const known = new Map<IsoDate, boolean>();

function isWorkday(date: IsoDate): boolean {
  const noon = new Date(`${date}T12:00:00Z`);
  if (!known.has(date)) known.set(date, noon.getUTCDay() % 6 !== 0 && !holidays.isAHoliday(noon, { utc: true }));
  return known.get(date) === true;
}

export function addWorkdays(from: IsoDate, workdays: number): IsoDate {
  let date = from;
  for (let left = workdays; left > 0; left -= isWorkday(date) ? 1 : 0) date = addDays(date, 1);
  return date;
}
