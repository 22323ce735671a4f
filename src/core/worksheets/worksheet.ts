// One producer's payment on one page. The sheet, the review workbook, the PDF and the pane are all drawn from this.
import { accountId, type Amount } from "../calculation/amounts.js";
import { type Calculation, groupColumns } from "../calculation/calculate.js";
import { identityOf, leavesOf } from "../calculation/excel-formulas.js";
import { explainStep, labelOf, stepsOf } from "../calculation/explain.js";
import {
  type LayoutCell,
  type LayoutTable,
  type TermCell,
  Trace,
  type Traced,
  WORKING,
} from "../calculation/layout.js";
import {
  approvalDate,
  croplandReported,
  inputColumns,
  itemLabel,
  manualReason,
  producerName,
  type Program,
} from "../calculation/program.js";
import { headerOf } from "../tables/columns.js";
import type { Figures } from "../tables/figures.js";
import { placeName, programYear } from "../tables/places.js";
import type { FigureTerm, InputTerm, Step, Term } from "../tables/term.js";
import { chunks, groupBy } from "../values/collections.js";
import { formatDate } from "../values/dates.js";
import { type Decimal, total } from "../values/decimal.js";
import { formatMoney } from "../values/money.js";
import type { Problem } from "../values/problems.js";
import { listOf } from "../values/text.js";

export interface Worksheet {
  readonly program: Program;
  readonly title: string;
  /** Who and what. */
  readonly subject: string;
  readonly amounts: readonly [Amount, ...Amount[]];
  readonly gross: Decimal;
  readonly isEstimate: boolean;
  readonly tables: readonly LayoutTable[];
  /** Manual amounts, footnotes, cautions, the receipt and the net. */
  readonly notes: readonly string[];
}

/** What is known of a payment beyond its calculation. */
export interface Circumstances {
  readonly problems?: readonly Problem[];
  /** Sentences about its cautions, where those are not among the problems. */
  readonly cautions?: readonly string[];
  /** Sentences about its receipt and its net. */
  readonly recorded?: readonly string[];
}

export function termCellOf(cell: LayoutCell): TermCell | undefined {
  return typeof cell !== "object" ? undefined : "type" in cell ? { term: cell } : cell;
}

/** A payment is one producer's on one unit, or on all of them where they are calculated together. */
export function paymentsIn(program: Program, amounts: readonly Amount[]): (readonly [Amount, ...Amount[]])[] {
  const keyOf = (amount: Amount): string =>
    program.wholeGroup ? amount.row.key(groupColumns(program)) : accountId(amount);
  return [...groupBy(amounts, keyOf).values()];
}

const PAIRS_ACROSS = 2;

/** The inputs, figures and steps that the program's own tables leave out. */
function remainder(
  amounts: readonly Traced[],
  own: readonly LayoutTable[],
  background: readonly Term[],
  folded?: RegExp,
): [LayoutTable[], LayoutTable[]] {
  const results = amounts.map(({ term }) => term);
  const terms = own.flatMap(({ rows }) =>
    rows.flatMap(({ cells }) => cells.flatMap((cell) => termCellOf(cell)?.term ?? [])),
  );
  const placed = new Set(terms.map(identityOf));
  const leaves = leavesOf([...results, ...terms, ...background]).filter((term) => !placed.has(identityOf(term)));
  const steps = stepsOf(results).filter((step) => !placed.has(step) && !folded?.test(step.label));
  const alike = groupBy(leaves, labelOf);
  const itemOf = (number?: number): string => {
    const own = amounts.filter(({ row }) => row.number === number);
    return own[0] && own.length === 1 ? itemLabel(own[0].item) : `row ${number}`;
  };
  const stepLabel = (step: Step): string => {
    const paid = amounts.length > 1 ? amounts.find(({ term }) => term === step) : undefined;
    return paid && !step.label.includes(paid.item) ? `${step.label}, ${itemLabel(paid.item)}` : step.label;
  };
  const label = (term: InputTerm | FigureTerm): string => {
    const name = term.type === "input" ? headerOf(term.column) : labelOf(term);
    return term.type === "input" && (alike.get(labelOf(term))?.length ?? 0) > 1 ? `${name}, ${itemOf(term.row)}` : name;
  };
  const values: LayoutTable = {
    title: own.length > 0 ? "Other inputs and figures" : "Inputs and figures",
    rule: listOf(
      [...new Set(leaves.flatMap((term) => (term.type === "figure" ? term.figure.row.source : [])))].slice(0, 2),
      "and",
    ),
    headers: [],
    rows: chunks(leaves, PAIRS_ACROSS).map((pair) => ({ cells: pair.flatMap((term) => [label(term), term]) })),
  };
  const listed: LayoutTable = {
    title: own.length > 0 ? "Other steps" : "Steps",
    rule: [...new Set(steps.map(({ rule }) => rule))].slice(0, 3).join("; "),
    headers: ["Step", "Value", WORKING],
    rows: steps.map((step) => ({
      cells: [stepLabel(step), step, explainStep(step).working],
      isTotal: results.includes(step),
    })),
  };
  return [leaves.length > 0 ? [values] : [], steps.length > 0 ? [listed] : []];
}

