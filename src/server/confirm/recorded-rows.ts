import { accountId, accountKeyOf, amountId, itemsOf } from "../../core/calculation/amounts.js";
import { groupColumns } from "../../core/calculation/calculate.js";
import { receiptOf } from "../../core/calculation/changes.js";
import {
  action,
  customerNumber,
  inputColumns,
  type Program,
  rowKey,
  statedColumns,
  statesAmounts,
  unitKey,
} from "../../core/calculation/program.js";
import { Row } from "../../core/tables/row.js";
import { groupBy } from "../../core/values/collections.js";
import { accountsIn, amountsOf } from "../ledger/accounts.js";
import { currentInputs, type NumberedValues } from "../ledger/current-inputs.js";
import type { Db } from "../platform/store.js";

/** Reports come a period at a time, so a later row keeps the periods that earlier ones stated. */
function keepEarlierPeriods(program: Program, later: Row, earlier: Row): void {
  if (!statesAmounts(program, later)) return;
  for (const { column } of statedColumns(program)) {
    const stated = earlier.peek(column);
    if (stated && !later.isFilled(column)) later.set(column, stated);
  }
}

/**
 * A county's current inputs as rows, each with its account's receipt. Rows that were calculated with them but recorded
 * nothing come too, and those of other counties as Count only.
 */
export async function recordedRows(
  db: Db,
  program: Program,
  year: number,
  county: string,
): Promise<(NumberedValues & { seen?: string })[]> {
  const accounts = await accountsIn(db, { program: program.id, year, county });
  const inputsOf = await currentInputs(db, accounts);
  const current = accounts.flatMap((account) =>
    amountsOf(account).flatMap(({ item }) => inputsOf(account, item) ?? []),
  );
  const currentRows = new Set(current.flatMap(({ rows }) => rows));
  const recorded = new Set(
    accounts.flatMap((account) => amountsOf(account).map(({ item }) => amountId({ ...account, item }))),
  );

  const [identity, together] = [rowKey(program), groupColumns(program)];
  const isLocal = (row: Row): boolean => accountId(accountKeyOf(program, row)).startsWith(`${year}|${county}|`);
  const idsOf = (row: Row): string[] =>
    itemsOf(program, row).map((item) => amountId({ ...accountKeyOf(program, row), item }));
  const isReplaced = (row: Row): boolean => !currentRows.has(row) && idsOf(row).some((id) => recorded.has(id));
  // A crop's rows replace all of its earlier ones, whatever parts those were for, and take their place in the order.
  const [crop, latest] = [[...unitKey(program), customerNumber, program.item], new Map<string, Row[]>()];
  for (const batch of [...new Set(current.map((one) => one.batch))].sort((a, b) => a.id - b.id)) {
    const kept = batch.rows.filter((row) => !isReplaced(row));
    const groups = new Set(kept.filter(isLocal).map((row) => row.key(together)));
    const own = kept.filter((row) => groups.has(row.key(together))).map((row) => new Row(row.number, row));
    const earlier = new Map([...latest.values()].flat().map((row) => [row.key(identity), row]));
    for (const row of own) {
      const before = earlier.get(row.key(identity));
      if (before) keepEarlierPeriods(program, row, before);
      if (!isLocal(row)) row.set(action, "Count only");
    }
    for (const [key, rows] of groupBy(own, (row) => row.key(crop))) latest.set(key, rows);
  }
  const receipts = new Map(accounts.map((account) => [accountId(account), receiptOf(account.batch_id)]));
  const columns = inputColumns(program);
  const byAccount = [...groupBy([...latest.values()].flat(), (row) => accountId(accountKeyOf(program, row))).values()];
  const byPeriod = (a: Row, b: Row): number => a.text(program.item).localeCompare(b.text(program.item));
  const inOrder = program.periods ? byAccount.flatMap((own) => own.sort(byPeriod)) : [...latest.values()].flat();
  return inOrder.map((row, index) => ({
    row: index + 1,
    values: row.toValues(columns),
    seen: receipts.get(accountId(accountKeyOf(program, row))),
  }));
}
