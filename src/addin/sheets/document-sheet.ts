import type { RecordDocument } from "../../api/routes/registers.js";
import { shapeSheet } from "../../core/tables/sheet-formulas.js";
import { finish } from "../../core/values/stepwise.js";
import { layOut } from "../../files/sheet-layout.js";
import { LINE_POINTS, lineCount } from "../../files/sheet-style.js";
import type { StyledSheet } from "../../files/styled-workbook.js";
import { reportSheet } from "../../payments/reports.js";

/** In characters. A narrower table gets an empty column beside it, for the text to run over. */
const LEAST_TEXT_WIDTH = 80;

/** A document's table, and under it each paragraph across the whole page. */
export function documentSheet(document: RecordDocument, name: string, date1904: boolean): StyledSheet {
  const spec = { ...reportSheet(document, "", document.rows), name };
  const table = finish(layOut(shapeSheet(spec, { functions: false }), date1904));
  const tableWidth = spec.columns.reduce((sum, { width }) => sum + width, 0);
  const width = Math.max(tableWidth, LEAST_TEXT_WIDTH);
  const columns = width > tableWidth ? [...table.columns, { width: width - tableWidth }] : table.columns;
  const [rows, heights, merges] = [[...table.rows], [...(table.heights ?? [])], [...(table.merges ?? [])]];
  for (const paragraph of document.paragraphs ?? []) {
    rows.push([]);
    for (const line of paragraph.split("\n")) {
      const row = rows.push([{ value: line, isText: true, style: { wrap: true, vertical: "top" } }]) - 1;
      heights[row] = LINE_POINTS * lineCount(line, width);
      merges.push({ startRow: row, startColumn: 0, endRow: row, endColumn: columns.length - 1 });
    }
  }
  return { ...table, columns, rows, heights, merges };
}
