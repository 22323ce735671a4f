import { sql } from "kysely";
import { groupBy, pluck } from "../../../core/values/collections.js";
import { dayOf } from "../../../core/values/dates.js";
import { producers } from "../../../payments/registers/producers.js";
import type { Finding } from "../../platform/feature.js";
import type { Db } from "../../platform/store.js";
import { statementLines, totalsOf } from "../../registers/producer-statement.js";
import { agree, PAGE, unlessDamaged } from "./tools.js";

/** What each producer has had, less what has come back, is what they have earned and owe, apart from what is unsettled. */
export async function* checkStatements(db: Db): AsyncGenerator<Finding> {
  for (let after = ""; ;) {
    const { rows } = await sql<{ producer: string }>`
      select producer from records where register = ${producers.id} and producer > ${after} order by producer limit ${PAGE}`.execute(
      db,
    );
    if (rows.length === 0) return;
    after = rows.at(-1)?.producer ?? "";
    db.onProgress?.(`Checking statements, up to customer ${after}`);
    const lines = await unlessDamaged(() => statementLines(db, pluck(rows, "producer"), dayOf(new Date())));
    for (const [customer, own] of groupBy(lines ?? [], (line) => line.customer)) {
      const { Earned, Paid, Collected, Refunded, Owed } = totalsOf(own);
      const due = Earned + Owed - own.reduce((sum, { unsettled }) => sum + unsettled, 0);
      for (const problem of agree(
        "What they have had",
        Paid - Collected + Refunded,
        "their statement accounts for",
        due,
      ))
        yield { check: "statements", subject: `Customer ${customer}`, problem };
    }
  }
}
