// Brings the ledger into line with a contract or application: approved, it is recorded; no longer approved, set to zero.
import { accountId, accountKeyOf, type Amount, amountId } from "../../../core/calculation/amounts.js";
import { action, customerNumber } from "../../../core/calculation/program.js";
import { countyCode, programYear, stateCode } from "../../../core/tables/places.js";
import { groupBy } from "../../../core/values/collections.js";
import { InputError, isError, type Problem } from "../../../core/values/problems.js";
import { programById } from "../../../programs/catalog.js";
import { planBatch } from "../../../server/confirm/plan.js";
import { figuresOfRows, recalculate } from "../../../server/confirm/recalculate.js";
import { recordPlan } from "../../../server/confirm/record.js";
import {
  accountName,
  accountsOnUnits,
  amountsOf,
  lockCounties,
  type StoredAmount,
} from "../../../server/ledger/accounts.js";
import { currentInputs, rowsOf } from "../../../server/ledger/current-inputs.js";
import { setHolds } from "../../../server/ledger/holds.js";
import { notify } from "../../../server/ledger/notify.js";
import { isChange, type PlannedAccount, type Recalculated } from "../../../server/platform/batch-plan.js";
import type { AccountRow } from "../../../server/platform/schema.js";
import { type Stamp, SYSTEM } from "../../../server/platform/services.js";
import type { Db, Tx } from "../../../server/platform/store.js";
import { STATUS } from "../rules/agreement.js";
import { accountsConcerned, conflictsOfAccounts, holdConflicting } from "./conflicts.js";
import { rowsOrReason, withCompanions } from "./documents.js";
import { noteObligation, type Unmet } from "./obligations.js";
import type { Document, PaymentSource, ProgramRows } from "./source.js";

interface Batch extends ProgramRows {
  /** For each of the rows, the document that it is made from. */
  readonly documents: readonly string[];
}

export async function calculated(
  db: Db,
  { program, rows: values, documents }: Batch,
  proposed?: number,
): Promise<Recalculated> {
  const rows = rowsOf(
    program,
    values.map((one, index) => ({ row: index + 1, values: one })),
  );
  const documentOf = ({ row }: Amount): string | undefined => documents[Number(row.number) - 1];
  return { ...recalculate(program, rows, await figuresOfRows(db, program, rows, proposed)), documentOf };
}

interface Recorded {
  readonly account: AccountRow;
  readonly stored: StoredAmount;
}

async function setToZero(tx: Tx, amounts: readonly Recorded[], now: Stamp): Promise<void> {
  const standing = amounts.filter(({ stored }) => stored.basis !== "zeroed" && stored.basis !== "deleted");
  for (const [id, own] of groupBy(standing, ({ account }) => account.program)) {
    const program = programById(id);
    const rows = own.map(({ account, stored }) => ({
      [programYear.name]: String(account.year),
      [stateCode.name]: account.county.slice(0, 2),
      [countyCode.name]: account.county.slice(2),
      [program.unit.name]: account.unit,
      [customerNumber.name]: account.customer,
      [program.item.name]: stored.item,
      [action.name]: "Set to zero",
    }));
    await recordPlan(tx, await planBatch(tx.db, await calculated(tx.db, { program, rows, documents: [] })), now);
  }
}

/** What is recorded on a document's unit under its programs, but for what a sheet recorded there for someone else. */
async function recordedFor(db: Db, source: PaymentSource, document: Document): Promise<Recorded[]> {
  const scope = source.scope(document);
  const accounts = (await accountsOnUnits(db, [scope])).filter(({ program }) =>
    scope.programs.some(({ id }) => id === program),
  );
  const ofSheets = accounts.filter((account) => amountsOf(account).some((one) => one.gross > 0 && !one.document));
  const inputsOf = await currentInputs(db, source.isStranger ? ofSheets : []);
  return accounts.flatMap((account) =>
    amountsOf(account)
      .filter(
        ({ item, document: key }) =>
          key || !source.isStranger?.(document, { ...account, item, rows: inputsOf(account, item)?.rows ?? [] }),
      )
      .map((stored) => ({ account, stored })),
  );
}

function noteOf({ message, remedy }: Pick<Problem, "message" | "remedy">): string {
  return `${message} ${remedy}`.slice(0, 1000);
}

/** A batch for each program; before them, one for each document that follows another on its unit. */
export function batchesOf(byDocument: ReadonlyMap<Document, readonly ProgramRows[]>): Batch[] {
  const all = [...byDocument].flatMap(([{ key }, own]) =>
    own.map((one) => ({ ...one, documents: one.rows.map(() => key) })),
  );
  const together = groupBy(
    all.filter(({ follows }) => !follows),
    ({ program }) => program,
  );
  return [
    ...all.filter(({ follows }) => follows),
    ...Array.from(together, ([program, own]) => ({
      program,
      rows: own.flatMap(({ rows }) => rows),
      documents: own.flatMap(({ documents }) => documents),
    })),
  ].filter(({ rows }) => rows.length > 0);
}

function changesAnAmount({ amounts }: PlannedAccount): boolean {
  return amounts.some((one) => isChange(one) && one.change !== "revised");
}

/**
 * Records the approved documents' rows, and sets to zero whatever else stands on their units but the `blocked` ones'
 * amounts. `barToAll` lets it take away, and not record. Gives what stood in the way of each program.
 */
