// The layout of a program's sheet. Columns are found again by their headers, so users may move or add their own.
import { exampleInputs } from "../../core/calculation/example.js";
import {
  action,
  allPeriods,
  customerNumber,
  EXAMPLE_CUSTOMER,
  EXAMPLE_NAME,
  EXAMPLE_UNIT,
  inputColumns,
  producerName,
  type Program,
  statedColumns,
} from "../../core/calculation/program.js";
import { type Intake, recognise } from "../../core/reports/intake.js";
import { type Column, sheetColumn } from "../../core/tables/columns.js";
import { type Cell, cellText, type Grid, isBlank } from "../../core/tables/grid.js";
import { findHeader, headerKey } from "../../core/tables/headers.js";
import { countyCode, programYear, stateCode } from "../../core/tables/places.js";
import { Row, type RowValues } from "../../core/tables/row.js";
import { ROW_HEADER } from "../../core/tables/sheet-formulas.js";
import {
  moneyFormat,
  NOTE_HEADERS,
  resultColumn,
  type SheetCell,
  type SheetColumn,
  type SheetSpec,
} from "../../core/tables/sheet.js";
import type { Table } from "../../core/tables/table.js";
import { attempt, InputError } from "../../core/values/problems.js";
import { TAX_ID, withoutTaxIds } from "../../core/values/text.js";
import { widthInPixels } from "../../files/styled-workbook.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { HEAD_ROWS } from "../host/workbook.js";

/** Headers of the columns that the add-in writes. Saved workbooks depend on them. */
export const WRITTEN = {
  total: "Result",
  status: "Status",
  receipt: "Receipt",
  reviewed: "Reviewed",
  notes: NOTE_HEADERS.payments,
  /** A reviewer's mark as it was made. Sheets of release 1 keep it under Reviewed. */
  mark: "Review mark",
  row: ROW_HEADER,
} as const;

export function periodHeader(period: string): string {
  return `${WRITTEN.total} ${period}`;
}

/** Where each of these headers is, for those that the sheet has. */
export function positionsOf(grid: Grid, headerRow: number, headers: readonly string[]): Map<string, number> {
  const keys = (grid.rows[headerRow] ?? []).map((cell) => headerKey(cellText(cell)));
  return new Map(
    headers.map((header) => [header, keys.indexOf(headerKey(header))] as const).filter(([, position]) => position >= 0),
  );
}

/** Where each written column is, by its header; nothing for a sheet that is not one of the add-in's. */
function writtenColumns(program: Program, grid: Grid): ReadonlyMap<string, number> | undefined {
  const headers = [...Object.values(WRITTEN), ...allPeriods(program).map(periodHeader)];
  const found = positionsOf(grid, findHeader(grid, inputColumns(program)).row, headers);
  // A spilled header may show an error, so the stored columns are enough.
  const isOurs = found.has(WRITTEN.mark) || (found.has(WRITTEN.status) && found.has(WRITTEN.total));
  return isOurs && found.has(WRITTEN.receipt) ? found : undefined;
}

export function sheetTitle({ name }: Program): string {
  return `${name} gross payments`;
}

/** The add-in writes under these headers, so it must be sure which column is its own. */
export function refuseDoubled(grid: Grid, written: ReadonlyMap<string, number>, headerRow: number): void {
  const keys = (grid.rows[headerRow] ?? []).map((cell) => headerKey(cellText(cell)));
  const doubled = [...written].find(([header, position]) => keys.lastIndexOf(headerKey(header)) !== position);
  if (doubled)
    throw new InputError(
      `Two columns are headed ${doubled[0]}, and the add-in fills in one of them.`,
      "Give your own column another header.",
      { row: headerRow + 1 },
    );
}

