// The Standard Payment File: thirteen fields, 76 characters a line.
import { column, optional, type Column } from "../core/tables/columns.js";
import { fiscalYear, formatDate, type IsoDate } from "../core/values/dates.js";
import { formatNumber, type Decimal } from "../core/values/decimal.js";
import { cellText, isBlank, type Cell, type Grid } from "../core/tables/grid.js";
import { findHeader } from "../core/tables/headers.js";
import { code, date, money, year } from "../core/tables/kinds.js";
import { countyCode, programYear, stateCode } from "../core/tables/places.js";
import { InputError, type Problem } from "../core/values/problems.js";
import { customerNumber, farmNumber } from "../core/calculation/program.js";
import { Row } from "../core/tables/row.js";
import { readTable } from "../core/tables/table.js";
import { quoted } from "../core/values/text.js";

const KEY = { need: "key" } as const;

export const FIELD = {
  state: stateCode,
  county: countyCode,
  customer: customerNumber,
  program: column("program_code", "Program code", code(4), "FSA's four-digit accounting code for the program.", KEY),
  year: { ...programYear, aliases: [] },
  commodity: optional(column("commodity_code", "Commodity code", code(4), "The four-digit commodity code.")),
  amount: column(
    "transaction_amount",
    "Transaction amount",
    money(2, "any"),
    "The amount in dollars and cents. A refund is negative.",
    KEY,
  ),
  date: column("transaction_date", "Transaction date", date, "The date of the transaction, as MM/DD/YYYY.", KEY),
  category: optional(column("category_code", "Category code", code(2), "The two-digit category code.")),
  farm: optional(farmNumber),
  calendarYear: column("calendar_year", "Calendar year", year, "The year of the transaction date.", KEY),
  fiscalYear: column("fiscal_year", "Fiscal year", year, "The fiscal year, which starts on October 1.", KEY),
  sequence: column("sequence_number", "Sequence number", code(9), "The number that identifies the transaction.", KEY),
} as const satisfies Record<string, Column>;

export const FIELDS: readonly Column[] = Object.values(FIELD);
const WIDTHS = [2, 3, 9, 4, 4, 4, 14, 10, 2, 7, 4, 4, 9];
const LINE_WIDTH = 76;

export interface Transaction {
  readonly county: string;
  readonly customer: string;
  readonly programCode: string;
  readonly year: number;
  readonly commodityCode?: string;
  readonly amount: Decimal;
  readonly date: IsoDate;
  readonly categoryCode?: string;
  readonly unit: string;
  readonly sequence: number;
}

/** A value that does not fit is an error; nothing is ever cut. */
export function paymentLine(one: Transaction): string {
  const values = [
    ...[
      one.county.slice(0, 2),
      one.county.slice(2),
      one.customer,
      one.programCode,
      String(one.year),
      one.commodityCode ?? "",
    ],
    ...[formatNumber(one.amount, 2), formatDate(one.date), one.categoryCode ?? "", one.unit],
    ...[one.date.slice(0, 4), String(fiscalYear(one.date)), String(one.sequence)],
  ];
  return values
    .map((value, index) => {
      const [field, width] = [FIELDS[index] as Column, WIDTHS[index] as number];
      if (value.length > width) {
        throw new InputError(
          `${field.label} ${quoted(value)} of transaction ${one.sequence} does not fit in ${width} characters.`,
          "Ask the National Office how to send this transaction, since the file has no room for it.",
        );
      }
      return value.padStart(width, value === "" || field === FIELD.amount ? " " : "0");
    })
    .join("");
}

/** A fixed-width line comes from the CSV reader split at its amount's commas, so it is put together again. */
function fixedWidthCells(cells: readonly Cell[]): Cell[] | undefined {
  const line = cells
    .map((cell) => String(cell ?? ""))
    .join(",")
    .replace(/[,\s]+$/, "");
  let start = 0;
  return line.length === LINE_WIDTH ? WIDTHS.map((width) => line.slice(start, (start += width))) : undefined;
}

function cellsOf(cells: readonly Cell[]): readonly Cell[] | undefined {
  const width = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  if (width === FIELDS.length) return cells;
  // In a comma file an amount's thousands separators may be unquoted.
  const amount = cells
    .slice(6, width - 6)
    .map(cellText)
    .join(",");
  if (width > FIELDS.length)
    return /^[-($]*\d{1,3}(,\d{3})+\.\d\d\)?$/.test(amount)
      ? [...cells.slice(0, 6), amount, ...cells.slice(width - 6)]
      : undefined;
  return fixedWidthCells(cells);
}

function hasHeader(grid: Grid): boolean {
  const { positions } = findHeader(grid, FIELDS);
  return positions.has(FIELD.sequence.name) && positions.has(FIELD.amount.name);
}

export function isPaymentFile(grid: Grid): boolean {
  const sample = grid.rows.filter((cells) => !cells.every(isBlank)).slice(0, 5);
  const isLine = (cells: readonly Cell[] = []): boolean =>
    /^\d\d?\/\d\d?\/\d{4}$/.test(cellText(cells[7])) && /^\d+$/.test(cellText(cells[12]));
  return hasHeader(grid) || sample.map(cellsOf).some(isLine);
}

/** Reads fixed width, tab or comma; a delimited file may have a header. */
export function readPaymentFile(grid: Grid): { rows: Row[]; problems: Problem[] } {
  const table = hasHeader(grid) ? readTable(grid, FIELDS) : undefined;
  const [all, problems] = [[...(table?.rows ?? [])], [...(table?.problems ?? [])]];
  for (const [index, line] of table ? [] : grid.rows.entries()) {
    if (line.every(isBlank)) continue;
    const [cells, row] = [cellsOf(line), new Row(index + 1)];
    FIELDS.forEach((field, at) => row.read(field, cells?.[at], { date1904: grid.date1904 }));
    if (cells) all.push(row);
    else
      problems.push({
        severity: "error",
        row: index + 1,
        message: `The line has neither ${LINE_WIDTH} characters nor 13 fields.`,
        remedy: "Download the file again, and import it without editing it.",
      });
  }
  const rows = all.filter((row) => {
    const blanks = FIELDS.filter((field) => field.need === "key" && !row.isFilled(field));
    const faults = [...row.problems, ...blanks.map((field) => row.blank(field).toProblem())];
    problems.push(...faults);
    return faults.length === 0;
  });
  return { rows, problems };
}
