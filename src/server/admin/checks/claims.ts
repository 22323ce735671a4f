// Finds double claims from the recorded amounts themselves, so it needs no table that the first release lacked.
import { groupBy, pluck } from "../../../core/values/collections.js";
import { programById } from "../../../programs/catalog.js";
import { findAccounts } from "../../ledger/accounts.js";
import { type ClaimRow, doubleClaimText, keyedClaims, rivalOf, WHOLE_SHARE } from "../../ledger/claims.js";
import { currentAmounts, currentInputs } from "../../ledger/current-inputs.js";
import type { Finding } from "../../platform/feature.js";
import type { AccountRow } from "../../platform/schema.js";
import type { Sqlite } from "../../platform/sqlite.js";
import { type Db, overChunks } from "../../platform/store.js";
import { accountSubject, countyYears, unlessDamaged, withTally } from "./tools.js";

type FoundClaim = Omit<ClaimRow, "disputed">;

async function claimsIn(db: Db, accounts: readonly AccountRow[]): Promise<FoundClaim[]> {
  return currentAmounts(accounts, await currentInputs(db, accounts)).flatMap((amount) =>
    keyedClaims(programById(amount.account.program), amount).map(({ item, right_key, holder, share }) => ({
      account_id: amount.account.id,
      item,
      right_key,
      holder,
      share,
    })),
  );
}

/** The accounts whose stored claims are not those of their amounts, so that the database would let a second one in. */
async function misrecorded(
  db: Db,
  accounts: readonly AccountRow[],
  found: readonly FoundClaim[],
): Promise<AccountRow[]> {
  const stored = await overChunks(pluck(accounts, "id"), (ids) =>
    db.selectFrom("claims").selectAll().where("account_id", "in", ids).execute(),
  );
  const [due, kept] = [found, stored].map((claims) => groupBy(claims, ({ account_id }) => account_id));
  const text = (claims: readonly FoundClaim[] = []): string =>
    claims
      .map(({ item, right_key }) => `${item} ${right_key}`)
      .sort()
      .join();
  return accounts.filter(({ id }) => text(due?.get(id)) !== text(kept?.get(id)));
}

async function* tallyClaims(db: Db, hasClaims: boolean, tally: Sqlite): AsyncGenerator<Finding> {
  tally.exec("create table claims (account_id integer, item text, right_key text, holder text, share integer)");
  const insert = tally.prepare(
    "insert into claims select value ->> 0, value ->> 1, value ->> 2, value ->> 3, value ->> 4 from json_each(?)",
  );
  for await (const accounts of countyYears(db)) {
    const found = await unlessDamaged(() => claimsIn(db, accounts));
    insert.run([
      JSON.stringify(found?.map((one) => [one.account_id, one.item, one.right_key, one.holder, one.share]) ?? []),
    ]);
    for (const account of found && hasClaims ? await misrecorded(db, accounts, found) : [])
      yield { check: "claims", subject: accountSubject(account), problem: "Its claims are not those of its amounts." };
  }
  const doubles = tally
    .prepare(
      `select * from claims where right_key in
        (select right_key from (select right_key, holder, max(share) as share from claims group by 1, 2, account_id)
          group by right_key having sum(share) > ${WHOLE_SHARE} or min(holder) <> max(holder))
        order by account_id, item`,
    )
    .all([]) as FoundClaim[];
  const byRight = groupBy(doubles, ({ right_key }) => right_key);
  for (const [id, [claim]] of groupBy(doubles, ({ account_id }) => account_id)) {
    const rival = rivalOf(claim, byRight.get(claim.right_key) ?? []) ?? claim;
    const found = await findAccounts(db, "id", [id, rival.account_id]);
    const [own, other] = [id, rival.account_id].map((one) => found.find((account) => account.id === one));
    if (own && other)
      yield {
        check: "claims",
        subject: accountSubject(own),
        problem: doubleClaimText(claim.item, own, other, rival.item),
      };
  }
}

export async function* checkClaims(db: Db, migrations: readonly string[]): AsyncGenerator<Finding> {
  const upgrading = await db.selectFrom("work").select("id").where("kind", "=", "upgrade").executeTakeFirst();
  yield* withTally((tally) => tallyClaims(db, migrations.includes("009-transfers") && !upgrading, tally));
}
