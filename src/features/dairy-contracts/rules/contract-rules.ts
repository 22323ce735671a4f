// What a contract takes from its operation's file, and must satisfy against it.
import type { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import type { Row } from "../../../core/tables/row.js";
import type { IsoDate } from "../../../core/values/dates.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { SUPPLEMENTAL_YEARS } from "../../../programs/dmc/calculation.js";
import { level, lockedIn } from "../../../programs/dmc/columns.js";
import { type Rows, STATUS } from "../../agreements/rules/agreement.js";
import { closingDay, lateFault } from "../../agreements/rules/periods.js";
import { yearlyCharges } from "./bills.js";
import { effectiveDate } from "./changes.js";
import { ELECTION, isMpp } from "./contracts.js";
import { coverageOf, historyFor, ofKind, type OperationFile } from "./coverage.js";
import {
  beganMarketing,
  historyIn,
  historyPounds,
  lateFiling,
  operation,
  RESET_YEAR,
  SITE,
  supplementalMarketings,
} from "./operations.js";

/** Copies the approved history into the contract, which keeps it until it is re-checked (2-MPP 71 A). */
export function takeHistory(figures: Figures, file: OperationFile, row: Row): void {
  const year = Number(row.get(programYear));
  const history = historyFor(file, year);
  if (history?.status !== STATUS.approved)
    throw row.error(
      operation,
      `It has no approved production history for ${year}.`,
      "Have one approved in Dairy operations first.",
    );
  const pounds = attempt(() => historyIn(figures, history.rows[0], year));
  if (pounds instanceof InputError) throw row.error(programYear, pounds.message, pounds.remedy);
  const marketed = history.rows[0].peek(supplementalMarketings);
  const supplemented = year >= SUPPLEMENTAL_YEARS[0] && year < RESET_YEAR && marketed?.gt(pounds);
  row.set(historyPounds, pounds);
  row.set(supplementalMarketings, supplemented ? marketed : undefined);
}

/** The years that one lock-in binds (7 U.S.C. 9057(g)). An operation could keep the first through 2025, or drop it. */
const LOCK_IN_TERMS = [
  [2019, 2023],
  [RESET_YEAR, 2031],
] as const;

function* lockInFaults(file: OperationFile, row: Row, approving: readonly Row[]): Iterable<InputError> {
  const yearOf = (contract: Row): number => Number(contract.get(programYear));
  const isLocked = (contract: Row): boolean => contract.peek(lockedIn) === "Yes";
  const others = file.contracts
    .flatMap(({ status, rows: [other] }) => (status === STATUS.approved ? other : []))
    .concat(approving.filter((other) => other.agrees(row, operation)))
    .filter(
      (other) =>
        !isMpp(other) && yearOf(other) !== yearOf(row) && yearOf(other) < RESET_YEAR === yearOf(row) < RESET_YEAR,
    );
  const inOneTerm = (other: Row): boolean =>
    LOCK_IN_TERMS.some(([first, last]) => [row, other].every((one) => first <= yearOf(one) && yearOf(one) <= last));
  // A lock-in may be dropped after its term, but not begun then.
  const isBegunLate = (other: Row): boolean =>
    yearOf(isLocked(row) ? other : row) <= LOCK_IN_TERMS[0][1] &&
    yearOf(isLocked(row) ? row : other) > LOCK_IN_TERMS[0][1];
  const unlike = others.find((other) => isLocked(other) !== isLocked(row) && (inOneTerm(other) || isBegunLate(other)));
  if (unlike)
    return yield row.error(
      lockedIn,
      `The operation's ${yearOf(unlike)} contract is ${isLocked(unlike) ? "" : "not "}locked in, and a lock-in is one election for its whole term.`,
      `Enter ${isLocked(unlike) ? "Yes" : "No"}, or correct that contract first.`,
    );
  const locked = isLocked(row) && others.find(isLocked);
  if (locked)
    for (const one of ELECTION.filter(
      (part) => row.isFilled(part) && locked.isFilled(part) && !row.agrees(locked, part),
    ))
      yield row.error(
        one,
        `The operation locked in ${one.kind.show(locked.get(one))} for ${yearOf(locked)}.`,
        "Enter the same for this year, since a lock-in keeps one election for its whole term.",
      );
}

/** With no period loaded, the end of the coverage year is the latest that it can have closed. A new or moved operation files later. */
export function lateElection(figures: Figures, file: OperationFile, rows: Rows): InputError | undefined {
  const [row, year] = [rows[0], rows[0].get(programYear)];
  const history = historyFor(file, Number(year))?.rows[0];
  const isNew = history?.peek(beganMarketing)?.startsWith(year);
  const changed = [...file.mergers, ...ofKind(file.changes, "Transfer")].some((change) =>
    change.get(effectiveDate).startsWith(year),
  );
  const yearEnd = `${year}-12-31` as IsoDate;
  if (isNew && history?.key(SITE) === row.key(SITE)) return undefined;
  return lateFault(rows, changed ? yearEnd : (closingDay(figures, year, isMpp(row) ? "MPP-Dairy" : "DMC") ?? yearEnd));
}

/** `approving` are the contracts that are being approved in the same action. */
export function* contractFaults(
  figures: Figures,
  file: OperationFile,
  row: Row,
  approving: readonly Row[],
): Iterable<InputError> {
  const year = Number(row.get(programYear));
  const coverage = coverageOf(file, row);
  if (coverage.periods.length === 0)
    yield row.error(
      tractNumber,
      `No period of ${year} would be covered: ${coverage.limits.join("; ")}.`,
      "Use the operation's own county and tract, or cancel the contract.",
    );
  const history = historyFor(file, year)?.rows[0];
  if (history?.key(SITE) === row.key(SITE)) yield* lateFiling(history, row, String(year));
  yield* lockInFaults(file, row, approving);

  const charges = attempt(() => yearlyCharges(figures, row));
  if (charges instanceof InputError)
    yield charges.place.column ? charges : row.error(level, charges.message, charges.remedy);
}
