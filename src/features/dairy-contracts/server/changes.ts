import { CORRECTION_COLUMNS } from "../../../core/tables/corrections.js";
import { countyName, programYear, unknownCounty } from "../../../core/tables/places.js";
import { STATUS } from "../../agreements/rules/agreement.js";
import { futureDates } from "../../../payments/dates.js";
import { changeFaults, yearOf } from "../rules/change-rules.js";
import { CHANGE_DATES, describeChange, effect, effectOf, toCounty, newCounty } from "../rules/changes.js";
import { ofKind } from "../rules/coverage.js";
import { operation } from "../rules/operations.js";
import { figuresFor } from "../../../server/ledger/figures-in-force.js";
import { notify } from "../../../server/ledger/notify.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import { draftNotices } from "./drafts.js";
import { filesOf } from "./files.js";
import { requireReview } from "./review.js";

/** A correction of an approved change's dates, which changes nothing that follows from it. */
function staysApproved({ status, before }: Revision): boolean {
  return status === STATUS.approved && before?.status === status;
}

export const dairyChangeHooks: RegisterHooks = {
  revise(_db, revisions) {
    for (const { row, status } of revisions) {
      row.set(effect, effectOf(row));
      if (status === STATUS.initiated)
        for (const one of [...CHANGE_DATES.slice(1), ...CORRECTION_COLUMNS]) row.set(one, undefined);
    }
    return Promise.resolve({ revisions, faults: [] });
  },

  async check(db, revisions, { at }) {
    const kept = revisions.filter(({ removed, status }) => !removed && status !== STATUS.cancelled);
    const live = kept.filter((one) => one.status !== STATUS.disapproved && !staysApproved(one)).map(({ row }) => row);
    const approving = kept.filter(({ status }) => status === STATUS.approved).map(({ row }) => row);
    const [files, figures] = [await filesOf(db, live), await figuresFor(db, [], [])];
    return [
      ...kept.flatMap(({ row }) => futureDates(row, CHANGE_DATES, at)),
      ...ofKind(live, "Transfer")
        .filter((row) => !countyName(newCounty(row), figures))
        .map((row) => {
          const { message, remedy } = unknownCounty(newCounty(row));
          return row.error(toCounty, message, remedy);
        }),
      ...live.flatMap((row, index) => [...changeFaults(row, files, approving.slice(0, index))]),
    ];
  },

  async saved(tx, all, stamp) {
    const revisions = all.filter((one) => !staysApproved(one));
    const decided = revisions
      .filter(({ status, before }) => status === STATUS.approved || before?.status === STATUS.approved)
      .map(({ row }) => row);
    const approved = revisions.filter(({ status }) => status === STATUS.approved).map(({ row }) => row);
    await notify(tx, await draftNotices(tx.db, approved), stamp);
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
