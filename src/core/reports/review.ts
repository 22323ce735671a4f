// A workbook in which every step is a built-in Excel formula beside the add-in's own figure.
import type { Amount } from "../calculation/amounts.js";
import { type Dialect, explainStep, type Named, operandsOf, stepsOf, writeFormula } from "../calculation/explain.js";
import { manualReason, producerName } from "../calculation/program.js";
import { sheetColumn } from "../tables/columns.js";
import { describeKey } from "../tables/figures.js";
import { cellAddress } from "../tables/grid.js";
import { FIRST_DATA_ROW, moneyFormat, resultColumn, type SheetCell, type SheetSpec } from "../tables/sheet.js";
import type { FigureTerm, Step, Term } from "../tables/term.js";
import { total } from "../values/decimal.js";
import { byStake, InputError, type Problem } from "../values/problems.js";
import type { Intake } from "./intake.js";

const EXCEL: Dialect = {
  operators: {
    plus: (all) => all.join("+"),
    minus: (all) => all.join("-"),
    times: (all) => all.join("*"),
    over: (all) => all.join("/"),
    power: (all) => all.join("^"),
    floor: ([one]) => `INT(${one})`,
    min: (all) => `MIN(${all.join()})`,
    max: (all) => `MAX(${all.join()})`,
    olympic: (all) => `((SUM(${all.join()})-MAX(${all.join()})-MIN(${all.join()}))/${all.length - 2})`,
    above: ([left, right]) => `ROUND(${left}-(${right}),9)>0`,
    when: (all) => `IF(${all.join()})`,
  },
  round: (inner, places) => `ROUND(${inner},${places})`,
};

const MOST_STEPS = 500_000;
const STEP_FORMULA = 3;
const FIGURE_VALUE = 2;
/** Binary arithmetic is off in the last digits of a step that the rule does not round. */
const NOISE_PLACES = 6;

function reference(sheet: string, index: number, column: number): string {
  return `${sheet}${sheet && "!"}${cellAddress(FIRST_DATA_ROW + index, column)}`;
}

/** A formula, the add-in's figure and their difference, starting at `column` of data row `index`. */
function compared(formula: string, value: number, format: string, index: number, column: number): SheetCell[] {
  const difference = `=ROUND(${reference("", index, column)}-${reference("", index, column + 1)},${NOISE_PLACES})`;
  return [
    { formula: `=${formula}`, value, format },
    { value, format },
    { formula: difference, value: 0 },
  ];
}

function stepFormat({ term }: Step): string {
  if (term.type !== "round") return "General";
  return term.places === 0 ? "#,##0" : `#,##0.${"0".repeat(term.places)}`;
}

function indexOf<T>(items: readonly T[]): Map<T, number> {
  return new Map(items.map((item, index) => [item, index]));
}

function figureId({ figure }: FigureTerm): string {
  return `${figure.table.id}|${figure.row.key}|${figure.column.name}`;
}

function basisOf({ basis, estimate, row }: Amount): string {
  return estimate
    ? "Estimate only"
    : basis === "manual"
      ? `Manual: ${row.peek(manualReason)}`
      : basis === "calculated"
        ? "Calculated"
        : "Set to zero";
}

const COMPARED_COLUMNS = [
  resultColumn("Excel formula", 14),
  resultColumn("Add-in's figure", 14),
  resultColumn("Difference", 11),
];

