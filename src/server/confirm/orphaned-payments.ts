// Typing over a recorded row's farm, crop or customer makes a new payment, and leaves the old one standing.
import type { Batch, OrphanedPayment } from "../../api/routes/batches.js";
import { accountId, accountKeyOf } from "../../core/calculation/amounts.js";
import { batchNumberOf } from "../../core/calculation/changes.js";
import { customerNumber, unitKey } from "../../core/calculation/program.js";
import { distinctBy, pluck } from "../../core/values/collections.js";
import { addCents, centsText } from "../../core/values/money.js";
import { covers, type User } from "../../core/values/users.js";
import { accountsOnUnits, amountsOf } from "../ledger/accounts.js";
import { type NumberedValues, rowsOf } from "../ledger/current-inputs.js";
import type { Plan } from "../platform/batch-plan.js";
import { type Db, overChunks } from "../platform/store.js";

/** Where a new amount's row shows a receipt: what was recorded under that receipt and has no row in this batch. */
export async function orphanedPayments(db: Db, plan: Plan, sent: Batch, user: User): Promise<OrphanedPayment[]> {
  const { program, rows } = plan.batch;
  const seen = new Map(sent.rows.map((one) => [one.row, batchNumberOf(one.seen)]));
  const receipts = plan.accounts
    .flatMap(({ amounts }) => amounts.filter(({ change }) => change === "new"))
    .flatMap(({ amount }) => seen.get(Number(amount.row.number)) || []);
  const earlier = await overChunks(receipts, (ids) =>
    db.selectFrom("batches").select("rows").where("program", "=", program.id).where("id", "in", ids).execute(),
  );
  const identity = [...unitKey(program), customerNumber, program.item];
  const present = new Set(rows.map((row) => row.key(identity)));
  const gone = distinctBy(
    earlier.flatMap((batch) => rowsOf(program, JSON.parse(batch.rows) as NumberedValues[])),
    (row) => row.key(identity),
  )
    .filter((row) => !present.has(row.key(identity)) && identity.slice(0, -1).every((column) => row.peek(column)))
    .map((row) => ({ ...accountKeyOf(program, row), item: row.peek(program.item), values: row.toValues(identity) }))
    .filter(({ county }) => covers(user, county));
  const accounts = (await accountsOnUnits(db, gone)).filter((account) => account.program === program.id);
  const byId = new Map(accounts.map((account) => [accountId(account), account]));
  return gone.flatMap((one) => {
    const account = byId.get(accountId(one));
    const own = account ? amountsOf(account).filter(({ item }) => item === (one.item ?? item)) : [];
    const cents = addCents(pluck(own, "gross"));
    return account && cents > 0 ? [{ ...one, name: account.name, gross: centsText(cents) }] : [];
  });
}