/** Nothing above the header is read, so rows that a sort has put there would be left out in silence. */
export function refuseRowsAbove({ grid, header, columns }: Table): void {
  const keys = columns.filter(({ name, need }) => need === "key" && header.positions.has(name));
  const isData = (cells: Grid["rows"][number]): boolean =>
    keys.every(({ name, kind }) => {
      const cell = cells[header.positions.get(name) ?? -1] ?? "";
      return !isBlank(cell) && !(attempt(() => kind.parse(cell, grid)) instanceof InputError);
    });
  const above = keys.length > 0 ? grid.rows.slice(0, header.row).findIndex(isData) : -1;
  if (above >= 0)
    throw new InputError("The row is above the header.", "Undo the sort, or move the header back above the rows.", {
      row: above + 1,
    });
}

/** Which program one of the add-in's sheets is for: by its title, or where that is gone by columns that leave no doubt. */
export function programOf(grid: Grid): { program: Program; written: ReadonlyMap<string, number> } | undefined {
  const above = new Set(grid.rows.slice(0, HEAD_ROWS).flatMap((cells) => cells.map(cellText)));
  const titled = PROGRAMS.find((one) => above.has(sheetTitle(one)));
  const likeliest = titled ? undefined : recognise([grid], PROGRAMS);
  const program = titled ?? likeliest?.found;
  const written = program && writtenColumns(program, grid);
  if (!program || !written) return undefined;
  if (likeliest && !likeliest.sure) {
    throw new InputError(
      "The sheet's title is gone, and its columns fit more than one program.",
      `Type the program's name and "gross payments" above the header, as in "${sheetTitle(program)}".`,
    );
  }
  return { program, written };
}

export interface SheetRow {
  readonly row: Row;
  /** What was typed in a cell that does not parse, to be kept for the user to fix. */
  typed?(column: Column): SheetCell;
  readonly receipt?: string;
  readonly mark?: string;
  /** By header, for a sheet of values. */
  readonly results?: ReadonlyMap<string, Cell>;
}

const SPARE_ROWS = 200;
/** The grid that is in view on a screen of 1366 pixels, beside the pane. */
const PIXELS_IN_VIEW = 935;
/** Narrower than the columns' own widths, which suit reports. */
const WIDTHS: Readonly<Record<string, number>> = {
  ...{ program_year: 8, state_code: 6, county_code: 7, farm_number: 7, customer_number: 10, producer_name: 17 },
  ...{ share_percent: 8, crop: 13, base_acres: 9, original_approval_date: 10 },
};

type Entry = readonly [SheetColumn, (row: SheetRow) => SheetCell];

function calculated(header: string, width: number, format?: string): Entry {
  return [{ ...resultColumn(header, width, format), calculated: true }, ({ results }) => results?.get(header) ?? null];
}

function folded([column, cell]: Entry): Entry {
  return [{ ...column, folded: true }, cell];
}

export function programSheet(program: Program, rows: readonly SheetRow[], subtitle: string): SheetSpec {
  const years = [...new Set(rows.map(({ row }) => Number(row.peek(programYear))))].filter(Boolean);
  const year = years.length === 1 ? years[0] : undefined;
  const periods = new Set(
    years.length > 0 ? years.flatMap((one) => program.periods?.(one) ?? []) : allPeriods(program),
  );
  const used = (column: Column): boolean => rows.some(({ row }) => row.isFilled(column));
  const otherPeriods = statedColumns(program).filter(
    ({ period, column }) => period && !periods.has(period) && !used(column),
  );
  const inputs = inputColumns(program).filter((column) => !otherPeriods.some((other) => other.column === column));
  const input = (column: Column): Entry => {
    const shown = sheetColumn({ ...column, width: WIDTHS[column.name] ?? column.width }, year);
    const choices = shown.choices?.filter((one) => column !== action || one !== "Delete" || program.deletable);
    return [{ ...shown, choices }, ({ row, typed }) => row.toCell(column) ?? typed?.(column) ?? null];
  };
  const money = moneyFormat(program.places);
  const inView = inputs.filter((column) => !column.rare || used(column)).map(input);
  const result = calculated(WRITTEN.total, program.places ? 14 : 12, money);
  // Where the inputs would push it out of view, the payment leads its row and is frozen with the keys.
  const leads = [...inView, result].reduce((sum, [{ width }]) => sum + widthInPixels(width), 0) > PIXELS_IN_VIEW;
  const entries: Entry[] = [
    ...(leads ? [result] : []),
    ...inView,
    ...inputs.filter((column) => column.rare && !used(column)).map((column) => folded(input(column))),
    folded([resultColumn(WRITTEN.receipt, 10, "@"), ({ receipt }) => receipt ?? null]),
    folded([resultColumn(WRITTEN.mark, 36, "@"), ({ mark }) => mark ?? null]),
    ...(leads ? [] : [result]),
    calculated(WRITTEN.status, 38),
    ...[...periods].map((period) => calculated(periodHeader(period), 9, money)),
    calculated(WRITTEN.reviewed, 28),
    calculated(WRITTEN.notes, 70),
  ];
  return {
    name: year ? `${program.name} ${year}` : program.name,
    title: sheetTitle(program),
    note: `${subtitle} Type under the blue headers. Inputs that are seldom needed are in the hidden columns.`,
    columns: entries.map(([column]) => column),
    rows: rows.map((row) => entries.map(([, cell]) => cell(row))),
    spareRows: SPARE_ROWS,
    frozenColumns: entries.findIndex(([{ header }]) => header === producerName.label) + 1,
    calculation: {
      subject: program.id,
      related: { unit: program.unit.label, customer: customerNumber.label, acrossUnits: program.wholeGroup ?? false },
      totalled: WRITTEN.total,
    },
  };
}

