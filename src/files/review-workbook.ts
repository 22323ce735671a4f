// A workbook that recalculates with no add-in: a summary first, then each amount, then each payment's worksheet.
import type { Amount } from "../core/calculation/amounts.js";
import { identityOf } from "../core/calculation/excel-formulas.js";
import { manualReason, producerName } from "../core/calculation/program.js";
import type { Intake } from "../core/reports/intake.js";
import type { Figures } from "../core/tables/figures.js";
import { cellAddress } from "../core/tables/grid.js";
import { FIRST_DATA_ROW, moneyFormat, resultColumn, type SheetCell, type SheetSpec } from "../core/tables/sheet.js";
import { total } from "../core/values/decimal.js";
import { byStake, InputError, isError, type Problem } from "../core/values/problems.js";
import { plural } from "../core/values/text.js";
import { answerTo, paymentsIn, worksheetsOf } from "../core/worksheets/worksheet.js";
import type { StyledSheet } from "./styled-workbook.js";
import { WorksheetCells } from "./worksheet-cells.js";

const WORKSHEETS = "Worksheets";
const MOST_PAYMENTS = 10_000;
/** The columns of the Payments sheet that compare the formula with the add-in. */
const [FORMULA, FIGURE, DIFFERENCE] = [7, 8, 9];

function link(row: number, text: string): SheetCell {
  return { formula: `=HYPERLINK("#${WORKSHEETS}!A${row + 1}","${text}")`, value: text };
}

function basisOf({ basis, estimate, row }: Amount): string {
  if (estimate) return "Estimate only";
  if (basis === "manual") return `Manual: ${row.peek(manualReason)}`;
  return basis === "calculated" ? "Calculated" : "Set to zero";
}

interface Placed {
  /** The first row of its worksheet. */
  readonly top: number;
  /** Its own cell there, unless it has no calculation. */
  readonly address?: string;
}

function paymentsSheet({ program, amounts }: Intake, places: ReadonlyMap<Amount, Placed>): SheetSpec {
  const money = moneyFormat(program.places);
  const rows = amounts.map((amount, index): SheetCell[] => {
    const [{ top = 0, address } = {} as Partial<Placed>, value] = [places.get(amount), amount.gross.toNumber()];
    const [own, figure] = [FORMULA, FIGURE].map((column) => cellAddress(FIRST_DATA_ROW + index, column));
    const { row, year, county, unit, customer, item } = amount;
    return [
      ...[row.number ?? null, year, county, unit, customer, row.peek(producerName) ?? null, item],
      address ? { formula: `=${WORKSHEETS}!${address}`, value } : value,
      ...[value, { formula: `=ROUND(${own}-${figure},2)`, value: 0 }, basisOf(amount), link(top, "Open")],
    ];
  });
  return {
    name: "Payments",
    title: `${program.name} review: payments`,
    note: "Each amount comes from its worksheet. Every difference is 0 until you change an input there.",
    columns: [
      ...[
        resultColumn("Row", 6),
        resultColumn("Year", 7),
        resultColumn("State and county", 9),
        resultColumn(program.unit.label, 9),
      ],
      ...[resultColumn("Customer number", 12), resultColumn("Producer", 22), resultColumn(program.item.label, 14)],
      ...["Excel formula", "Add-in's figure", "Difference"].map((header) => resultColumn(header, 13, money)),
      ...[resultColumn("Basis", 24), resultColumn("Worksheet", 10)],
    ],
    rows,
  };
}

function summarySheet(
  { program, table, amounts, problems }: Intake,
  places: ReadonlyMap<Amount, Placed>,
  payments: number,
): SheetSpec {
  const tops = new Map(
    amounts.flatMap((amount) => amount.group.map(({ number }) => [number, places.get(amount)?.top] as const)),
  );
  const cells = (column: number): string =>
    `Payments!${cellAddress(FIRST_DATA_ROW, column)}:${cellAddress(FIRST_DATA_ROW + amounts.length, column)}`;
  const [value, format] = [total(amounts.map(({ gross }) => gross)).toNumber(), moneyFormat(program.places)];
  const line = (one: Problem): SheetCell[] => {
    const [top, label] = [tops.get(one.row), table.columns.find(({ name }) => name === one.column)?.label];
    return [
      `${one.caution ? "Caution" : isError(one) ? "Problem" : "Note"} in row ${one.row ?? table.header.row + 1}`,
      one.caution ? { value: Number(one.caution.stake ?? 0), format: moneyFormat(2) } : null,
      `${label ? `${label}: ` : ""}${one.message} ${answerTo(one)}`,
      top === undefined ? null : link(top, "Open"),
    ];
  };
  const cautions = problems.filter(({ caution }) => caution).sort(byStake);
  return {
    name: "Summary",
    title: `${program.name} review`,
    note: "Only built-in formulas are used. Cautions come in order of the dollars at stake.",
    columns: [
      resultColumn("What", 28),
      resultColumn("Amount", 15),
      resultColumn("Details", 90),
      resultColumn("Worksheet", 10),
    ],
    rows: [
      [
        "Total by the worksheets",
        { formula: `=SUM(${cells(FORMULA)})`, value, format },
        `${plural(amounts.length, "amount")} in ${plural(payments, "payment")}`,
        link(0, "Open"),
      ],
      ["Total by the add-in", { formula: `=SUM(${cells(FIGURE)})`, value, format }],
      ["Amounts that differ", { formula: `=SUMPRODUCT(--(${cells(DIFFERENCE)}<>0))`, value: 0 }],
      ["Cautions", cautions.length],
      ["Problems", problems.filter(isError).length, "A row with a problem may have no worksheet."],
      ...[...cautions, ...problems.filter(({ caution }) => !caution)].map(line),
    ],
  };
}

/** Needs an intake made with `keepSteps`. The worksheets share one sheet, since hundreds of tabs would be of no use. */
export function reviewSheets(intake: Intake, figures: Figures): (SheetSpec | StyledSheet)[] {
  const count = paymentsIn(intake.program, intake.amounts).length;
  if (count > MOST_PAYMENTS)
    throw new InputError(`The review would have ${plural(count, "worksheet")}.`, "Review one county at a time.");
  const [cells, places] = [new WorksheetCells(), new Map<Amount, Placed>()];
  for (const worksheet of worksheetsOf(intake.program, intake, figures)) {
    const { top, addresses } = cells.add(worksheet);
    for (const amount of worksheet.amounts)
      places.set(amount, {
        top,
        address: amount.term && amount.basis === "calculated" ? addresses.get(identityOf(amount.term)) : undefined,
      });
  }
  return [summarySheet(intake, places, count), paymentsSheet(intake, places), cells.sheet(WORKSHEETS)];
}
