// Where the office keeps a contract, history or application, no money goes round it (2-ARCPLC 260 B, 2-MPP 200 B).
import { approvalDate, customerNumber, isWithdrawn, type Program, share } from "../../../core/calculation/program.js";
import { placeName } from "../../../core/tables/places.js";
import { Row } from "../../../core/tables/row.js";
import { distinctBy, groupBy, pluck } from "../../../core/values/collections.js";
import { type Decimal, formatNumber, formatPercent, total, ZERO } from "../../../core/values/decimal.js";
import { InputError, type Problem } from "../../../core/values/problems.js";
import { programById } from "../../../programs/catalog.js";
import { baseAcres } from "../../../programs/crops/farm.js";
import { operationNumber } from "../../../programs/dairy/columns.js";
import { accountsOnUnits, amountsOf, unitOf } from "../../../server/ledger/accounts.js";
import {
  coversItem,
  type CurrentAmount,
  currentAmounts,
  currentInputs,
} from "../../../server/ledger/current-inputs.js";
import { holdsOn, setHolds } from "../../../server/ledger/holds.js";
import { isChange, type PlannedAccount, type Recalculated } from "../../../server/platform/batch-plan.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import type { Db } from "../../../server/platform/store.js";
import { cancelReason, decisionDate, ENDED, STATUS } from "../rules/agreement.js";
import { documentName } from "../rules/name.js";
import { documentsOf, everDisapproved, rowsOrReason } from "./documents.js";
import { type Document, type Payable, type PaymentSource, sourceOf, sourcesOf } from "./source.js";

export interface ContractConflict extends OnFile {
  readonly error: InputError;
  /**
   * What becomes of an amount that is recorded already. It `stays` where it is someone else's, or where an approved
   * document is about to replace it. It is `ended` where the document that would pay it was refused or cancelled.
   */
  readonly recorded: "stays" | "waits" | "ended";
}

interface OnFile {
  readonly source: PaymentSource;
  readonly document: Document;
}

/** One that was cancelled as a slip before the committee ever saw it is no record. */
export function isOnFile({ status, rows: [row] }: Pick<Document, "status" | "rows">): boolean {
  const isSlip = status === STATUS.cancelled && /^entered in error$/i.test(row.peek(cancelReason) ?? "");
  return !isSlip || row.isFilled(decisionDate) || row.isFilled(approvalDate);
}

function nameOf({ source: { agreement }, document }: OnFile, { county }: Payable): string {
  return document.place === county
    ? `${agreement.title} (${documentName(agreement, document.rows[0])})`
    : `${agreement.title} in ${placeName(document.place)}`;
}

function pays({ source, document }: OnFile, program: Program, amount: Payable): boolean {
  const scope = source.scope(document);
  return unitOf(scope) === unitOf(amount) && scope.programs.includes(program);
}

/** A supplement is due only on the producer's share of base acres that the contract pays the main program on. */
async function supplementFault(
  db: Db,
  paying: OnFile,
  main: Program,
  amount: Payable,
): Promise<InputError | undefined> {
  const all = await rowsOrReason(db, paying.source, paying.document);
  if (all instanceof InputError) return all;
  const theirs = all
    .flatMap(({ program, rows }) => (program === main ? rows.map((values) => Row.of(main.columns, values)) : []))
    .filter((row) => row.get(customerNumber) === amount.customer && row.get(main.item) === amount.item);
  const acres = (rows: readonly Row[]): Decimal => total(rows.map((row) => row.peek(baseAcres) ?? ZERO));
  const [first] = theirs;
  if (
    first &&
    acres(amount.rows).lte(acres(theirs)) &&
    amount.rows.every((row) => !row.peek(share)?.gt(first.get(share)))
  )
    return undefined;
  const terms = first
    ? `gives this producer ${formatPercent(first.get(share))} of ${formatNumber(acres(theirs))} base acres of ${amount.item}`
    : `pays this producer no ${main.name} on ${amount.item}`;
  return new InputError(
    `The approved record under ${nameOf(paying, amount)} ${terms}.`,
    "Make the row agree with the contract, or set it to zero.",
  );
}

async function conflictOf(
  db: Db,
  program: Program,
  amount: Payable,
  found: readonly OnFile[],
): Promise<ContractConflict | undefined> {
  const isOwn = ({ source, document }: OnFile): boolean => !source.isStranger?.(document, amount);
  const paying = found.filter((one) => pays(one, program.supplements ?? program, amount));
  const approved = paying.find(({ document }) => document.status === STATUS.approved);
  if (approved && program.supplements) {
    const error = await supplementFault(db, approved, program.supplements, amount);
    return error && { ...approved, error, recorded: "ended" };
  }
  if (approved) {
    const message = `It is paid by an approved record under ${nameOf(approved, amount)}.`;
    return {
      error: new InputError(message, "Remove this row, and change that record instead."),
      ...approved,
      recorded: "stays",
    };
  }
  const chosen = paying.find(isOwn) ?? found.find(isOwn) ?? found[0];
  if (!chosen) return undefined;
  const { document } = chosen;
  const error = new InputError(
    `This payment has a record under ${nameOf(chosen, amount)}, which is ${document.status}, and no approved contract or application pays it.`,
    `${ENDED.includes(document.status) ? "If it is due after all, reopen that record and have it approved" : "Have its contract or application approved"} under Records. If a sheet recorded it in error, set that row to zero.${numberHint(
      program,
      amount,
    )}`,
  );
  const ended = paying.includes(chosen) && ENDED.includes(document.status);
  return { ...chosen, error, recorded: !isOwn(chosen) ? "stays" : ended ? "ended" : "waits" };
}

