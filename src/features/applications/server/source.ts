import { receiptOf } from "../../../core/calculation/changes.js";
import { customerNumber, producerName } from "../../../core/calculation/program.js";
import { countyCode, placeName, programYear, stateCode } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import type { InputError } from "../../../core/values/problems.js";
import { producers } from "../../../payments/registers/producers.js";
import { applicationNumber } from "../../../programs/pandemic/columns.js";
import { parp } from "../../../programs/parp/index.js";
import { accountsOnUnits, amountsOf, findAccounts, unitOf } from "../../../server/ledger/accounts.js";
import { notify } from "../../../server/ledger/notify.js";
import { findRecords, rowOf, TYPED } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import {
  decisionDate,
  ELECTRONIC,
  ENDED,
  obligatedAmount,
  obligation,
  STATUS,
} from "../../agreements/rules/agreement.js";
import { documentsOf } from "../../agreements/server/documents.js";
import { noticeOf } from "../../agreements/server/life-cycle.js";
import type { Payable, PaymentSource, Scope } from "../../agreements/server/source.js";
import { answerFaults } from "../rules/checks.js";
import { appliedFor, FILING, formOf, FORMS, programValues } from "../rules/forms.js";
import { applications } from "../rules/register.js";
import { withoutStaleTotals } from "./committee.js";
import { deductionsFor, isDeductedByParp, recalculateParp } from "./deductions.js";

type Revised = readonly [Revision, ...Revision[]];

const customerOf = ({ row }: Revision): string => row.get(customerNumber);

/** A producer has one active application for a program and year, in whichever county (2-PDAP 52 C). */
async function secondApplications(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const revised = new Set(revisions.map(({ row }) => row.key(applications.key)));
  const isActive = ({ status, removed }: Pick<Revision, "status"> & { removed?: unknown }): boolean =>
    status !== STATUS.cancelled && status !== STATUS.suspended && !removed;
  const stored = (await findRecords(db, applications, "producer", new Set(revisions.map(customerOf))))
    .filter((record) => isActive(record) && !revised.has(record.key))
    .map((record) => rowOf(applications, record));
  const own = revisions.filter(isActive).map(({ row }) => row);
  const whose = (row: Row): string => row.key([appliedFor, programYear, customerNumber]);
  const active = groupBy([...stored, ...own], whose);
  return own.flatMap((row) => {
    const other = row.number && active.get(whose(row))?.find((one) => one.key(FILING) !== row.key(FILING));
    if (!other) return [];
    const { name, terms } = formOf(row).program;
    return row.error(
      applicationNumber,
      `The producer has ${name} application ${other.get(applicationNumber)} in ${placeName(ownPlace(other))}, and may have only one nationwide (${terms.paidOnce}).`,
      "Change that application instead of this one, or ask its county to cancel it first.",
    );
  });
}

/** An application's number must not be one that a sheet has paid another producer on. */
async function takenNumbers(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const live = revisions.filter(({ removed, status, row }) => !removed && !ENDED.includes(status) && row.number);
  const scopeOf = ({ row }: Revision): Scope => applicationSource.scope({ rows: [row] });
  const accounts = groupBy(await accountsOnUnits(db, live.map(scopeOf)), unitOf);
  return live.flatMap((revision) => {
    const scope = scopeOf(revision);
    const other = accounts
      .get(unitOf(scope))
      ?.find((one) => one.program === scope.programs[0]?.id && one.gross > 0 && one.customer !== customerOf(revision));
    if (!other || amountsOf(other).some(({ document }) => document)) return [];
    return revision.row.error(
      applicationNumber,
      `Another producer's payment is recorded under this number, ${revision.visiting ? "" : `for customer ${other.customer}, `}on receipt ${receiptOf(other.batch_id)}.`,
      "Give this application another number. If that payment is wrong, set it to zero first.",
    );
  });
}

