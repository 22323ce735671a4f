// Brings the ledger into line with a contract or application: approved, it is recorded; no longer approved, set to zero.
import { amountId } from "../../core/amounts.js";
import { groupBy } from "../../core/collections.js";
import { countyCode, programYear, stateCode } from "../../core/places.js";
import { InputError, isError, type Problem } from "../../core/problems.js";
import { action, customerNumber, type Program } from "../../core/program.js";
import type { RowValues } from "../../core/row.js";
import { STATUS } from "../../payments/agreements/agreement.js";
import { programById } from "../../programs/catalog.js";
import { accountsOnUnits, amountsOf } from "../accounts.js";
import { planBatch, type Plan } from "../batches/plan.js";
import { figuresOfRows, recalculate, rowsOf } from "../batches/recalculate.js";
import { lockCounties, recordPlan } from "../batches/record.js";
import { stamp, SYSTEM, type Stamp, type WorkerServices } from "../services.js";
import { failureOf, type Db, type Tx } from "../store/store.js";
import { claim, defer } from "../work.js";
import { PAYMENT_SOURCES } from "./catalog.js";
import { documentsOf } from "./documents.js";
import { noteObligation } from "./obligations.js";
import type { Document, PaymentSource, ProgramRows } from "./source.js";

async function planOf(db: Db, program: Program, values: readonly RowValues[]): Promise<Plan> {
  const rows = rowsOf(
    program,
    values.map((one, index) => ({ row: index + 1, values: one })),
  );
  return planBatch(db, recalculate(program, rows, await figuresOfRows(db, program, rows)));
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

/** Sets to zero whatever is recorded in these scopes that `wanted` no longer names. */
async function withdraw(
  tx: Tx,
  scopes: readonly ReturnType<PaymentSource["scope"]>[],
  wanted: ReadonlySet<string>,
  now: Stamp,
): Promise<void> {
  const accounts = (await accountsOnUnits(tx.db, scopes)).filter(({ program, year, county, unit }) =>
    scopes.some(
      (scope) =>
        scope.year === year &&
        scope.county === county &&
        scope.unit === unit &&
        scope.programs.some(({ id }) => id === program),
    ),
  );
  for (const [id, own] of groupBy(accounts, ({ program }) => program)) {
    const program = programById(id);
    const rows = own.flatMap((account) =>
      amountsOf(account)
        .filter(({ item }) => !wanted.has(`${id}|${amountId({ ...account, item })}`))
        .map(({ item }) => ({
          ...{
            [programYear.name]: String(account.year),
            [stateCode.name]: account.county.slice(0, 2),
            [countyCode.name]: account.county.slice(2),
          },
          ...{
            [program.unit.name]: account.unit,
            [customerNumber.name]: account.customer,
            [program.item.name]: item,
            [action.name]: "Set to zero",
          },
        })),
    );
    if (rows.length > 0) await recordPlan(tx, await planOf(tx.db, program, rows), now);
  }
}

function noteOf({ message, remedy }: Pick<Problem, "message" | "remedy">): string {
  return `${message} ${remedy}`.slice(0, 1000);
}

async function payDocument(tx: Tx, source: PaymentSource, key: string, now: Stamp): Promise<void> {
  const { db } = tx;
  const documents = await withCompanions(db, source, key);
  const approved = documents.filter(({ status }) => status === STATUS.approved);
  await lockCounties(tx, documents.map(source.scope));

  let unmet: Parameters<typeof noteObligation>[3];
  const all: ProgramRows[] = [];
  try {
    for (const document of approved) all.push(...(await source.rowsOf(db, document)));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    unmet = { status: "Pending", note: noteOf(error) };
  }
  const batches = Array.from(
    groupBy(unmet ? [] : all, ({ program }) => program),
    ([program, own]) => ({ program, rows: own.flatMap(({ rows }) => rows) }),
  ).filter(({ rows }) => rows.length > 0);
  const unreadable = unmet !== undefined;
  const wanted = new Set<string>();
  const ready: typeof batches = [];
  for (const batch of batches) {
    const { amounts, problems } = (await planOf(db, batch.program, batch.rows)).batch;
    const fault = problems.find(isError);
    if (fault) unmet ??= { status: "Pending", note: noteOf(fault) };
    else ready.push(batch);
    for (const amount of amounts) wanted.add(`${batch.program.id}|${amountId(amount)}`);
  }

  // While one of an approved document's programs cannot be calculated, what that has recorded stands.
  const waiting = batches.filter((batch) => !ready.includes(batch)).map(({ program }) => program);
  const scopes = documents.flatMap((document) => {
    const scope = source.scope(document);
    if (document.status !== STATUS.approved) return document.key === key ? [scope] : [];
    return unreadable ? [] : [{ ...scope, programs: scope.programs.filter((one) => !waiting.includes(one)) }];
  });
  await withdraw(tx, scopes, wanted, now);
  for (const { program, rows } of ready) {
    const plan = await planOf(db, program, rows);
    const fault = plan.problems.find(isError);
    if (fault) unmet ??= { status: "Rejected", note: noteOf(fault) };
    else await recordPlan(tx, plan, now);
  }
  const toCome = all.find((one) => one.toCome)?.toCome;
  if (toCome) unmet ??= { status: "Pending", note: toCome };
  for (const document of documents)
    await noteObligation(db, source.agreement, document.key, document.status === STATUS.approved ? unmet : undefined);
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
