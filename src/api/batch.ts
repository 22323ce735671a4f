import { isRecordable } from "../core/calculation/amounts.js";
import type { Calculation } from "../core/calculation/calculate.js";
import { inputColumns, type Program } from "../core/calculation/program.js";
import type { Row } from "../core/tables/row.js";
import { RULES_VERSION } from "../programs/catalog.js";
import type { Batch } from "./routes/batches.js";

/** Rows and what they were calculated to, ready to preview or confirm. `seen` gives the receipt that a row shows. */
export function batchOf(
  program: Program,
  rows: readonly Row[],
  { amounts }: Pick<Calculation, "amounts">,
  seen?: (row: Row) => string | undefined,
): Batch {
  const columns = inputColumns(program);
  return {
    program: program.id,
    rulesVersion: RULES_VERSION,
    rows: rows.map((row) => ({ row: Number(row.number), values: row.toValues(columns), seen: seen?.(row) })),
    amounts: amounts
      .filter((amount) => isRecordable(amount) && !amount.gross.isZero())
      .map(({ row, item, gross }) => ({ row: Number(row.number), item, gross: gross.toFixed(2) })),
  };
}
