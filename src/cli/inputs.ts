import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { type FigureReader, readFigureFile } from "../core/tables/figure-files.js";
import { type FigureRow, Figures } from "../core/tables/figures.js";
import { columnLetters, type Grid } from "../core/tables/grid.js";
import { headerKey, type Matching } from "../core/tables/headers.js";
import type { Table } from "../core/tables/table.js";
import { InputError, isError } from "../core/values/problems.js";
import { finish } from "../core/values/stepwise.js";
import { quoted } from "../core/values/text.js";
import { readGrids } from "../files/read.js";
import { checkSize } from "../files/reading/refusals.js";
import { countyTable, isPublishedCountyTable } from "../programs/crops/published/county-table.js";
import { SAMPLE_FIGURES } from "../programs/crops/sample.js";
import { about, findings, note, reportProblems } from "./terminal.js";

export interface InputOptions {
  readonly countyData?: readonly string[];
  readonly match?: readonly string[];
}

export function gridsOf(file: string): Promise<Grid[]> {
  return about(file, async () => {
    checkSize((await stat(file)).size);
    return readGrids(await readFile(file), basename(file));
  });
}

/** FSA's county table is the one large file, and loading and trying every other reader would add a sixth to its time. */
export async function readersFor([first]: readonly Grid[], matching: Matching = {}): Promise<readonly FigureReader[]> {
  if (first && Object.keys(matching).length === 0 && isPublishedCountyTable(first)) return [countyTable];
  const [{ figureReaders }, { FIGURE_TABLES }] = await Promise.all([
    import("../programs/figure-readers.js"),
    import("../features/catalog.js"),
  ]);
  return figureReaders(FIGURE_TABLES);
}

export async function figureRowsOf(file: string, figures: Figures): Promise<readonly FigureRow[]> {
  const grids = await gridsOf(file);
  const readers = await readersFor(grids);
  const read = await about(file, () => finish(readFigureFile(grids, readers, { fileName: basename(file), figures })));
  // A row that differs speaks up when a payment rests on it; a row that could not be read never would.
  const unread = read.problems.filter((problem) => isError(problem) && !problem.difference);
  reportProblems(file, unread, read.table);
  findings.inFigures ||= unread.length > 0;
  return read.rows;
}

export async function figuresOf({ countyData = [] }: InputOptions): Promise<Figures> {
  let figures = new Figures(SAMPLE_FIGURES);
  for (const file of countyData) figures = new Figures([...figures.loadedRows, ...(await figureRowsOf(file, figures))]);
  return figures;
}

export function matchingOf({ match = [] }: InputOptions): Matching {
  return Object.fromEntries(
    match.map((pair) => {
      const split = pair.lastIndexOf("=");
      if (split < 1)
        throw new InputError(
          `--match ${quoted(pair)} does not say which column the header means.`,
          'Write it like --match "Lbs=production_history_lb".',
        );
      return [headerKey(pair.slice(0, split)), pair.slice(split + 1).trim()];
    }),
  );
}

/** Says what was passed over, since a misspelt optional column would otherwise change amounts in silence. */
export function noteUnread(file: string, { header, skipped }: Table): void {
  const unknown = header.unknown.map(({ position, text }) => `${columnLetters(position)} ${quoted(text)}`);
  if (unknown.length > 0)
    note(`${file}: note: not read: column ${unknown.join(", ")}. If one matters, name it with --match.`);
  if (skipped.length > 0)
    note(
      `${file}: note: passed over as notes or repeated headers: row ${skipped.slice(0, 20).join(", ")}${skipped.length > 20 ? ", …" : ""}.`,
    );
}
