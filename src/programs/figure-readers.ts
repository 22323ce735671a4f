import { type FigureReader, ownLayout } from "../core/tables/figure-files.js";
import type { FigureTable } from "../core/tables/figures.js";
import { countyTable } from "./crops/published/county-table.js";
import { nationalTable } from "./crops/published/national-table.js";

/** Readers for the tables' own layouts and for FSA's published ones. The pane fetches them only when a file is loaded. */
export function figureReaders(tables: readonly FigureTable[]): FigureReader[] {
  const own = (strays: number): FigureReader[] => tables.map((table) => ownLayout(table, strays));
  return [...own(0), countyTable, nationalTable, ...own(1)];
}
