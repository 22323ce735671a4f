import { resolve } from "node:path";
import fastifyStatic from "@fastify/static";
import fastify from "fastify";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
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
    await page.goto(origin + path);
    if (path === "/") await page.locator("#workbench-grid canvas[id^=univer-sheet-main]").waitFor({ state: "attached" });
    return { page, crashes, outside };
  };
}
