import { type FigureRow, Figures } from "../../core/tables/figures.js";
import { countyNames, programYear, stateCounty } from "../../core/tables/places.js";
import type { Db } from "../platform/store.js";

/** Where a row is filed, so that a batch reads only its own States and years. County names are national. */
export function filingOf({ tables }: Db, { table, key }: FigureRow): { state: string; year: number } {
  const names =
    table === countyNames.id ? [] : (tables.find(({ id }) => id === table)?.keys.map(({ name }) => name) ?? []);
  const parts = key.split("|");
  return {
    state: parts[names.indexOf(stateCounty.name)]?.slice(0, 2) ?? "",
    year: Number(parts[names.indexOf(programYear.name)] ?? 0),
  };
}

export interface FigureScope {
  readonly states: readonly string[];
  /** County figures of these years only; national ones of every year. */
  readonly years?: readonly number[];
  /** A load to lay on top, as if it had been approved. */
  readonly proposed?: number;
  /** Leaves out the names of counties, which are most of the national rows. */
  readonly nameless?: boolean;
}

/** Approved rows in the order of approval. */
export async function approvedRows(
  db: Db,
  { states, years, proposed = 0, nameless = false }: FigureScope,
): Promise<FigureRow[]> {
  const found = await db
    .selectFrom("figure_rows as row")
    .innerJoin("figure_loads as load", "load.id", "row.load_id")
    .select(["row.id", "row.figures", "load.version"])
    .where("row.state", "in", [...new Set(states)])
    .where((where) => where.or([where("load.status", "=", "approved"), where("load.id", "=", proposed)]))
    .$if(nameless, (query) => query.where("row.figures", "not like", `%"table":"${countyNames.id}"%`))
    .$if(years !== undefined, (query) =>
      query.where((where) => where.or([where("row.state", "=", ""), where("row.year", "in", [0, ...new Set(years)])])),
    )
    .execute();
  const order = ({ version }: { version: number | null }): number => version ?? Number.MAX_SAFE_INTEGER;
  return found
    .sort((a, b) => order(a) - order(b) || a.id - b.id)
    .map(({ figures }) => JSON.parse(figures) as FigureRow);
}

export async function figuresFor(
  db: Db,
  states: readonly string[],
  years: readonly number[],
  proposed?: number,
): Promise<Figures> {
  return new Figures(await approvedRows(db, { states: ["", ...states], years, proposed }));
}

/** The limits, rates and factors that take a gross amount to net. */
export async function netFigures(db: Db): Promise<Figures> {
  return new Figures(await approvedRows(db, { states: [""], nameless: true }));
}

/** Rises with each approved load. */
export async function figuresVersion(db: Db): Promise<number> {
  const { version } = await db
    .selectFrom("figure_loads")
    .select((select) => select.fn.max("version").as("version"))
    .executeTakeFirstOrThrow();
  return version ?? 0;
}
