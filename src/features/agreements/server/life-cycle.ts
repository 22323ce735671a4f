// The hooks that give a register the shared life cycle of contracts and applications.
import { approvalDate, EXAMPLE_UNIT } from "../../../core/calculation/program.js";
import { APPROVE_CORRECTION, correctionReason } from "../../../core/tables/corrections.js";
import { programYear } from "../../../core/tables/places.js";
import { allColumns, removal } from "../../../core/tables/register.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf, type IsoDate } from "../../../core/values/dates.js";
import { InputError } from "../../../core/values/problems.js";
import { correctApprovalDate } from "../../../server/confirm/approval-date.js";
import { accountsOnUnits, amountsOf, lockAccounts } from "../../../server/ledger/accounts.js";
import { type Notice, notify } from "../../../server/ledger/notify.js";
import { findRecords, rowOf } from "../../../server/ledger/records.js";
import { Refused } from "../../../server/platform/refusals.js";
import type { RegisterHooks, Revision } from "../../../server/platform/register-hooks.js";
import type { RecordRow } from "../../../server/platform/schema.js";
import type { Stamp } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { type Agreement, ENDED, STATUS } from "../rules/agreement.js";
import { documentName } from "../rules/name.js";
import { applyTransition, type Line } from "../rules/transitions.js";
import { accountsConcerned, holdConflicting, isOnFile } from "./conflicts.js";
import { documentsOf, everDisapproved } from "./documents.js";
import { queuePayment, showObligations } from "./obligations.js";
import type { Document, PaymentSource } from "./source.js";
import { summaryOf } from "./summary.js";

function reviseDocument(
  agreement: Agreement,
  asked: readonly [Revision, ...Revision[]],
  stored: readonly RecordRow[],
  today: IsoDate,
): { revisions: Revision[]; faults: InputError[] } {
  const [first] = asked;
  const touched = new Set(asked.map(({ row }) => row.key(agreement.key)));
  const others = stored
    .filter(({ key }) => !touched.has(key))
    .map((before) => ({ before, row: rowOf(agreement, before) }));
  const lines: Line[] = [
    ...asked.map(({ row, before, removed, visiting }) => ({
      row,
      removed,
      visiting,
      before: before && !before.removed ? rowOf(agreement, before) : undefined,
    })),
    ...others.map(({ row }) => ({ row, before: row })),
  ];
  const action = agreement.lifeCycle?.actions.find(({ label }) => label === first.action);
  const { status, faults } = applyTransition(agreement, stored[0]?.status ?? STATUS.initiated, lines, action, today);
  const columns = allColumns(agreement);
  const followers = others
    .filter(({ before, row }) => before.status !== status || row.key(columns) !== rowOf(agreement, before).key(columns))
    .map(({ before, row }) => ({
      register: agreement,
      before,
      row,
      place: before.place,
      status,
      action: action?.label ?? "Another row changed",
    }));
  return {
    revisions: [...asked.map((revision) => ({ ...revision, status })), ...followers],
    // A fault in a row that is not in the sheet is shown on one that is.
    faults: faults.map(
      (fault) =>
        new InputError(fault.message, fault.remedy, { ...fault.place, row: fault.place.row ?? first.row.number }),
    ),
  };
}

/** No amount is ever recorded on the unit that templates use for their example. */
function exampleUnits({ scope }: PaymentSource, revisions: readonly Revision[]): InputError[] {
  return revisions.flatMap(({ row, removed }) => {
    const { unit, programs } = scope({ rows: [row] });
    return unit === EXAMPLE_UNIT && !removed && programs[0]
      ? row.error(programs[0].unit, "It is zero.", "Enter the real number.")
      : [];
  });
}

