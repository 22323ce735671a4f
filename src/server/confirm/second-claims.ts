// Refuses a batch's second claims, and says who has the first.
import type { Amount } from "../../core/calculation/amounts.js";
import { UNSTATED_SHARE } from "../../core/calculation/claims.js";
import { share } from "../../core/calculation/program.js";
import type { Row } from "../../core/tables/row.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { Decimal, formatPercent } from "../../core/values/decimal.js";
import type { InputError, Problem } from "../../core/values/problems.js";
import { listOf } from "../../core/values/text.js";
import { covers } from "../../core/values/users.js";
import { programById } from "../../programs/catalog.js";
import { amountsOf, findAccounts } from "../ledger/accounts.js";
import {
  claimantOf,
  type ClaimRow,
  claimsOn,
  isDoubleClaim,
  totalShare,
  type KeyedClaim,
  keyedClaims,
  whereRecorded,
  WHOLE_SHARE,
} from "../ledger/claims.js";
import { isRewritten, type PlannedAccount, type Recalculated } from "../platform/batch-plan.js";
import type { AccountRow } from "../platform/schema.js";
import type { Db } from "../platform/store.js";

interface Wanted extends KeyedClaim {
  readonly amount: Amount;
  /** Negative for an account that is not yet opened. */
  readonly account_id: number;
}

function remedyFor(holder: AccountRow, item: string, isReadable: boolean, sameProgram: boolean): string {
  if (!isReadable) return "If that one is wrong, ask that county to correct it first.";
  if (amountsOf(holder).find((one) => one.item === item)?.document)
    return "If that one is wrong, cancel its contract or application first.";
  return sameProgram
    ? "If that one is wrong, set it to zero first. To get its row, choose Modify recorded payments on Home."
    : `If that one is wrong, set the ${programById(holder.program).name} amounts to zero first.`;
}

function sharesProblem(
  { amount, what }: Wanted,
  others: readonly string[],
  all: readonly Pick<ClaimRow, "account_id" | "share">[],
): InputError {
  const sum = new Decimal(totalShare(all)).div(WHOLE_SHARE);
  const unstated = all.some((one) => UNSTATED_SHARE.times(WHOLE_SHARE).eq(one.share));
  const outcome = unstated
    ? "nothing is left for a manual amount with no share"
    : `the shares total ${formatPercent(sum)}`;
  return amount.row.error(
    share,
    `${what} is also ${listOf(others.slice(0, 5), "and")}, so ${outcome}.`,
    "Correct the share, or put the other producer's row in this sheet and change it too.",
  );
}

export async function claimProblems(
  db: Db,
  batch: Recalculated,
  planned: readonly PlannedAccount[],
): Promise<Problem[]> {
  const { program, sender } = batch;
  const rewritten = planned.flatMap(({ existing, amounts }, at) =>
    amounts.filter(isRewritten).map(({ amount }) => ({ amount, account_id: existing?.id ?? -1 - at })),
  );
  const wanted = groupBy(
    rewritten.flatMap((one) =>
      keyedClaims(program, claimantOf(batch, one.amount)).map((claim): Wanted => Object.assign(claim, one)),
    ),
    ({ right_key }) => right_key,
  );
  const stored = groupBy(await claimsOn(db, wanted.keys()), ({ right_key }) => right_key);
  const replaced = new Set(rewritten.map(({ account_id, amount }) => `${account_id}|${amount.item}`));

  const doubles = [...wanted].flatMap(([right, own]) => {
    const before = stored.get(right) ?? [];
    const staying = before.filter(({ account_id, item }) => !replaced.has(`${account_id}|${item}`));
    if (!isDoubleClaim([...staying, ...own])) return [];
    // One side of an old double claim may be corrected step by step, as long as it claims no more than it did.
    const isOld = (claim: Wanted): boolean =>
      before.some(
        (old) =>
          old.account_id === claim.account_id &&
          old.item === claim.item &&
          old.holder === claim.holder &&
          old.share >= claim.share,
      );
    return own.filter((claim) => !isOld(claim)).map((claim) => ({ claim, staying, own }));
  });
  const found = await findAccounts(
    db,
    "id",
    doubles.flatMap(({ staying }) => pluck(staying, "account_id")),
  );
  const accounts = new Map(found.map((account) => [account.id, account]));

  // One reason for a row is enough, although each of its periods breaks several identities.
  const problems = new Map<Row, InputError>();
  for (const { claim, staying, own } of doubles) {
    const { amount, what, otherwise } = claim;
    if (problems.has(amount.row)) continue;
    const accountOf = ({ account_id }: ClaimRow): AccountRow => accounts.get(account_id) as AccountRow;
    const mayRead = ({ county }: AccountRow): boolean => (sender ? covers(sender, county) : county === amount.county);
    const recorded = (one: ClaimRow): string =>
      `recorded ${whereRecorded(accountOf(one), one.item, mayRead(accountOf(one)))}`;
    const [first, inSheet] = [staying, own].map((some) => some.find(({ holder }) => holder !== claim.holder)) as [
      ClaimRow | undefined,
      Wanted | undefined,
    ];
    const refuse = (message: string, remedy: string): unknown =>
      problems.set(amount.row, amount.row.error(program.unit, message, [remedy, otherwise].filter(Boolean).join(" ")));
    if (first) {
      const holder = accountOf(first);
      refuse(
        `${what} is already ${recorded(first)}.`,
        remedyFor(holder, first.item, mayRead(holder), holder.program === program.id),
      );
    } else if (inSheet) {
      refuse(
        `${what} is also in row ${inSheet.amount.row.number}.`,
        "Delete the wrong row, or set it to zero if it is recorded.",
      );
    } else if (claim.share > 0) {
      const isOthers = ({ account_id }: Pick<ClaimRow, "account_id">): boolean => account_id !== claim.account_id;
      const others = new Set([
        ...staying.filter(isOthers).map(recorded),
        ...own.filter(isOthers).map((other) => `in row ${other.amount.row.number}`),
      ]);
      problems.set(amount.row, sharesProblem(claim, [...others], [...staying, ...own]));
    }
  }
  return Array.from(problems.values(), (error) => error.toProblem());
}
