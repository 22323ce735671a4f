// A worksheet as text, for the pane and the PDF.
import type { LayoutCell, LayoutTable, TermCell } from "../calculation/layout.js";
import { columnOf } from "../calculation/terms.js";
import type { Term } from "../tables/term.js";
import { type Decimal, formatNumber, roundHalfUp } from "../values/decimal.js";
import { formatMoney } from "../values/money.js";
import { termCellOf, type Worksheet } from "./worksheet.js";

export interface PageCell {
  readonly text: string;
  readonly kind: "label" | "input" | "figure" | "formula";
  /** "high", "low", or the floor that is used instead. */
  readonly note?: string;
  readonly dropped?: boolean;
}

export interface PageTable extends Omit<LayoutTable, "rows"> {
  readonly rows: readonly { readonly cells: readonly PageCell[]; readonly isTotal?: boolean }[];
}

export interface WorksheetPage extends Pick<Worksheet, "title" | "subject" | "notes"> {
  readonly amount: string;
  readonly amountLabel: string;
  readonly tables: readonly PageTable[];
}

const MOST_PLACES = 6;

function isShare(term: Term): boolean {
  if (term.type === "step") return /share of/.test(term.label) && term.value.lte(1);
  return columnOf(term)?.kind.type === "percent";
}

function leastPlaces(term: Term): number {
  if (term.type === "round") return Math.min(term.places, 2);
  if (term.type === "step") return leastPlaces(term.term);
  if (term.type === "operation") return term.operator === "over" ? 0 : Math.max(...term.operands.map(leastPlaces));
  const column = columnOf(term);
  return column && !isShare(term) && /\.00|price|usd|loan_rate|level/.test(column.kind.format + column.name) ? 2 : 0;
}

function shownNumber(term: Term): Decimal {
  return roundHalfUp(isShare(term) ? term.value.times(100) : term.value, MOST_PLACES);
}

/** The places that a term is shown to: those of its rounding or its column, and any more that it has. */
export function placesOf(term: Term): number {
  return Math.max(isShare(term) ? 0 : leastPlaces(term), shownNumber(term).decimalPlaces());
}

/** As an Excel number format, which must still suit the cell once an input is changed. */
export function formatOf(term: Term): string {
  if (term.type === "input") return term.column.kind.format;
  const [places, isRounded] = [placesOf(term), (term.type === "step" ? term.term : term).type === "round"];
  if (places === 0 && !isRounded && !isShare(term) && term.value.lt(1000)) return "General";
  return `${isShare(term) ? "0" : "#,##0"}${places > 0 ? `.${"0".repeat(places)}` : ""}${isShare(term) ? "%" : ""}`;
}

function shown(term: Term): string {
  return formatNumber(shownNumber(term), placesOf(term)) + (isShare(term) ? "%" : "");
}

/** Of equal values the first is dropped. Where all are equal, the first is the high and the second the low. */
export function noteOf({ term, among, floor }: TermCell): string | undefined {
  if (floor) return term.value.lt(floor.value) ? `uses ${shown(floor)}` : undefined;
  const high = among?.reduce((best, one) => (one.value.gt(best.value) ? one : best));
  const low = among?.filter((one) => one !== high).reduce((best, one) => (one.value.lt(best.value) ? one : best));
  return term === high ? "high" : term === low ? "low" : undefined;
}

function pageCell(cell: LayoutCell): PageCell {
  const own = termCellOf(cell);
  if (!own) return { text: (cell as string | undefined) ?? "", kind: "label" };
  const [{ type }, note] = [own.term, noteOf(own)];
  return {
    text: shown(own.term),
    kind: type === "input" || type === "figure" ? type : "formula",
    note,
    dropped: own.among && note !== undefined,
  };
}

export function amountLabelOf({ isEstimate }: Worksheet): string {
  return isEstimate ? "estimate: figures are not final" : "gross payment";
}

export function worksheetPage(worksheet: Worksheet): WorksheetPage {
  const { title, subject, gross, tables, notes } = worksheet;
  return {
    ...{ title, subject, notes, amount: formatMoney(gross), amountLabel: amountLabelOf(worksheet) },
    tables: tables.map((table) => ({
      ...table,
      rows: table.rows.map((row) => ({ ...row, cells: row.cells.map(pageCell) })),
    })),
  };
}
