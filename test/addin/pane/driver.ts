import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import axe from "axe-core";
import type { Browser, Frame, Page } from "playwright-core";
import { cellAddress } from "../../../src/core/tables/grid.js";
import { launchBrowser, typeInCell } from "../../support/browser.js";
import { afterTest, eventually } from "../../support/lifecycle.js";
import { testServer } from "../../support/server.js";
import { workbookIn } from "../../workbench/page.js";

const TABS = ["Home", "Sheet", "Worklist", "Reports", "Records", "Figures"];

/** Drives the workbench's pane as a user does: by the words on its buttons and fields. */
export function paneOf(page: Page, frame: Frame | Page = page) {
  const pane = frame.locator(".pane");
  const idle = () => pane.locator(".working").first().waitFor({ state: "detached" });
  const explain = async (error) => {
    error.message += `\nThe pane says: ${(await pane.locator("main").innerText()).replace(/\s*\n\s*/g, " | ").slice(0, 900)}`;
    throw new Error(error.message);
  };
  /** Fluent's box is hidden under its label. */
  const tick = async (box) =>
    void ((await box.isChecked()) || (await box.locator("xpath=../label").click({ position: { x: 8, y: 8 } })));
  const workbook = workbookIn(page);
  /** The active sheet's rows, by header. */
  const rows = async () => {
    const grid = await workbook.read((await workbook.selection()).sheet.id);
    return grid.rows
      .slice(3)
      .map((cells) => Object.fromEntries(grid.rows[2].map((header, at) => [header, cells[at] ?? null])));
  };
  return {
    page,
    pane,
    workbook,
    rows,
    tick: (label) => tick(pane.getByRole("checkbox", { name: label }).first()),
    async click(name) {
      await idle();
      await pane
        .getByRole(TABS.includes(name) ? "tab" : "button", { name, exact: typeof name === "string", disabled: false })
        .first()
        .click()
        .catch(explain);
      await idle();
    },
    /** Tabs to a button and presses Enter. */
    async press(name) {
      await idle();
      const focused = () =>
        page.evaluate(() => [document.activeElement.role, document.activeElement.textContent.trim()]);
      for (let tabs = 0, [role, text] = await focused(); text !== name; tabs++, [role, text] = await focused()) {
        expect(tabs, `tabs to reach ${name}`).toBeLessThan(80);
        await page.keyboard.press(
          role === "tab" && TABS.includes(name)
            ? TABS.indexOf(name) < TABS.indexOf(text)
              ? "ArrowLeft"
              : "ArrowRight"
            : "Tab",
        );
      }
      await page.keyboard.press("Enter");
    },
    /** Fails on anything that axe-core finds in the pane, and on sideways scrolling. */
    async audit() {
      await idle();
      if (await frame.evaluate(() => !("axe" in window))) await frame.evaluate(axe.source);
      const { violations } = await frame.evaluate(() =>
        (window as any).axe.run(".pane", { resultTypes: ["violations"] }),
      );
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await pane.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    },
    async choose(label, option) {
      await idle();
      await pane
        .locator(".ms-Dropdown-container", { has: frame.getByText(label, { exact: true }) })
        .getByRole("combobox")
        .click()
        .catch(explain);
      const named = pane.getByRole("option", { name: option.label ?? option, exact: true });
      await named
        .or(pane.locator(`[role=option] [data-value="${option}"]`))
        .first()
        .click()
        .catch(explain);
      await idle();
    },
    /** As a demo user, opens what waits for them on the home page, ticks all of it and presses the button. */
    async work(userId, waiting, button) {
      await this.choose("Demo user", userId);
      await this.click("Home");
      await this.click(waiting);
      await pane.getByRole("checkbox").first().waitFor({ state: "attached" });
      for (const box of await pane.getByRole("checkbox").all()) await tick(box);
      await this.audit();
      await this.shoot(waiting);
      await this.click(button);
    },
    /** Answers the first caution on the page. */
    async giveReason(reason) {
      await this.click("Give a reason…");
      await this.fill("Why it is right", reason);
      await this.click("Keep it with this reason");
    },
    /** Saves the active register sheet. */
    async save(button) {
      await this.click("Preview changes");
      await this.click(button);
      await this.see(/records? saved/);
    },
    async download(button) {
      const [download] = await Promise.all([page.waitForEvent("download"), this.click(button)]);
      return readFileSync(await download.path());
    },
    /** Presses one of the buttons of a record's document, such as its payoff. */
    async document(title, button) {
      await idle();
      await pane
        .getByRole("group", { name: title, exact: true })
        .getByRole("button", { name: button })
        .click()
        .catch(explain);
      await idle();
    },
    async pdfOf(title) {
      const [download] = await Promise.all([page.waitForEvent("download"), this.document(title, "Save as PDF")]);
      return readFileSync(await download.path());
    },
    /** Types in the active sheet, in the column with this header. A folded column is opened first. */
    async type(header, row, text) {
      await this.goTo(header, row);
      await typeInCell(page, await this.address(header, row), text);
    },
    async goTo(header, row) {
      const { sheet } = await workbook.selection();
      await workbook.select(sheet.id, {
        row: row - 1,
        column: (await workbook.read(sheet.id)).rows[2].indexOf(header),
      });
    },
    async address(header, row) {
      return cellAddress(row - 1, (await workbook.read((await workbook.selection()).sheet.id)).rows[2].indexOf(header));
    },
    fill: (label, text) => pane.getByLabel(label, { exact: true }).fill(text),
    see: (text) => pane.getByText(text).filter({ visible: true }).first().waitFor().catch(explain),
    async importFile(file) {
      await idle();
      await pane.locator("input[type=file]").first().setInputFiles(file);
      await pane.getByRole("heading", { name: /^Import / }).waitFor();
    },
    /** Waits until a column of the active sheet holds these values. */
    expectColumn: (header, values) => eventually(async () => (await rows()).map((row) => row[header])).toEqual(values),
    /** Leaves a picture in the folder that SCREENSHOTS names, if any. */
    async shoot(name, part: any = page) {
      if (!process.env.SCREENSHOTS) return;
      await page.waitForTimeout(500);
      await part.screenshot({ path: resolve(process.env.SCREENSHOTS, `${name}.png`) });
    },
  };
}

