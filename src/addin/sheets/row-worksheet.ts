import type { Figures } from "../../core/tables/figures.js";
import { customerNumber } from "../../core/calculation/program.js";
import { InputError } from "../../core/values/problems.js";
import { paymentsIn, type Worksheet, worksheetOf } from "../../core/worksheets/worksheet.js";
import { currentSheet, type OpenSheet } from "./actions.js";
import type { RowStatus } from "./row-status.js";
import type { Runtime } from "./runtime.js";

// The worksheet of the payment that a row of a sheet belongs to.

export function worksheetOfRow(
  { sheet, rows }: OpenSheet,
  { row }: RowStatus,
  figures: Figures,
): Worksheet | undefined {
  const { program } = sheet;
  const customer = row.peek(customerNumber);
  const own = sheet.amounts.filter((amount) => amount.customer === customer);
  const amounts = paymentsIn(program, own).find((some) => some.some(({ group }) => group.includes(row)));
  if (!amounts) return undefined;
  const read = new Set(amounts.flatMap(({ group }) => group));
  const statuses = rows.filter((status) => read.has(status.row));
  const recorded = statuses.map(({ account, status, row: one }) => {
    const unit = `${program.unit.label.replace(/ number$/, "")} ${one.text(program.unit)}`;
    return account?.status === status
      ? `${unit}, receipt ${account.receipt}. ${status}.`
      : `${unit}: ${status.replace(/: see Notes$/, "")}.`;
  });
  return worksheetOf(program, amounts, figures, {
    problems: statuses.flatMap(({ problems }) => problems),
    recorded: [...new Set(recorded)],
  });
}

export async function addWorksheet(runtime: Runtime, number: number | undefined): Promise<string> {
  const open = await currentSheet(runtime);
  const status = open.rows.find(({ row }) => row.number === number);
  const worksheet = status && worksheetOfRow(open, status, runtime.library.figures.get());
  if (!worksheet) throw new InputError("The row has no payment yet.", "Fix its problems first.");
  const { worksheetSheet } = await import("../../files/worksheet-cells.js");
  await runtime.workbook.addSheet(worksheetSheet(worksheet));
  return `This worksheet is a copy to read, print and try figures in. To change the payment, go back to "${open.info.name}".`;
}