/** A corrected date of first approval reaches the document's payments, whose sequestration it sets. */
async function followApprovalDates(
  tx: Tx,
  source: PaymentSource,
  revisions: readonly Revision[],
  stamp: Stamp,
): Promise<void> {
  for (const { row, action } of revisions) {
    const date = action === APPROVE_CORRECTION && row.peek(approvalDate);
    if (!date) continue;
    const own = (await accountsOnUnits(tx.db, [source.scope({ rows: [row] })])).filter(
      (account) =>
        account.approval_date &&
        account.approval_date !== date &&
        amountsOf(account).some(({ document }) => document === row.key(source.agreement.together.by)),
    );
    if (own.length > 0 && stamp.by.roles?.includes("state") === false)
      throw new Refused(
        403,
        "This changes the original approval date of a confirmed payment, which a county cannot do (2-ARCPLC 266 C).",
        "Ask a State user to approve the correction.",
      );
    for (const account of await lockAccounts(tx, pluck(own, "id")))
      await correctApprovalDate(tx.db, account, date, row.text(correctionReason), stamp);
  }
}

export function agreementHooks(source: PaymentSource): RegisterHooks {
  const { agreement, hooks = {} } = source;
  const documentKey = ({ row }: Revision): string => row.key(agreement.together.by);
  return {
    ...hooks,

    async revise(db: Db, asked, stamp) {
      const first = (await hooks.revise?.(db, asked, stamp)) ?? { revisions: asked, faults: [] };
      const documents = groupBy(
        first.revisions.filter(({ register }) => register === agreement),
        documentKey,
      );
      const stored = groupBy(
        await findRecords(db, agreement, "together", documents.keys()),
        ({ together }) => together,
      );
      const revised = Array.from(documents, ([key, own]) =>
        reviseDocument(agreement, own, stored.get(key) ?? [], dayOf(stamp.at)),
      );
      const deleted = [...documents].filter(
        ([key, own]) => own.every(({ removed }) => removed) && own.length === stored.get(key)?.length,
      );
      const refused = await everDisapproved(
        db,
        agreement,
        deleted.map(([key]) => key),
      );
      return {
        revisions: [
          ...revised.flatMap(({ revisions }) => revisions),
          ...first.revisions.filter(({ register }) => register !== agreement),
        ],
        faults: [
          ...first.faults,
          ...deleted.flatMap(([key, [{ row }]]) =>
            refused.has(key)
              ? row.error(
                  removal,
                  "The committee has disapproved it before, so it stays on file.",
                  "Cancel it instead.",
                )
              : [],
          ),
          ...exampleUnits(source, [...documents.values()].flat()),
          ...revised.flatMap(({ faults }) => faults),
        ],
      };
    },

    async saved(tx, revisions, stamp) {
      const paying = revisions.filter(
        ({ row, status, before }) =>
          status === STATUS.approved ||
          before?.status === STATUS.approved ||
          // What a sheet recorded on its unit ends with it.
          (ENDED.includes(status) && isOnFile({ status, rows: [row] })),
      );
      await followApprovalDates(tx, source, revisions, stamp);
      await queuePayment(
        tx.db,
        agreement,
        paying.map((revision) => ({ key: documentKey(revision), year: Number(revision.row.peek(programYear) ?? 0) })),
      );
      const visits = revisions.filter(({ visiting }) => visiting);
      await notify(
        tx,
        visits.map((one) => noticeOf(agreement, one, "Worked on from another county", stamp)),
        stamp,
      );
      await hooks.saved?.(tx, revisions, stamp);
      const earlier = revisions.flatMap(({ before }) => (before ? rowOf(agreement, before) : []));
      await holdConflicting(tx.db, await accountsConcerned(tx.db, source, [...pluck(revisions, "row"), ...earlier]));
    },

    async derive(db, rows, today) {
      await showObligations(db, source, rows);
      await hooks.derive?.(db, rows, today);
    },

    async document(db, id, record, row, ...rest) {
      if (id !== "summary" && hooks.document) return hooks.document(db, id, record, row, ...rest);
      const [document] = await documentsOf(db, agreement, [record.together]);
      return summaryOf(agreement, document as Document, record.place);
    },
  };
}

/** Says who did what to a contract or application, which is named by its numbers alone. */
export function noticeOf(
  agreement: Agreement,
  { row, place }: Pick<Revision, "row" | "place">,
  what: string,
  { by }: Stamp,
): Notice {
  const text = `${agreement.title}, ${documentName(agreement, row)}: ${what.replace(/^./, (first) => first.toLowerCase())} by ${by.name}.`;
  return { place, register: agreement, text };
}
