import type { Figures } from "../../core/tables/figures.js";
import { calculate } from "../../core/calculation/calculate.js";
import { exampleInputs } from "../../core/calculation/example.js";
import { customerNumber, inputColumns, producerName, type Program, rowKey } from "../../core/calculation/program.js";
import { type Column, sheetColumn } from "../../core/tables/columns.js";
import { type Cell, cellAddress } from "../../core/tables/grid.js";
import { countyCode, placeName, programYear, stateCode } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import { FIRST_DATA_ROW, HEADER_ROW, moneyFormat } from "../../core/tables/sheet.js";
import { distinctBy, groupBy, range } from "../../core/values/collections.js";
import { InputError, isError } from "../../core/values/problems.js";
import { listOf } from "../../core/values/text.js";
import { termCellOf, type Worksheet, worksheetOf } from "../../core/worksheets/worksheet.js";
import { LINE_POINTS } from "../../files/sheet-style.js";
import type { StyledCell, StyledSheet } from "../../files/styled-workbook.js";
import {
  AGREES,
  INPUT_STYLE,
  styled,
  textCell,
  WORKSHEET_WIDTHS,
  WorksheetCells,
} from "../../files/worksheet-cells.js";
import type { Scope } from "../state/session.js";
import { sheetTitle, WRITTEN } from "./layout.js";
import { repeating, WORKSHEET_ROWS } from "./worksheet-rows.js";

// A worksheet to fill in. Hidden columns beside it repeat its inputs as a payment sheet's rows, which are what is confirmed.

/** One line of the worksheet to be: a farm and its crop, or a tract. */
export interface WorksheetLine {
  readonly unit: string;
  readonly item?: string;
}

const ROWS_LEFT = WORKSHEET_WIDTHS.length + 3;
const RESULTS = [WRITTEN.total, WRITTEN.status, WRITTEN.notes];

/** The example's figures give the worksheet its shape, and are then blanked. */
function exampleRows(program: Program, { year, state, county }: Scope, lines: readonly WorksheetLine[]): Row[] {
  const example = { ...exampleInputs(program, year).row.toValues(program.columns), ...program.layout?.general };
  const place = { [programYear.name]: String(year), [stateCode.name]: state, [countyCode.name]: county };
  const rows = lines.map(({ unit, item }, at) => {
    const values = { ...example, ...place, [program.unit.name]: unit, ...(item && { [program.item.name]: item }) };
    return Row.of(inputColumns(program), values, FIRST_DATA_ROW + 1 + at);
  });
  return distinctBy(rows, (row) => row.key(rowKey(program)));
}

function shapeOf(program: Program, rows: readonly Row[], figures: Figures): Worksheet {
  const {
    amounts: [first, ...others],
    problems,
  } = calculate(program, rows, figures, { keepSteps: true });
  const fault = problems.find(isError);
  if (!first || rows.some((row) => ![first, ...others].some(({ group }) => group.includes(row))))
    throw new InputError(fault?.message ?? "These lines give no payment.", fault?.remedy ?? "Choose other crops.");
  const worksheet = worksheetOf(program, [first, ...others], figures);
  const units = listOf([...new Set(rows.map((row) => row.get(program.unit)))], "and");
  const subject = `${placeName(first.county, figures)} · ${program.unit.label} ${units} · Fill in the blue cells, then confirm in the pane.`;
  return { ...worksheet, subject, notes: ["", ""] };
}

interface Field {
  readonly column: Column;
  readonly label: string;
  readonly rows: readonly Row[];
}

/** The inputs that no step reads: who the producer is, and such facts of each farm as its approval date. */
function openingFields(program: Program, rows: readonly Row[], { tables }: Worksheet): Field[] {
  const terms = tables.flatMap((table) =>
    table.rows.flatMap(({ cells }) => cells.flatMap((cell) => termCellOf(cell)?.term ?? [])),
  );
  const read = new Set(terms.flatMap((term) => (term.type === "input" ? term.column.name : [])));
  const units = [...groupBy(rows, (row) => row.get(program.unit))];
  return program.columns.flatMap((column) => {
    if (column === customerNumber || column === producerName) return { column, label: column.label, rows };
    const isNumber = column.kind.type === "number" || column.kind.type === "percent";
    const isAsked = column.need === "input" || (column.need === "optional" && !isNumber && !column.rare);
    if (!isAsked || read.has(column.name) || column === program.otherCounty) return [];
    return units.map(([unit, own]) => ({
      column,
      label: units.length > 1 ? `${column.label}, ${unit}` : column.label,
      rows: own,
    }));
  });
}

