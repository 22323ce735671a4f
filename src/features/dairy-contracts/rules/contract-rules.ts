// What a contract takes from its operation's file, and must satisfy against it.
import type { Figures } from "../../../core/tables/figures.js";
import { programYear } from "../../../core/tables/places.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import type { Row } from "../../../core/tables/row.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { yearlyCharges } from "./bills.js";
import { ELECTION } from "./contracts.js";
import { coverageOf, historyFor, type OperationFile } from "./coverage.js";
import {
  historyIn,
  historyPounds,
  lateFiling,
  operation,
  RESET_YEAR,
  SITE,
  supplementalMarketings,
} from "./operations.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { SUPPLEMENTAL_YEARS } from "../../../programs/dmc/calculation.js";
import { level, lockedIn } from "../../../programs/dmc/columns.js";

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

export function* contractFaults(figures: Figures, file: OperationFile, row: Row): Iterable<InputError> {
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
  const locked = file.contracts.find(
    ({ status, rows: [other] }) =>
      status === STATUS.approved &&
      other.peek(lockedIn) === "Yes" &&
      Number(other.get(programYear)) < year &&
      Number(other.get(programYear)) < RESET_YEAR === year < RESET_YEAR,
  )?.rows[0];
  if (locked && row.peek(lockedIn) === "Yes")
    for (const one of ELECTION.filter(
      (part) => row.isFilled(part) && locked.isFilled(part) && !row.agrees(locked, part),
    ))
      yield row.error(one, `The operation locked in another for ${locked.get(programYear)}.`, "Enter the same.");
  const charges = attempt(() => yearlyCharges(figures, row));
  if (charges instanceof InputError)
    yield charges.place.column ? charges : row.error(level, charges.message, charges.remedy);
}
