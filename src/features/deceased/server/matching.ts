// Ties each review to a producer on file and to the ledger's payment, and opens the reviews that a death calls for.
import { producerName } from "../../../core/calculation/program.js";
import { countyCode, stateCode } from "../../../core/tables/places.js";
import { Row } from "../../../core/tables/row.js";
import { daysBetween, fiscalYear, type IsoDate } from "../../../core/values/dates.js";
import { toCents, toDollars } from "../../../core/values/money.js";
import type { InputError } from "../../../core/values/problems.js";
import { quoted, words } from "../../../core/values/text.js";
import { producers } from "../../../payments/registers/producers.js";
import { programById } from "../../../programs/catalog.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import { contains } from "../../../server/platform/search.js";
import type { Db } from "../../../server/platform/store.js";
import * as c from "../rules/columns.js";
import { deceasedReviews, TO_REVIEW } from "../rules/register.js";
import { type Paid, paidTo } from "./ledger.js";

/** The report dates a payment when it is issued, which may be some days after it is signed. */
const DAYS_TO_ISSUE = 7;
const DAYS_NEAR = 31;

export function nameKey(name: string | undefined): string {
  return words(name ?? "")
    .split(" ")
    .sort()
    .join(" ");
}

/** The one producer of a county with this name, whatever its case, punctuation and order of words. */
export async function producerNamed(db: Db, county: string, name: string): Promise<string | undefined> {
  let query = db
    .selectFrom("records")
    .select(["producer", "content"])
    .where("register", "=", producers.id)
    .where("removed", "=", 0)
    .where("place", "=", county);
  for (const word of words(name).split(" ")) query = query.where(contains(db, "search", word));
  const found = (await query.execute()).filter(
    (record) => nameKey(rowOf(producers, record).peek(producerName)) === nameKey(name),
  );
  return found.length === 1 ? found[0]?.producer : undefined;
}

/** Notes whose review it is. The report has no customer number, and its tax IDs are not read. */
export async function identify(db: Db, { row, place, before }: Revision): Promise<InputError | undefined> {
  const known = before?.producer;
  const customer = row.peek(c.statedCustomer) ?? known ?? (await producerNamed(db, place, row.get(c.deceasedName)));
  const refuse = (message: string, remedy: string): InputError => row.error(c.statedCustomer, message, remedy);
  if (!customer)
    return refuse(
      `${quoted(row.get(c.deceasedName))} is not the name of exactly one producer of this county.`,
      "Enter their customer number, or add them to Producers first.",
    );
  if (known && known !== customer)
    return refuse(
      `This review is of producer ${known}.`,
      "To list another person with the same name, add a new row, and add their customer number after the name.",
    );
  if (!known && (await findRecords(db, producers, "producer", [customer]))[0]?.place !== place)
    return refuse(`Producer ${customer} is not on file in this county.`, "Check the number and the recording county.");
  row.set(c.deceased, customer);
  return undefined;
}

function noteQuarter(row: Row): void {
  const date = row.get(c.paymentDate);
  row.set(c.quarter, `FY${fiscalYear(date)}-Q${Math.floor(((Number(date.slice(5, 7)) + 2) % 12) / 3) + 1}`);
}

function link(row: Row, { id, customer, part }: Paid): void {
  row.set(c.ledgerPayment, String(id));
  row.set(c.payee, customer);
  row.set(c.attributed, toDollars(part));
}

function isListed(row: Row, { date, cents, part, year }: Paid): boolean {
  const days = daysBetween(date, row.get(c.paymentDate));
  return (
    days >= 0 &&
    days <= DAYS_TO_ISSUE &&
    [cents, part].includes(toCents(row.get(c.paymentAmount))) &&
    (row.peek(c.paymentYear) ?? String(year)) === String(year)
  );
}

/**
 * Whether two reviews may be of one payment: a report's row that was not found in the ledger, and a ledger payment near
 * it in date or equal in amount. An explanation that names the ledger's payment says that they are two.
 */
