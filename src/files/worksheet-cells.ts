import { excelFormula, identityOf } from "../core/calculation/excel-formulas.js";
import { operandsOf, workingOf } from "../core/calculation/explain.js";
import {
  type Calculator,
  type LayoutRow,
  type LayoutTable,
  type TermCell,
  WORKING,
} from "../core/calculation/layout.js";
import { cellAddress } from "../core/tables/grid.js";
import { moneyFormat, SHEET_COLORS, WORKSHEET_COLORS } from "../core/tables/sheet.js";
import type { Step, Term } from "../core/tables/term.js";
import { cached, range } from "../core/values/collections.js";
import { Decimal } from "../core/values/decimal.js";
import { formatMoney } from "../core/values/money.js";
import { amountLabelOf, formatOf, noteOf } from "../core/worksheets/page.js";
import { termCellOf, type Worksheet } from "../core/worksheets/worksheet.js";
import { LINE_POINTS, lineCount, TITLE_STYLE } from "./sheet-style.js";
import type { Area, CellStyle, StyledCell, StyledSheet } from "./styled-workbook.js";

// A worksheet as cells, in which every step is a formula of Excel's own functions.

export const WORKSHEET_WIDTHS: readonly number[] = [33, ...Array<number>(8).fill(11.5)];
const LAST = WORKSHEET_WIDTHS.length - 1;
/** Where the labels and values of a list of inputs stand. */
const PAIR_COLUMNS = [0, 2, 3, 7];
const CHARACTERS_A_LINE = 135;
/** A longer working would run off the page. */
const MOST_OPERANDS = 10;

const styles = new Map<string, CellStyle>();

/** Cells that look alike share one style object. */
export function styled(...parts: readonly (CellStyle | false | undefined)[]): CellStyle {
  const style = Object.assign({}, ...parts) as CellStyle;
  return cached(styles, JSON.stringify(style), () => style);
}

export const INPUT_STYLE: CellStyle = { color: WORKSHEET_COLORS.input, fill: WORKSHEET_COLORS.inputFill };
const QUIET: CellStyle = { color: WORKSHEET_COLORS.quiet, size: 9 };
const RIGHT: CellStyle = { align: "right" };
const HEADER: CellStyle = { bold: true, color: SHEET_COLORS.headerText, fill: SHEET_COLORS.inputHeader, wrap: true };
const LEGEND = "Blue cells are inputs, grey ones are published figures, and every other number is a formula.";
export const AGREES = "✓ Agrees with the add-in to the cent.";

export function textCell(value: string, ...style: (CellStyle | false | undefined)[]): StyledCell {
  return { value: value || null, isText: true, style: styled(...style) };
}

export type CellLine = (StyledCell | undefined)[];

/** Where a worksheet's parts have been put. */
export interface PlacedWorksheet {
  /** By `identityOf`. */
  readonly addresses: ReadonlyMap<unknown, string>;
  readonly amount: string;
  /** Its first row, and the row of its check, which its notes follow. */
  readonly top: number;
  readonly check: number;
}

/** A sheet of one worksheet or of many, each on its own page. */
export class WorksheetCells {
  readonly rows: CellLine[] = [];
  readonly heights: number[] = [];
  private readonly merges: Area[] = [];
  private readonly pageStarts: number[] = [];
  private addresses = new Map<unknown, string>();
  /** Formulas are written last, when every cell that they read has its address. */
  private formulas: (() => void)[] = [];

  sheet(name: string): StyledSheet {
    const { rows, heights, merges, pageStarts } = this;
    return {
      name,
      rows,
      heights,
      merges,
      pageStarts,
      isWorksheet: true,
      columns: WORKSHEET_WIDTHS.map((width) => ({ width })),
    };
  }

