// Which periods a contract covers, and who is paid for each, once the operation's approved changes are counted.
import type { IsoDate } from "../../../core/values/dates.js";
import { Decimal, ZERO } from "../../../core/values/decimal.js";
import { programYear } from "../../../core/tables/places.js";
import { customerNumber, share } from "../../../core/calculation/program.js";
import type { Row } from "../../../core/tables/row.js";
import { periodsOf } from "../../../programs/mpp/calculation.js";
import { ENDED, STATUS, type Rows } from "../../agreements/rules/agreement.js";
import {
  changeKind,
  continues,
  describeChange,
  effectiveDate,
  NEW_SITE,
  predecessor,
  sharePassed,
  successor,
  type ChangeKind,
} from "./changes.js";
import { refusesPayment } from "./contracts.js";
import { beganMarketing, firstYear, method, RESET_YEAR, SITE } from "./operations.js";

export interface Filed {
  readonly status: string;
  readonly rows: Rows;
}

/** All that is on file for one operation. */
export interface OperationFile {
  readonly histories: readonly Filed[];
  readonly contracts: readonly Filed[];
  /** Approved ones, oldest first. */
  readonly changes: readonly Row[];
  /** Other operations' approved mergers into this one. */
  readonly mergers: readonly Row[];
  /** Those that are not cancelled. */
  readonly remittances: readonly Row[];
}

/** The latest history that has started by that year, whether or not it is approved. */
export function historyFor({ histories }: OperationFile, year: number): Filed | undefined {
  const from = ({ rows }: Filed): number => Number(rows[0].get(firstYear));
  return histories
    .filter((one) => !ENDED.includes(one.status))
    .filter((one) => from(one) <= year && (year < RESET_YEAR || from(one) >= RESET_YEAR))
    .sort((a, b) => from(b) - from(a))[0];
}

/** The period of `year` that holds a date: below 1 for an earlier year's, and beyond the last for a later year's. */
function periodOf(date: IsoDate, year: number): number {
  const months = (Number(date.slice(0, 4)) - year) * 12 + Number(date.slice(5, 7));
  return Math.ceil((months * periodsOf(year).length) / 12);
}

export function ofKind(changes: readonly Row[], ...kinds: ChangeKind[]): Row[] {
  return changes.filter((change) => kinds.includes(change.get(changeKind)));
}

function inForce(changes: readonly Row[], year: number, period: string): Row[] {
  return changes.filter((change) => periodOf(change.get(effectiveDate), year) < Number(period));
}

/** Where the operation is after these changes, as a key of `SITE`. */
export function siteAfter(history: Row, changes: readonly Row[]): string {
  const moves = ofKind(changes, "Transfer").filter((move) => move.get(effectiveDate) >= history.get(firstYear));
  return moves.at(-1)?.key(NEW_SITE) ?? history.key(SITE);
}

export interface Coverage {
  readonly periods: readonly string[];
  /** Why the year's other periods are not covered. */
  readonly limits: readonly string[];
  /** The periods that a dissolution takes away. */
  readonly dissolved?: { readonly change: Row; readonly periods: number };
  /** No period is covered, or the year's fee is on the contract from which the operation moved. */
  readonly feeless: boolean;
}

