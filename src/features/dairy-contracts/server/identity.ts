// Which dairy on file an amount is for, and when two operations on file are one dairy (2-MPP 21 D).

import { customerNumber, farmNumber, type Program } from "../../../core/calculation/program.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { ownPlace } from "../../../core/tables/register.js";
import type { Row } from "../../../core/tables/row.js";
import { groupBy, pluck } from "../../../core/values/collections.js";
import type { InputError } from "../../../core/values/problems.js";
import { operationNumber, productionHistory, tractNumber } from "../../../programs/dairy/columns.js";
import { dmc, supplementalDmc } from "../../../programs/dmc/index.js";
import { mpp } from "../../../programs/mpp/index.js";
import { findAccounts } from "../../../server/ledger/accounts.js";
import { findRecords, findRows, rowOf } from "../../../server/ledger/records.js";
import type { AccountRow, RecordRow } from "../../../server/platform/schema.js";
import { type Db, overChunks } from "../../../server/platform/store.js";
import { type Agreement, ENDED, STATUS } from "../../agreements/rules/agreement.js";
import { documentsOf } from "../../agreements/server/documents.js";
import type { Document, Payable, PaymentSource } from "../../agreements/server/source.js";
import { effectiveDate } from "../rules/changes.js";
import { historyFor, ofKind } from "../rules/coverage.js";
import { dairyOperations, firstYear, historyPounds, method, operation } from "../rules/operations.js";
import { filesOf, recordsOfOperations } from "./files.js";

export const DAIRY_PROGRAMS: readonly Program[] = [mpp, dmc, supplementalDmc];

function siteOf(row: Row): string {
  return `${ownPlace(row)}|${row.get(tractNumber)}`;
}

function numberOf({ rows }: Payable): string | undefined {
  return rows[0]?.peek(operationNumber);
}

function names({ rows }: Document, customer: string): boolean {
  return rows.some((row) => row.get(customerNumber) === customer);
}

/** The amount is on the document's tract, or has its number, or has one of its producers and its history or no number. */
function concerns(document: Document, amount: Payable): boolean {
  const [[first], number] = [document.rows, numberOf(amount)];
  if (siteOf(first) === `${amount.county}|${amount.unit}`) return true;
  if (!number) return names(document, amount.customer);
  const sameHistory = amount.rows[0]?.isFilled(productionHistory) && amount.rows[0].agrees(first, productionHistory);
  if (number !== first.get(operation)) return !!sameHistory && names(document, amount.customer);
  return document.place === amount.county || names(document, amount.customer) || !!sameHistory;
}

/** Finds the histories or contracts that concern each amount, among those that `isOfYear` keeps. */
export function dairiesOnFile(
  agreement: Agreement,
  isOfYear: (row: Row, year: number) => boolean,
): PaymentSource["onFile"] {
  return async (db, _program, amounts) => {
    const all = db.selectFrom("records").selectAll().where("register", "=", agreement.id).where("removed", "=", 0);
    const inCounties = await overChunks(pluck(amounts, "county"), (some) => all.where("place", "in", some).execute());
    const ofProducers = await findRecords(db, agreement, "producer", pluck(amounts, "customer"));
    const numbered = await recordsOfOperations(
      db,
      agreement,
      amounts.flatMap(({ rows }) => rows.filter((row) => row.isFilled(operationNumber))),
    );
    const keys = [...inCounties, ...ofProducers, ...numbered].map(({ together }) => together);
    const index = groupBy(
      (await documentsOf(db, agreement, keys)).flatMap((document) => {
        const [first] = document.rows;
        const customers = document.rows.map((row) => `customer ${row.get(customerNumber)}`);
        return [siteOf(first), first.get(operation), ...customers].map((key) => ({ key, document }));
      }),
      ({ key }) => key,
    );
    return (amount) =>
      [`${amount.county}|${amount.unit}`, numberOf(amount) ?? "", `customer ${amount.customer}`]
        .flatMap((key) => index.get(key) ?? [])
        .map(({ document }) => document)
        .filter((document) => isOfYear(document.rows[0], amount.year) && concerns(document, amount));
  };
}

/** Another operation, with other producers, that milks on the same tract. */
export function isOtherDairy(document: Document, amount: Payable): boolean {
  const number = numberOf(amount);
  return number !== undefined && number !== document.rows[0].get(operation) && !names(document, amount.customer);
}