  /** `opening` rows follow the heading. */
  add(worksheet: Worksheet, opening: readonly CellLine[] = []): PlacedWorksheet {
    const { gross, notes, amounts, program } = worksheet;
    const top = this.addTables(worksheet, amountLabelOf(worksheet), opening);
    const parts = amounts.map(({ term, basis, gross: own }) =>
      term && basis === "calculated" ? (this.addressOf(term) ?? excelFormula(term, this.addresses)) : own.toString(),
    );
    const amount = this.addHeadline(top, parts.join("+"), gross, moneyFormat(program.places));
    const differs = `✕ Differs from the add-in, which gave ${formatMoney(gross)} for the inputs as they first were.`;
    const formula = `=IF(ROUND(${amount}-${gross.toString()},2)=0,"${AGREES}","${differs}")`;
    const check = this.rows.push([], [{ value: AGREES, formula, style: styled({ bold: true }) }]) - 1;
    for (const note of notes) this.addLongText(note);
    this.addSignatures();
    return { addresses: this.addresses, amount, top, check };
  }

  addCalculator(calculator: Calculator): void {
    const { result, label, notes } = calculator;
    this.addHeadline(
      this.addTables(calculator, label, []),
      this.addressOf(result) ?? "",
      result.value,
      formatOf(result),
    );
    this.rows.push([]);
    for (const note of notes) this.addLongText(note);
    this.addSignatures();
  }

  /** Starts a page, and gives its first row. */
  private addTables(
    { title, subject, tables }: Worksheet | Calculator,
    label: string,
    opening: readonly CellLine[],
  ): number {
    const top = this.rows.length;
    if (top > 0) this.pageStarts.push(top);
    [this.addresses, this.formulas] = [new Map(), []];
    this.rows.push([textCell(title, TITLE_STYLE)]);
    this.addLongText(subject);
    this.rows.push(Object.assign([textCell(LEGEND, QUIET)], { [LAST]: textCell(label, QUIET, RIGHT) }), ...opening);
    for (const table of tables) this.addTable(table);
    for (const write of this.formulas) write();
    return top;
  }

  private addHeadline(top: number, formula: string, value: Decimal, format: string): string {
    const style = styled(RIGHT, { bold: true, size: 16, format });
    (this.rows[top] as CellLine)[LAST - 1] = { value: value.toNumber(), formula: `=${formula}`, style };
    this.merges.push({ startRow: top, endRow: top, startColumn: LAST - 1, endColumn: LAST });
    this.heights[top] = 24;
    return cellAddress(top, LAST - 1);
  }

  private addSignatures(): void {
    const line = (label: string, width: number): StyledCell[] =>
      Array.from({ length: width }, (_, at) => textCell(at ? "" : label, QUIET, { overlined: true }));
    this.heights[this.rows.length] = 30;
    this.rows.push([], [...line("Prepared by, date", 3), undefined, ...line("Reviewed by, date", LAST - 3)], []);
  }

  private addLongText(text: string): void {
    const row = this.rows.push([textCell(text, { wrap: true, vertical: "top" })]) - 1;
    this.merges.push({ startRow: row, endRow: row, startColumn: 0, endColumn: LAST });
    this.heights[row] = LINE_POINTS * lineCount(text, CHARACTERS_A_LINE);
  }

  private addTable({ title, rule, headers, rows }: LayoutTable): void {
    this.heights[this.rows.length] = 24;
    this.rows.push(
      Object.assign([textCell(title, { bold: true, color: SHEET_COLORS.inputHeader })], {
        [LAST]: textCell(rule, QUIET, RIGHT),
      }),
    );
    if (headers.length > 0) {
      const isText = (at: number): boolean => at === 0 || headers[at] === WORKING;
      this.heights[this.rows.length] =
        LINE_POINTS *
        Math.max(...headers.map((header, at) => lineCount(header, Math.floor(WORKSHEET_WIDTHS[at] ?? 11))));
      this.rows.push(
        range(0, Math.max(LAST, headers.length - 1)).map((at) =>
          textCell(headers[at] ?? "", HEADER, !isText(at) && RIGHT),
        ),
      );
    }
    for (const row of rows) this.addRow(row, headers);
  }

