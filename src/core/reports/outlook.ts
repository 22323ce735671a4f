import { SAMPLE_COUNTY } from "../calculation/sample.js";
import { type FigureKey, Figures, type FigureTable } from "../tables/figures.js";
import { stateCounty } from "../tables/places.js";
import { addDays, type IsoDate } from "../values/dates.js";

// Which figures are lacking now, or will be soon.

export interface Gap {
  readonly table: FigureTable;
  /** Such as `2026 ARC/PLC`. */
  readonly keys: readonly string[];
  /** The first day that needs them. */
  readonly from: IsoDate;
  readonly isLacking: boolean;
}

/** A year's figures are named well ahead, and a month's only when its turn is near. */
const DAYS_AHEAD = 366;

function has(figures: Figures, table: FigureTable, key: FigureKey, state: string): boolean {
  // A county table is named by its year alone, and is there once the State has any final row.
  if (key.length < table.keys.length && table.keys.includes(stateCounty))
    return figures.loadedRows.some(
      (row) =>
        row.table === table.id &&
        row.status === "final" &&
        row.key.startsWith(`${key.join("|")}|${state}`) &&
        row.key.split("|")[1] !== SAMPLE_COUNTY.state + SAMPLE_COUNTY.county,
    );
  const { column } = table.renewal ?? {};
  const row = figures.row(table, key, column) ?? (table.derive ? undefined : figures.row(table, key));
  return row?.status === "final";
}

/** A bare number after the first part, such as a loan's term, would mean nothing without its name. */
function describeKey({ keys }: FigureTable, key: readonly (string | number)[]): string {
  const isBare = (part: string | number, at: number): boolean => at > 0 && /^\d{1,2}$/.test(String(part));
  return key.map((part, at) => (isBare(part, at) ? `(${keys[at]?.label.toLowerCase()}: ${part})` : part)).join(" ");
}

/** For each table, what today's work lacks, and the next thing that it will lack. */
export function figureGaps(tables: readonly FigureTable[], figures: Figures, today: IsoDate, state: string): Gap[] {
  const gaps = tables.flatMap((table) => {
    const named = new Set<string>();
    const own: Gap[] = [];
    for (let days = 0; table.renewal && days < DAYS_AHEAD && own.every(({ isLacking }) => isLacking); days++) {
      const from = addDays(today, days);
      const fresh = table.renewal.neededOn(from).filter((key) => !named.has(key.join("|")));
      for (const key of fresh) named.add(key.join("|"));
      const missing = fresh.filter((key) => !has(figures, table, key, state));
      if (missing.length > 0)
        own.push({ table, from, isLacking: days === 0, keys: missing.map((key) => describeKey(table, key)) });
    }
    return own;
  });
  return gaps.sort((a, b) => a.from.localeCompare(b.from));
}
