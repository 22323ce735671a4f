// The longest that the page is blocked while the pane imports a year's county table.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { startServer } from "../src/main/server.js";
import { type Benchmark, COUNTY_WORKBOOK, WEB_DIR } from "./measure.js";

const ALLOWED_MS = 200;

export const benchmark: Benchmark = async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
  const server = await startServer({ port: 0, webRoot: WEB_DIR });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    page.setDefaultTimeout(120_000);
    await page.goto(server.url);
    await page.getByRole("button", { name: "Start with my own work" }).click();
    // The workbench's own spreadsheet goes on starting up after the pane shows.
    await page.waitForTimeout(3000);
    const blocks = await page.evaluateHandle(() => {
      const durations: number[] = [];
      new PerformanceObserver((list) => durations.push(...list.getEntries().map((task) => task.duration))).observe({
        type: "longtask",
      });
      return durations;
    });
    await page.locator(".pane input[type=file]").first().setInputFiles(COUNTY_WORKBOOK);
    await page.locator(".pane").getByText("Rows checked").waitFor();
    await page.waitForTimeout(500);
    // The browser reports no task under 50 ms.
    const longest = Math.max(50, ...(await blocks.jsonValue()));
    return [{ what: "Longest task / allowance", unit: "ms", ours: longest, peer: ALLOWED_MS, most: 1 }];
  } finally {
    await browser.close();
    await server.close();
  }
};
