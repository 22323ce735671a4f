import type { Insertable } from "kysely";
import { accountId, type Amount, detailsOf } from "../../core/calculation/amounts.js";
import { inputsOf, reasonsGiven } from "../../core/calculation/changes.js";
import { inputColumns, owedBy } from "../../core/calculation/program.js";
import { pluck } from "../../core/values/collections.js";
import { Decimal } from "../../core/values/decimal.js";
import { addCents, NO_CENTS, toCents } from "../../core/values/money.js";
import { invariant } from "../../core/values/problems.js";
import { RULES_VERSION } from "../../programs/catalog.js";
import { amountsOf, lockAccounts, type StoredAmount } from "../ledger/accounts.js";
import { recordClaims } from "../ledger/claims.js";
import { holdsOn, setHolds } from "../ledger/holds.js";
import { Journal, openingHash } from "../ledger/journal.js";
import { queueRun } from "../ledger/queue.js";
import { applyReviews, REVIEW_COLUMNS } from "../ledger/reviews.js";
import { isChange, isRewritten, type Plan, type PlannedAccount } from "../platform/batch-plan.js";
import { hashOf } from "../platform/hash.js";
import type { AccountRow, Schema } from "../platform/schema.js";
import { type Stamp, SYSTEM } from "../platform/services.js";
import { type Db, insertAll, reserveIds, saveAll, type Tx } from "../platform/store.js";
import { queueRecalculation } from "../platform/work.js";
import { cautionsByAmount, cautionsOf } from "./cautions.js";
import { changedInputs } from "./changed-inputs.js";

export function batchHash(batch: Omit<Insertable<Schema["batches"]>, "hash">): string {
  return hashOf(
    JSON.stringify([
      batch.program,
      batch.by_id,
      batch.by_name,
      batch.at,
      batch.rules_version,
      batch.rows,
      batch.figures,
      batch.entry_count,
    ]),
  );
}

async function insertBatch(
  { db }: Tx,
  { program, rows, figures }: Plan["batch"],
  { by, at }: Stamp,
  entryCount: number,
): Promise<number> {
  const columns = inputColumns(program);
  const batch = {
    ...{
      program: program.id,
      by_id: by.id,
      by_name: by.name,
      at,
      rules_version: RULES_VERSION,
      entry_count: entryCount,
    },
    rows: JSON.stringify(rows.map((row) => ({ row: row.number, values: row.toValues(columns) }))),
    figures: JSON.stringify([...figures.used]),
  };
  return (
    await db
      .insertInto("batches")
      .values({ ...batch, hash: batchHash(batch) })
      .returning("id")
      .executeTakeFirstOrThrow()
  ).id;
}

const EMPTY_ACCOUNT: AccountRow = {
  ...{ id: 0, program: "", year: 0, county: "", unit: "", customer: "", name: "", approval_date: null },
  ...{ amounts: "[]", gross: NO_CENTS, batch_id: 0, changed_by: "", changed_at: "", head: "" },
  ...{ stake: NO_CENTS, reviews: "[]", reviewed: 0, standing: "queued", settlement: "", signed_items: "[]" },
  ...{ reduction: NO_CENTS, sequestration: NO_CENTS, net: NO_CENTS, signed: NO_CENTS },
};

/** Accounts with their numbers and no amounts, which are not yet in the database. */
async function newAccounts(db: Db, program: string, planned: readonly PlannedAccount[]): Promise<AccountRow[]> {
  const ids = await reserveIds(db, "accounts", planned.length);
  return planned.map(({ amounts: [{ amount }] }, at): AccountRow => {
    const { year, county, unit, customer } = amount;
    const key = { program, year, county, unit, customer };
    return { ...EMPTY_ACCOUNT, ...key, id: ids[at] as number, head: openingHash(key) };
  });
}

function storedAmount(
  { program, figures, documentOf }: Plan["batch"],
  amount: Amount,
  { batch, row, byId }: Pick<StoredAmount, "batch" | "row" | "byId">,
  cautions: StoredAmount["cautions"],
): StoredAmount {
  invariant(!amount.estimate && !amount.gross.isNegative(), "only final amounts of zero or more are recorded");
  const { reason, share } = detailsOf(program, amount);
  const owed = owedBy(program, amount.row, figures);
  return {
    item: amount.item,
    basis: amount.basis,
    gross: toCents(amount.gross),
    share: share?.toString(),
    batch,
    row,
    byId,
    document: documentOf?.(amount),
    inputs: inputsOf(program, amount),
    unitShare: amount.unitShare?.toDecimalPlaces(12, Decimal.ROUND_DOWN).toString(),
    owed: owed && { part: toCents(owed.part), deductedUpTo: owed.deductedUpTo && toCents(owed.deductedUpTo) },
    reason,
    calculated: amount.calculated && toCents(amount.calculated),
    cautions,
    reasons: reasonsGiven(program, amount),
  };
}

