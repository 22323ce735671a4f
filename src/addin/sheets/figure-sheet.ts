import { sheetColumn } from "../../core/tables/columns.js";
import { figureSource, figureStatus } from "../../core/tables/figure-files.js";
import type { Figures, FigureTable } from "../../core/tables/figures.js";
import { programYear, stateCounty } from "../../core/tables/places.js";
import { Row } from "../../core/tables/row.js";
import type { SheetSpec } from "../../core/tables/sheet.js";
import type { Scope } from "../state/session.js";

/** A table's figures in force, in a layout that can be corrected and imported again. County tables show the chosen place and year. */
export function figureSheet(table: FigureTable, figures: Figures, scope: Scope): SheetSpec {
  const columns = [...table.keys, ...table.values, figureStatus, figureSource];
  const keys = new Set([
    ...table.builtIn().keys(),
    ...figures.loadedRows.filter((row) => row.table === table.id).map(({ key }) => key),
  ]);
  const rows = [...keys].sort().flatMap((key) => {
    const named = Object.fromEntries(key.split("|").map((part, index) => [table.keys[index]?.name ?? "", part]));
    const county = named[stateCounty.name];
    if (county && !(county.startsWith(scope.state + scope.county) && named[programYear.name] === String(scope.year)))
      return [];
    // One key's figures can come from several sources, each of which gets a line.
    const sources = new Set(table.values.flatMap((column) => figures.row(table, [key], column) ?? []));
    return [...sources].map((from) => {
      const own = table.values
        .filter((column) => figures.row(table, [key], column) === from)
        .map(({ name }) => [name, from.values[name] ?? ""]);
      const row = Row.of(columns, {
        ...named,
        ...Object.fromEntries(own),
        status: from.status === "final" ? "final" : "projected",
        source: from.source.slice(0, 200),
      });
      return columns.map((column) => row.toCell(column));
    });
  });
  return {
    name: table.title,
    title: table.title,
    note: "To add or correct figures, keep only those rows, name their source, and choose Import this sheet in the pane.",
    columns: columns.map((column) => sheetColumn(column)),
    rows,
    spareRows: 50,
  };
}
