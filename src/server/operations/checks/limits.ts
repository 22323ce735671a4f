import Database from "better-sqlite3";
import { Decimal } from "../../../core/decimal.js";
import { formatMoney } from "../../../core/money.js";
import { limitDollars, paymentLimits } from "../../../payments/figures.js";
import { settlementOf } from "../../accounts.js";
import { figuresFor } from "../../figures/in-force.js";
import type { Db } from "../../store/store.js";
import { pagesOf, problemsOf, type Finding } from "./tools.js";

/** Members' parts are unrounded, so they are added as whole millionths of a dollar, rounded down. */
const PARTS_A_DOLLAR = 1_000_000;

/** What the run has attributed to each holder of a limit, over all counties, against the limit in force. */
export async function* checkLimits(db: Db): AsyncGenerator<Finding> {
  const figures = await figuresFor(db, [], []);
  // A nation's holders are too many for memory. A database with no name is a temporary file.
  const tally = new Database("");
  try {
    tally.exec("create table used (key text primary key, parts integer) without rowid; begin");
    const add = tally.prepare(
      "insert into used values (?, ?) on conflict do update set parts = parts + excluded.parts",
    );
    for await (const accounts of pagesOf(db, "accounts", "id")) {
      for (const account of accounts) {
        const problems = problemsOf(() => {
          for (const [key, used] of settlementOf(account).usage)
            add.run(key, BigInt(new Decimal(used).times(PARTS_A_DOLLAR).floor().toFixed(0)));
          return [];
        });
        for (const problem of problems) yield { check: "limits", subject: `Account ${account.id}`, problem };
      }
    }
    const totals = tally.prepare<[], { key: string; parts: string }>(
      "select key, cast(parts as text) as parts from used",
    );
    for (const { key, parts } of totals.iterate()) {
      const [year = "", name = "", holder] = key.split("|");
      const used = new Decimal(parts).div(PARTS_A_DOLLAR);
      const limit = figures.maybe(paymentLimits, limitDollars, Number(year), name)?.value;
      if (limit?.gte(used)) continue;
      const problem = `${formatMoney(used)} is attributed, but the limit is ${limit ? formatMoney(limit) : "not loaded"}.`;
      yield { check: "limits", subject: `Customer ${holder} (${name} ${year})`, problem };
    }
  } finally {
    tally.close();
  }
}
