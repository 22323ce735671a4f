// What a payment sheet's result cells should show, and where they do not.
import { action } from "../../core/calculation/program.js";
import type { Intake } from "../../core/reports/intake.js";
import { type Cell, cellAddress, cellText, isBlank } from "../../core/tables/grid.js";
import { total } from "../../core/values/decimal.js";
import { formatMoney } from "../../core/values/money.js";
import type { Problem } from "../../core/values/problems.js";
import type { CellWrite } from "../host/workbook.js";
import { periodHeader, WRITTEN } from "./layout.js";
import { notesOf } from "./marks.js";
import { markHeader, type ProgramSheet, type RowStatus } from "./row-status.js";
import { amountShown } from "./worksheet-rows.js";

/** By header. The Action and Receipt columns are folded away, so Status and Notes tell of them. */
export function resultsOf(
  { table }: Intake,
  { row, amounts, problems, status, account, reviewed }: RowStatus,
): Map<string, Cell> {
  const chosen = row.peek(action);
  return new Map<string, Cell>([
    [WRITTEN.total, amounts.length > 0 ? total(amounts.map(({ gross }) => gross)).toNumber() : null],
    ...amounts.map(({ item, gross }) => [periodHeader(item), gross.toNumber()] as const),
    [WRITTEN.status, status === account?.status ? `${status} (${account.receipt})` : status],
    [WRITTEN.reviewed, reviewed.replace(/ #\w+$/, "")],
    [WRITTEN.notes, `${notesOf(table, problems)} ${chosen ? `The row's action is ${chosen}.` : ""}`.trim()],
  ]);
}

export function isResultFormula(formula: string): boolean {
  return /^=(_xldudf_)?FSA[._]RESULTS?\(/i.test(formula);
}

/** Otherwise its results are values, which only a command brings up to date. */
export function hasFormulas({ formulas }: Pick<ProgramSheet, "formulas">): boolean {
  for (const formula of formulas.values()) if (isResultFormula(formula)) return true;
  return false;
}

/** The add-in's cells that differ from what they should show. A row that it never wrote to is left alone. */
function differing(sheet: ProgramSheet, rows: readonly RowStatus[], headers: readonly string[]): CellWrite[] {
  const { table, written } = sheet;
  const byNumber = new Map(rows.map((status) => [status.row.number, status]));
  const totals = new Set(table.totals.map(({ number }) => number));
  return table.grid.rows.flatMap((cells, row) => {
    const status = byNumber.get(row + 1);
    const isOwn = (header: string): boolean => !isBlank(cells[written.get(header) ?? -1]);
    const emptied = !status && !totals.has(row + 1) && (isOwn(WRITTEN.status) || isOwn(WRITTEN.receipt));
    if (row <= table.header.row || !(status || emptied)) return [];
    const wanted = status && resultsOf(sheet, status).set(WRITTEN.receipt, status.receipt);
    if (markHeader(sheet) === WRITTEN.reviewed) wanted?.set(WRITTEN.reviewed, status?.reviewed ?? "");
    return headers.flatMap((header) => {
      const [column, value] = [written.get(header), wanted?.get(header) ?? ""];
      if (column === undefined || cellText(cells[column]) === cellText(value)) return [];
      return { row, column, value: value === "" ? null : value };
    });
  });
}

/** Receipts, and results too where they are values. */
export function cellsToWrite(sheet: ProgramSheet, rows: readonly RowStatus[]): CellWrite[] {
  const own = [...sheet.written.keys()].filter((header) => header !== WRITTEN.mark && header !== WRITTEN.row);
  return differing(sheet, rows, hasFormulas(sheet) ? [WRITTEN.receipt] : own);
}

/** The server has told more since the formulas were last calculated. */
export function needsRecalculating(sheet: ProgramSheet, rows: readonly RowStatus[]): boolean {
  const isCalculated = ({ row, column }: CellWrite): boolean =>
    !cellText(sheet.table.grid.rows[row]?.[column]).startsWith("#");
  return hasFormulas(sheet) && differing(sheet, rows, [WRITTEN.status, WRITTEN.reviewed]).some(isCalculated);
}

const NOT_TRUSTED = "The amount that is confirmed is worked out again from the inputs, never taken from that cell.";

/** Warnings for results that were typed over, or that do not show what the inputs give. */
export function disagreements(sheet: ProgramSheet, rows: readonly RowStatus[]): Problem[] {
  const { table, written, formulas } = sheet;
  const amounts = [...written.keys()].filter((header) => header.startsWith(WRITTEN.total));
  const warning = (row: number, message: string): Problem => ({
    severity: "warning",
    row: row + 1,
    message,
    remedy: NOT_TRUSTED,
  });
  if (hasFormulas(sheet) && !(written.has(WRITTEN.total) && written.has(WRITTEN.status)))
    return [
      warning(
        table.header.row,
        "The results cannot be shown. If their header says #SPILL!, delete what was typed under it.",
      ),
    ];
  const [own, gross] = [amountShown(table.grid), total(sheet.amounts.map((one) => one.gross))];
  if (own !== undefined && !(typeof own === "number" && gross.minus(own).abs().lt("0.005")))
    return [
      warning(table.header.row, `The worksheet's formulas do not give the ${formatMoney(gross)} that its inputs do.`),
    ];
  const wrong = new Map(differing(sheet, rows, amounts).map((cell) => [cellAddress(cell.row, cell.column), cell]));
  const hasRowFormulas = written.has(WRITTEN.row) && hasFormulas(sheet);
  return rows.flatMap(({ row: { number = 0 } }) =>
    amounts.flatMap((header) => {
      const column = written.get(header) ?? 0;
      const [address, shown] = [cellAddress(number - 1, column), cellText(table.grid.rows[number - 1]?.[column])];
      const isTypedOver = hasRowFormulas && !isResultFormula(formulas.get(address) ?? "");
      const faults = [
        isTypedOver && `The formula in ${address} was typed over. Copy it from another row to restore it.`,
        wrong.has(address) &&
          `${address} shows ${shown || "nothing"}, but the inputs give ${wrong.get(address)?.value ?? "nothing"}.`,
      ].filter(Boolean);
      return faults.length > 0 ? warning(number - 1, faults.join(" ")) : [];
    }),
  );
}
