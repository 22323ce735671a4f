import type { SheetSpec } from "../../core/tables/sheet.js";
import { arcCo } from "../../programs/arc-co/index.js";
import { PROGRAMS } from "../../programs/catalog.js";
import { SAMPLE_2025 } from "../../programs/crops/sample.js";
import { programSheet, sheetRows } from "./layout.js";

export function sampleSheets(): SheetSpec[] {
  const samples = [
    { name: "2025 ARC-CO and PLC sample", program: arcCo, rows: SAMPLE_2025 },
    ...PROGRAMS.map((program) => ({ name: `${program.name} sample`, program, rows: program.sample })),
  ];
  return samples.map(({ name, program, rows }) => ({
    ...programSheet(
      program,
      sheetRows(
        program,
        rows.map((values) => ({ values })),
      ),
      "Sample: the county, producers and figures are made up.",
    ),
    name,
  }));
}
