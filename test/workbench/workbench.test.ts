import { readFileSync } from "node:fs";
import { NAMESPACE } from "../../src/core/calculation/functions.js";
import { FUNCTIONS } from "../../src/features/catalog.js";
import { SPEC } from "../addin/excel/contract.js";
import { describeBrowser, goToCell, typeInCell } from "../support/browser.js";
import { eventually } from "../support/lifecycle.js";
import { look, useWorkbench, workbookIn } from "./page.js";

declare const workbench;

const button = (page, name) => page.locator(".workbench-bar").getByRole("button", { name, exact: true });
const choose = (page, name, buffer) =>
  page.locator("#workbench-picker").setInputFiles({ name, buffer, mimeType: "text/plain" });
const plain = (rows) => ({
  ...SPEC,
  name: "Plain",
  rows,
  columns: [..."ABCDE"].map((header) => ({ header, width: 12, role: "input" })),
});

describeBrowser("the workbench", () => {
  const open = useWorkbench();
  async function start(options?) {
    const opened = await open(options);
    const workbook = workbookIn(opened.page);
    const data = async () => (await workbook.read((await workbook.selection()).sheet.id)).rows.slice(3);
    return { ...opened, workbook, data };
  }
  let shared;
  /** Loading the page takes longer than most tests, so those of cells alone share one. They come first. */
  async function reuse() {
    shared ??= await start();
    await shared.page.keyboard.press("Escape");
    await shared.page.evaluate(() =>
      workbench.workbook.open({ sheets: [{ name: "Sheet1", rows: [], columns: [] }], settings: {} }),
    );
    return shared;
  }

  it("spills a function over a range, sees blanks, and shows each error's message", async () => {
    const { page, workbook, data, crashes } = await reuse();
    await workbook.addSheet(plain([[1, 2, 3], [4, null, 6], [], [7, 8, 12]]));
    await typeInCell(page, "D4", "=FSA.OLYMPIC(A4:C7)");
    await typeInCell(page, "E4", "=FSA.OLYMPIC(A4:C4,,1,1)");
    await typeInCell(page, "E7", "=D7+FSA.OLYMPIC({1,2,3,10},)");
    expect(await data()).toEqual([[1, 2, 3, 2, "#VALUE!"], [4, null, 6, "#VALUE!"], [], [7, 8, 12, 8, 10.5]]);
    const status = () => page.locator("#workbench-status").textContent();
    await goToCell(page, "D5");
    await eventually(status).toMatch(/^D5: #VALUE! values: It is blank\. /);
    await page.evaluate(() => void workbench.univerAPI.getActiveWorkbook().getActiveSheet().insertRows(0, 1));
    await goToCell(page, "D6");
    await eventually(status).toMatch(/^D6: #VALUE! values: It is blank\. /);
    await typeInCell(page, "B6", "5");
    await goToCell(page, "D6");
    await eventually(status).toBe("");
    expect((await data())[2]).toEqual([4, 5, 6, 5]);
    expect(crashes).toEqual([]);
  });

  it("keeps the keyboard in a cell whose drop-down opens while it is typed in", async () => {
    const { page, workbook, data } = await reuse();
    const columns = [{ header: "Type", width: 12, role: "input", choices: ["Paper", "Cash Lease"] }];
    await workbook.addSheet({ ...plain([["Paper"]]), columns });
    await goToCell(page, "A4");
    await page.evaluate(() =>
      addEventListener("focusin", ({ target }: any) => (workbench.left ||= !target.isContentEditable)),
    );
    await page.keyboard.type("C");
    await page.locator('[data-u-comp="sheets-dropdown-list"]').waitFor();
    await page.keyboard.type("ash Lease", { delay: 30 });
    await page.keyboard.press("Enter");
    await eventually(data).toEqual([["Cash Lease"]]);
    expect(await page.evaluate(() => workbench.left)).toBeFalsy();
  });

  it("reads a typed date month first, in a new workbook and in one that was opened", async () => {
    const { page, workbook, data } = await reuse();
    const columns = [{ header: "Approved", width: 12, role: "input", format: "mm/dd/yyyy" }];
    await workbook.addSheet({ ...plain([[{ date: "2016-06-15" }]]), columns, spareRows: 2 });
    await typeInCell(page, "A4", "10/05/2016");
    await page.evaluate(async () => workbench.workbook.open(await workbench.workbook.contents()));
    await workbook.select((await workbook.sheets())[1].id, { row: 4, column: 0 });
    await typeInCell(page, "A5", "9/1/2016");
    await eventually(data).toEqual([["2016-10-05"], ["2016-09-01"]]);
  });

  it("takes Enter to the row below, whatever was tabbed through before", async () => {
    const { page, workbook } = await reuse();
    await workbook.addSheet(plain([[1]]));
    await goToCell(page, "D4");
    await page.keyboard.press("Tab");
    await goToCell(page, "A11");
    for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await eventually(() => workbook.selection()).toMatchObject({ row: 11, column: 0 });
  });

  it("sorts and filters the rows, and never the title or the header", async () => {
    const { page, workbook, data } = await reuse();
    await workbook.addSheet(
      plain([
        [3, "c"],
        [1, "a"],
        [2, "b"],
      ]),
    );
    await goToCell(page, "A4");
    await page.evaluate(() => workbench.univerAPI.executeCommand("sheet.command.sort-range-desc-ext"));
    await eventually(data).toEqual([
      [3, "c"],
      [2, "b"],
      [1, "a"],
    ]);
    await page.evaluate(() => workbench.univerAPI.executeCommand("sheet.command.smart-toggle-filter"));
    const filtered = () => workbench.univerAPI.getActiveWorkbook().getActiveSheet().getFilter()?.getRange().getRow();
    await eventually(() => page.evaluate(filtered)).toBe(2);
  });

  it("knows every function, and offers its help", async () => {
    const { page, workbook, data } = await reuse();
    await workbook.addSheet(plain(FUNCTIONS.map(({ id }) => [{ formula: `=${NAMESPACE}.${id}()`, value: null }])));
    expect(await data()).toEqual(FUNCTIONS.map(() => [expect.stringMatching(/^#(VALUE!|N\/A)$/)]));
    await goToCell(page, "C4");
    await page.keyboard.type("=FSA.OLY", { delay: 50 });
    await page
      .getByText(FUNCTIONS.find(({ id }) => id === "OLYMPIC").description)
      .first()
      .waitFor();
  });

  it("enters a percentage picked from a drop-down as a number", async () => {
    const { page, workbook, data } = await reuse();
    await workbook.addSheet(SPEC);
    await goToCell(page, "B4");
    const cell = await page.evaluate(() =>
      workbench.univerAPI.getActiveWorkbook().getActiveSheet().getRange("B4").getCellRect(),
    );
    const grid = await page.locator("canvas[id^=univer-sheet-main]").boundingBox();
    await page.mouse.click(grid.x + cell.right - 12, grid.y + cell.y + cell.height / 2);
    await page.getByText("25%", { exact: true }).click();
    await eventually(async () => (await data())[0][5]).toBe(30.125);
    expect(
      await page.evaluate(() => workbench.univerAPI.getActiveWorkbook().getActiveSheet().getRange("B4").getRawValue()),
    ).toBe(0.25);
  });

  it("reads a percentage typed key by key, with or without its sign, over a value or a blank", async () => {
    const { page, workbook, data } = await reuse();
    await workbook.addSheet(SPEC);
    await goToCell(page, "B4");
    for (const text of ["12.5", "40%", "100", "5"]) await page.keyboard.type(`${text}\n`, { delay: 80 });
    await eventually(async () => (await data()).map((row) => row[1])).toEqual(["12.5%", "40%", "100%", "5%"]);
  });

  it("saves and opens a workbook with nothing lost, and fetches nothing from elsewhere", async () => {
    const { page, workbook, data, crashes, outside } = await start();
    const { id } = await workbook.addSheet(SPEC);
    await workbook.setSetting("batch", '{"key":"<1>"}');

    await typeInCell(page, "H4", "=FSA.OLYMPIC({1,2,3;4,5,6})");
    const looks = () =>
      Promise.all(["A1", "A3", "A11", "B4", "C5", "D4", "E11", "F4", "F11", "H4", "H5"].map((at) => look(page, at)));
    const before = [await workbook.sheets(), await workbook.read(id), await looks()];
    const [saved] = await Promise.all([page.waitForEvent("download"), button(page, "Save").click()]);
    expect(saved.suggestedFilename()).toBe("Book1.xlsx");

    await button(page, "New").click();
    await eventually(workbook.sheets).toHaveLength(1);
    expect(await workbook.getSetting("batch")).toBeUndefined();
    await choose(page, "Mine.xlsx", readFileSync(await saved.path()));
    await page.getByText("Mine.xlsx", { exact: true }).waitFor();
    await workbook.select(id, { row: 0, column: 0 });
    expect([await workbook.sheets(), await workbook.read(id), await looks()]).toEqual(before);

    expect(await workbook.getSetting("batch")).toBe('{"key":"<1>"}');

    await typeInCell(page, "B4", "10");
    await typeInCell(page, "H4", "=FSA.OLYMPIC({1,2,3;7,8,9})");
    expect((await data()).slice(0, 2).map((row) => [row[5], row[7]])).toEqual([
      [12.05, 2],
      ["7%", 8],
    ]);
    expect([crashes, outside]).toEqual([[], []]);
  });

  it("asks before discarding edits, and keeps them when a file cannot be opened", async () => {
    const { page, data } = await start();
    await typeInCell(page, "A4", "mine");
    const [dialog] = await Promise.all([
      page.waitForEvent("dialog").then((one) => (void one.dismiss(), one)),
      button(page, "New").click(),
    ]);
    expect(dialog.message()).toContain("not saved");
    page.on("dialog", (one) => one.accept());
    await choose(page, "scan.xlsx", Buffer.from("%PDF-1.4"));
    await page.getByText(/Opening scan\.xlsx failed\. The file is a PDF/).waitFor();
    expect(await data()).toEqual([["mine"]]);
    await choose(page, "list.csv", Buffer.from("a,b\n1,2\n3,4\n065,7.5\n"));
    await eventually(data).toEqual([["065", 7.5]]);
  });

  it("adds a sample from the menu, ready to confirm", async () => {
    const { page, workbook } = await start();
    await button(page, "Samples").click();
    await page.locator("#workbench-samples button").first().click();
    await eventually(workbook.sheets).toHaveLength(2);
    await page.getByRole("button", { name: "Continue to confirm" }).waitFor();
  });

  it("moves the keyboard with F6, enters an unfinished edit, and never takes focus from the pane", async () => {
    const { page, workbook, data } = await start();
    const inPane = () =>
      page.evaluate(() => document.getElementById("workbench-pane").contains(document.activeElement));
    await goToCell(page, "A4");
    await page.keyboard.type("half", { delay: 50 });
    await page.keyboard.press("F6");
    await eventually(data).toEqual([["half"]]);
    const { id } = await workbook.addSheet(SPEC);
    await workbook.select(id, { row: 3, column: 2 });
    await data();
    expect(await inPane()).toBe(true);
    await page.keyboard.press("F6");
    await page.keyboard.type("9\n", { delay: 50 });
    await eventually(async () => (await data())[0][2]).toBe(9);
  });

  it("shows the pane alone at 320 pixels, with the sheet a button away", async () => {
    const { page } = await start({ width: 320 });
    expect(await page.locator("#workbench-pane").boundingBox()).toMatchObject({ x: 0, width: 320 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    await button(page, "Show sheet").click();
    await page.locator("#workbench-pane").waitFor({ state: "hidden" });
    await button(page, "Show pane").click();
    await page.locator("#workbench-pane").waitFor();
  });
});
