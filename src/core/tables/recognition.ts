import { InputError } from "../values/problems.js";
import { squashed } from "../values/text.js";
import type { Column } from "./columns.js";
import type { Grid } from "./grid.js";
import type { Header } from "./headers.js";
import { titleLines } from "./table.js";

export interface Recognition<T> {
  readonly found: T;
  readonly grid: Grid;
  /** Whether the columns or a title set it apart from the next best. */
  readonly sure: boolean;
  /** Another fits exactly as well, so it is no more than the first in the list. */
  readonly tied: boolean;
  /** Its title or most of its columns say so. Otherwise it may be a table of quite another kind. */
  readonly known: boolean;
}

/** Outranks any fit of columns, for a reader that knows its own files for certain. */
export const CERTAIN_FIT = 10_000;

/** A fit above this has more than a year, a State and a county, which are in nearly any table. */
const KNOWN_FIT = 100;

export function unknownTable(): InputError {
  return new InputError(
    "This is not a table that FSA Payments knows.",
    "It reads payment reports, its own sheets, and FSA's ARC/PLC county and national tables. If it is one of those, check its header row.",
  );
}

/** What one more recognized column adds to a fit. */
export const A_COLUMN = 4;

/** How well a grid fits a kind of table: by the columns found and missing, and above all by its title. 0 is not at all. */
export function fitOf(grid: Grid, header: Header, needed: readonly Column[], name: string): number {
  if (header.positions.size < Math.min(3, needed.length + 1)) return 0;
  const found = needed.filter((column) => header.positions.has(column.name)).length;
  // The longer name wins, so that "Pilot ARC-CO" is not taken for "ARC-CO".
  const titled = squashed(titleLines(grid, header)[0] ?? "").includes(squashed(name)) ? 1000 + 20 * name.length : 0;
  const fit = Math.max(1, titled + 100 + A_COLUMN * header.positions.size + found - 8 * (needed.length - found));
  // A report of bare amounts lacks many columns, but has few strange ones. Such fits keep their order, just above the unknown.
  const isMostlyKnown = header.positions.size > 3 && header.unknown.length * 2 < header.positions.size;
  return isMostlyKnown && fit <= KNOWN_FIT ? KNOWN_FIT + fit / 1000 : fit;
}

export function bestFit<T>(
  candidates: readonly T[],
  grids: readonly Grid[],
  fit: (candidate: T, grid: Grid) => number,
): Recognition<T> | undefined {
  const [best, ...others] = grids
    .flatMap((grid) => candidates.map((found) => ({ grid, found, fit: fit(found, grid) })))
    .filter((one) => one.fit > 0)
    .sort((a, b) => b.fit - a.fit);
  return (
    best && {
      found: best.found,
      grid: best.grid,
      known: best.fit > KNOWN_FIT,
      sure: !others.some((one) => best.fit - one.fit < A_COLUMN && one.found !== best.found),
      tied: others.some((one) => one.fit === best.fit && one.found !== best.found),
    }
  );
}
