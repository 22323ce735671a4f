// An approved contract or application alone says what its programs pay on its unit, so no sheet may change that.
import { distinctBy, groupBy } from "../../core/collections.js";
import type { Amount } from "../../core/amounts.js";
import type { Problem } from "../../core/problems.js";
import { STATUS } from "../../payments/agreements/agreement.js";
import { documentName } from "../../payments/agreements/name.js";
import type { PlannedAccount } from "../batches/plan.js";
import type { Recalculated } from "../batches/recalculate.js";
import { overChunks, type Db } from "../store/store.js";
import { PAYMENT_SOURCES } from "./catalog.js";
import { documentsIn } from "./documents.js";
import { unitOf } from "./source.js";

/** Names the approved documents that pay the program in these amounts' counties, by unit. */
async function governing(db: Db, { program }: Recalculated, amounts: readonly Amount[]): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const [year, own] of groupBy(amounts, (amount) => amount.year)) {
    for (const { agreement, scope } of PAYMENT_SOURCES) {
      const approved = db
        .selectFrom("records")
        .selectAll()
        .where("register", "=", agreement.id)
        .where("year", "=", year)
        .where("removed", "=", 0)
        .where("status", "=", STATUS.approved);
      const records = await overChunks(new Set(own.map(({ county }) => county)), (some) =>
        approved.where("place", "in", some).execute(),
      );
      const firsts = distinctBy(records, ({ together }) => together);
      for (const document of documentsIn(agreement, firsts).filter((one) => scope(one).programs.includes(program)))
        names.set(unitOf(scope(document)), `${agreement.title} (${documentName(agreement, document.rows[0])})`);
    }
  }
  return names;
}

export async function governedProblems(
  db: Db,
  batch: Recalculated,
  planned: readonly PlannedAccount[],
): Promise<Problem[]> {
  if (!batch.ofSheet) return [];
  const changed = planned.flatMap(({ amounts }) =>
    amounts.filter(({ change }) => change !== "unchanged").map(({ amount }) => amount),
  );
  const names = await governing(db, batch, changed);
  const refused = changed.filter((amount) => names.has(unitOf(amount)));
  return refused.map((amount) =>
    amount.row
      .error(
        batch.program.unit,
        `It is paid by an approved record under ${names.get(unitOf(amount))}.`,
        "Remove this row, and change that record instead; or cancel it first, to pay from a sheet.",
      )
      .toProblem(),
  );
}
