import type { Column } from "../../../core/columns.js";
import { formatPercent, ZERO } from "../../../core/decimal.js";
import { countyCode, countyName, programYear, unknownCounty } from "../../../core/places.js";
import type { InputError } from "../../../core/problems.js";
import { ownPlace } from "../../../core/register.js";
import type { Row } from "../../../core/row.js";
import { STATUS } from "../../../payments/agreements/agreement.js";
import { futureDates } from "../../../payments/agreements/dates.js";
import {
  CHANGE_DATES,
  changeKind,
  describeChange,
  effectiveDate,
  mergedInto,
  NEW_SITE,
  newCounty,
  predecessor,
  sharePassed,
} from "../../../payments/agreements/dairy/changes.js";
import {
  historyFor,
  ofKind,
  sharesAfter,
  siteAfter,
  type Filed,
  type OperationFile,
} from "../../../payments/agreements/dairy/coverage.js";
import { method, operation, SITE } from "../../../payments/agreements/dairy/operations.js";
import { figuresFor } from "../../figures/in-force.js";
import type { RegisterHooks } from "../../registers/hooks.js";
import { filesOf } from "./files.js";
import { requireReview } from "./review.js";

function yearOf(change: Row): number {
  return Number(change.get(effectiveDate).slice(0, 4));
}

function* successionFaults(row: Row, contract: Filed | undefined, earlier: readonly Row[]): Iterable<InputError> {
  if (!contract) {
    yield row.error(effectiveDate, `There is no contract for ${yearOf(row)}.`, "Name the successor on the contract.");
    return;
  }
  const held = sharesAfter(contract.rows, earlier).get(row.get(predecessor)) ?? ZERO;
  if (held.isZero()) yield row.error(predecessor, "They have no share in the contract by then.", "Check the number.");
  else if (row.peek(sharePassed)?.gt(held))
    yield row.error(sharePassed, `The predecessor holds ${formatPercent(held)}.`, "Pass no more than that.");
}

/** `alongside` are the changes that are being approved with it. */
function* changeFaults(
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
      "Check the number and date.",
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
  if (end) yield row.error(operation, `It has ended, by the ${describeChange(end)}.`, "Have that reversed first.");
  if (row.key(NEW_SITE) === site)
    yield row.error(NEW_SITE[2] as Column, "The operation is there already.", "Enter where it moves to.");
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

export const dairyChangeHooks: RegisterHooks = {
  revise(_db, revisions) {
    for (const { row, status } of revisions)
      if (status === STATUS.initiated) for (const one of CHANGE_DATES.slice(1)) row.set(one, undefined);
    return Promise.resolve({ revisions, faults: [] });
  },

  async check(db, revisions, { at }) {
    const kept = revisions.filter(({ removed, status }) => !removed && status !== STATUS.cancelled);
    const live = kept.filter(({ status }) => status !== STATUS.disapproved).map(({ row }) => row);
    const approving = kept.filter(({ status }) => status === STATUS.approved).map(({ row }) => row);
    const [files, figures] = [await filesOf(db, live), await figuresFor(db, [], [])];
    return [
      ...kept.flatMap(({ row }) => futureDates(row, CHANGE_DATES, at)),
      ...ofKind(live, "Transfer")
        .filter((row) => !countyName(newCounty(row), figures))
        .map((row) => {
          const { message, remedy } = unknownCounty(newCounty(row));
          return row.error(NEW_SITE[1] as Column, message, remedy);
        }),
      ...live.flatMap((row, index) => [...changeFaults(row, files, approving.slice(0, index))]),
    ];
  },

  async saved(tx, revisions, stamp) {
    const decided = revisions
      .filter(({ status, before }) => status === STATUS.approved || before?.status === STATUS.approved)
      .map(({ row }) => row);
    // This year's contract is recalculated. A later year's was made for the operation as it then was.
    await requireReview(
      tx,
      decided,
      (contract) => {
        const change = ofKind(decided, "Succession", "Transfer").find(
          (row) => row.agrees(contract, operation) && yearOf(row) < Number(contract.get(programYear)),
        );
        return change && `The ${describeChange(change)} came after it was made.`;
      },
      stamp,
    );
  },
};
