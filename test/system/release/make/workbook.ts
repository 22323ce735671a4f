// Makes a workbook in the released workbench, through the pane as a user does.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { sheetsOf, UNCONFIRMED } from "./used.js";

declare const workbench;

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);

function csvOf(rows) {
  const names = [...new Set<string>(rows.flatMap(Object.keys))];
  return [names, ...rows.map((row) => names.map((name) => row[name] ?? ""))].map((line) => `${line}\n`).join("");
}

async function fill(page, release) {
  const pane = page.locator(".pane");
  const idle = () => pane.locator(".working").first().waitFor({ state: "detached" });
  const see = (text) => pane.getByText(text).filter({ visible: true }).first().waitFor();
  const choose = (label, option) => pane.getByLabel(label, { exact: true }).selectOption(option).then(idle);
  const click = async (...names) => {
    for (const name of names) {
      await pane
        .getByRole("button", { name, exact: typeof name === "string", disabled: false })
        .first()
        .click();
      await idle();
    }
  };
  const sheets = [];
  /** Notes what the sheet that has just been added is. */
  const added = async (facts) => {
    await page.waitForFunction(
      (count) => workbench.univerAPI.getActiveWorkbook().getNumSheets() === count,
      sheets.length + 1,
    );
    // The pane writes statuses and receipts a moment after the server answers.
    await page.waitForTimeout(1500);
    const { sheet } = await page.evaluate(() => workbench.workbook.selection());
    sheets.push({ name: sheet.name, ...facts });
  };
  const addedProgram = async (program, confirmed) => {
    await added({ kind: "program", program, confirmed });
    sheets.at(-1).gross = await pane.locator(".headline strong").innerText();
  };

  await page.evaluate(() => {
    const sheet = workbench.univerAPI.getActiveWorkbook().getActiveSheet();
    sheet.getRange("A1:D1").setValues([[1, 2, 3, 10]]);
    sheet.getRange("E1").setFormula("=FSA.OLYMPIC(A1:D1)");
  });
  await added({ kind: "formula" });
  await click("Records", "Producers", "Edit in a sheet");
  await added({ kind: "register", register: "producers" });
  await click("Figures");
  await choose("Table", "crop_terms");
  await click("Show in a sheet");
  await added({ kind: "figures", table: "crop_terms" });
  await click("Reports", "To a sheet");
  await added({ kind: "report" });

  const rowsOf = sheetsOf(release);
  for (const program of Object.keys(rowsOf).filter((id) => !UNCONFIRMED.includes(id))) {
    await click("Home");
    await choose("Year", rowsOf[program][0].program_year);
    await choose("Program", program);
    await click("Modify recorded payments");
    await addedProgram(program, true);
    if (program !== "dmc") continue;
    await pane.locator("summary", { hasText: "what-if" }).click();
    await click("Premium against payments, by level");
    await added({ kind: "study" });
  }
  for (const program of UNCONFIRMED) {
    await click("Home");
    const file = { name: `${program}.csv`, mimeType: "text/csv", buffer: Buffer.from(csvOf(rowsOf[program])) };
    await pane.locator("input[type=file]").first().setInputFiles(file);
    await click("Add to workbook");
    await addedProgram(program, false);
  }

  // The connection drops, so the batch stays in the outbox.
  await page.route("**/api/v1/batches", (route) => route.abort());
  await click("Continue to confirm", /^Confirm \d+ amounts/);
  await see("Waiting to send:");
  const outbox = JSON.parse(await page.evaluate(() => workbench.workbook.getSetting("fsa-payments.outbox")));
  assert.equal(outbox[0].batch.program, UNCONFIRMED.at(-1));
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("#workbench-save").click()]);
  return { bytes: readFileSync(await download.path()), sheets, outbox };
}

export async function makeWorkbook({ url }, release) {
  const args = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    await page.goto(url);
    await page.getByLabel("Demo user").waitFor({ state: "attached" });
    await page.locator("#workbench-grid canvas[id^=univer-sheet-main]").waitFor({ state: "attached" });
    return await fill(page, release);
  } finally {
    await browser.close();
  }
}