function numberHint(program: Program, { rows }: Payable): string {
  const isUnnumbered = program.columns.includes(operationNumber) && !rows[0]?.isFilled(operationNumber);
  return isUnnumbered ? " If this is another dairy, enter its operation number." : "";
}

/** What the records on file say against each of one program's amounts. */
export async function conflictsOf<P extends Payable>(
  db: Db,
  program: Program,
  amounts: readonly P[],
): Promise<Map<P, ContractConflict>> {
  const bars = new Map<P, ContractConflict>();
  const ofSheets = amounts.filter(({ document }) => !document);
  const finders: ((amount: P) => OnFile[])[] = [];
  for (const source of sourcesOf(db).filter(({ programsCovered }) => programsCovered.includes(program))) {
    const find = ofSheets.length > 0 ? await source.onFile(db, program, ofSheets) : undefined;
    const slips = ofSheets.flatMap((amount) => find?.(amount) ?? []).filter((document) => !isOnFile(document));
    const refused = await everDisapproved(db, source.agreement, pluck(slips, "key"));
    const counts = (document: Document): boolean => isOnFile(document) || refused.has(document.key);
    finders.push((amount) => (find?.(amount) ?? []).filter(counts).map((document) => ({ source, document })));
    if (!source.doubts) continue;
    const documents = await documentsOf(
      db,
      source.agreement,
      amounts.flatMap(({ document }) => document ?? []),
    );
    const [doubts, byKey] = [await source.doubts(db, documents), new Map(documents.map((one) => [one.key, one]))];
    for (const amount of amounts) {
      const [error, document] = [doubts.get(amount.document ?? ""), byKey.get(amount.document ?? "")];
      if (error && document) bars.set(amount, { source, document, error, recorded: "ended" });
    }
  }
  for (const amount of ofSheets) {
    const found = finders.flatMap((find) => find(amount));
    const bar = found.length > 0 && (await conflictOf(db, program, amount, found));
    if (bar) bars.set(amount, bar);
  }
  return bars;
}

/** A sheet may always set to zero what a sheet recorded, and never change what a document recorded. */
export async function conflictProblems(
  db: Db,
  batch: Recalculated,
  planned: readonly PlannedAccount[],
): Promise<Problem[]> {
  if (!batch.sender) return [];
  const { program } = batch;
  const changed = planned.flatMap(({ existing, amounts }) =>
    amounts.filter(isChange).flatMap(({ amount }) => {
      const before = existing && amountsOf(existing).find(({ item }) => item === amount.item);
      const isZeroing =
        before && !before.document && amount.gross.isZero() && (before.gross > 0 || isWithdrawn(amount.row));
      const rows = amount.group.filter((row) => coversItem(program, row, amount.item));
      return isZeroing ? [] : [{ ...amount, rows }];
    }),
  );
  return Array.from(await conflictsOf(db, program, changed), ([{ row }, { error }]) =>
    row.error(program.unit, error.message, error.remedy).toProblem(),
  );
}

/** The same for recorded amounts, of any programs. */
export async function conflictsOfAccounts(
  db: Db,
  accounts: readonly AccountRow[],
): Promise<Map<CurrentAmount, ContractConflict>> {
  const paying = distinctBy(accounts, ({ id }) => id).filter(
    ({ gross, program }) => gross > 0 && sourceOf(db, programById(program)),
  );
  const ofSheets = paying.filter((account) => amountsOf(account).some(({ gross, document }) => gross > 0 && !document));
  const amounts = currentAmounts(paying, await currentInputs(db, ofSheets));
  const bars = new Map<CurrentAmount, ContractConflict>();
  for (const [id, own] of groupBy(amounts, ({ account }) => account.program))
    for (const [amount, bar] of await conflictsOf(db, programById(id), own)) bars.set(amount, bar);
  return bars;
}

/** Holds those of the accounts that a record on file speaks against, and releases the others. */
export async function holdConflicting(db: Db, accounts: readonly AccountRow[]): Promise<void> {
  const bars = [...(await conflictsOfAccounts(db, accounts))];
  for (const [cause, outcome] of [
    ["record", "waits"],
    ["ended", "ended"],
  ] as const) {
    const own = bars.filter(([, { recorded }]) => recorded === outcome);
    await setHolds(
      db,
      cause,
      accounts,
      new Map(own.map(([{ account }, { error }]) => [account.id, `${error.message} ${error.remedy}`])),
    );
  }
}

/** An account is released once the amount that held it is set to zero, so that its other amounts are paid. */
export async function releaseCorrected(db: Db, accounts: readonly AccountRow[]): Promise<void> {
  const holds = (await holdsOn(db, accounts)).filter(({ cause }) => cause === "record" || cause === "ended");
  const held = new Set(pluck(holds, "account_id"));
  await holdConflicting(
    db,
    accounts.filter(({ id }) => held.has(id)),
  );
}

/** The accounts that these rows' documents may pay, or speak against. */
export async function accountsConcerned(db: Db, source: PaymentSource, rows: readonly Row[]): Promise<AccountRow[]> {
  const scopes = rows.map((row) => source.scope({ rows: [row] }));
  const found = [...(await accountsOnUnits(db, scopes)), ...((await source.alsoConcerned?.(db, rows)) ?? [])];
  return distinctBy(found, ({ id }) => id).filter(({ program }) =>
    source.programsCovered.some(({ id }) => id === program),
  );
}
