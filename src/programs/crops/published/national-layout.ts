// Finds what each column of a national table means, and its program year, from headers spread over several rows.
import { groupBy, range } from "../../../core/values/collections.js";
import { cellText, type Cell, type Grid } from "../../../core/tables/grid.js";
import { findHeader, headerKey, type Matching } from "../../../core/tables/headers.js";
import { InputError } from "../../../core/values/problems.js";
import { listOf, words } from "../../../core/values/text.js";
import { coveredCrop } from "../crops.js";
import { annualPrices, EFFECTIVE_FROM, myaPrice, referencePrice, statutoryPrice } from "../figures.js";
import { MEANINGS, myaColumn, unit, type Meaning, type Price } from "./national-columns.js";

const FOOTNOTE_MARK = /(?<![\d/])\d\d?\/(?!\d)|(?<!\d)\/\d\d?\b|[([]\d[)\]]|[*†‡¹²³⁴-⁹]+\/?/g;
/** A header that spans several columns, and so is no part of the one beneath it. */
const GROUP = /calculations|annual benchmark prices/i;
const MARKETING_YEAR = /\b(20\d\d) ?[/–-] ?(?:20)?\d\d\b/;
const LONE_YEAR = /(?<![/–-]|\d, )\b(20\d\d)\b(?! ?[/–-] ?\d)/;

export function withoutMarks(cell: Cell | undefined): string {
  return cellText(cell).replace(FOOTNOTE_MARK, "").trim();
}

interface Heading {
  readonly text: string;
  readonly meaning?: Meaning;
  readonly year?: number;
}

export interface Headings {
  readonly row: number;
  readonly firstDataRow: number;
  readonly cropPosition: number;
  readonly titles: readonly string[];
  readonly columns: readonly Heading[];
}

function yearIn(text: string, pattern: RegExp): number | undefined {
  return Number(pattern.exec(text)?.[1]) || undefined;
}

function headingOf(text: string, bareYears: Meaning, matching: Matching): Heading {
  const plain = words(text.replace(/\([^)]*\)/g, " "));
  if (/\b(publish\w*|dates?|yield|revenue)\b/.test(plain) || Object.hasOwn(matching, headerKey(text))) return { text };
  const bare = /^((final|projected|or) )*\d{4} \d+( price)?$/.test(plain);
  const meaning = bare ? bareYears : MEANINGS.find(([pattern]) => pattern.test(plain))?.[1];
  return { text, meaning, year: yearIn(text, MARKETING_YEAR) ?? yearIn(text, LONE_YEAR) };
}

/** The header runs from the row that names the crop column down to the first crop. */
export function findHeadings(grid: Grid, matching: Matching = {}): Headings | undefined {
  const top = { ...grid, rows: grid.rows.slice(0, 40).map((cells) => Array.from(cells, withoutMarks)) };
  const { row, positions } = findHeader(top, [coveredCrop], matching);
  const cropPosition = positions.get(coveredCrop.name);
  if (cropPosition === undefined) return undefined;
  const hasData = (cells: readonly string[]): boolean =>
    (cells[cropPosition] !== top.rows[row]?.[cropPosition] && Boolean(cells[cropPosition])) ||
    cells.some((text) => /^\$?\d*[.,]\d+$/.test(text));
  const found = top.rows.findIndex((cells, index) => index > row && hasData(cells));
  const firstDataRow = found < 0 ? row + 1 : found;
  const block = top.rows.slice(row, firstDataRow);
  const bareYears = block.flat().some((text) => /annual benchmark/i.test(text)) ? "annual" : "mya";
  const columns = range(0, Math.max(...block.map((cells) => cells.length)) - 1).map((position) => {
    const parts = [...new Set(block.map((cells) => cells[position] ?? "").filter(Boolean))];
    const own = parts.filter((text, index) => index === parts.length - 1 || !GROUP.test(text));
    return headingOf(own.join(" "), bareYears, matching);
  });
  const titles = top.rows.slice(0, row).map((cells) => cells.filter(Boolean).join(" "));
  return { row, firstDataRow, cropPosition, titles: titles.filter(Boolean), columns };
}

function series({ columns }: Headings, meaning: Meaning): Heading[] {
  return columns.filter((one) => one.meaning === meaning).sort((a, b) => (a.year ?? 0) - (b.year ?? 0));
}

/** The year that the title and most headers name, for FSA sometimes leaves last year's in one of them. */
function programYearOf(headings: Headings): number {
  const mya = series(headings, "mya");
  const others = headings.columns.filter(({ meaning }) => meaning && meaning !== "mya" && meaning !== "annual");
  const named = [
    ...others.map(({ year }) => year),
    headings.titles.map((line) => yearIn(line, LONE_YEAR)).find(Boolean),
    mya.length === 1 ? mya[0]?.year : undefined,
  ].flatMap((year) => year ?? []);
  const latest = others.length === 0 ? mya.at(-1)?.year : undefined;
  const [first, second] = [...groupBy(named, String).values()].sort((a, b) => b.length - a.length);
  const year = latest ?? (first?.length === second?.length ? undefined : first?.[0]);
  if (year) return year;
  throw new InputError(
    first ? `The table names ${listOf([...new Set(named)], "and")} as its year.` : "The table does not name its year.",
    "Put the one program year in the title and the headers, such as 2024 National Loan Rate.",
    { row: headings.row + 1 },
  );
}

export interface PriceHeader {
  readonly column: Price;
  readonly position: number;
  readonly text: string;
}

export interface NationalLayout extends Headings {
  readonly year: number;
  readonly prices: readonly PriceHeader[];
  /** The start of each marketing year that has an MYA price column. */
  readonly marketingYears: readonly number[];
  /** One header row of column names, in place of FSA's several. Notes and working columns are left blank. */
  readonly names: readonly string[];
}

export function nationalLayout(headings: Headings, matching: Matching = {}): NationalLayout {
  const year = programYearOf(headings);
  const [annual, mya] = [series(headings, "annual"), series(headings, "mya")];
  if (annual.length > 0 && (annual.length !== 5 || new Set(annual.map((one) => one.year ?? one.text)).size !== 5))
    throw new InputError(
      "The annual benchmark prices are not those of five different years.",
      "Keep one column for each of the five benchmark years.",
      { row: headings.row + 1 },
    );
  const hasEffective = series(headings, referencePrice).length > 0;
  const startOf = (heading: Heading): number => heading.year ?? year;
  const columnOf = (heading: Heading): Price | undefined => {
    const { meaning } = heading;
    if (meaning === "annual") return annualPrices[annual.indexOf(heading)];
    if (meaning === "mya") return mya.length === 1 ? myaPrice : myaColumn(startOf(heading), year);
    if (meaning === "reference") return hasEffective ? statutoryPrice : referencePrice;
    return meaning === statutoryPrice && year < EFFECTIVE_FROM && !hasEffective ? referencePrice : meaning;
  };
  const prices = headings.columns.flatMap((heading, position) => {
    const column = columnOf(heading);
    return column ? [{ column, position, text: heading.text }] : [];
  });
  const names = headings.columns.map(({ text }, position) => {
    if (position === headings.cropPosition) return coveredCrop.name;
    const price = prices.find((one) => one.position === position);
    if (price || /^units?\b/i.test(text)) return (price?.column ?? unit).name;
    const isPrice = /price|rate/i.test(text) && !/publish|date/i.test(text);
    return isPrice || Object.hasOwn(matching, headerKey(text)) ? text : "";
  });
  return { ...headings, year, prices, names, marketingYears: mya.length > 1 ? mya.map(startOf) : [year] };
}