export function sheetRows(
  program: Program,
  rows: readonly { readonly values: RowValues; readonly seen?: string }[],
): SheetRow[] {
  return rows.map(({ values, seen }) => ({ row: Row.of(inputColumns(program), values), receipt: seen }));
}

export function templateSheet(program: Program, year: number, state: string, county: string): SheetSpec {
  const example = {
    ...exampleInputs(program, year).row.toValues(program.columns),
    ...{
      [programYear.name]: String(year),
      [stateCode.name]: state,
      [countyCode.name]: county,
      [program.unit.name]: EXAMPLE_UNIT,
    },
    ...{ [customerNumber.name]: EXAMPLE_CUSTOMER, [producerName.name]: EXAMPLE_NAME },
  };
  return programSheet(program, sheetRows(program, [{ values: example }]), "Type over the example row.");
}

/** What was typed in a faulty cell, in a form that is still faulty in the sheet. */
function asTyped({ grid, header }: Table, row: Row, column: Column): SheetCell {
  const cell = grid.rows[Number(row.number) - 1]?.[header.positions.get(column.name) ?? -1] ?? null;
  if (!row.isFilled(column)) return null;
  // The number itself stays out of the workbook.
  if (typeof cell === "string" && TAX_ID.test(cell)) return withoutTaxIds(cell, "000-00-0000");
  // Under the sheet's own notation the same cell could pass with another meaning.
  if ((grid.decimalMark ?? ".") !== "." && column.kind.type !== "text") return `${cellText(cell)} ?`;
  return column.kind.type === "percent" && typeof cell === "number" ? `${cell}%` : cell;
}

/** A file's rows, faulty cells and all. */
export function importedRows(table: Table, rows: readonly Row[] = table.rows): SheetRow[] {
  return rows.map((row) => ({ row, typed: (column) => asTyped(table, row, column) }));
}

export function importedFrom(fileName: string): string {
  return `Imported from ${withoutTaxIds(fileName)}.`;
}

/** A total comes along only if it is wrong, and then holds up the sheet. */
export function importedSheet({ program, table, problems }: Intake, fileName: string): SheetSpec {
  const wrongTotals = table.totals.filter((total) => problems.some(({ row }) => row === total.number));
  const totals = wrongTotals.map((row): SheetRow => ({
    row,
    typed: (column) =>
      column === programYear
        ? "Total"
        : row.isFilled(column) && column.need !== "key"
          ? asTyped(table, row, column)
          : null,
  }));
  const rows = [...importedRows(table), ...totals].sort((a, b) => Number(a.row.number) - Number(b.row.number));
  return programSheet(program, rows, importedFrom(fileName));
}
