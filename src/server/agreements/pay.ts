// Brings the ledger into line with a contract or application: approved, it is recorded; no longer approved, set to zero.
import { amountId } from "../../core/amounts.js";
import { groupBy } from "../../core/collections.js";
import { countyCode, programYear, stateCode } from "../../core/places.js";
import { InputError, isError, type Problem } from "../../core/problems.js";
import { action, customerNumber, type Program } from "../../core/program.js";
import { STATUS } from "../../payments/agreements/agreement.js";
import { programById } from "../../programs/catalog.js";
import { accountsOnUnits, amountsOf, type AccountRow, type StoredAmount } from "../accounts.js";
import { isChange, planBatch, type PlannedAccount } from "../batches/plan.js";
import { figuresOfRows, recalculate, rowsOf, type Recalculated } from "../batches/recalculate.js";
import { lockCounties, recordPlan } from "../batches/record.js";
import { stamp, SYSTEM, type Stamp, type WorkerServices } from "../services.js";
import { failureOf, type Db, type Tx } from "../store/store.js";
import { claim, defer } from "../work.js";
import { PAYMENT_SOURCES } from "./catalog.js";
import { documentsOf } from "./documents.js";
import { noteObligation, type Unmet } from "./obligations.js";
import { unitOf, type Document, type PaymentSource, type ProgramRows, type Scope } from "./source.js";

type Batch = ProgramRows & Pick<Recalculated, "documents">;
type Stays = (account: AccountRow, amount: StoredAmount) => boolean;

async function calculated(db: Db, { program, rows: values, documents }: Batch): Promise<Recalculated> {
  const rows = rowsOf(
    program,
    values.map((one, index) => ({ row: index + 1, values: one })),
  );
  return { ...recalculate(program, rows, await figuresOfRows(db, program, rows)), documents };
}

/** The document and all that are calculated with it, however indirectly. */
async function withCompanions(db: Db, source: PaymentSource, key: string): Promise<Document[]> {
  const documents: Document[] = [];
  for (let keys = [key]; keys.length > 0;) {
    const found = await documentsOf(db, source.agreement, keys);
    documents.push(...found);
    const next: string[] = [];
    for (const document of found) next.push(...((await source.companions?.(db, document)) ?? []));
    keys = next.filter((other) => !documents.some((known) => known.key === other) && !keys.includes(other));
  }
  return documents;
}

/** Sets to zero whatever is recorded in these scopes, but for the amounts that `stays` picks. */
async function withdraw(tx: Tx, scopes: readonly Scope[], stays: Stays, now: Stamp): Promise<void> {
  const accounts = (await accountsOnUnits(tx.db, scopes)).filter((account) =>
    scopes.some(
      (scope) => unitOf(scope) === unitOf(account) && scope.programs.some(({ id }) => id === account.program),
    ),
  );
  for (const [id, own] of groupBy(accounts, ({ program }) => program)) {
    const program = programById(id);
    const rows = own.flatMap((account) =>
      amountsOf(account)
        .filter((amount) => !stays(account, amount))
        .map(({ item }) => ({
          [programYear.name]: String(account.year),
          [stateCode.name]: account.county.slice(0, 2),
          [countyCode.name]: account.county.slice(2),
          [program.unit.name]: account.unit,
          [customerNumber.name]: account.customer,
          [program.item.name]: item,
          [action.name]: "Set to zero",
        })),
    );
    if (rows.length > 0) await recordPlan(tx, await planBatch(tx.db, await calculated(tx.db, { program, rows })), now);
  }
}

function noteOf({ message, remedy }: Pick<Problem, "message" | "remedy">): string {
  return `${message} ${remedy}`.slice(0, 1000);
}

