import type { SheetChart, SheetSpec } from "../../core/tables/sheet.js";
import type { Runtime } from "./runtime.js";

// Studies and summaries. The workbook remembers each one's chart, so that the pane can draw it from the cells at any time.

export interface Charted {
  /** Some studies are a table alone. */
  readonly chart?: SheetChart;
  /** For a summary by county: what Refresh asks the server for. */
  readonly summary?: { readonly year: number; readonly place: string };
}

const keyOf = (sheetId: string): string => `fsa-payments.chart.${sheetId}`;

export async function addChartedSheet(runtime: Runtime, spec: SheetSpec, summary?: Charted["summary"]): Promise<void> {
  const { id } = await runtime.workbook.addSheet(spec);
  await runtime.workbook.setSetting(keyOf(id), JSON.stringify({ chart: spec.chart, summary }));
  await runtime.live.refresh();
  runtime.show("review");
}

export async function chartOf({ workbook }: Runtime, sheetId: string): Promise<Charted | undefined> {
  const kept = await workbook.getSetting(keyOf(sheetId));
  return kept === undefined ? undefined : (JSON.parse(kept) as Charted);
}
