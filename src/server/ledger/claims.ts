// The claims of recorded amounts. The database sums them into `rights`, whose constraints refuse a second claim.
import { sql } from "kysely";
import { type Amount, detailsOf } from "../../core/calculation/amounts.js";
import { receiptOf } from "../../core/calculation/changes.js";
import { type Claim, type Claimant, claimsOf } from "../../core/calculation/claims.js";
import { itemLabel, type Program } from "../../core/calculation/program.js";
import { placeName } from "../../core/tables/places.js";
import { chunks, distinctBy, groupBy, pluck } from "../../core/values/collections.js";
import { programById } from "../../programs/catalog.js";
import type { Recalculated } from "../platform/batch-plan.js";
import { callFeatures } from "../platform/feature.js";
import type { AccountRow, Schema } from "../platform/schema.js";
import { type Db, insertAll, isAnyOf, overChunks, ROWS_A_STATEMENT } from "../platform/store.js";
import { accountName, amountsOf, findAccounts } from "./accounts.js";
import type { CurrentAmount } from "./current-inputs.js";
import { setHolds } from "./holds.js";

/** Shares are stored as whole billionths, rounded down. */
export const WHOLE_SHARE = 1_000_000_000;

export type ClaimRow = Schema["claims"];
export type KeyedClaim = Pick<ClaimRow, "item" | "right_key" | "holder" | "share"> & Pick<Claim, "what" | "otherwise">;

export function keyedClaims(program: Program, amount: Claimant): KeyedClaim[] {
  return claimsOf(program, amount).map(({ right, holder, share, what, otherwise }) => ({
    item: amount.item,
    right_key: [amount.year, ...right].join("|"),
    holder,
    share: share?.times(WHOLE_SHARE).floor().toNumber() ?? 0,
    what,
    otherwise,
  }));
}

export function claimantOf({ program, documentOf }: Recalculated, amount: Amount): Claimant {
  const { year, county, unit, customer, item, gross, basis, row, unitShare } = amount;
  const [{ share }, document] = [detailsOf(program, amount), documentOf?.(amount)];
  return { year, county, unit, customer, item, gross, basis, row, unitShare, share, document };
}

type Shared = Pick<ClaimRow, "account_id" | "share">;

/** An account's share in a right counts once, however many of its amounts claim it. */
export function totalShare(claims: readonly Shared[]): number {
  const accounts = [...groupBy(claims, ({ account_id }) => account_id).values()];
  return accounts.reduce((sum, own) => sum + Math.max(...pluck(own, "share")), 0);
}

/** Whether these claims on one right cannot all stand. */
export function isDoubleClaim(claims: readonly (Shared & Pick<ClaimRow, "holder">)[]): boolean {
  if (claims.length === 1) return (claims[0]?.share ?? 0) > WHOLE_SHARE;
  return totalShare(claims) > WHOLE_SHARE || claims.some(({ holder }) => holder !== claims[0]?.holder);
}

export function claimsOn(db: Db, rights: Iterable<string>): Promise<ClaimRow[]> {
  return overChunks(rights, (some) =>
    db
      .selectFrom("claims")
      .selectAll()
      .where(isAnyOf(db, "right_key", some))
      .execute(),
  );
}

function claimsOfAccounts(db: Db, ids: Iterable<number>): Promise<ClaimRow[]> {
  return overChunks(ids, (some) => db.selectFrom("claims").selectAll().where("account_id", "in", some).execute());
}

/** Of two transactions that claim one right at once, the later breaks a constraint here, and is tried again. */
async function sumRights(db: Db, rights: readonly string[]): Promise<void> {
  for (const some of chunks(rights.toSorted(), ROWS_A_STATEMENT * 5)) {
    await db
      .deleteFrom("rights")
      .where(isAnyOf(db, "key", some))
      .execute();
    await sql`insert into rights (key, holder, share)
      select right_key, holder, sum(share) from (
        select right_key, holder, max(share) as share from claims
        where ${isAnyOf(db, "right_key", some)} and disputed = 0 group by right_key, holder, account_id) as own
      group by right_key, holder order by right_key`.execute(db);
  }
}

/** Marks the claims on these rights as disputed or not, and gives the accounts that have or had a disputed one. */
async function markDisputes(db: Db, rights: readonly string[]): Promise<number[]> {
  const accounts = new Set<number>();
  const marks: [string[], string[]] = [[], []];
  for (const [right, claims] of groupBy(await claimsOn(db, rights), ({ right_key }) => right_key)) {
    const disputed = isDoubleClaim(claims) ? 1 : 0;
    if (claims.some((claim) => claim.disputed !== disputed)) marks[disputed].push(right);
    for (const claim of claims) if (disputed || claim.disputed) accounts.add(claim.account_id);
  }
  for (const disputed of [0, 1] as const)
    await overChunks(marks[disputed], (some) =>
      db.updateTable("claims").set({ disputed }).where("right_key", "in", some).execute(),
    );
  return [...accounts];
}

