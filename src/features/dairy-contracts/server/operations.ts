import { programYear } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import { ENDED, STATUS } from "../../agreements/rules/agreement.js";
import { newCounty } from "../rules/changes.js";
import { historyFor, ofKind } from "../rules/coverage.js";
import { dairyOperations, establishedHistory, firstYear, historyPounds, operation } from "../rules/operations.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import type { PaymentSource } from "../../agreements/server/source.js";
import { compareWithFarms } from "./farm-records.js";
import { filesOf } from "./files.js";
import { dairiesOnFile, DAIRY_PROGRAMS, dairyAccounts, isOtherDairy, twinError, twinsOf } from "./identity.js";
import { requireReview } from "./review.js";
import { recalculateSharedTracts } from "./tracts.js";

/** Earlier contracts were kept in the workbook, and are not entered in the system (2-MPP 70 A). */
const FIRST_CONTRACT_YEAR = 2016;

/** A history goes through the life cycle, but only the contracts that rest on it pay. */
export const dairyOperationSource: PaymentSource = {
  agreement: dairyOperations,
  scope: ({ rows: [row] }) => ({
    year: Number(row.get(firstYear)),
    county: ownPlace(row),
    unit: row.get(tractNumber),
    programs: [],
  }),
  programsCovered: DAIRY_PROGRAMS,
  onFile: dairiesOnFile(
    dairyOperations,
    (row, year) => year >= Math.max(FIRST_CONTRACT_YEAR, Number(row.get(firstYear))),
  ),
  alsoConcerned: dairyAccounts,
  isStranger: isOtherDairy,
  rowsOf: () => Promise.resolve([]),
  hooks: {
    async nightly(tx, stamp) {
      await compareWithFarms(tx, stamp);
      await recalculateSharedTracts(tx.db);
    },

    revise(_db, revisions) {
      for (const { row } of revisions) row.set(historyPounds, establishedHistory(row).value);
      return Promise.resolve({ revisions, faults: [] });
    },

    async check(db, revisions) {
      const added = revisions.filter(({ before }) => !before || before.removed).map(({ row }) => row);
      const files = await filesOf(db, added);
      const live = revisions.filter(({ removed, status }) => !removed && !ENDED.includes(status)).map(({ row }) => row);
      const twinOf = await twinsOf(db, live);
      const twins = live.flatMap((row) => {
        const twin = twinOf(row);
        return twin ? twinError(row, twin) : [];
      });
      if (twins.length > 0) return twins;
      return added.flatMap((row) => {
        const file = files(row.get(operation));
        const earlier = historyFor(file, Number(row.get(firstYear)))?.rows[0] ?? file.histories.at(-1)?.rows[0];
        const places = [...(earlier ? [ownPlace(earlier)] : []), ...ofKind(file.changes, "Transfer").map(newCounty)];
        return earlier && !places.includes(ownPlace(row))
          ? [
              row.error(
                operation,
                "An operation in another county has this number.",
                "Use another number, or record a transfer of the operation.",
              ),
            ]
          : [];
      });
    },

    async saved(tx, revisions, stamp) {
      const changed = revisions
        .filter(({ status, before }) => (status === STATUS.approved) !== (before?.status === STATUS.approved))
        .map(({ row }) => row);
      const files = await filesOf(tx.db, changed);
      await requireReview(
        tx,
        changed,
        (contract) => {
          const year = contract.get(programYear);
          const current = historyFor(files(contract.get(operation)), Number(year))?.rows[0].get(firstYear) ?? "";
          const reached = changed.some(
            (row) => row.agrees(contract, operation) && current <= row.get(firstYear) && row.get(firstYear) <= year,
          );
          if (!reached) return undefined;
          return current ? "The operation's record has changed." : "The operation's production history was cancelled.";
        },
        stamp,
      );
    },
  },
};
