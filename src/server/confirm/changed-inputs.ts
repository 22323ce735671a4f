import type { Amount } from "../../core/calculation/amounts.js";
import { rowsBehind } from "../../core/calculation/changes.js";
import { approvalDate, hasInputs, isWithdrawn, producerName, type Program } from "../../core/calculation/program.js";
import type { Column } from "../../core/tables/columns.js";
import { Row } from "../../core/tables/row.js";
import { currentInputs } from "../ledger/current-inputs.js";
import type { AccountRow } from "../platform/schema.js";
import type { Db } from "../platform/store.js";
import { subjectOf } from "./cautions.js";

// Says in words which inputs a correction changed, for the certifier and the trace.

const MOST_LISTED = 12;

function valueIn(row: Row, column: Column): string {
  const value = row.peek(column);
  return value === undefined ? "blank" : column.kind.show(value);
}

/** Gives, for an amount about to be recorded, each input that differs from those last confirmed: "Base acres: 300 to 900". */
export async function changedInputs(
  db: Db,
  program: Program,
  accounts: readonly AccountRow[],
): Promise<(account: AccountRow, amount: Amount) => string[] | undefined> {
  const inputsOf = await currentInputs(db, accounts);
  const identity = [...(program.periods ? [] : [program.item]), ...(program.parts ?? [])];
  const compared = program.columns.filter((column) => column !== program.item && column !== producerName);
  return (account, amount) => {
    const current = inputsOf(account, amount.item);
    if (!current || isWithdrawn(amount.row)) return undefined;
    const before = program.wholeGroup ? current.batch.rowsFor(account) : current.rows;
    const rows = rowsBehind(program, amount).filter((row) => row.get(program.unit) === account.unit);
    const changes = rows.flatMap((row) => {
      const was = before.find((one) => one.key(identity) === row.key(identity) && !isWithdrawn(one));
      if (!was || hasInputs(program, was) !== hasInputs(program, row)) return [];
      return compared
        .filter((column) => !row.agrees(was, column) && (column !== approvalDate || row.isFilled(column)))
        .map(
          (column) => `${subjectOf(program, column, row, rows)}: ${valueIn(was, column)} to ${valueIn(row, column)}`,
        );
    });
    return changes.length > 0 ? changes.slice(0, MOST_LISTED) : undefined;
  };
}