async function record(
  tx: Tx,
  source: PaymentSource,
  all: ReadonlyMap<Document, readonly ProgramRows[]>,
  { blocked, barToAll }: { readonly blocked: readonly Document[]; readonly barToAll?: Unmet },
  now: Stamp,
): Promise<Map<string, Unmet>> {
  const unmet = new Map<string, Unmet>();
  const wanted = new Set<string>();
  const ready: (Recalculated & Pick<ProgramRows, "follows">)[] = [];
  for (const rows of batchesOf(all)) {
    const batch = { ...(await calculated(tx.db, rows)), follows: rows.follows };
    const { program } = batch;
    const fault = batch.problems.find(isError);
    const waiting = barToAll ?? (fault && { status: "Pending", note: noteOf(fault) });
    if (waiting) unmet.set(program.id, waiting);
    else ready.push(batch);
    // While a program cannot be calculated, a producer whom it still pays keeps what is recorded, and is held.
    const kept = waiting
      ? batch.rows.filter((row) => !row.isFilled(action)).map((row) => accountId(accountKeyOf(program, row)))
      : batch.amounts.map(amountId);
    for (const id of kept) wanted.add(`${program.id}|${id}`);
  }
  const stays = ({ account, stored }: Recorded): boolean =>
    [accountId(account), amountId({ ...account, item: stored.item })].some((id) =>
      wanted.has(`${account.program}|${id}`),
    ) || blocked.some(({ key }) => key === stored.document);
  for (const document of all.keys())
    await setToZero(
      tx,
      (await recordedFor(tx.db, source, document)).filter((one) => !stays(one)),
      now,
    );

  for (const batch of ready) {
    const plan = await planBatch(tx.db, batch);
    const fault = plan.problems.find(isError);
    if (fault) unmet.set(batch.program.id, { status: "Rejected", note: noteOf(fault) });
    else await recordPlan(tx, batch.follows ? { ...plan, accounts: plan.accounts.filter(changesAnAmount) } : plan, now);
  }
  return unmet;
}

/** A supplement that a sheet recorded goes when the contract no longer pays what it adds to. */
async function endSupplements(
  tx: Tx,
  source: PaymentSource,
  accounts: readonly AccountRow[],
  now: Stamp,
): Promise<void> {
  const ended = [...(await conflictsOfAccounts(tx.db, accounts)).keys()];
  await setToZero(tx, ended, now);
  const notices = ended.map(({ account }) => ({
    place: account.county,
    register: source.agreement,
    text: `${account.year} ${accountName(account)} was set to zero with its contract. If it is still due, confirm it again once the contract is approved.`,
  }));
  await notify(tx, notices, now);
}

async function payDocument(tx: Tx, source: PaymentSource, key: string, now: Stamp): Promise<void> {
  const { db } = tx;
  const documents = await withCompanions(db, source, key);
  const approved = documents.filter(({ status }) => status === STATUS.approved);
  await lockCounties(tx, documents.map(source.scope));

  const ended = documents.find((one) => one.key === key && !approved.includes(one));
  const isOthers = ({ stored }: Recorded): boolean => approved.some((one) => one.key === stored.document);
  if (ended)
    await setToZero(
      tx,
      (await recordedFor(db, source, ended)).filter((one) => !isOthers(one)),
      now,
    );

  const [rows, blocked] = [new Map<Document, ProgramRows[]>(), new Map<Document, Unmet>()];
  for (const document of approved) {
    const own = await rowsOrReason(db, source, document);
    if (own instanceof InputError) blocked.set(document, { status: "Pending", note: noteOf(own) });
    else rows.set(document, own);
  }
  const [barToAll] = source.independent ? [] : blocked.values();
  const unmet = await record(tx, source, rows, { blocked: [...blocked.keys()], barToAll }, now);

  const [covered, reasons] = [[] as AccountRow[], new Map<number, string>()];
  for (const document of documents) {
    const note = rows.get(document)?.find(({ toCome }) => toCome)?.toCome;
    const own =
      blocked.get(document) ?? barToAll ?? [...unmet.values()][0] ?? (note ? { status: "Pending", note } : undefined);
    await noteObligation(db, source.agreement, document.key, approved.includes(document) ? own : undefined);
    // What cannot be recalculated is held, never left payable.
    for (const { account, stored } of await recordedFor(db, source, document)) {
      const isOwn =
        approved.includes(document) && stored.gross > 0 && (stored.document ?? document.key) === document.key;
      const reason = isOwn && (blocked.get(document) ?? unmet.get(account.program))?.note;
      covered.push(account);
      if (reason) reasons.set(account.id, reason);
    }
  }
  await setHolds(db, "contract", covered, reasons);

  const concerned = (): Promise<AccountRow[]> =>
    accountsConcerned(
      db,
      source,
      documents.flatMap((one) => one.rows),
    );
  const paid = documents.filter((one) => !blocked.has(one)).flatMap((one) => source.scope(one).programs);
  const supplements = (await concerned()).filter(({ program }) =>
    paid.some((one) => one === programById(program).supplements),
  );
  await endSupplements(tx, source, supplements, now);
  await holdConflicting(db, await concerned());
}

/** Brings the ledger into line with one document. Doing it again changes nothing. */
export function payNow(tx: Tx, source: PaymentSource, key: string, at: string): Promise<void> {
  return payDocument(tx, source, key, { by: { ...SYSTEM, name: source.agreement.title }, at });
}