  private addRow({ cells, isTotal }: LayoutRow, headers: readonly string[]): void {
    const line: CellLine = [];
    const row = this.rows.push(line) - 1;
    const total = isTotal && { bold: true, overlined: true };
    const lines = headers.length > 0 ? lineCount(String(cells[0]), WORKSHEET_WIDTHS[0] ?? 0) : 1;
    if (lines > 1) this.heights[row] = LINE_POINTS * lines;
    cells.forEach((cell, at) => {
      const [term, column] = [termCellOf(cell)?.term, headers.length > 0 ? at : (PAIR_COLUMNS[at] ?? at)];
      const text = (cell as string | undefined) ?? "";
      if (term) this.addTerm(term, row, column, total);
      else if (headers[at] === WORKING) this.formulas.push(() => (line[column] = this.working(cells[1] as Step, text)));
      else
        line[column] = textCell(
          column > 2 && text ? `   ${text}` : text,
          total,
          at === 0 && lines > 1 && { wrap: true },
        );
    });
    this.addNotes(cells.map(termCellOf), row);
  }

  /** An input or a figure is typed once, and any other place that shows it refers to that cell. */
  private addTerm(term: Term, row: number, column: number, emphasis: CellStyle | false | undefined): void {
    const [line, home] = [this.rows[row] as CellLine, this.addressOf(term)];
    if (!home && term.type !== "constant") this.addresses.set(identityOf(term), cellAddress(row, column));
    const typed =
      !home && (term.type === "input" ? INPUT_STYLE : term.type === "figure" && { fill: WORKSHEET_COLORS.figureFill });
    const made = (line[column] = {
      value: term.value.toNumber(),
      style: styled({ format: formatOf(term) }, typed, emphasis),
    });
    if (!typed)
      this.formulas.push(() => (line[column] = { ...made, formula: `=${home ?? excelFormula(term, this.addresses)}` }));
  }

  private addressOf(term: Term): string | undefined {
    return this.addresses.get(identityOf(term));
  }

  /** The working quotes the cells that the step reads, so that it follows them. */
  private working(step: Step, text: string): StyledCell | undefined {
    const operands = operandsOf(step);
    if (operands.length > MOST_OPERANDS) return undefined;
    const quoted = (term: Term): string => `"&ROUND(${this.addressOf(term) ?? excelFormula(term, this.addresses)},6)&"`;
    return { value: `  ${text}`, formula: `="  ${workingOf(step, quoted)}"`, style: styled(QUIET) };
  }

  /** A thin row that says, by formulas, which values of the row above are dropped or raised to their floor. */
  private addNotes(cells: readonly (TermCell | undefined)[], above: number): void {
    if (!cells.some((cell) => cell?.among ?? cell?.floor)) return;
    const line: StyledCell[] = [];
    this.heights[this.rows.push(line) - 1] = 11;
    const [first, last] = [cells.findIndex((cell) => cell?.among), cells.findLastIndex((cell) => cell?.among)];
    const five = `${cellAddress(above, Math.max(0, first))}:${cellAddress(above, Math.max(0, last))}`;
    const low = `IF(MAX(${five})=MIN(${five}),2,MATCH(MIN(${five}),${five},0))`;
    cells.forEach((cell, at) => {
      if (!cell?.among && !cell?.floor) return;
      this.formulas.push(() => {
        const [own, floor, place] = [cellAddress(above, at), cell.floor && this.addressOf(cell.floor), at - first + 1];
        const formula = floor
          ? `=IF(${own}<${floor},"uses "&ROUND(${floor},4),"")`
          : `=IF(MAX(${five})=0,"",IF(MATCH(MAX(${five}),${five},0)=${place},"high",IF(${low}=${place},"low","")))`;
        line[at] = { value: noteOf(cell) ?? "", formula, style: styled(QUIET, RIGHT, { size: 8 }) };
      });
    });
  }
}

/** One payment's worksheet as a sheet of its own. */
export function worksheetSheet(worksheet: Worksheet): StyledSheet {
  const cells = new WorksheetCells();
  cells.add(worksheet);
  return cells.sheet(`Worksheet ${worksheet.amounts[0].unit}`);
}

export function calculatorSheet(calculator: Calculator): StyledSheet {
  const cells = new WorksheetCells();
  cells.addCalculator(calculator);
  return cells.sheet(calculator.title);
}
