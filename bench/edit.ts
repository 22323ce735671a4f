// How long an edit's result takes to show in a small and in a large sheet, and a 20,000-row import.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { type Browser, chromium, type Frame, type Page } from "playwright-core";
import { cellAddress } from "../src/core/tables/grid.js";
import { pluck } from "../src/core/values/collections.js";
import { startServer } from "../src/main/server.js";
import { bootPane } from "../test/addin/excel/boot.js";
import { ExcelHost } from "../test/addin/excel/host.js";
import { type Benchmark, type Comparison, median, WEB_DIR } from "./measure.js";

const [SMALL, LARGE, LARGEST, EDITS] = [20, 2000, 20_000, 15];
const HEADER =
  "program_year,state_code,county_code,farm_number,customer_number,share_percent,crop,base_acres,plc_yield";
/** 85% of 100 acres, at 40 bushels and $1.61. */
const PAID_ON_100_ACRES = 5474;

/** Gives how long it took until the pane showed the new sheet. */
async function importFarms(page: Page | Frame, count: number): Promise<number> {
  const lines = Array.from({ length: count }, (_, at) => `2016,38,998,${at + 1},${800_000_000 + at},100,Wheat,100,40`);
  const pane = page.locator(".pane");
  await pane.getByRole("button", { name: "Start with my own work" }).click();
  const started = performance.now();
  const file = { name: "plc.csv", mimeType: "text/csv", buffer: Buffer.from([HEADER, ...lines].join("\n")) };
  await pane.locator("input[type=file]").first().setInputFiles(file);
  await pane.getByRole("combobox", { name: "Recognized as" }).click();
  await pane.getByRole("option", { name: "PLC payments", exact: true }).click();
  await pane.getByRole("button", { name: "Add to workbook" }).click();
  await pane
    .getByText(`$${(count * PAID_ON_100_ACRES).toLocaleString("en-US")}`)
    .first()
    .waitFor();
  await pane.getByRole("button", { name: "Continue to confirm" }).waitFor();
  return performance.now() - started;
}

/** Each edit waits until the pane has caught up with the one before, as a typist's would. */
async function timeEdits<T>(edit: (acres: number) => Promise<T>): Promise<T[]> {
  const times: T[] = [];
  for (let round = 2; round < EDITS + 2; round++) times.push(await delay(1000).then(() => edit(round * 100)));
  return times;
}

interface GridTimes {
  /** Until the cell has the result. */
  readonly calculated: number;
  /** Until the frame that draws it has ended. */
  readonly painted: number;
}

const EDIT_IN_GRID = `async (acres, wanted) => {
  const sheet = workbench.univerAPI.getActiveWorkbook().getActiveSheet();
  const at = (header) => sheet.getRange("A3:AF3").getValues()[0].indexOf(header);
  const [input, result, started] = [sheet.getRange(9, at("Base acres")), sheet.getRange(9, at("Result")), performance.now()];
  input.setValue(acres);
  while (result.getDisplayValue() !== wanted) await new Promise((resume) => setTimeout(resume, 1));
  const calculated = performance.now() - started;
  await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  return { calculated, painted: performance.now() - started };
}`;

async function inWorkbench(browser: Browser, url: string, count: number): Promise<GridTimes & { imported: number }> {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(240_000);
  await page.goto(url);
  const imported = await importFarms(page, count);
  const shown = (acres: number): string => `$${((acres / 100) * PAID_ON_100_ACRES).toLocaleString("en-US")}`;
  const edit = (acres: number): Promise<GridTimes> => page.evaluate(`(${EDIT_IN_GRID})(${acres}, "${shown(acres)}")`);
  const edits = count === LARGEST ? [] : await timeEdits(edit);
  await page.close();
  return { calculated: median(pluck(edits, "calculated")), painted: median(pluck(edits, "painted")), imported };
}

/** From Excel's calls to their answers. Excel's own share of the time cannot be measured here. */
async function onOfficeJs(browser: Browser, url: string, count: number): Promise<number> {
  const host = new ExcelHost();
  const { frame, close } = await bootPane(browser, url, host, "Windows");
  await importFarms(frame, count);
  const [call, sheet] = [host.callFunctions, host.book.active];
  let took = NaN;
  host.callFunctions = async (calls) => {
    const started = performance.now();
    return (call as NonNullable<typeof call>)(calls).finally(() => (took = performance.now() - started));
  };
  const at = (header: string): number => sheet.getRange("A3:AF3").values[0].indexOf(header);
  const edits = await timeEdits(async (acres) => {
    host.type(cellAddress(9, at("Base acres")), String(acres));
    await host.calculated();
    assert.equal(sheet.valueAt(9, at("Result")), (acres / 100) * PAID_ON_100_ACRES);
    return took;
  });
  await close();
  return median(edits);
}

export const benchmark: Benchmark = async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  const server = await startServer({ port: 0, webRoot: WEB_DIR });
  const line = (what: string, ours: number, peer: number, most?: number): Comparison => ({
    what,
    unit: "ms",
    ours,
    peer,
    most,
  });
  try {
    const [small, large] = [
      await inWorkbench(browser, server.url, SMALL),
      await inWorkbench(browser, server.url, LARGE),
    ];
    return [
      line("Edit in the workbench until it shows, 2,000 rows / 20", large.painted, small.painted, 2),
      line("The same, until it is calculated", large.calculated, small.calculated),
      line(
        "Edit on office.js, 2,000 rows / 20",
        await onOfficeJs(browser, server.url, LARGE),
        await onOfficeJs(browser, server.url, SMALL),
        2,
      ),
      line(
        "Import in the workbench, 20,000 rows / 2,000",
        (await inWorkbench(browser, server.url, LARGEST)).imported,
        large.imported,
        12,
      ),
    ];
  } finally {
    await browser.close();
    await server.close();
  }
};