/** Why one application cannot move to its new status. */
function* moveFaults(revisions: Revised): Iterable<InputError> {
  const [{ row, before, status }, ...others] = revisions;
  if (!before || before.removed) return;
  if (status === STATUS.approved) yield* answerFaults([row, ...others.map((one) => one.row)], "approved");
  if (before.status === STATUS.cancelled && status !== STATUS.cancelled && formOf(row).cancelledForGood)
    yield row.error(
      appliedFor,
      `A cancelled ${row.get(appliedFor)} application is not reopened.`,
      "Enter a new one under another number.",
    );
  const was = rowOf(applications, before);
  const undecided = was.peek(applications.rules.signatureType) === ELECTRONIC && !was.isFilled(decisionDate);
  if (
    undecided &&
    before.status !== STATUS.suspended &&
    (status === STATUS.cancelled || revisions.some(({ removed }) => removed))
  )
    yield row.error(
      applications.rules.signatureType,
      "It was signed online, so the committee must act on it (2-PDAP 20 D).",
      "If the producer withdraws it, disapprove it.",
    );
}

export const applicationSource: PaymentSource = {
  agreement: applications,

  scope: ({ rows: [row] }) => ({
    year: Number(row.get(programYear)),
    county: ownPlace(row),
    unit: row.get(applicationNumber),
    programs: [formOf(row).program],
  }),

  programsCovered: pluck(FORMS, "program"),
  async onFile(db, program, amounts) {
    const keyOf = ({ year, county, unit }: Payable): string =>
      Row.of(FILING, {
        [appliedFor.name]: program.name,
        [programYear.name]: String(year),
        [stateCode.name]: county.slice(0, 2),
        [countyCode.name]: county.slice(2),
        [applicationNumber.name]: unit,
      }).key(FILING);
    const own = await findRecords(db, applications, "producer", pluck(amounts, "customer"));
    const found = await documentsOf(db, applications, [...amounts.map(keyOf), ...pluck(own, "together")]);
    const ofProgram = found.filter(({ rows }) => formOf(rows[0]).program === program);
    const [byKey, byProducer] = [
      groupBy(ofProgram, ({ key }) => key),
      groupBy(ofProgram, ({ rows }) => rows[0].key([programYear, customerNumber])),
    ];
    return (amount) => [
      ...(byKey.get(keyOf(amount)) ?? []),
      ...(byProducer.get(`${amount.year}|${amount.customer}|`) ?? []),
    ];
  },
  alsoConcerned: (db, rows) =>
    findAccounts(
      db,
      "customer",
      rows.map((row) => row.get(customerNumber)),
    ),
  isStranger: ({ rows }, { customer }) => rows[0].get(customerNumber) !== customer,
  async rowsOf(db, { rows }) {
    const [onFile] = await findRecords(db, producers, "producer", [rows[0].get(customerNumber)]);
    const name = onFile && rowOf(producers, onFile).toValues([producerName]);
    const { program } = formOf(rows[0]);
    const known = program === parp && (await deductionsFor(db, rows[0].get(customerNumber)));
    return [{ program, rows: rows.map((row) => ({ ...known, ...programValues(row), ...name })) }];
  },

  hooks: {
    revise: async (db, asked) => ({ revisions: await withoutStaleTotals(db, asked), faults: [] }),

    check: async (db, revisions) => [
      ...[...groupBy(revisions, ({ row }) => row.key(FILING)).values()].flatMap((own) => [...moveFaults(own)]),
      ...(await secondApplications(db, revisions)),
      ...(await takenNumbers(db, revisions)),
    ],

    // 2-PDAP 92 C.
    derive(_db, rows) {
      for (const row of rows)
        if (row.peek(obligation) === "Approved" && row.get(obligatedAmount).isZero())
          row.set(obligation, "Not Required");
      return Promise.resolve();
    },

    // The producer's recording county hears of an application that is filed in another (2-PDAP 14 B).
    async saved(tx, revisions, stamp) {
      await recalculateParp(
        tx.db,
        revisions.filter(({ row }) => isDeductedByParp(formOf(row).program.id)).map(customerOf),
      );
      const typed = revisions.filter(({ action }) => TYPED.includes(action));
      const onFile = await findRecords(tx.db, producers, "producer", new Set(typed.map(customerOf)));
      const homes = new Map(onFile.map(({ producer, place }) => [producer, place]));
      const notices = typed.flatMap((revision) => {
        const place = homes.get(customerOf(revision)) ?? revision.place;
        const what = `${revision.action} in ${placeName(revision.place)}`;
        return place === revision.place ? [] : { ...noticeOf(applications, revision, what, stamp), place };
      });
      await notify(tx, notices, stamp);
    },
  },
};
