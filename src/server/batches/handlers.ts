import type { Conflict } from "../../api/routes/batches.js";
import { receiptOf } from "../../core/changes.js";
import { formatDate } from "../../core/dates.js";
import { total } from "../../core/decimal.js";
import { inRowOrder, isError, type Problem } from "../../core/problems.js";
import { plural } from "../../core/text.js";
import { programById } from "../../programs/catalog.js";
import { accountsWithKeys, describeAccount, lockCounties } from "../accounts.js";
import { releaseCorrected } from "../agreements/governed.js";
import { onlyOnce } from "../idempotency.js";
import { shownTo } from "../offices/privacy.js";
import { Refused, requirePlaces } from "../refusals.js";
import { expectedNet } from "../run/expected.js";
import { type Handlers, stamp } from "../services.js";
import { backgroundOf, cautionsOf } from "./cautions.js";
import { leftBehind } from "./left-behind.js";
import { conflictsOf, linesOf, planBatch } from "./plan.js";
import { isChange } from "./planned.js";
import { admit, checkBatch } from "./recalculate.js";
import { recordPlan } from "./record.js";
import { recordedRows } from "./recorded-rows.js";

/** The run of a larger batch seldom ends within the wait, which would only delay its receipt. */
const ACCOUNTS_WORTH_WAITING_FOR = 200;

function conflictProblems({ rows, account }: Conflict): Problem[] {
  const message = `${account.changedBy} changed this payment on ${formatDate(account.changedAt)} (${account.receipt}).`;
  return rows.map((row) => ({
    severity: "error",
    row,
    message,
    remedy: "Check again to compare the two, then choose which stands.",
  }));
}

export const batchHandlers = {
  async "POST /batches/preview"({ body }, user, { store, clock }) {
    const { program, rows } = admit(body, user);
    const plan = await planBatch(store.db, await checkBatch(store.db, body, program, rows, user, clock()));
    return {
      lines: linesOf(plan),
      expected: await expectedNet(store.db, plan, user),
      conflicts: await conflictsOf(store.db, plan, body, user),
      leftBehind: await leftBehind(store.db, plan, body, user),
      problems: inRowOrder([...plan.problems, ...(await cautionsOf(store.db, plan, user))]),
      asOf: plan.accounts.reduce((latest, { existing }) => Math.max(latest, existing?.batch_id ?? 0), 0),
    };
  },

  async "POST /batches"({ body, key }, user, services) {
    const authorize = (): ReturnType<typeof admit> => admit(body, user);
    const receipt = await onlyOnce(services, key, body, authorize, async (tx, { program, rows }) => {
      await tx.lock(["figures", "registers"], "shared");
      const batch = await checkBatch(tx.db, body, program, rows, user, services.clock());
      await lockCounties(tx, batch.amounts);
      const plan = await planBatch(tx.db, batch);
      const errors = plan.problems.filter(isError);
      if (errors.length > 0)
        throw new Refused(
          422,
          `Nothing was recorded: the batch has ${plural(errors.length, "problem")}.`,
          "Fix them and confirm again.",
          errors,
        );
      const conflicts = (await conflictsOf(tx.db, plan, body, user)).flatMap(conflictProblems);
      if (conflicts.length > 0)
        throw new Refused(
          409,
          `Nothing was recorded: someone else changed ${plural(conflicts.length, "row")}.`,
          "Check again to see their amounts.",
          conflicts,
        );

      const now = stamp(user, services.clock);
      const recorded = await recordPlan(tx, plan, now);
      await releaseCorrected(tx.db, recorded?.accounts ?? []);
      const changed = plan.accounts.flatMap(({ amounts }) => amounts.filter(isChange));
      const accounts = new Map(
        [...plan.accounts.flatMap(({ existing }) => existing ?? []), ...(recorded?.accounts ?? [])].map((one) => [
          one.id,
          one,
        ]),
      );
      return {
        ...{ receipt: recorded && receiptOf(recorded.batch), at: now.at, by: user.name, recorded: changed.length },
        total: total(changed.map(({ amount }) => amount.gross)).toFixed(2),
        accounts: Array.from(accounts.values(), ({ year, county, unit, customer, batch_id }) => ({
          year,
          county,
          unit,
          customer,
          receipt: receiptOf(batch_id),
        })),
      };
    });
    const caughtUp = services.catchUp();
    if (receipt.accounts.length <= ACCOUNTS_WORTH_WAITING_FOR) await caughtUp;
    return receipt;
  },

  async "POST /accounts/look-up"({ body }, user, { store }) {
    requirePlaces(
      user,
      body.keys.map(({ county }) => county),
    );
    const own = await accountsWithKeys(store.db, body.program, body.keys);
    return (await shownTo(store.db, user, own)).map(describeAccount);
  },

  async "POST /accounts/background"({ body }, user, { store }) {
    requirePlaces(
      user,
      body.keys.map(({ county }) => county),
    );
    const program = programById(body.program);
    const { rows, names } = await backgroundOf(store.db, program, body.keys, user);
    return { rows: rows.map((row) => row.toValues(program.columns)), names: Object.fromEntries(names) };
  },

  "GET /recorded-rows"({ query }, user, { store }) {
    requirePlaces(user, [query.county]);
    return recordedRows(store.db, programById(query.program), query.year, query.county);
  },
} satisfies Partial<Handlers>;
