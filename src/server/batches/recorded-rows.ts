import { accountId, accountKeyOf } from "../../core/amounts.js";
import { groupColumns } from "../../core/calculate.js";
import { receiptOf } from "../../core/changes.js";
import {
  action,
  customerNumber,
  EXAMPLE_CUSTOMER,
  inputColumns,
  rowKey,
  statedColumns,
  statesAmounts,
  type Program,
} from "../../core/program.js";
import type { Row } from "../../core/row.js";
import { amountsOf } from "../accounts.js";
import { overChunks, type Db } from "../store/store.js";
import { rowsOf, type NumberedValues } from "./recalculate.js";

/** Reports come a period at a time, so a later row keeps the periods that earlier ones stated. */
function keepEarlierPeriods(program: Program, later: Row, earlier: Row): void {
  if (!statesAmounts(program, later)) return;
  for (const { column } of statedColumns(program)) {
    const stated = earlier.peek(column);
    if (stated && !later.isFilled(column)) later.set(column, stated);
  }
}

/**
 * A county's recorded payments as the rows that they came from, each in its latest form and with its account's receipt.
 * Rows of other counties that were calculated with them come as Count only.
 */
export async function recordedRows(
  db: Db,
  program: Program,
  year: number,
  county: string,
): Promise<(NumberedValues & { seen?: string })[]> {
  const accounts = await db
    .selectFrom("accounts")
    .selectAll()
    .where("county", "=", county)
    .where("year", "=", year)
    .where("program", "=", program.id)
    .execute();
  const batches = await overChunks(
    accounts.flatMap((account) => amountsOf(account).map(({ batch }) => batch)),
    (ids) => db.selectFrom("batches").select(["id", "rows"]).where("id", "in", ids).execute(),
  );
  const [identity, together] = [rowKey(program), groupColumns(program)];
  const latest = new Map<string, Row>();
  for (const batch of batches.sort((a, b) => a.id - b.id)) {
    const rows = rowsOf(program, JSON.parse(batch.rows) as NumberedValues[]).filter(
      (row) => row.get(customerNumber) !== EXAMPLE_CUSTOMER,
    );
    const isLocal = (row: Row): boolean => accountId(accountKeyOf(program, row)).startsWith(`${year}|${county}|`);
    const groups = new Set(rows.filter(isLocal).map((row) => row.key(together)));
    for (const row of rows.filter((one) => groups.has(one.key(together)))) {
      const earlier = latest.get(row.key(identity));
      if (!isLocal(row)) row.set(action, "Count only");
      else if (earlier && row.peek(action) === "Count only") continue;
      if (earlier) keepEarlierPeriods(program, row, earlier);
      latest.set(row.key(identity), row);
    }
  }
  const receipts = new Map(accounts.map((account) => [accountId(account), receiptOf(account.batch_id)]));
  const columns = inputColumns(program);
  return Array.from(latest.values(), (row, index) => ({
    row: index + 1,
    values: row.toValues(columns),
    seen: receipts.get(accountId(accountKeyOf(program, row))),
  }));
}
