import { resolve } from "node:path";
import fastifyStatic from "@fastify/static";
import fastify from "fastify";
import type { Browser, Page } from "playwright-core";
import type { Workbook } from "../../src/addin/host/workbook.js";
import { launchBrowser } from "../support/browser.js";

export const WEB_DIR = resolve(process.env.FSA_PAY_WEB_DIR ?? "dist/web");

/** Serves the built pages, with no API, to one browser for the suite. Opening a page closes the one before. */
export function useWorkbench() {
  const server = fastify().register(fastifyStatic, { root: WEB_DIR });
  let browser: Browser;
  let page: Page;
  let origin: string;
  beforeAll(async () => {
    origin = await server.listen({ host: "127.0.0.1", port: 0 });
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    await server.close();
  });
  return async ({ path = "/", width = 1280 } = {}) => {
    await page?.context().close();
    page = await browser.newPage({ viewport: { width, height: 720 } });
    const [crashes, outside] = [[] as Error[], [] as string[]];
    page.on("pageerror", (error) => crashes.push(error));
    await page.route(
      (url) => url.origin !== origin,
      (route) => (outside.push(route.request().url()), route.abort()),
    );
    await page.goto(origin + path, { timeout: 120_000 });
    if (path === "/")
      await page.locator("#workbench-grid canvas[id^=univer-sheet-main]").waitFor({ state: "attached" });
    return { page, crashes, outside };
  };
}

declare const workbench;

/** The page's `Workbook`, called from the test. JSON is much quicker than Playwright's own transfer. */
export function workbookIn(page: Page) {
  const call = async (method, args) => {
    const answer = await page.evaluate(
      ([method, json]) =>
        workbench.workbook[method](...JSON.parse(json).map(({ arg }) => arg)).then(
          (value) => JSON.stringify({ value }),
          ({ message, remedy }) => JSON.stringify({ failure: { message, remedy } }),
        ),
      [method, JSON.stringify(args.map((arg) => ({ arg })))],
    );
    const { value, failure } = JSON.parse(answer);
    if (failure) throw Object.assign(new Error(), failure);
    return value;
  };
  return new Proxy({} as Workbook, {
    get:
      (_, method) =>
      (...args) =>
        call(method, args),
  });
}

/** How a cell of the active sheet is set up. */
export function look(page: Page, address: string) {
  return page.evaluate((address) => {
    const sheet = workbench.univerAPI.getActiveWorkbook().getActiveSheet();
    const cell = sheet.getRange(address);
    const style = cell.getCellStyleData() ?? {};
    return {
      formula: cell.getFormula(),
      fill: style.bg?.rgb,
      bold: style.bl === 1,
      format: style.n?.pattern,
      pixels: sheet.getColumnWidth(cell.getColumn()),
      frozenRows: sheet.getFrozenRows(),
      choices: JSON.parse(cell.getDataValidation()?.rule.formula1 ?? "null") ?? undefined,
    };
  }, address);
}
