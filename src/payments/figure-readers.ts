import { ownLayout, type FigureReader } from "../core/figure-files.js";
import { FIGURE_TABLES } from "./catalog.js";
import { countyTable } from "../programs/crops/published/county-table.js";
import { nationalTable } from "../programs/crops/published/national-table.js";

/** Apart from the catalog, so that the pane fetches them only when a file is loaded. */
export const FIGURE_READERS: readonly FigureReader[] = [...FIGURE_TABLES.map(ownLayout), countyTable, nationalTable];
