// The hooks that give a register the shared life cycle of contracts and applications.
import type { RecordDocument } from "../../api/routes/registers.js";
import { groupBy } from "../../core/collections.js";
import type { IsoDate } from "../../core/dates.js";
import { placeName, programYear } from "../../core/places.js";
import { InputError } from "../../core/problems.js";
import { allColumns, describeRecord } from "../../core/register.js";
import { advance, type Line } from "../../payments/agreements/advance.js";
import { STATUS, type Agreement } from "../../payments/agreements/agreement.js";
import { documentName } from "../../payments/agreements/name.js";
import { noticeOf, notify } from "../notifications/notify.js";
import type { RegisterHooks } from "../registers/hooks.js";
import { findRecords, rowOf, type RecordRow, type Revision } from "../registers/records.js";
import type { Db } from "../store/store.js";
import { documentsOf } from "./documents.js";
import { queuePayment, showObligations } from "./obligations.js";
import type { Document, PaymentSource } from "./source.js";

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
  const { status, faults } = advance(agreement, stored[0]?.status ?? STATUS.initiated, lines, action, today);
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

/** Lists every filled column, once where all rows agree. It says what it is not, since it has none of the form's terms. */
export function summaryOf(agreement: Agreement, { rows, status }: Document, place: string): RecordDocument {
  const filled = allColumns(agreement).filter((column) => rows.some((row) => row.isFilled(column)));
  const common = filled.filter((column) => rows.every((row) => row.key([column]) === rows[0].key([column])));
  const own = agreement.key.filter((column) => !common.includes(column));
  return {
    title: `${agreement.title}: summary of ${documentName(agreement, rows[0])}`,
    note: "A summary of the record on file. It is not the official form, and is not for signing.",
    columns: [
      { header: "For", width: 34 },
      { header: "Field", width: 38 },
      { header: "Value", width: 50 },
    ],
    rows: [
      ["All", "Status", status],
      ["All", "County", placeName(place)],
      ...common.map((column) => ["All", column.label, describeRecord([column], rows[0])]),
      ...rows.flatMap((row) =>
        filled
          .filter((column) => !common.includes(column) && !own.includes(column) && row.isFilled(column))
          .map((column) => [describeRecord(own, row), column.label, describeRecord([column], row)]),
      ),
    ],
  };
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
        reviseDocument(agreement, own, stored.get(key) ?? [], stamp.at.slice(0, 10) as IsoDate),
      );
      return {
        revisions: [
          ...revised.flatMap(({ revisions }) => revisions),
          ...first.revisions.filter(({ register }) => register !== agreement),
        ],
        faults: [...first.faults, ...revised.flatMap(({ faults }) => faults)],
      };
    },

    async saved(tx, revisions, stamp) {
      const paying = revisions.filter(
        ({ status, before }) => status === STATUS.approved || before?.status === STATUS.approved,
      );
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
    },

    async derive(db, rows, today) {
      await showObligations(db, source, rows);
      await hooks.derive?.(db, rows, today);
    },

    async document(db, id, record, row, asOf, user) {
      if (id !== "summary" && hooks.document) return hooks.document(db, id, record, row, asOf, user);
      const [document] = await documentsOf(db, agreement, [record.together]);
      return summaryOf(agreement, document as Document, record.place);
    },
  };
}
