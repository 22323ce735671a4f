import type { Push, RegisterRecord } from "../../api/routes/registers.js";
import { registerCautions } from "../../core/cautions/register.js";
import { type Column, sheetColumn } from "../../core/tables/columns.js";
import type { Figures } from "../../core/tables/figures.js";
import { type Cell, cellText, type Grid } from "../../core/tables/grid.js";
import { findHeader, type Matching } from "../../core/tables/headers.js";
import { fitOf } from "../../core/tables/recognition.js";
import {
  actedColumns,
  allColumns,
  type Register,
  type RegisterView,
  removal,
  sheetProblems,
} from "../../core/tables/register.js";
import { Row } from "../../core/tables/row.js";
import {
  NOTE_HEADERS,
  resultColumn,
  type SheetCell,
  type SheetColumn,
  type SheetSpec,
} from "../../core/tables/sheet.js";
import { readTableStepwise, type Table, type TableOptions } from "../../core/tables/table.js";
import { inRowOrder, type Problem } from "../../core/values/problems.js";
import type { Stepwise } from "../../core/values/stepwise.js";
import type { CellWrite, SheetInfo } from "../host/workbook.js";
import { positionsOf, type SheetRow } from "./layout.js";

/** Headers of the columns that the add-in writes, besides the derived ones. Saved workbooks depend on them. */
const VERSION = "Version";
const STATUS = "Status";

export interface RegisterSheet {
  readonly register: Register;
  readonly info: SheetInfo;
  readonly table: Table;
  readonly problems: readonly Problem[];
  readonly written: ReadonlyMap<string, number>;
}

export function typedColumns(register: Register): Column[] {
  return [...register.columns, removal];
}

export function registerFit(register: Register, grid: Grid, matching?: Matching): number {
  const needed = register.columns.filter(({ need }) => need !== "optional");
  return fitOf(grid, findHeader(grid, typedColumns(register), matching), needed, register.title);
}

export function registerWritten(register: Register, grid: Grid): ReadonlyMap<string, number> | undefined {
  const headers = [VERSION, STATUS, NOTE_HEADERS.register, ...(register.derived ?? []).map(({ label }) => label)];
  const found = positionsOf(grid, findHeader(grid, typedColumns(register)).row, headers);
  return found.has(VERSION) ? found : undefined;
}

export function* readRegister(
  register: Register,
  grid: Grid,
  figures: Figures,
  options?: TableOptions,
): Stepwise<Pick<RegisterSheet, "table" | "problems">> {
  const table = yield* readTableStepwise(grid, typedColumns(register), options);
  const errors = [...table.problems, ...sheetProblems(register, table.rows)];
  const faulty = new Set(errors.map(({ row }) => row));
  const cautions = registerCautions(
    register,
    table.rows.filter(({ number }) => !faulty.has(number)),
    figures,
  );
  return { table, problems: inRowOrder([...errors, ...cautions]) };
}

type RecordSheetRow = SheetRow & Partial<Pick<RegisterRecord, "status" | "version">>;

export function recordRows(
  register: Register,
  records: readonly (Partial<RegisterRecord> & Pick<RegisterRecord, "values">)[],
): RecordSheetRow[] {
  return records.map(({ values, status, version }) => ({ row: Row.of(allColumns(register), values), status, version }));
}

/** Derived cells are rewritten after each save, as plain values; so a date among them is text. */
function derivedCell(row: Row, column: Column): Cell {
  const cell: SheetCell = row.toCell(column);
  return cell !== null && typeof cell === "object" ? column.kind.show(row.get(column)) : cell;
}

/** The columns of the chosen view, or of one that has all the rows; and any other that holds something. */
function columnsToType(
  { columns, views }: Register,
  rows: readonly RecordSheetRow[],
  chosen?: RegisterView,
): readonly Column[] {
  const holdsAll = ({ typed, where }: RegisterView): boolean =>
    typed !== undefined && rows.length > 0 && rows.every(({ row }) => where?.(row));
  const typed = chosen?.typed ?? views?.find(holdsAll)?.typed;
  if (!typed) return columns;
  return columns.flatMap(
    (column) =>
      typed.find(({ name }) => name === column.name) ?? (rows.some(({ row }) => row.isFilled(column)) ? column : []),
  );
}

interface Placed {
  readonly column: SheetColumn;
  readonly cell: (record: RecordSheetRow) => SheetCell;
}

