import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { describeIf } from "./shared.js";

declare const workbench;

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);

export const describeBrowser = describeIf(executablePath, "chromium on PATH, or its path in CHROMIUM");

/** A test's page lives for seconds, so optimizing any but its hottest code costs more time than it saves. */
const SHORT_LIVED = [
  "--invocation-count-for-maglev=30000 --invocation-count-for-turbofan=300000",
  "--min-semi-space-size=64 --single-threaded-gc",
].join(" ");

/** Its pages skip the first-run page, unless their context is given `firstRun`. */
export async function launchBrowser() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  // The first line saves a renderer for each window's toolbar. The second keeps the parts of Playwright's own list,
  // which this one replaces, that stop Chromium from using the network.
  const unused = [
    "PreloadTopChromeWebUI,InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
    "MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,LensOverlay,HttpsUpgrades",
  ].join();
  const browser = await chromium.launch({
    executablePath,
    args: [...args, "--disable-sync", `--disable-features=${unused}`, `--js-flags=${SHORT_LIVED}`],
  });
  const newContext = browser.newContext.bind(browser);
  browser.newContext = async ({ firstRun, ...options }: any = {}) => {
    // Otherwise the server compresses nine megabytes of script for each page.
    const extraHTTPHeaders = { "accept-encoding": "identity" };
    const context = await newContext({ reducedMotion: "reduce", extraHTTPHeaders, ...options });
    if (!firstRun)
      await context.addInitScript(() => origin === "null" || localStorage.setItem("fsa-payments welcomed", "yes"));
    return context;
  };
  return browser;
}

/** Goes to a cell of the workbench's active sheet through the name box, as a user can. */
export async function goToCell(page: Page, address: string) {
  const nameBox = page.locator('[data-u-comp="defined-name"] input');
  await nameBox.fill(address);
  await nameBox.press("Enter");
  await page.waitForFunction(
    (wanted) => workbench.univerAPI.getActiveWorkbook().getActiveCell()?.getA1Notation() === wanted,
    address,
  );
}

/** Types over a cell and presses Enter; empty text clears it. */
export async function typeInCell(page: Page, address: string, text: string) {
  const editing = (wanted) =>
    page.waitForFunction((is) => workbench.univerAPI.getActiveWorkbook().isCellEditing() === is, wanted);
  await goToCell(page, address);
  if (text === "") return page.keyboard.press("Delete");
  await page.keyboard.type(text[0]);
  await editing(true);
  await page.keyboard.insertText(text.slice(1));
  await page.keyboard.press("Enter");
  await editing(false);
}