/** Enters a plan's changes in the ledger. Gives the batch's number and its accounts, or nothing where nothing changes. */
export async function recordPlan(
  tx: Tx,
  plan: Plan,
  stamp: Stamp,
): Promise<{ batch: number; accounts: AccountRow[] } | undefined> {
  const { program } = plan.batch;
  const changing = plan.accounts.filter(({ amounts }) => amounts.some(isChange));
  if (changing.length === 0) return undefined;
  const held = await lockAccounts(
    tx,
    changing.flatMap(({ existing }) => existing?.id ?? []),
  );
  const batch = await insertBatch(
    tx,
    plan.batch,
    stamp,
    changing.flatMap(({ amounts }) => amounts.filter(isChange)).length,
  );
  const opened = await newAccounts(
    tx.db,
    program.id,
    changing.filter(({ existing }) => !existing),
  );
  const accounts = [...held, ...opened];
  const cautionsOn = cautionsByAmount(program, await cautionsOf(tx.db, plan));
  const corrected = changing.filter(({ amounts }) => amounts.some((one) => isChange(one) && one.change !== "new"));
  // New figures change no inputs, and answer no return.
  const byHand = stamp.by === SYSTEM ? [] : corrected.flatMap(({ existing }) => existing ?? []);
  const changesIn = await changedInputs(tx.db, program, byHand);
  const byKey = new Map(accounts.map((account) => [accountId(account), account]));
  const journal = new Journal(stamp);
  const claiming: { account: number; amount: Amount; replaces: boolean }[] = [];

  for (const planned of changing) {
    const account = byKey.get(accountId(planned.amounts[0].amount));
    invariant(account, "every planned account is held or opened");
    const stored = new Map(amountsOf(account).map((one) => [one.item, one]));
    for (const one of planned.amounts.filter(isRewritten)) {
      const { amount, change } = one;
      const { item, basis } = amount;
      const { name, reason, reported } = detailsOf(program, amount);
      const before = stored.get(item);
      const entered = isChange(one) || !before ? { batch, row: Number(amount.row.number), byId: stamp.by.id } : before;
      const now = storedAmount(plan.batch, amount, entered, cautionsOn(amount));
      if (isChange(one)) {
        const { row, calculated, cautions } = now;
        const changed = before && changesIn(account, amount);
        const detail = {
          change,
          basis,
          reason,
          before: before?.gross ?? 0,
          row,
          calculated,
          reported,
          cautions,
          changed,
        };
        journal.add(account, { type: "amount", cents: now.gross, item, batch, detail });
      }
      stored.set(item, now);
      // The run puts the name on file here; a typed name serves only until there is one.
      if (name && (!account.name || account.standing === "held")) account.name = name;
      claiming.push({ account: account.id, amount, replaces: before !== undefined });
    }
    account.approval_date ??=
      planned.amounts.map(({ amount }) => detailsOf(program, amount).approvalDate).find(Boolean) ?? null;
    const gross = addCents(Array.from(stored.values(), (one) => one.gross));
    Object.assign(account, {
      amounts: JSON.stringify([...stored.values()]),
      gross,
      batch_id: batch,
      changed_by: stamp.by.name,
      changed_at: stamp.at,
      standing: "queued",
    });
  }
  await applyReviews(tx.db, accounts, stamp.at);
  await insertAll(tx.db, "accounts", opened);
  await saveAll(tx.db, "accounts", held, [
    "name",
    "approval_date",
    "amounts",
    "gross",
    "batch_id",
    "changed_by",
    "changed_at",
    "head",
    "standing",
    ...REVIEW_COLUMNS,
  ]);
  await journal.post(tx.db);
  await recordClaims(tx.db, plan.batch, claiming);
  if (stamp.by !== SYSTEM) await recheckAfterConfirming(tx.db, held);
  await setHolds(tx.db, "returned", byHand, new Map());
  await queueRun(tx.db, accounts);
  return { batch, accounts };
}

/** Queues a recalculation of accounts that are held for their figures, since new inputs may lift the hold. */
async function recheckAfterConfirming(db: Db, accounts: readonly AccountRow[]): Promise<void> {
  const holds = (await holdsOn(db, accounts)).filter(({ cause }) => cause === "figures" || cause === "replaced");
  const held = new Set(pluck(holds, "account_id"));
  await queueRecalculation(
    db,
    accounts.filter(({ id }) => held.has(id)),
  );
}
