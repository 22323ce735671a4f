// The marks among a national table's cells: footnotes, and P or F for projected or final.
import { cellText, type Cell, type Grid } from "../../../core/tables/grid.js";
import { annualPrices, benchmarkPrice, loanRate, myaPrice, referencePrice, statutoryPrice } from "../figures.js";
import { effectivePrice, plcRate } from "./national-columns.js";
import { withoutMarks, type NationalLayout, type PriceHeader } from "./national-layout.js";

const FLAG = /^\(?(p|f|proj\.?|projected|preliminary|final)\)?$/i;
const OWN_FLAG = /(?<=\d) ?\(?([pf])\)?$/i;
const PROJECTED = /projected|preliminary|forecast|estimated|\(p\)/i;
const NO_FIGURE = /^(n\/?a|tbd|[-–—]+)$/i;
const SET_BY_LAW = [statutoryPrice, loanRate];
const KNOWN_AHEAD = [referencePrice, ...annualPrices, benchmarkPrice];

/** The grid under one header row, with its marks taken off and every cell in its place. */
export function plainGrid(grid: Grid, { row, firstDataRow, cropPosition, prices, names }: NationalLayout): Grid {
  const priced = new Set(prices.map(({ position }) => position));
  const plain = (cell: Cell, position: number): Cell => {
    // The last flag has no header over it.
    if (position === names.length && FLAG.test(cellText(cell))) return null;
    if (typeof cell !== "string" || !(priced.has(position) || position === cropPosition)) return cell;
    // A mark that starts a line makes the line a footnote.
    if (/^(\d\/|\*+) *[a-z]/i.test(cell)) return cell;
    const text = withoutMarks(cell).replace(OWN_FLAG, "");
    return NO_FIGURE.test(text) ? null : text;
  };
  return {
    ...grid,
    rows: grid.rows.map((cells, index) => (index >= firstDataRow ? cells.map(plain) : index === row ? names : [])),
  };
}

/** The names of a row's projected columns. Under "Projected (P) or Final (F)", a price with no flag is projected. */
export function projectedColumns(cells: readonly Cell[], layout: NationalLayout): Set<string> {
  const textAt = (position: number): string => withoutMarks(cells[position]);
  const has = (name: string): boolean => layout.prices.some(({ column }) => column.name === name);
  const titled = layout.titles.some((line) => PROJECTED.test(line));
  // A flag follows its price. One that follows no price which could be projected is the MYA price's.
  const flaggable = layout.prices.filter(({ column }) => ![effectivePrice, plcRate, ...SET_BY_LAW].includes(column));
  const flagAt = (position: number): string | undefined => FLAG.exec(textAt(position))?.[1];
  const strays = cells.flatMap((_, at) =>
    flaggable.some(({ position }) => position + 1 === at) ? [] : (flagAt(at) ?? []),
  );
  const isProjected = ({ column, position, text }: PriceHeader): boolean => {
    const beside = SET_BY_LAW.includes(column) ? undefined : flagAt(position + 1);
    const flag = OWN_FLAG.exec(textAt(position))?.[1] ?? beside ?? (column === myaPrice ? strays[0] : undefined);
    if (flag) return /^p/i.test(flag);
    if (PROJECTED.test(text)) return true;
    if (!titled || /final/i.test(text) || SET_BY_LAW.includes(column)) return false;
    // A projected title speaks of the year's own MYA price where the table has one.
    return has(myaPrice.name) ? column === myaPrice : KNOWN_AHEAD.includes(column);
  };
  const projected = new Set(layout.prices.filter(isProjected).map(({ column }) => column.name));
  if (strays.some((flag) => /^p/i.test(flag))) projected.add(myaPrice.name);
  if (annualPrices.some(({ name }) => projected.has(name))) projected.add(benchmarkPrice.name);
  if (!has(myaPrice.name) && [...projected].some((name) => name.startsWith(`${myaPrice.name}_`)))
    projected.add(referencePrice.name);
  return projected;
}