function blanked(cell: StyledCell | undefined): StyledCell | undefined {
  if (cell?.formula) return { ...cell, value: null, formula: `=IFERROR(${cell.formula.slice(1)},"")` };
  return cell?.style?.fill === INPUT_STYLE.fill ? { value: null, style: cell?.style } : cell;
}

export function emptyWorksheet(
  program: Program,
  scope: Scope,
  lines: readonly WorksheetLine[],
  figures: Figures,
  hasFunctions: boolean,
): StyledSheet {
  const rows = exampleRows(program, scope, lines);
  const worksheet = shapeOf(program, rows, figures);
  const [fields, cells] = [openingFields(program, rows, worksheet), new WorksheetCells()];
  const opening = fields.map(({ column, label }) => [
    textCell(label),
    { value: null, style: styled(INPUT_STYLE, { format: column.kind.format }) },
  ]);
  const { addresses, amount, check } = cells.add(worksheet, opening);
  cells.rows.forEach((line, at) => (cells.rows[at] = Array.from(line, blanked)));
  const put = (row: number, column: number, cell: StyledCell): void => void ((cells.rows[row] ??= [])[column] = cell);

  const columns = inputColumns(program);
  const headers = [...columns.map(({ label }) => label), WRITTEN.receipt, WRITTEN.mark];
  put(0, ROWS_LEFT, textCell(WORKSHEET_ROWS));
  put(0, ROWS_LEFT + 1, { value: null, formula: `=${amount}` });
  put(1, ROWS_LEFT, textCell(sheetTitle(program)));
  headers.forEach((header, at) => put(HEADER_ROW, ROWS_LEFT + at, textCell(header)));
  rows.forEach((row, down) =>
    columns.forEach((column, across) => {
      const field = fields.findIndex((one) => one.column === column && one.rows.includes(row));
      const source =
        field >= 0 ? cellAddress(FIRST_DATA_ROW + field, 1) : addresses.get(`${row.number}|${column.name}`);
      const format = source && column.kind.format === "@" ? "General" : column.kind.format;
      const value = column.need === "key" && !source ? (row.toCell(column) as Cell) : null;
      put(FIRST_DATA_ROW + down, ROWS_LEFT + across, {
        value,
        formula: source && repeating(source),
        style: styled({ format }),
      });
    }),
  );

  const [results, lastRow] = [ROWS_LEFT + headers.length + 1, HEADER_ROW + rows.length];
  const corner = cellAddress(HEADER_ROW, ROWS_LEFT);
  const spill = `=FSA.RESULTS("${program.id}","${RESULTS.join()}",${corner}:${cellAddress(lastRow, results - 2)},ROW(${corner}))`;
  if (hasFunctions) put(HEADER_ROW, results, { value: null, formula: spill });
  else RESULTS.forEach((header, at) => put(HEADER_ROW, results + at, textCell(header)));

  const under = (at: number): string[] => range(FIRST_DATA_ROW, lastRow).map((row) => cellAddress(row, results + at));
  const [paid, differs] = [
    under(0).join(),
    `"✕ The add-in gives "&TEXT(SUM(${under(0).join()}),"${moneyFormat(program.places)}")&", and that is what would be confirmed."`,
  ];
  const verdict = `IF(COUNT(${paid})=0,"Not checked yet. The pane says what is missing.",IF(ROUND(${amount}-SUM(${paid}),2)=0,"${AGREES}",${differs}))`;
  const closing = [
    `IFERROR(${verdict},"Open the add-in to check this worksheet.")`,
    `IFERROR("Status: "&${under(1)[0]},"")`,
    `IFERROR(TRIM(${under(2).join('&" "&')}),"")`,
  ];
  closing.forEach((formula, at) =>
    put(check + at, 0, { value: null, formula: `=${formula}`, style: cells.rows[check + at]?.[0]?.style }),
  );
  cells.heights[check + 2] = 3 * LINE_POINTS;

  const sheet = cells.sheet(`${program.name} worksheet`);
  const dropDowns = fields.flatMap(({ column }, at) => {
    const [row, source] = [FIRST_DATA_ROW + at, sheetColumn(column).choices];
    return source ? { source, area: { startRow: row, endRow: row, startColumn: 1, endColumn: 1 } } : [];
  });
  const hidden = range(0, results + RESULTS.length - 1).map((at) => sheet.columns[at] ?? { hidden: at >= ROWS_LEFT });
  return { ...sheet, columns: hidden, dropDowns };
}