/** Every year's dairy accounts of these rows' producers, and on the tracts of those producers' histories. */
export async function dairyAccounts(db: Db, rows: readonly Row[]): Promise<AccountRow[]> {
  const own = (await recordsOfOperations(db, dairyOperations, rows)).map((record) => rowOf(dairyOperations, record));
  const customers = [...rows, ...own].map((row) => row.get(customerNumber));
  const sites = [...rows, ...(await findRows(db, dairyOperations, "producer", customers))];
  const found = await findAccounts(db, "customer", customers);
  for (const [county, here] of groupBy(sites, ownPlace)) {
    const inCounty = db.selectFrom("accounts").selectAll().where("county", "=", county);
    const tracts = here.map((row) => row.get(tractNumber));
    found.push(...(await overChunks(tracts, (some) => inCounty.where("unit", "in", some).execute())));
  }
  return found;
}

/** The same customer, farm and history under another number. A merger's result is a new operation, whatever it comes to. */
function isTwin(own: Row, other: Row): boolean {
  const facts = [customerNumber, stateCode, countyCode, farmNumber, historyPounds];
  return (
    !own.agrees(other, operation) &&
    own.key(facts) === other.key(facts) &&
    ![own, other].some((row) => row.get(method) === "Merger")
  );
}

/** Finds another operation's history that is for the same dairy as one of these, and that has not ended or still pays. */
export async function twinsOf(db: Db, histories: readonly Row[]): Promise<(history: Row) => Row | undefined> {
  const revised = new Set(histories.map((row) => row.key(dairyOperations.key)));
  const customers = histories.map((row) => row.get(customerNumber));
  const stored = (await findRecords(db, dairyOperations, "producer", customers, { removedToo: true })).filter(
    ({ key }) => !revised.has(key),
  );
  const isOver = ({ status, removed }: RecordRow): boolean => removed === 1 || ENDED.includes(status);
  const filesOfEnded = await filesOf(
    db,
    stored.filter(isOver).map((record) => rowOf(dairyOperations, record)),
  );
  const stillPays = (record: RecordRow): boolean =>
    filesOfEnded(rowOf(dairyOperations, record).get(operation)).contracts.some(
      ({ status }) => status === STATUS.approved,
    );
  const live = stored.filter((record) => !isOver(record) || stillPays(record));
  const byCustomer = groupBy([...live.map((record) => rowOf(dairyOperations, record)), ...histories], (row) =>
    row.get(customerNumber),
  );
  const pairs = (row: Row): Row[] =>
    byCustomer.get(row.get(customerNumber))?.filter((other) => isTwin(row, other)) ?? [];
  const files = await filesOf(
    db,
    histories.flatMap((row) => pairs(row).flatMap((other) => [row, other])),
  );
  // An operation that is dissolved may start again under a new number, in a later year.
  const endedBefore = (earlier: Row, later: Row): boolean =>
    ofKind(files(earlier.get(operation)).changes, "Dissolution", "Merger").some(
      (change) => change.get(effectiveDate) < later.get(firstYear),
    );
  return (row) => pairs(row).find((other) => !endedBefore(other, row) && !endedBefore(row, other));
}

export function twinError(row: Row, twin: Row): InputError {
  return row.error(
    operation,
    `Operation ${twin.get(operation)} has the same customer, farm and production history, so this dairy is on file twice (2-MPP 21 D).`,
    "Keep one of the two operations. Cancel the other's contracts and history, or correct its figures.",
  );
}

/** Approved contracts whose history has ended, or whose dairy is also paid under another number, as the first release allowed. */
export async function doubtfulContracts(db: Db, contracts: readonly Document[]): Promise<Map<string, InputError>> {
  const files = await filesOf(
    db,
    contracts.map(({ rows }) => rows[0]),
  );
  const based = contracts.flatMap(({ key, rows: [row] }) => {
    const history = historyFor(files(row.get(operation)), Number(row.get(programYear)))?.rows[0];
    return history ? [{ key, row, history }] : [];
  });
  const twinOf = await twinsOf(db, pluck(based, "history"));
  const twinFiles = await filesOf(
    db,
    based.flatMap(({ history }) => twinOf(history) ?? []),
  );
  const baseless = contracts.filter(({ key }) => !based.some((one) => one.key === key));
  return new Map([
    ...baseless.map(
      ({ key, rows: [row] }) =>
        [
          key,
          row.error(
            operation,
            "Review required: the operation's production history is no longer on file, or was cancelled.",
            "Cancel the contract, or enter and approve the history again and re-check the contract.",
          ),
        ] as const,
    ),
    ...based.flatMap(({ key, row, history }) => {
      const twin = twinOf(history);
      const paid =
        twin &&
        twinFiles(twin.get(operation)).contracts.some(
          ({ status, rows }) => status === STATUS.approved && rows[0].agrees(row, programYear),
        );
      return paid ? [[key, twinError(history, twin)] as const] : [];
    }),
  ]);
}