/** A server that answers once its queued work is done, so that the next page shows the outcome on a slow machine too. */
export async function paneServer(options?) {
  const server = await testServer(options);
  Object.assign(server.services, { catchUp: () => server.worker.drain().then(() => true) });
  return server;
}

export const csvFile = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** With no graphics card, painting the grid takes much of a test's time, and only a picture would show it. */
function paintNothing() {
  for (const name of ["drawImage", "fill", "stroke", "fillRect", "strokeRect", "clearRect", "fillText", "clip"])
    CanvasRenderingContext2D.prototype[name] = () => {};
  // The grid's loop asks for its next frame from within each one. It alone gets one frame a second.
  const [request, cancel] = [requestAnimationFrame, cancelAnimationFrame];
  let drawing;
  const frame = (draw) => () => {
    drawing = draw;
    draw(performance.now());
    drawing = undefined;
  };
  window.requestAnimationFrame = (draw) => (draw === drawing ? -setTimeout(frame(draw), 1000) : request(frame(draw)));
  window.cancelAnimationFrame = (id) => (id < 0 ? clearTimeout(-id) : cancel(id));
}

/** One browser for the suite; each page that it opens is a separate computer, and must not crash or leave the server. */
export function usePane() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());
  return async (url, viewport = { width: 1440, height: 860 }, year = "2016", settings = {}) => {
    const context = await browser.newContext({ viewport, ...settings });
    if (!process.env.SCREENSHOTS) await context.addInitScript(paintNothing);
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(Number(process.env.WAIT ?? 30_000));
    page.on("pageerror", (error) => faults.push(error));
    // React only logs an error that the pane catches and shows.
    page.on("console", (line) => /^(Type|Reference|Range)Error/.test(line.text()) && faults.push(line.text()));
    page.on(
      "request",
      (request) => /^https?:/.test(request.url()) && !request.url().startsWith(url) && faults.push(request.url()),
    );
    const driver = paneOf(page);
    afterTest(async () => {
      if (globalThis.hasTestFailed) await driver.shoot("failure");
      await context.close();
      expect(faults).toEqual([]);
    });
    // Starting the grid is the longest step of any test, and the first to run out of time on a busy machine.
    await page.goto(url, { timeout: 120_000 });
    await page.getByLabel("Demo user").waitFor({ state: "attached" });
    // The samples are of 2016, and the pane opens on the year that is being paid.
    if (year) await driver.choose("Year", year);
    return driver;
  };
}

/** A recorded row's status, which ends with its receipt. */
export const withReceipt = (status) =>
  expect.stringMatching(new RegExp(`^${status.replace(/[$.]/g, "\\$&")} \\(R-\\d+\\)$`));
