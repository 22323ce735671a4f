import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { WORKBOOK_FUNCTIONS } from "../../../src/addin/sheets/sheet-functions.js";
import { describeBrowser } from "../../support/browser.js";
import { useWorkbench, WEB_DIR } from "../../workbench/page.js";

const OFFICE_JS = "https://appsforoffice.microsoft.com/lib/1/hosted/office.js";
const built = (path) => readFileSync(join(WEB_DIR, path), "utf8");
const linksOf = (html) => [...html.matchAll(/<(?:script|link)[^>]* (?:src|href)="(.+?)"/g)].map(([, link]) => link);

describe("the built pane", () => {
  it("first loads at most 350 KB gzipped, besides office.js, and none of Univer", () => {
    const [first, ...own] = linksOf(built("taskpane.html")).filter((link) => !link.endsWith(".png"));
    expect(first).toBe(OFFICE_JS);
    expect(own.filter((link) => built(link).includes("univerjs"))).toEqual([]);
    expect(["taskpane.html", ...own].reduce((sum, link) => sum + gzipSync(built(link)).length, 0)).toBeLessThanOrEqual(
      350_000,
    );
  });

  it.each(["taskpane.html", "index.html"])("has no inline script in %s", (page) => {
    expect(built(page).match(/<script(?![^>]* src=)/g)).toBeNull();
  });

  it("lists the catalog's functions", () => {
    expect(JSON.parse(built("functions.json")).functions.map(({ id }) => id)).toEqual(
      WORKBOOK_FUNCTIONS.map(({ id }) => id),
    );
  });
});

/** Stands in for the loader, and records what the page asks of it. The workbook never answers. */
const loader = (host) => `
  var calls = [], actions = {}, functions = [];
  var Office = {
    HostType: { Excel: "Excel" },
    StartupBehavior: { load: "Load" },
    onReady: async () => ({ host: ${JSON.stringify(host)} }),
    actions: { associate: (id, run) => (actions[id] = run) },
    addin: { setStartupBehavior: async (to) => calls.push(to), showAsTaskpane: async () => calls.push("shown") },
  };
  var CustomFunctions = { associate: (id) => functions.push(id) };
  var Excel = { run: () => new Promise(() => {}) };`;

describeBrowser("the pane's page", () => {
  const open = useWorkbench();
  async function openWith(host) {
    const opened = await open({ path: "/taskpane.html", width: 320 });
    await opened.page.route(OFFICE_JS, (route) =>
      route.fulfill({ contentType: "text/javascript", body: loader(host) }),
    );
    await opened.page.reload();
    return opened;
  }

  it("points to the workbench when office.js does not load, or finds no Excel", async () => {
    for (const opening of [() => open({ path: "/taskpane.html" }), () => openWith(null)]) {
      const { page } = await opening();
      expect(await page.getByRole("link", { name: "open the workbench" }).getAttribute("href")).toBe("./");
    }
  });

  it("in Excel, mounts the pane, associates every function and answers the ribbon", async () => {
    const { page, crashes } = await openWith("Excel");
    await page.locator("#pane > *").first().waitFor();
    await page.evaluate(`new Promise((completed) => actions.showImport({ completed }))`);
    expect(await page.evaluate("calls")).toEqual(["Load", "shown"]);
    expect(await page.evaluate("functions")).toEqual(WORKBOOK_FUNCTIONS.map(({ id }) => id));
    expect(await page.locator("#outside").isVisible()).toBe(false);
    expect(crashes).toEqual([]);
  });
});