/** A batch for each program; before them, one for each document that follows another on its unit. */
function batchesOf(byDocument: ReadonlyMap<Document, readonly ProgramRows[]>): Batch[] {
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

/** Records the approved documents' rows, and zeroes all else in `scopes` but the `blocked` ones'. Says what stood in the way. */
async function record(
  tx: Tx,
  all: ReadonlyMap<Document, readonly ProgramRows[]>,
  scopes: readonly Scope[],
  blocked: readonly Document[],
  now: Stamp,
): Promise<Unmet | undefined> {
  let unmet: Unmet | undefined;
  const wanted = new Set<string>();
  const [ready, waiting]: [(Recalculated & Pick<ProgramRows, "follows">)[], Program[]] = [[], []];
  for (const rows of batchesOf(all)) {
    const batch = { ...(await calculated(tx.db, rows)), follows: rows.follows };
    const fault = batch.problems.find(isError);
    if (fault) {
      unmet ??= { status: "Pending", note: noteOf(fault) };
      waiting.push(batch.program);
    } else ready.push(batch);
    for (const amount of batch.amounts) wanted.add(`${batch.program.id}|${amountId(amount)}`);
  }
  // While one of an approved document's programs cannot be calculated, what that has recorded stands.
  const settled = scopes.map((scope) => ({
    ...scope,
    programs: scope.programs.filter((one) => !waiting.includes(one)),
  }));
  await withdraw(
    tx,
    settled,
    (account, amount) =>
      wanted.has(`${account.program}|${amountId({ ...account, item: amount.item })}`) ||
      recordedBy(blocked)(account, amount),
    now,
  );
  for (const batch of ready) {
    const plan = await planBatch(tx.db, batch);
    const fault = plan.problems.find(isError);
    if (fault) unmet ??= { status: "Rejected", note: noteOf(fault) };
    else await recordPlan(tx, batch.follows ? { ...plan, accounts: plan.accounts.filter(changesAnAmount) } : plan, now);
  }
  return unmet;
}

function recordedBy(documents: readonly Document[]): Stays {
  return (_, { document }) => documents.some(({ key }) => key === document);
}

async function payDocument(tx: Tx, source: PaymentSource, key: string, now: Stamp): Promise<void> {
  const documents = await withCompanions(tx.db, source, key);
  const approved = documents.filter(({ status }) => status === STATUS.approved);
  await lockCounties(tx, documents.map(source.scope));

  const ended = documents.find((one) => one.key === key && !approved.includes(one));
  if (ended) await withdraw(tx, [source.scope(ended)], recordedBy(approved), now);

  const [rows, blocked] = [new Map<Document, ProgramRows[]>(), new Map<Document, Unmet>()];
  for (const document of approved) {
    try {
      rows.set(document, await source.rowsOf(tx.db, document));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      blocked.set(document, { status: "Pending", note: noteOf(error) });
    }
  }
  const [barToAll] = source.independent ? [] : blocked.values();
  const unmet = barToAll ?? (await record(tx, rows, [...rows.keys()].map(source.scope), [...blocked.keys()], now));

  for (const document of documents) {
    const note = rows.get(document)?.find(({ toCome }) => toCome)?.toCome;
    const own = blocked.get(document) ?? unmet ?? (note ? { status: "Pending", note } : undefined);
    await noteObligation(tx.db, source.agreement, document.key, approved.includes(document) ? own : undefined);
  }
}

/** Pays the next queued document. Says whether there was one. */
export function payNext({ store, clock, logFailure }: WorkerServices): Promise<boolean> {
  return store.transact(async (tx) => {
    const [work] = await claim(tx, "agreement", 1);
    const source = PAYMENT_SOURCES.find(({ agreement }) => work?.subject.startsWith(`${agreement.id} `));
    if (!work || !source) return work !== undefined;
    await tx.lock(["figures", "registers"], "shared");
    const key = work.subject.slice(source.agreement.id.length + 1);
    const failure = await failureOf(tx, () =>
      payDocument(tx, source, key, stamp({ ...SYSTEM, name: source.agreement.title }, clock)),
    );
    if (failure) {
      logFailure(failure);
      await defer(tx.db, "agreement", work);
    }
    return true;
  });
}