/** Holds each of these accounts that has a disputed claim, and releases the others. */
async function holdDisputed(db: Db, ids: readonly number[]): Promise<void> {
  const disputed = (await claimsOfAccounts(db, ids)).filter((claim) => claim.disputed);
  const all = await claimsOn(db, pluck(disputed, "right_key"));
  const found = await findAccounts(db, "id", [...ids, ...pluck(all, "account_id")]);
  const accounts = new Map(found.map((account) => [account.id, account]));
  const byRight = groupBy(all, ({ right_key }) => right_key);
  const reasons = new Map<number, string>();
  for (const claim of distinctBy(disputed, ({ account_id }) => account_id)) {
    const rival = rivalOf(claim, byRight.get(claim.right_key) ?? []);
    const [own, other] = [accounts.get(claim.account_id), accounts.get(rival?.account_id ?? 0)];
    if (own && other && rival) reasons.set(own.id, doubleClaimText(claim.item, own, other, rival.item));
  }
  await setHolds(
    db,
    "claim",
    ids.flatMap((id) => accounts.get(id) ?? []),
    reasons,
  );
}

/** The claim to name as the other of a double claim: one of another holder, or else of another partner. */
export function rivalOf<C extends Pick<ClaimRow, "account_id" | "holder">>(own: C, all: readonly C[]): C | undefined {
  return all.find(({ holder }) => holder !== own.holder) ?? all.find(({ account_id }) => account_id !== own.account_id);
}

/** Where another amount is recorded. For a reader outside its county, that is only the county and the receipt. */
export function whereRecorded(account: AccountRow, item: string, isReadable: boolean): string {
  const receipt = receiptOf(amountsOf(account).find((one) => one.item === item)?.batch ?? account.batch_id);
  const place = `in ${placeName(account.county)}, on receipt ${receipt}`;
  const payee = [account.name, `customer ${account.customer}`].filter(Boolean).join(", ");
  return isReadable ? `under ${accountName(account)} (${payee}) ${place}` : place;
}

export function doubleClaimText(item: string, own: AccountRow, other: AccountRow, otherItem: string): string {
  const where = whereRecorded(other, otherItem, other.county === own.county);
  return `${itemLabel(item)} is claimed twice: here, and ${where}. Set the wrong amount to zero or correct its share, with Modify recorded payments on Home. If a contract pays it, cancel that contract.`;
}

/** Replaces the claims of amounts that are being recorded. The plan has already refused any second claim that it saw. */
export async function recordClaims(
  db: Db,
  batch: Recalculated,
  amounts: readonly { readonly account: number; readonly amount: Amount; readonly replaces: boolean }[],
): Promise<void> {
  const replaced: ClaimRow[] = [];
  for (const [item, own] of groupBy(
    amounts.filter(({ replaces }) => replaces),
    ({ amount }) => amount.item,
  )) {
    const ofItem = db.deleteFrom("claims").where("item", "=", item).returningAll();
    const ids = pluck(own, "account");
    replaced.push(...(await overChunks(ids, (some) => ofItem.where("account_id", "in", some).execute())));
  }
  const wasDisputed = replaced.filter(({ disputed }) => disputed);
  const disputed = new Set(pluck(wasDisputed, "right_key"));
  const claims = amounts.flatMap(({ account, amount }) =>
    keyedClaims(batch.program, claimantOf(batch, amount)).map((claim) =>
      claimRow(account, claim, disputed.has(claim.right_key)),
    ),
  );
  await insertAll(db, "claims", claims);
  if (disputed.size > 0)
    await holdDisputed(db, [
      ...new Set([...pluck(wasDisputed, "account_id"), ...(await markDisputes(db, [...disputed]))]),
    ]);
  await sumRights(db, [...new Set([...replaced, ...claims].map(({ right_key }) => right_key))]);
  // A contract that was rejected as a second claim may now be the only one.
  const kept = new Set(claims.map(({ account_id, right_key, share }) => `${account_id} ${right_key} ${share}`));
  if (replaced.some(({ account_id, right_key, share }) => !kept.has(`${account_id} ${right_key} ${share}`)))
    await callFeatures(db, (feature) => feature.retry?.(db, "claim"));
}

function claimRow(account_id: number, { item, right_key, holder, share }: KeyedClaim, disputed: boolean): ClaimRow {
  return { account_id, item, right_key, holder, share, disputed: disputed ? 1 : 0 };
}

/** Gives claims to amounts that were recorded before there were any. Both sides of a double claim are kept, and held. */
export async function claimRecorded(db: Db, amounts: readonly CurrentAmount[]): Promise<void> {
  const claims = amounts.flatMap((amount) =>
    keyedClaims(programById(amount.account.program), amount).map((claim) => claimRow(amount.account.id, claim, false)),
  );
  await insertAll(db, "claims", claims);
  const rights = [...new Set(pluck(claims, "right_key"))];
  await holdDisputed(db, await markDisputes(db, rights));
  await sumRights(db, rights);
}