function tablesOf(program: Program, amounts: readonly Amount[], figures: Figures): LayoutTable[] {
  const [first, ...others] = amounts.flatMap(({ item, unit, row, term }): Traced | [] =>
    term ? { item, unit, row, term, trace: new Trace(term) } : [],
  );
  if (!first) return [];
  const all = [first, ...others] as const;
  const own = program.layout?.tables(all, amounts[0]?.year ?? 0, figures).filter(({ rows }) => rows.length > 0) ?? [];
  const background = all
    .flatMap(({ row }) => program.background?.(row, figures) ?? [])
    .filter((term) => term !== undefined);
  const [values, steps] = remainder(all, own, background, program.layout?.folded);
  return [...own, ...values, ...steps];
}

function subjectOf(program: Program, amounts: readonly [Amount, ...Amount[]], figures: Figures): string {
  const [{ row, customer }] = amounts;
  const each = (text: (amount: Amount) => string | undefined): string[] => [
    ...new Set(amounts.flatMap((one) => text(one) ?? [])),
  ];
  const [units, unit] = [each((one) => one.unit), program.unit.label.replace(/ number$/, "").toLowerCase()];
  const approved = each((one) => one.row.peek(approvalDate)).map(formatDate);
  const [reported] = amounts.flatMap(({ group }) => group.flatMap((one) => one.peek(croplandReported) ?? []));
  const counties = each((one) => placeName(one.county, figures));
  const parts = [`${row.peek(producerName) ?? "Customer"} (${customer})`, listOf(counties, "and")];
  parts.push(`${unit}${units.length > 1 ? "s" : ""} ${listOf(units, "and")}`);
  if (approved.length > 0) parts.push(`approved ${listOf(approved, "and")}`);
  else if (program.terms.sequestration.by === "approval") parts.push("no approved contract");
  if (program.columns.includes(croplandReported)) parts.push(`cropland reported: ${reported ?? "not given"}`);
  return parts.join(" · ");
}

/** What the user said to a caution, or else what is to be done. */
export function answerTo({ caution, remedy }: Problem): string {
  return !caution ? remedy : caution.reason ? `Reason given: ${caution.reason}` : "No reason was given.";
}

function notesOf(
  program: Program,
  amounts: readonly Amount[],
  { problems = [], cautions = [], recorded = [] }: Circumstances,
): string[] {
  const unusual = amounts.flatMap(({ basis, item, gross, row }) => {
    if (basis === "manual")
      return `${itemLabel(item)} is entered by hand as ${formatMoney(gross)}. Reason: ${row.peek(manualReason)}.`;
    return basis === "calculated" ? [] : `${itemLabel(item)} is set to zero.`;
  });
  const footnotes = (program.footnotes ?? []).flatMap(({ text, applies }, at) => {
    const own = amounts.filter(({ term }) => stepsOf(term ? [term] : []).some((step) => applies(step, step === term)));
    const items = own.map(({ item }) => itemLabel(item));
    return items.length > 0 ? `Footnote ${at + 1}, ${listOf(items, "and")}: ${text}` : [];
  });
  const labelled = ({ column, message }: Problem): string => {
    const label = inputColumns(program).find(({ name }) => name === column)?.label;
    return label && column !== programYear.name ? `${label}: ${message}` : message;
  };
  const questioned = problems.filter(({ caution }) => caution).map((one) => `${labelled(one)} ${answerTo(one)}`);
  const doubts = [...new Set([...questioned, ...cautions])].map((text) => `Caution. ${text}`);
  const others = [...new Set(problems.filter(({ caution }) => !caution).map(labelled))];
  if (doubts.length === 0) doubts.push("There are no cautions.");
  return [...unusual, ...footnotes, ...others, ...doubts, ...recorded];
}

/** Needs amounts that were calculated with `keepSteps`. */
export function worksheetOf(
  program: Program,
  amounts: readonly [Amount, ...Amount[]],
  figures: Figures,
  circumstances: Circumstances = {},
): Worksheet {
  return {
    program,
    amounts,
    title: `${program.name} worksheet, ${amounts[0].year}`,
    subject: subjectOf(program, amounts, figures),
    gross: total(amounts.map(({ gross }) => gross)),
    isEstimate: amounts.some(({ estimate }) => estimate),
    tables: tablesOf(program, amounts, figures).map((table, at) => ({ ...table, title: `${at + 1}. ${table.title}` })),
    notes: notesOf(program, amounts, circumstances),
  };
}

/** A worksheet for each payment of a calculation, with the problems of its own rows. */
export function worksheetsOf(program: Program, { amounts, problems }: Calculation, figures: Figures): Worksheet[] {
  const byRow = groupBy(problems, ({ row }) => row);
  return paymentsIn(program, amounts).map((own) => {
    const numbers = new Set(own.flatMap(({ group }) => group.map(({ number }) => number)));
    return worksheetOf(program, own, figures, { problems: [...numbers].flatMap((number) => byRow.get(number) ?? []) });
  });
}
