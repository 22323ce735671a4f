import type { Figures } from "../../../core/tables/figures.js";
import { Decimal } from "../../../core/values/decimal.js";
import { formatMoney } from "../../../core/values/money.js";
import { limitDollars, paymentLimits } from "../../../payments/figures.js";
import { determinationOf } from "../../ledger/accounts.js";
import { figuresFor } from "../../ledger/figures-in-force.js";
import { directoryOf, limitGroupOf } from "../../ledger/limit-groups.js";
import type { Finding } from "../../platform/feature.js";
import type { AccountRow } from "../../platform/schema.js";
import type { Sqlite } from "../../platform/sqlite.js";
import type { Db } from "../../platform/store.js";
import { LIMIT_ROUNDING, signedUsage } from "../../sign/shared-limits.js";
import { isUnguarded } from "./signings.js";
import { pagesOf, problemsOf, withTally } from "./tools.js";

/** Members' parts are unrounded, so they are added as whole millionths of a dollar, rounded down. */
const PARTS_A_DOLLAR = 1_000_000;

type Usage = Iterable<readonly [string, Decimal | string]>;

/** An account that the first release paid, and whose overpayment is not yet sent to receivables. */
async function isOldOverpayment(db: Db, { id, standing }: AccountRow): Promise<boolean> {
  if (standing !== "overpaid") return false;
  const signed = db.selectFrom("payments").selectAll().where("account_id", "=", id).where("status", "=", "signed");
  return (await signed.execute()).some(isUnguarded);
}

async function* tallyLimits(db: Db, figures: Figures, tally: Sqlite): AsyncGenerator<Finding> {
  tally.exec("create table used (key text, measure text, parts integer, primary key (key, measure)) without rowid");
  const insert = tally.prepare(
    `insert into used select value ->> 0, value ->> 1, value ->> 2 from json_each(?) where true
      on conflict do update set parts = parts + excluded.parts`,
  );
  const rows: string[][] = [];
  const add = (measure: "attributed" | "signed", usage: Usage): string[] => {
    for (const [key, used] of usage)
      rows.push([key, measure, new Decimal(used).times(PARTS_A_DOLLAR).floor().toFixed(0)]);
    return [];
  };
  for await (const accounts of pagesOf(db, "accounts", "id")) {
    for (const account of accounts) {
      const { id, year, customer, signed, net } = account;
      const problems = problemsOf(() => add("attributed", determinationOf(account).usage));
      for (const problem of problems) yield { check: "limits", subject: `Account ${id}`, problem };
      if (problems.length > 0 || signed === 0) continue;
      if (signed === net) add("signed", determinationOf(account).usage);
      else if (await isOldOverpayment(db, account))
        add("signed", signedUsage(account, await directoryOf(db, await limitGroupOf(db, year, [customer])), figures));
    }
    insert.run([JSON.stringify(rows.splice(0))]);
  }
  const totals = tally.prepare("select key, measure, cast(parts as text) as parts from used");
  let reported = "";
  for (const { key, measure, parts } of totals.iterate([]) as Iterable<Record<"key" | "measure" | "parts", string>>) {
    const [year = "", name = "", holder] = key.split("|");
    const used = new Decimal(parts).div(PARTS_A_DOLLAR);
    const limit = figures.maybe(paymentLimits, limitDollars, Number(year), name)?.value;
    if (key === reported || limit?.plus(measure === "signed" ? LIMIT_ROUNDING : 0).gte(used)) continue;
    reported = key;
    const remedy = measure === "signed" ? " Send the pending overpayment to receivables from the worklist." : "";
    const problem = `${formatMoney(used)} is ${measure}, but the limit is ${limit ? formatMoney(limit) : "not loaded"}.${remedy}`;
    yield { check: "limits", subject: `Customer ${holder} (${name} ${year})`, problem };
  }
}

/** What is attributed to each holder of a limit and what is signed for them, over all counties, against the limit in force. */
export async function* checkLimits(db: Db): AsyncGenerator<Finding> {
  const figures = await figuresFor(db, [], []);
  yield* withTally((tally) => tallyLimits(db, figures, tally));
}
