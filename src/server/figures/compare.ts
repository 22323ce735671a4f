// Rows of a load, beside the figures that are in force.
import type { LoadPreview } from "../../api/routes/figures.js";
import type { FigureFile } from "../../core/tables/figure-files.js";
import { describeKey, type FigureRow, type Figures, type FigureTable } from "../../core/tables/figures.js";
import type { RowValues } from "../../core/tables/row.js";
import { pluck } from "../../core/values/collections.js";
import { NET_TABLES } from "../../payments/figures.js";
import { actualYield, benchmarkYield, countyFigures, nationalPrice } from "../../programs/crops/county-figures.js";
import { benchmarkPrice } from "../../programs/crops/figures.js";
import { figuresFor, filingOf } from "../ledger/figures-in-force.js";
import { Refused } from "../platform/refusals.js";
import type { Db } from "../platform/store.js";

const COUNTY_INPUTS = [benchmarkYield, benchmarkPrice, actualYield, nationalPrice].map(({ name }) => name);

/** The figures in force that some rows would replace. */
interface InForce {
  readonly figures: Figures;
  columnsOf(row: FigureRow): FigureTable["values"];
  /** A county's figures all come from one row; any other table is laid over figure by figure. */
  row(row: FigureRow, name?: string): FigureRow | undefined;
}

async function inForceFor(db: Db, rows: readonly FigureRow[]): Promise<InForce> {
  const filings = rows.map((row) => filingOf(db, row));
  const figures = await figuresFor(db, pluck(filings, "state"), pluck(filings, "year"));
  const tableOf = (row: FigureRow): FigureTable | undefined => db.tables.find(({ id }) => id === row.table);
  return {
    figures,
    columnsOf: (row) => tableOf(row)?.values ?? [],
    row(row, name) {
      const table = tableOf(row);
      const column = table === countyFigures ? undefined : table?.values.find((one) => one.name === name);
      return table && figures.row(table, [row.key], column);
    },
  };
}

function changes(inForce: InForce, row: FigureRow): boolean {
  return inForce.columnsOf(row).some(({ name, kind }) => {
    const [proposed, current] = [row.values[name], inForce.row(row, name)];
    if (proposed === undefined || (row.status === "projected" && current && current.status !== "projected"))
      return false;
    const known = current?.values[name];
    return known === undefined || current?.status !== row.status || !kind.parse(known, {}).eq(kind.parse(proposed, {}));
  });
}

const FIGURES_LISTED = 200;

function figureChanges(inForce: InForce, row: FigureRow): LoadPreview["figures"] {
  return inForce.columnsOf(row).flatMap((column) => {
    const show = (text?: string): string | undefined => text && column.kind.show(column.kind.parse(text, {}));
    const [now, was] = [show(row.values[column.name]), show(inForce.row(row, column.name)?.values[column.name])];
    return now && now !== was ? [{ label: `${column.label} (${describeKey(row.key)})`, was, now }] : [];
  });
}

export async function compareWithInForce(
  db: Db,
  rows: readonly FigureRow[],
): Promise<Pick<LoadPreview, "newRows" | "changedRows" | "figures" | "changesNet">> {
  const inForce = await inForceFor(db, rows);
  const fresh = rows.filter((row) => !inForce.row(row));
  const changed = rows.filter((row) => inForce.row(row) && changes(inForce, row));
  return {
    newRows: fresh.length,
    changedRows: changed.length,
    figures: [...changed, ...fresh]
      .slice(0, FIGURES_LISTED)
      .flatMap((row) => figureChanges(inForce, row))
      .slice(0, FIGURES_LISTED),
    changesNet: NET_TABLES.some(({ id }) => rows.some(({ table }) => table === id)),
  };
}

/** A correction of part of a county's row takes the rest from the final row that it replaces. */
export async function completed(db: Db, { title, rows }: Pick<FigureFile, "title" | "rows">): Promise<FigureRow[]> {
  if (title !== countyFigures.title) return [...rows];
  const inForce = await inForceFor(db, rows);
  return rows.map((row) => {
    const current = inForce.row(row);
    if (!current || current.status === "projected" || COUNTY_INPUTS.every((name) => name in row.values)) return row;
    if (current.status === "final" && Object.keys(current.values).every((name) => COUNTY_INPUTS.includes(name)))
      return { ...row, values: { ...current.values, ...row.values } };
    throw new Refused(
      422,
      `Nothing was loaded: the row in force for ${describeKey(row.key)} cannot be corrected in part.`,
      `Fill in all of these columns for that row: ${COUNTY_INPUTS.join(", ")}.`,
    );
  });
}

/** Disputed rows, less the figures that a later load has replaced, so that settling one undoes no correction. */
export async function disputedRows(db: Db): Promise<FigureRow[]> {
  const found = await db
    .selectFrom("figure_rows as row")
    .innerJoin("figure_loads as load", "load.id", "row.load_id")
    .select("row.figures")
    .where("load.status", "=", "approved")
    .where("row.status", "=", "disputed")
    .execute();
  const loaded = found.map(({ figures }) => JSON.parse(figures) as FigureRow);
  const inForce = await inForceFor(db, loaded);
  return inForce.figures.loadedRows
    .filter(({ status }) => status === "disputed")
    .map((row) => {
      const standing = (values: RowValues): RowValues =>
        Object.fromEntries(Object.entries(values).filter(([name]) => inForce.row(row, name) === row));
      return { ...row, values: standing(row.values), recalculated: row.recalculated && standing(row.recalculated) };
    })
    .filter(({ values }) => Object.keys(values).length > 0);
}