const STATUS_COLUMN: Placed = { column: resultColumn(STATUS, 18, "@"), cell: ({ status }) => status ?? null };
const VERSION_COLUMN: Placed = { column: resultColumn(VERSION, 9), cell: ({ version }) => version ?? null };

export function registerSheet(
  register: Register,
  rows: readonly RecordSheetRow[],
  subtitle: string,
  view?: RegisterView,
): SheetSpec {
  const own = columnsToType(register, rows, view);
  const derived = register.derived ?? [];
  const keyed = own.findLastIndex((column) => register.key.some(({ name }) => name === column.name)) + 1;
  // A name belongs beside the number that it explains.
  const [names, others] = [
    derived.filter((one) => register.headline[0] === one),
    derived.filter((one) => register.headline[0] !== one),
  ];
  const declared = (column: Column): Placed =>
    derived.includes(column)
      ? {
          column: resultColumn(
            column.label,
            sheetColumn(column).width,
            column.kind.type === "date" ? "@" : column.kind.format,
          ),
          cell: ({ row }) => derivedCell(row, column),
        }
      : { column: sheetColumn(column), cell: ({ row, typed }) => row.toCell(column) ?? typed?.(column) ?? null };
  const placed: Placed[] = [
    ...[...own.slice(0, keyed), ...names].map(declared),
    ...(register.lifeCycle ? [STATUS_COLUMN] : []),
    ...[...own.slice(keyed), ...others].map(declared),
    VERSION_COLUMN,
    declared(removal),
    { column: { ...resultColumn(NOTE_HEADERS.register, 70), calculated: true }, cell: () => null },
  ];
  return {
    name: register.title,
    title: register.title,
    note: `${subtitle} Change or add rows${register.lifeCycle?.removable.length === 0 ? "," : ", or choose Delete under Action;"} then save from the pane.`,
    columns: placed.map(({ column }) => column),
    rows: rows.map((row) => placed.map(({ cell }) => cell(row))),
    spareRows: 200,
    calculation: { subject: register.id },
  };
}

function writtenCell({ table, written }: RegisterSheet, row: Row, header: string): string {
  return cellText(table.grid.rows[Number(row.number) - 1]?.[written.get(header) ?? -1]);
}

/** The record that a row was filled from; nothing for a row that has never been saved. */
export function versionIn(
  sheet: RegisterSheet,
  row: Row,
): Pick<RegisterRecord, "key" | "version" | "status"> | undefined {
  const version = writtenCell(sheet, row, VERSION);
  return /^\d{1,9}$/.test(version)
    ? { key: row.key(sheet.register.key), version: Number(version), status: writtenCell(sheet, row, STATUS) }
    : undefined;
}

export function pushOf(sheet: RegisterSheet): Push {
  const { table } = sheet;
  return {
    ...(sheet.register.nationwide && { nationwide: true }),
    columns: [...table.header.positions.keys()],
    rows: table.rows.map((row) => ({
      row: Number(row.number),
      values: row.toValues(table.columns),
      version: versionIn(sheet, row)?.version,
    })),
  };
}

/** Brings these records' rows up to date, wherever they now are: the written columns, and those that actions fill. */
export function recordWrites(sheet: RegisterSheet, records: readonly RegisterRecord[]): CellWrite[] {
  const { register, table, written } = sheet;
  const byKey = new Map(records.map((record) => [record.key, record]));
  const acted = actedColumns(register);
  return table.rows.flatMap((row) => {
    const record = byKey.get(row.key(register.key));
    if (!record) return [];
    const stored = Row.of([...(register.derived ?? []), ...acted], record.values);
    const cells: [string, Cell][] = [
      [VERSION, record.version],
      [STATUS, record.status],
      ...(register.derived ?? []).map((one): [string, Cell] => [one.label, derivedCell(stored, one)]),
    ];
    const changed = [
      ...cells
        .filter(([header, value]) => writtenCell(sheet, row, header) !== cellText(value))
        .map(([header, value]) => ({ column: written.get(header), value })),
      ...acted
        .filter((one) => !row.agrees(stored, one))
        .map((one) => ({ column: table.header.positions.get(one.name), value: derivedCell(stored, one) })),
    ];
    return changed.flatMap(({ column, value }) =>
      column === undefined ? [] : [{ row: Number(row.number) - 1, column, value }],
    );
  });
}
