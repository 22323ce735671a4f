// What a change must satisfy against its operation's file.
import { formatPercent, ZERO } from "../../../core/values/decimal.js";
import { countyCode, programYear } from "../../../core/tables/places.js";
import type { InputError } from "../../../core/values/problems.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import {
  changeKind,
  describeChange,
  effectiveDate,
  mergedInto,
  NEW_SITE,
  predecessor,
  sharePassed,
  toTract,
} from "./changes.js";
import { historyFor, ofKind, sharesAfter, siteAfter, type Filed, type OperationFile } from "./coverage.js";
import { method, operation, SITE } from "./operations.js";

export function yearOf(change: Row): number {
  return Number(change.get(effectiveDate).slice(0, 4));
}

function* successionFaults(row: Row, contract: Filed | undefined, earlier: readonly Row[]): Iterable<InputError> {
  if (!contract) {
    yield row.error(
      effectiveDate,
      `There is no contract for ${yearOf(row)}.`,
      "A succession changes a contract that exists. Enter that year's contract in the successor's name instead.",
    );
    return;
  }
  const held = sharesAfter(contract.rows, earlier).get(row.get(predecessor)) ?? ZERO;
  if (held.isZero())
    yield row.error(
      predecessor,
      "They have no share in the contract by then.",
      "Enter the customer number of someone who holds a share on the effective date.",
    );
  else if (row.peek(sharePassed)?.gt(held))
    yield row.error(
      sharePassed,
      `The predecessor holds ${formatPercent(held)}.`,
      "Enter a share of no more than that.",
    );
}

/** `alongside` are the changes that are being approved with it. */
export function* changeFaults(
  row: Row,
  files: (number: string) => OperationFile,
  alongside: readonly Row[],
): Iterable<InputError> {
  const file = files(row.get(operation));
  const history = historyFor(file, yearOf(row));
  if (history?.status !== STATUS.approved) {
    yield row.error(
      operation,
      `It has no approved production history for ${yearOf(row)}.`,
      "Check the operation's number and the effective date, or have its history approved in Dairy operations first.",
    );
    return;
  }
  const others = [...file.changes, ...alongside.filter((other) => other.agrees(row, operation))];
  const earlier = others.filter((other) => other.get(effectiveDate) <= row.get(effectiveDate));
  const site = siteAfter(history.rows[0], earlier);
  if (!site.replaceAll("|", "").startsWith(ownPlace(row)))
    yield row.error(countyCode, "The operation is in another county on that date.", "That county records the change.");
  const ending = ofKind([row], "Merger", "Dissolution").length > 0;
  const [end] = ofKind(ending ? others : earlier, "Merger", "Dissolution");
  if (end)
    yield row.error(
      operation,
      `It has ended, by the ${describeChange(end)}.`,
      "If that change is wrong, ask the State office to reverse it first.",
    );
  if (row.key(NEW_SITE) === site)
    yield row.error(toTract, "The operation is there already.", "Enter where it moves to.");
  if (row.get(changeKind) === "Succession")
    yield* successionFaults(
      row,
      file.contracts.find(({ rows: [one] }) => one.key([programYear, ...SITE]) === `${yearOf(row)}|${site}`),
      earlier,
    );
  if (row.isFilled(mergedInto)) {
    const result = historyFor(files(row.get(mergedInto)), yearOf(row));
    if (
      row.get(mergedInto) === row.get(operation) ||
      result?.status !== STATUS.approved ||
      result.rows[0].get(method) !== "Merger"
    )
      yield row.error(
        mergedInto,
        "It is not another operation with an approved history by Merger.",
        "Enter the resulting operation in Dairy operations, and have it approved.",
      );
  }
}