export function coverageOf(file: OperationFile, contract: Row): Coverage {
  const year = Number(contract.get(programYear));
  const history = historyFor(file, year)?.rows[0];
  const began = history?.peek(beganMarketing);
  const limitIn = (period: string): Row | string | undefined => {
    const changes = inForce(file.changes, year, period);
    if (history && siteAfter(history, changes) !== contract.key(SITE)) return "the operation is on another tract";
    if (began && Number(period) < periodOf(began, year)) return "it had not begun marketing";
    const merging = file.mergers.length === 0 || inForce(file.mergers, year, period).length < file.mergers.length;
    if (history?.get(method) === "Merger" && merging) return "its merger is not yet in force";
    return ofKind(changes, "Merger", "Dissolution").find(
      (change) => change.peek(continues) !== "Yes" || change.get(effectiveDate) < String(year),
    );
  };
  const all = periodsOf(year).map((period) => ({ period, limit: limitIn(period) }));
  const limits = all.flatMap(({ limit }) => limit ?? []);
  const periods = all.filter(({ limit }) => !limit).map(({ period }) => period);
  const ends = ofKind(
    limits.filter((limit) => typeof limit !== "string"),
    "Dissolution",
  );
  const movedHere = history && siteAfter(history, inForce(file.changes, year, "01")) !== contract.key(SITE);
  const billedThere = file.contracts.some(
    ({ status, rows: [other] }) =>
      status === STATUS.approved && other.agrees(contract, programYear) && other.key(SITE) !== contract.key(SITE),
  );
  return {
    periods,
    limits: [...new Set(limits.map((limit) => (typeof limit === "string" ? limit : describeChange(limit))))],
    dissolved: ends[0] && periods.length > 0 ? { change: ends[0], periods: ends.length } : undefined,
    feeless: periods.length === 0 || Boolean(movedHere && billedThere),
  };
}

/** A successor has no row on the contract, so they are named here. */
export function describeCoverage(file: OperationFile, contract: Row): string {
  const { periods, limits } = coverageOf(file, contract);
  const successions = ofKind(file.changes, "Succession")
    .filter((change) => change.get(effectiveDate).startsWith(contract.get(programYear)))
    .map((change) => `${change.get(successor)} is paid after the ${describeChange(change)}`);
  const notes = [...limits, ...successions];
  const unbroken = periods.length > 1 && Number(periods.at(-1)) - Number(periods[0]) === periods.length - 1;
  const span = unbroken ? `${periods[0]} to ${periods.at(-1)}` : periods.join(", ") || "None";
  return notes.length > 0 ? `${span} (${notes.join("; ")})` : span;
}

/** Each producer's share after the successions of the contract's year among these changes. */
export function sharesAfter(rows: Rows, changes: readonly Row[]): Map<string, Decimal> {
  const shares = new Map(rows.map((row) => [row.get(customerNumber), row.get(share)]));
  const held = (customer: string): Decimal => shares.get(customer) ?? ZERO;
  for (const change of ofKind(changes, "Succession")) {
    if (!change.get(effectiveDate).startsWith(rows[0].get(programYear))) continue;
    const [from, to] = [change.get(predecessor), change.get(successor)];
    const passed = Decimal.min(held(from), change.peek(sharePassed) ?? 1);
    shares.set(from, held(from).minus(passed)).set(to, held(to).plus(passed));
  }
  return shares;
}

/** Whether it is the operation's own customer, or someone who has or had a share in the contract. */
export function hasPart(file: OperationFile, rows: Rows, customer: string): boolean {
  const own = historyFor(file, Number(rows[0].get(programYear)))?.rows[0].get(customerNumber);
  return customer === own || sharesAfter(rows, file.changes).has(customer);
}

export function payeesIn(file: OperationFile, rows: Rows, period: string): [customer: string, share: Decimal][] {
  const refusing = rows.filter((row) => row.peek(refusesPayment) === "Yes").map((row) => row.get(customerNumber));
  const changes = inForce(file.changes, Number(rows[0].get(programYear)), period);
  // The contract at a new place is signed by those who hold the operation when it moves.
  const move = ofKind(changes, "Transfer").find(
    (one) => one.key(NEW_SITE) === rows[0].key(SITE) && one.get(effectiveDate).startsWith(rows[0].get(programYear)),
  );
  const since = changes.filter((change) => !move || change.get(effectiveDate) >= move.get(effectiveDate));
  return [...sharesAfter(rows, since)].filter(([customer, part]) => part.gt(0) && !refusing.includes(customer));
}