/** Needs an intake made with `keepSteps`. */
export function reviewSheets({ program, table, amounts, problems }: Intake): SheetSpec[] {
  const owners = new Map<Step, Amount>();
  for (const amount of amounts)
    for (const step of stepsOf(amount.term ? [amount.term] : [])) if (!owners.has(step)) owners.set(step, amount);
  const steps = [...owners.keys()];
  if (steps.length > MOST_STEPS)
    throw new InputError(`The review would have ${steps.length} steps.`, "Review one county at a time.");
  const figures = [
    ...new Map(
      steps.flatMap(operandsOf).flatMap((term) => (term.type === "figure" ? [[figureId(term), term] as const] : [])),
    ).values(),
  ];
  const inputs = table.columns.filter((column) => table.rows.some((row) => row.isFilled(column)));
  const [stepAt, figureAt] = [indexOf(steps), indexOf(figures.map(figureId))];
  const [rowAt, inputAt] = [indexOf(table.rows.map((row) => row.number)), indexOf(inputs.map(({ name }) => name))];

  const formula = (term: Term, stepSheet: string): string =>
    writeFormula(term, EXCEL, (named: Named) => {
      if (named.type === "step") return reference(stepSheet, stepAt.get(named) ?? NaN, STEP_FORMULA);
      if (named.type === "figure") return reference("Figures", figureAt.get(figureId(named)) ?? NaN, FIGURE_VALUE);
      return reference("Inputs", rowAt.get(named.row) ?? NaN, (inputAt.get(named.column.name) ?? NaN) + 1);
    });
  const money = moneyFormat(program.places);
  const sumOf = (column: number): string =>
    `SUM(${reference("", 0, column)}:${reference("", Math.max(0, amounts.length - 1), column)})`;
  const grossTotal = total(amounts.map(({ gross }) => gross)).toNumber();
  const differing = `=SUMPRODUCT(--(${reference("Steps", 0, STEP_FORMULA + 2)}:${reference("", Math.max(0, steps.length - 1), STEP_FORMULA + 2)}<>0))`;
  const label = (text: string): SheetCell[] => [text, ...Array<null>(6).fill(null)];

  const sheets: SheetSpec[] = [
    {
      name: "Payments",
      title: `${program.name} review: payments`,
      note: "Only built-in formulas: it recalculates without the add-in. Every difference should be 0.",
      columns: [
        ...[
          resultColumn("Row", 16),
          resultColumn("Year", 7),
          resultColumn("State and county", 9),
          resultColumn(program.unit.label, 9),
        ],
        ...[
          resultColumn("Customer number", 12),
          resultColumn("Producer", 22),
          resultColumn(program.item.label, 14),
          ...COMPARED_COLUMNS,
          resultColumn("Basis", 30),
        ],
      ],
      rows: [
        ...amounts.map((amount, index) => [
          ...[
            amount.row.number ?? null,
            amount.year,
            amount.county,
            amount.unit,
            amount.customer,
            amount.row.peek(producerName) ?? null,
            amount.item,
          ],
          ...compared(
            amount.term ? formula(amount.term, "Steps") : amount.gross.toString(),
            amount.gross.toNumber(),
            money,
            index,
            7,
          ),
          basisOf(amount),
        ]),
        ...(amounts.length > 0
          ? [[...label("Total"), ...compared(sumOf(7), grossTotal, money, amounts.length, 7)]]
          : []),
        [...label("Steps that differ"), null, null, { formula: differing, value: 0 }],
      ],
    },
    {
      name: "Steps",
      title: `${program.name} review: steps`,
      note: "A step that several payments share is listed once, under the first.",
      columns: [
        resultColumn("Row", 6),
        resultColumn("Customer number", 12),
        resultColumn("Step", 44),
        ...COMPARED_COLUMNS,
        resultColumn("Formula in words", 70),
        resultColumn("Rule", 34),
      ],
      rows: steps.map((step, index) => [
        ...[owners.get(step)?.row.number ?? null, owners.get(step)?.customer ?? null, step.label],
        ...compared(formula(step.term, ""), step.value.toNumber(), stepFormat(step), index, STEP_FORMULA),
        explainStep(step).formula,
        step.rule,
      ]),
    },
    {
      name: "Inputs",
      title: `${program.name} review: inputs`,
      note: "Change an input and the formulas follow; the add-in's figures stay as they were.",
      columns: [resultColumn("Row", 6), ...inputs.map((column) => ({ ...sheetColumn(column), choices: undefined }))],
      rows: table.rows.map((row) => [row.number ?? null, ...inputs.map((column) => row.toCell(column))]),
    },
    {
      name: "Figures",
      title: `${program.name} review: figures`,
      note: "The national and county figures that the steps read.",
      columns: [
        resultColumn("Figure", 28),
        resultColumn("For", 34),
        { header: "Value", width: 12, role: "input" },
        resultColumn("Status", 10),
        resultColumn("Source", 50),
      ],
      rows: figures.map(({ figure: { column, row }, value }) => [
        column.label,
        describeKey(row.key),
        value.toNumber(),
        row.status,
        row.source,
      ]),
    },
  ];
  const cautions = problems.filter(({ caution }) => caution).sort(byStake);
  const others = problems.filter(({ caution }) => !caution);
  const labelOf = ({ column }: Problem): string | null =>
    table.columns.find(({ name }) => name === column)?.label ?? column ?? null;
  const where = [resultColumn("Row", 6), resultColumn("Column", 22)];
  const lists: SheetSpec[] = [
    {
      name: "Cautions",
      title: `${program.name} review: cautions`,
      note: "What is allowed but unusual, with the most dollars at stake first.",
      columns: [
        ...where,
        resultColumn("At stake", 13, moneyFormat(2)),
        resultColumn("Caution", 90),
        resultColumn("Reason given", 50),
      ],
      rows: cautions.map((one) => [
        one.row ?? null,
        labelOf(one),
        Number(one.caution?.stake ?? 0),
        one.message,
        one.caution?.reason ?? "None",
      ]),
    },
    {
      name: "Problems",
      title: `${program.name} review: problems`,
      note: "A row with an error may have no payment in this review.",
      columns: [...where, resultColumn("Kind", 9), resultColumn("Problem", 70), resultColumn("Remedy", 70)],
      rows: others.map(({ row, column, severity, message, remedy }) => [
        row ?? null,
        column ?? null,
        severity,
        message,
        remedy,
      ]),
    },
  ];
  return [...sheets, ...lists.filter(({ rows }) => rows.length > 0)];
}
