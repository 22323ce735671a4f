import { cached } from "../values/collections.js";
import { InputError } from "../values/problems.js";
import { quoted, squashed, words } from "../values/text.js";
import { type Column, headerOf } from "./columns.js";
import { type Cell, cellText, columnLetters, type Grid } from "./grid.js";

/** What a user has said that unknown headers mean: `headerKey` to a column's name, or to empty text for "not used". */
export type Matching = Readonly<Record<string, string>>;

export interface Header {
  /** Zero-based, like the positions. */
  readonly row: number;
  readonly positions: ReadonlyMap<string, number>;
  /** The real years that dated columns are headed with, by column name. */
  readonly years?: ReadonlyMap<string, number>;
  readonly unknown: readonly { readonly position: number; readonly text: string }[];
  /** Columns that two headers claim equally. */
  readonly repeated: readonly { readonly column: Column; readonly positions: readonly [number, number] }[];
}

const ROWS_SEARCHED = 40;

/** A column of tax IDs, whole or in part, is never read and cannot be matched to another. */
const TAX_ID_HEADER = /\b(tax(payer)? id(entification)?|ssn|tin|ein|social security)\b(?! type)/;

const KEYS_REMEMBERED = 5000;
const keys = new Map<string, string>();

function keyOf(text: string): string {
  const spelledOut = words(text).replace(/\b(no|num|nbr)\b/g, "number");
  return squashed(spelledOut.replace(/\b(pct|percentage)\b/g, "percent"));
}

/** Remembered, since recognising a file tries the same cells and labels against every kind of table. */
export function headerKey(text: string): string {
  return cached(keys, text, keyOf, KEYS_REMEMBERED);
}

interface Match {
  readonly column: Column;
  /** Lower is surer, so that "State code" wins over a "State" beside it. */
  readonly doubt: number;
}

function matcher(columns: readonly Column[], matching: Matching): (text: string) => Match | "unused" | undefined {
  const spelled = new Map<string, Match>();
  for (const column of columns)
    for (const alias of column.aliases ?? []) spelled.set(headerKey(alias), { column, doubt: 1 });
  for (const column of columns)
    for (const own of [column.name, column.label, headerOf(column)]) spelled.set(headerKey(own), { column, doubt: 0 });
  return (text) => {
    const plain = words(text);
    if (TAX_ID_HEADER.test(plain)) return "unused";
    const key = headerKey(text);
    const told = Object.hasOwn(matching, key) ? matching[key] : undefined;
    const column = columns.find((one) => one.name === told);
    if (column) return { column, doubt: 0 };
    const known = spelled.get(key) ?? spelled.get(headerKey(text.replace(/\([^)]*\)/g, "")));
    if (known) return known;
    const patterned = columns.find((one) => one.pattern?.test(plain));
    if (patterned) return { column: patterned, doubt: 2 };
    return told === "" || columns.some((one) => one.unread?.test(plain)) ? "unused" : undefined;
  };
}

/** Headers such as "Yield 2011, bu/lb" stand for the dated columns in order of year, if there is one for each. */
function withDated(header: Header, columns: readonly Column[]): Header {
  const dated = columns.filter((one) => one.dated && !header.positions.has(one.name));
  if (dated.length === 0) return header;
  const named = new RegExp(`^${dated[0]?.dated?.prefix} ((?:19|20)\\d\\d)\\b`, "i");
  const found = header.unknown
    .map(({ position, text }) => ({ position, year: Number(named.exec(text)?.[1]) }))
    .filter(({ year }) => year)
    .sort((a, b) => a.year - b.year);
  if (found.length !== dated.length || new Set(found.map(({ year }) => year)).size !== dated.length) return header;
  const nameAt = (at: number): string => dated[at]?.name ?? "";
  return {
    ...header,
    positions: new Map([...header.positions, ...found.map(({ position }, at) => [nameAt(at), position] as const)]),
    years: new Map(found.map(({ year }, at) => [nameAt(at), year])),
    unknown: header.unknown.filter(({ position }) => found.every((one) => one.position !== position)),
  };
}

function readHeader(cells: readonly Cell[], row: number, match: ReturnType<typeof matcher>): Header {
  const found = new Map<string, Match & { position: number }>();
  const unknown: { position: number; text: string }[] = [];
  let repeated: Header["repeated"] = [];
  cells.forEach((cell, position) => {
    const text = cellText(cell);
    const matched = text === "" ? "unused" : match(text);
    if (matched === undefined) unknown.push({ position, text });
    if (matched === undefined || matched === "unused") return;
    const { column, doubt } = matched;
    const rival = found.get(column.name);
    if (rival && column.unread?.test(words(text))) return;
    if (rival?.doubt === doubt) repeated = [...repeated, { column, positions: [rival.position, position] }];
    else if (!rival || doubt < rival.doubt) {
      found.set(column.name, { ...matched, position });
      repeated = repeated.filter((clash) => clash.column !== column);
    }
  });
  return { row, positions: new Map([...found].map(([name, { position }]) => [name, position])), unknown, repeated };
}

/** The row near the top that names the most columns, whatever their order, case and spacing. */
export function findHeader(grid: Grid, columns: readonly Column[], matching: Matching = {}): Header {
  const match = matcher(columns, matching);
  let best: Header = { row: 0, positions: new Map(), unknown: [], repeated: [] };
  const width = (header: Header): number => header.positions.size + header.unknown.length;
  for (const [row, cells] of grid.rows.slice(0, ROWS_SEARCHED).entries()) {
    const header = withDated(readHeader(cells, row, match), columns);
    const gain = header.positions.size - best.positions.size;
    // With nothing recognized, the widest row is the likeliest header to offer for matching.
    if (gain > 0 || (best.positions.size === 0 && width(header) > width(best))) best = header;
  }
  return best;
}

/** Refuses a header that lacks a needed column or has one twice. */
export function requireColumns(header: Header, needed: readonly Column[]): void {
  const row = header.row + 1;
  const [clash] = header.repeated;
  if (clash) {
    const [first, second] = clash.positions.map(columnLetters);
    throw new InputError(
      `Columns ${first} and ${second} both mean ${clash.column.label}.`,
      "Remove or rename one of them.",
      { row },
    );
  }
  const missing = needed.filter((column) => !header.positions.has(column.name));
  if (missing.length === 0) return;
  const unread = header.unknown.slice(0, 6).map(({ text }) => quoted(text));
  throw new InputError(
    `There is no column for ${missing.map((column) => column.name).join(", ")}.`,
    `Add ${missing.length > 1 ? "them" : "it"} to the header row${unread.length ? `, or rename what was not recognized: ${unread.join(", ")}` : ""}.`,
    { row },
  );
}
