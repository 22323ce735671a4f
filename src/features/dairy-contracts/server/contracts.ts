import { programYear } from "../../../core/tables/places.js";
import { describeRecord, faultsOf, ownPlace } from "../../../core/tables/register.js";
import { distinctBy, groupBy, pluck } from "../../../core/values/collections.js";
import { attempt, InputError } from "../../../core/values/problems.js";
import { tractNumber } from "../../../programs/dairy/columns.js";
import { fromPayments, lockedIn } from "../../../programs/dmc/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { mpp } from "../../../programs/mpp/index.js";
import { rowOf } from "../../../server/ledger/records.js";
import type { Revision } from "../../../server/platform/register-hooks.js";
import type { Db } from "../../../server/platform/store.js";
import { withStatementTotal } from "../../../server/registers/producer-statement.js";
import { ENDED, type Rows, STATUS } from "../../agreements/rules/agreement.js";
import { approveLate } from "../../agreements/rules/periods.js";
import type { PaymentSource } from "../../agreements/server/source.js";
import { partOf, sentOf } from "../rules/bills.js";
import { dairyChanges } from "../rules/changes.js";
import { contractFaults, lateElection, takeHistory } from "../rules/contract-rules.js";
import {
  balanceDue,
  billed,
  CONTRACT,
  dairyContracts,
  ELECTION,
  isMpp,
  periodsCovered,
  recheck,
  refundDue,
  sentToReceivables,
} from "../rules/contracts.js";
import { describeCoverage, type Filed } from "../rules/coverage.js";
import { dairyOperations, historyPounds, operation } from "../rules/operations.js";
import { tractFaults } from "../rules/tracts.js";
import { type Books, booksOf } from "./books.js";
import { contractDrafts } from "./drafts.js";
import { farmMismatches } from "./farm-records.js";
import { contractOf, filesOf, recordsOfOperations } from "./files.js";
import { dairiesOnFile, DAIRY_PROGRAMS, dairyAccounts, doubtfulContracts, isOtherDairy } from "./identity.js";
import { returnWithheldPremium } from "./mistaken-payees.js";
import { convertUnpaidBills, debtorOf } from "./overdue.js";
import { programRows } from "./payment.js";
import { statementOf } from "./statement.js";
import { neighboursOf } from "./tracts.js";

/** A contract can always be ended, whatever has become of its operation. */
function isLive({ status, removed }: Revision): boolean {
  return !removed && !ENDED.includes(status);
}

/** What was sent to receivables belongs to the contract, so it must outlast any of its rows. */
async function keepSent(db: Db, revisions: readonly Revision[]): Promise<InputError[]> {
  const files = await filesOf(db, pluck(revisions, "row"));
  return [...groupBy(revisions, ({ row }) => row.key(CONTRACT)).values()].flatMap((own) => {
    const [{ row }] = own;
    const contract = contractOf(files(row.get(operation)), row);
    if (!contract || sentOf(contract).isZero()) return [];
    for (const one of own) one.row.set(sentToReceivables, sentOf(contract));
    return own.every(({ removed }) => removed) && own.length === contract.rows.length
      ? [row.error(operation, "Its bill has become a receivable, so it stays on file.", "Cancel it instead.")]
      : [];
  });
}

/** A contract that is signed again keeps its place in time, as long as its election is the one that was approved. */
async function lateFaults(db: Db, books: Books, revisions: readonly Revision[]): Promise<InputError[]> {
  const approving = revisions.filter(
    ({ status, before, action }) =>
      status === STATUS.approved && before?.status !== status && action !== approveLate.label,
  );
  const faults: InputError[] = [];
  for (const own of groupBy(approving, ({ row }) => row.key(CONTRACT)).values()) {
    const rows = pluck(own, "row") as unknown as Rows;
    const late = lateElection(books.figures, books.fileOf(rows[0]), rows);
    const approved =
      late &&
      (await db
        .selectFrom("record_versions")
        .innerJoin("records", "records.id", "record_id")
        .select("record_versions.content")
        .where("register", "=", dairyContracts.id)
        .where("together", "=", rows[0].key(CONTRACT))
        .where("record_versions.status", "=", STATUS.approved)
        .execute());
    const election = [...ELECTION, lockedIn];
    if (late && !approved?.some((version) => rowOf(dairyContracts, version).key(election) === rows[0].key(election)))
      faults.push(new InputError(late.message, late.remedy, { ...late.place, row: rows[0].number }));
  }
  return faults;
}

