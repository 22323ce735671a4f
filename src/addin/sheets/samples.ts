import type { SheetSpec } from "../../core/tables/sheet.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { programSheet, sheetRows } from "./layout.js";

export function sampleSheets(): SheetSpec[] {
  return PROGRAMS.map((program) => ({
    ...programSheet(
      program,
      sheetRows(
        program,
        program.sample.map((values) => ({ values })),
      ),
      "Sample: the county, producers and figures are made up.",
    ),
    name: `${program.name} sample`,
  }));
}