export function mayBeSame(one: Row, other: Row): boolean {
  const [ledger, listed] = one.isFilled(c.ledgerPayment) ? [one, other] : [other, one];
  if (!ledger.isFilled(c.ledgerPayment) || listed.isFilled(c.ledgerPayment)) return false;
  const days = Math.abs(daysBetween(ledger.get(c.paymentDate), listed.get(c.paymentDate)));
  const named = new RegExp(`\\bpayment ${ledger.get(c.ledgerPayment)}\\b`, "i");
  return (
    ledger.agrees(listed, c.payee) &&
    (ledger.agrees(listed, c.paymentYear) || [ledger, listed].some((row) => !row.isFilled(c.paymentYear))) &&
    (days <= DAYS_NEAR ||
      [c.paymentAmount, c.attributed].some((its) => ledger.get(its).eq(listed.get(c.paymentAmount)))) &&
    ![ledger, listed].some((row) => named.test(row.peek(c.explanation) ?? ""))
  );
}

/** One row of the report, however its names are written. Only their payment numbers tell two such payments apart. */
export function isSameListing(one: Row, other: Row): boolean {
  const isNumberedApart =
    [one, other].every((row) => row.isFilled(c.paymentNumber)) && !one.agrees(other, c.paymentNumber);
  return (
    [one, other].every((row) => c.isOfPayment(row) && !row.isFilled(c.ledgerPayment)) &&
    one.key(deceasedReviews.key) !== other.key(deceasedReviews.key) &&
    [c.paymentDate, c.paymentAmount].every((column) => one.agrees(other, column)) &&
    !isNumberedApart
  );
}

/** Whose death it is, as a review names them. */
export interface Death {
  readonly customer: string;
  readonly name: string;
  readonly place: string;
  readonly date: IsoDate;
}

export const OPENED = "Opened";

export function newReview({ customer, name, place, date }: Death): Revision {
  const row = new Row();
  row.set(stateCode, place.slice(0, 2));
  row.set(countyCode, place.slice(2));
  row.set(c.deceasedName, name);
  row.set(c.listedDeath, date);
  row.set(c.deceased, customer);
  return { register: deceasedReviews, row, place, status: TO_REVIEW, action: OPENED };
}

function reviewOfPayment(death: Death, paid: Paid): Revision {
  const review = newReview(death);
  const { row } = review;
  row.set(c.payeeName, paid.name || paid.customer);
  row.set(c.programName, programById(paid.program).name);
  row.set(c.paymentDate, paid.date);
  row.set(c.paymentAmount, toDollars(paid.cents));
  row.set(c.paymentNumber, String(paid.id));
  row.set(c.paymentYear, String(paid.year));
  noteQuarter(row);
  link(row, paid);
  return review;
}

/**
 * Finds the listed payments in the ledger, and opens a review of every other one since the death. `stored` are the
 * person's reviews so far: no payment gets a second.
 */
export async function matchLedger(
  db: Db,
  death: Death,
  listed: readonly Row[],
  stored: readonly Row[],
): Promise<{ revisions: Revision[]; faults: InputError[] }> {
  const paid = (await paidTo(db, death.customer)).filter(({ cents }) => cents > 0);
  const taken = new Set([...stored, ...listed].map((row) => Number(row.peek(c.ledgerPayment))));
  const faults: InputError[] = [];
  for (const row of listed.filter((one) => c.isOfPayment(one) && !one.isFilled(c.ledgerPayment))) {
    noteQuarter(row);
    const alike = paid.filter((one) => isListed(row, one));
    const open = alike.filter(({ id }) => !taken.has(id));
    const free = open.find(({ id }) => String(id) === row.peek(c.paymentNumber)) ?? open[0];
    if (free) {
      link(row, free);
      taken.add(free.id);
    } else if (alike[0])
      faults.push(
        row.error(
          c.paymentAmount,
          `This is payment ${alike[0].id}, which already has a review.`,
          "Delete this row from the sheet, and work on that review instead.",
        ),
      );
  }
  const missed = paid.filter(({ id, date }) => date > death.date && !taken.has(id));
  return { revisions: missed.map((one) => reviewOfPayment(death, one)), faults };
}
