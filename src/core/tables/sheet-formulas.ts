// The formulas of a sheet that calculates. Rows depend on each other, so a formula reads more than its own row.
import { cellAddress, columnLetters } from "./grid.js";
import { FIRST_DATA_ROW, HEADER_ROW, NOTE_HEADERS, type SheetCell, type SheetColumn, type SheetSpec } from "./sheet.js";

/** What a spreadsheet offers: custom functions, and the name that a new table would get. */
export interface Abilities {
  readonly functions: boolean;
  readonly tableName?: string;
}

export interface ShapedColumn extends SheetColumn {
  /** For each of its rows in the table. */
  readonly formula?: string;
  /** In its header cell. It spills over this column and the calculated ones beside it. */
  readonly spill?: string;
  /** Its header and cells are left empty for a spill. */
  readonly spilled?: boolean;
}

/** Zero-based columns, with both ends included. */
export interface ColumnSpan {
  readonly first: number;
  readonly last: number;
}

export interface ShapedSheet extends SheetSpec {
  readonly columns: readonly ShapedColumn[];
  /** The columns that are typed in or stored. */
  readonly stored: ColumnSpan;
  readonly table?: ColumnSpan & { readonly name: string };
  readonly total?: { readonly column: number; readonly formula: string };
  /** The column whose notes colour the stored cells. */
  readonly notes?: number;
}

/** Any edit calls every row's formulas again, so a sheet with more than this many gets one spilling formula instead. */
export const MOST_FORMULAS = 1000;
/** How far below its last row a sheet with no table still calculates. */
export const ROWS_TO_GROW = 1000;
/** The header of the column that tells a function which row of the sheet it has been given. */
export const ROW_HEADER = "Row";

const GAP: ShapedColumn = { header: "", width: 1, role: "input" };
const ROW: ShapedColumn = { header: ROW_HEADER, width: 6, role: "result", folded: true, formula: "=ROW()" };

function spanOf(columns: readonly SheetColumn[]): ColumnSpan {
  const isStored = (column: SheetColumn): boolean => !column.calculated && column !== GAP;
  return { first: columns.findIndex(isStored), last: columns.findLastIndex(isStored) };
}

function withColumn(spec: SheetSpec, at: number, column: ShapedColumn): SheetSpec {
  const { columns, rows, frozenColumns = 0 } = spec;
  return {
    ...spec,
    columns: columns.toSpliced(at, 0, column),
    rows: rows.map((row): readonly SheetCell[] => row.toSpliced(at, 0, null)),
    frozenColumns: frozenColumns + Number(at < frozenColumns),
  };
}

/** `&""` keeps a blank from reaching the function as 0. */
function rowFormulas(spec: SheetSpec, table: string): ShapedColumn[] {
  const { columns, calculation: { subject, related } = { subject: "" } } = spec;
  const { first, last } = spanOf(columns);
  const stored = `[${columns[first]?.header}]:[${columns[last]?.header}]`;
  const same = (header?: string): string => `${table}[${header}]=[@[${header}]]`;
  const units = `${table}[${related?.unit}]`;
  const isRelated = related?.acrossUnits
    ? `(${same(related.customer)})+ISNUMBER(MATCH(${units},FILTER(${units},${same(related.customer)}),0))`
    : `(${same(related?.customer)})+(${same(related?.unit)})`;
  const given = `[@${ROW_HEADER}],${table}[[#Headers],${stored}],FILTER(${table}[${stored}],${isRelated})&""`;
  return columns.map((column) =>
    column.calculated ? { ...column, formula: `=FSA.RESULT("${subject}","${column.header}",${given})` } : column,
  );
}

/** The formula is in the header row, so that deleting the first row of data does not delete it. */
function spillFormulas({ columns, rows, calculation }: SheetSpec, table: string | undefined): ShapedColumn[] {
  const { first, last } = spanOf(columns);
  const corner = `$${columnLetters(first)}$${HEADER_ROW + 1}`;
  const end = `$${columnLetters(last)}$${FIRST_DATA_ROW + rows.length + ROWS_TO_GROW}`;
  const given = table ? `${table}[#All]&"",ROW(${table}[#Headers])` : `${corner}:${end},ROW(${corner})`;
  return columns.map((column, at) => {
    if (!column.calculated) return column;
    if (columns[at - 1]?.calculated) return { ...column, spilled: true };
    const headers = (at < first ? columns.slice(0, first) : columns.slice(at)).filter((one) => one.calculated);
    const spill = `=FSA.RESULTS("${calculation?.subject}","${headers.map(({ header }) => header).join()}",${given})`;
    return { ...column, spill, spilled: true };
  });
}

function withFormulas(spec: SheetSpec, { functions, tableName }: Abilities): [ShapedSheet["columns"], SheetSpec] {
  const { first, last } = spanOf(spec.columns);
  if (!functions) return [spec.columns, spec];
  const count = spec.rows.length * spec.columns.filter(({ calculated }) => calculated).length;
  if (tableName && spec.calculation?.related && count <= MOST_FORMULAS) {
    const numbered = withColumn(spec, last + 1, ROW);
    return [rowFormulas(numbered, tableName), numbered];
  }
  // A spill cannot be in a table, nor be sorted. An empty column keeps it out of both.
  const apart = withColumn(spec, last + 1, GAP);
  const gapped = first > 0 ? withColumn(apart, first, GAP) : apart;
  return [spillFormulas(gapped, tableName), gapped];
}

/** Gives a sheet the formulas, table and total that suit the spreadsheet and its own size. */
export function shapeSheet(spec: SheetSpec, abilities: Abilities): ShapedSheet {
  if (!spec.calculation) {
    const [stored, name] = [{ first: 0, last: spec.columns.length - 1 }, spec.tableName && abilities.tableName];
    return { ...spec, stored, table: name ? { ...stored, name } : undefined };
  }
  const [columns, shaped] = withFormulas(spec, abilities);
  const stored = spanOf(columns);
  const whole = columns.some(({ spill }) => spill) ? stored : { first: 0, last: columns.length - 1 };
  const column = columns.findIndex(({ header }) => header === spec.calculation?.totalled);
  // From the header down, so that rows may be added, deleted and sorted.
  const totalled = (at: number): string =>
    `${cellAddress(HEADER_ROW, at)}:${cellAddress(HEADER_ROW + spec.rows.length + ROWS_TO_GROW, at)}`;
  const inTable = abilities.tableName && whole !== stored && `${abilities.tableName}[${spec.calculation.totalled}]`;
  return {
    ...shaped,
    columns,
    stored,
    table: abilities.tableName ? { ...whole, name: abilities.tableName } : undefined,
    total: column < 0 ? undefined : { column, formula: `=SUM(${inTable || totalled(column)})` },
    notes: columns.findIndex(
      ({ header, calculated }) => calculated && Object.values<string>(NOTE_HEADERS).includes(header),
    ),
  };
}

/** The rule of a conditional format over the stored cells, as written for the first of them. */
export function markFormula(
  mark: string,
  firstColumn: number,
  notesColumn: number,
  headerRow: number = HEADER_ROW,
): string {
  const [header, notes] = [
    `${columnLetters(firstColumn)}$${headerRow + 1}`,
    `$${cellAddress(headerRow + 1, notesColumn)}`,
  ];
  return `ISNUMBER(FIND("${mark} "&${header}&":",${notes}))`;
}
