import type { Expected } from "../../api/routes/batches.js";
import { accountId, detailsOf } from "../../core/calculation/amounts.js";
import { groupBy, pluck } from "../../core/values/collections.js";
import { centsText, NO_CENTS, toCents } from "../../core/values/money.js";
import { isError } from "../../core/values/problems.js";
import type { User } from "../../core/values/users.js";
import { amountsOf } from "../ledger/accounts.js";
import { isChange, type Plan, type PlannedAccount } from "../platform/batch-plan.js";
import { Reader } from "../ledger/privacy.js";
import { overChunks, type Db } from "../platform/store.js";
import { determineGroup, type Determinable } from "../ledger/determine-group.js";
import { directoryOf, limitGroupOf } from "../ledger/limit-groups.js";

/** After every batch that there is. */
const NEXT_BATCH = 2 ** 31;

function asRecorded({ batch: { program } }: Plan, { existing, amounts }: PlannedAccount): Determinable {
  const stored = new Map(
    (existing ? amountsOf(existing) : []).map(({ item, gross, batch, row }) => [item, { item, gross, batch, row }]),
  );
  for (const {
    amount: { item, gross, row },
  } of amounts.filter(isChange))
    stored.set(item, { item, gross: toCents(gross), batch: NEXT_BATCH, row: Number(row.number) });
  const approved =
    existing?.approval_date ??
    amounts.map(({ amount }) => detailsOf(program, amount).approvalDate).find(Boolean) ??
    null;
  const { year, county, unit, customer } = amounts[0].amount;
  return {
    program: program.id,
    year,
    county,
    unit,
    customer,
    settlement: "",
    signed: NO_CENTS,
    ...existing,
    // The batch may be the very correction that its hold asks for.
    id: undefined,
    approval_date: approved,
    amounts: JSON.stringify([...stored.values()]),
  };
}

/** What the payment process would make of a plan's changes, were they recorded now. */
export async function expectedNet(db: Db, plan: Plan, user: User): Promise<Expected[]> {
  if (plan.problems.some(isError)) return [];
  const changing = plan.accounts
    .filter(({ amounts }) => amounts.some(isChange))
    .map((planned) => asRecorded(plan, planned));
  const expected: Expected[] = [];
  for (const [year, own] of groupBy(changing, (account) => account.year)) {
    const limitGroup = await limitGroupOf(db, year, pluck(own, "customer"));
    const replaced = new Set(own.map(accountId));
    const recorded = await overChunks(limitGroup.customers, (some) =>
      db.selectFrom("accounts").selectAll().where("customer", "in", some).where("year", "=", year).execute(),
    );
    const others = recorded.filter(
      (account) => account.program !== plan.batch.program.id || !replaced.has(accountId(account)),
    );
    const directory = await directoryOf(db, limitGroup);
    const determined = new Map(
      await determineGroup<Determinable>(
        db,
        limitGroup,
        [...others, ...own],
        directory,
        plan.batch.figures,
        plan.batch,
      ),
    );
    const reader = await Reader.of(db, user, limitGroup.customers);
    for (const account of own) {
      const { hold, items = [] } = determined.get(account) ?? {};
      expected.push({
        year,
        county: account.county,
        unit: account.unit,
        customer: account.customer,
        settlement: reader.settlement(account.customer, { hold, items: hold ? [] : items }),
        signed: centsText(account.signed),
        nameOnFile: reader.mayRead(account.customer) ? directory.party(year, account.customer)?.name : undefined,
      });
    }
  }
  return expected;
}