export const dairyContractSource: PaymentSource = {
  agreement: dairyContracts,
  scope: ({ rows: [row] }) => ({
    year: Number(row.get(programYear)),
    county: ownPlace(row),
    unit: row.get(tractNumber),
    programs: isMpp(row) ? [mpp] : [dmc, supplementalDmc],
  }),
  programsCovered: DAIRY_PROGRAMS,
  onFile: dairiesOnFile(dairyContracts, (row, year) => Number(row.get(programYear)) === year),
  alsoConcerned: dairyAccounts,
  isStranger: isOtherDairy,
  doubts: doubtfulContracts,
  inputRecords: async (db, rows) => [
    ...(await recordsOfOperations(db, dairyOperations, rows)),
    ...(await recordsOfOperations(db, dairyChanges, rows)),
  ],
  rowsOf: programRows,
  // Ending or changing a contract must not take away what another on the same tract pays.
  companions: async (db, { rows: [row] }) =>
    (await neighboursOf(db, [row]))(row).map(({ contract }) => contract.key(CONTRACT)),
  independent: true,
  otherTerms: async (_, [row]) => [
    ["All", "Program", (isMpp(row) ? mpp : dmc).name],
    ...[historyPounds, fromPayments]
      .filter((one) => row.isFilled(one))
      .map((one) => ["All", one.label, describeRecord([one], row)]),
  ],
  hooks: {
    async revise(db, revisions) {
      const rows = revisions
        .filter(({ before, action }) => !before || before.removed || action === recheck.label)
        .map(({ row }) => row);
      const books = await booksOf(db, rows);
      const faults = rows.flatMap((row) => faultsOf(() => void takeHistory(books.figures, books.fileOf(row), row)));
      const rechecked = revisions.filter(({ action }) => action === recheck.label).map(({ row }) => row);
      const mismatchOf = await farmMismatches(db, rechecked);
      for (const row of rechecked) {
        const mismatch = mismatchOf(row);
        if (mismatch)
          faults.push(row.error(operation, mismatch, "Put them back in Farm producers, or record a succession."));
      }
      return { revisions, faults: [...faults, ...(await keepSent(db, revisions))] };
    },

    async check(db, revisions) {
      const rows = revisions.filter((one) => isLive(one) && one.row.number !== undefined).map(({ row }) => row);
      const books = await booksOf(db, rows, rows);
      const approving = revisions.filter(({ status }) => status === STATUS.approved).map(({ row }) => row);
      const late = await lateFaults(db, books, revisions);
      return late.concat(
        rows.flatMap((row) => [
          ...faultsOf(() => contractFaults(books.figures, books.fileOf(row), row, approving)),
          ...tractFaults(books.tenureOf(row), books.neighboursOf(row)),
        ]),
      );
    },

    async derive(db, rows) {
      const books = await booksOf(
        db,
        distinctBy(rows, (row) => row.key(CONTRACT)),
      );
      for (const own of groupBy(rows, (row) => row.key(CONTRACT)).values()) {
        const file = books.fileOf(own[0]);
        const contract = contractOf(file, own[0]);
        const bills = contract && attempt(() => books.billsOf(contract));
        if (!bills || bills instanceof InputError) continue;
        for (const row of own) {
          row.set(periodsCovered, describeCoverage(file, row));
          row.set(billed, partOf(bills, "billed"));
          row.set(balanceDue, partOf(bills, "balance"));
          row.set(refundDue, bills.refund);
        }
      }
    },

    async document(db, _id, { place }, row, _asOf, _user, today) {
      const books = await booksOf(db, [row]);
      const contract = contractOf(books.fileOf(row), row) as Filed;
      const customer = debtorOf(books.fileOf(row), contract.rows);
      return withStatementTotal(db, statementOf(books, contract), { customer, place }, today);
    },

    drafts: contractDrafts,
    async nightly(tx, stamp) {
      await returnWithheldPremium(tx, stamp);
      await convertUnpaidBills(tx, stamp);
    },
  },
};
