import { describeBrowser, goToCell, typeInCell } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { paneServer, usePane } from "./driver.js";

describeBrowser("worksheets in the workbench", () => {
  const open = usePane();
  const cellsOf = async ({ workbook }) => (await workbook.read((await workbook.selection()).sheet.id)).rows;

  it("fills in an empty worksheet, confirms it, finds it from the State's summary, and starts next year from it", async () => {
    const user = await open((await paneServer()).url);
    const typeBeside = async (label, text) =>
      typeInCell(user.page, `B${1 + (await cellsOf(user)).findIndex(([own]) => own === label)}`, text);
    const firstColumn = async () => (await cellsOf(user)).map(([text]) => text);
    await user.choose("Program", "plc");
    await user.pane.getByText("An empty worksheet for one producer").click();
    await user.fill("Farm number", "77");
    await user.click("Insert worksheet");
    await user.see("Cell B4, Customer number");
    await user.audit();
    await user.shoot("empty-worksheet");
    for (const [label, text] of [
      ["Customer number", "900000001"],
      ["Original approval date", "06/15/2016"],
      ["Base acres", "300"],
      ["Producer's share", "100%"],
      ["PLC yield, bu or lb an acre", "42"],
    ])
      await typeBeside(label, text);
    // 255 acres x 42 bushels x $1.61.
    await eventually(async () => (await cellsOf(user))[0][7]).toBe(17_243);
    await eventually(firstColumn).toContain("✓ Agrees with the add-in to the cent.");
    await user.click("Continue to confirm");
    await user.click("Confirm 1 amount");
    await user.see("Recorded. Receipt");
    await eventually(firstColumn).toContainEqual(
      expect.stringMatching(/^Status: To certify: \$16,070 net \(R-000001\)/),
    );
    await user.shoot("filled-worksheet");

    await user.choose("Demo user", "demo-state");
    await user.click("Home");
    await user.click("Summary by county and program");
    await user.audit();
    await user.click(/^Sample County/);
    await user.click("Show 1 payment");
    await user.audit();
    await user.shoot("counties");
    await user.click(/2016 PLC · Farm 77/);
    await user.see(/sequestration \$1,173 is \$16,070 net/);
    await user.audit();
    expect((await user.download("Worksheet as PDF")).subarray(0, 4).toString()).toBe("%PDF");
    await user.click("Reports");
    await user.click("Summary by county and program");
    await user.click("Show in a sheet");
    await user.click("Refresh");
    await user.expectColumn("To certify", [16_070]);
    await typeInCell(user.page, "A8", '=FSA.RECORDED("plc",2016,38998,77)');
    await eventually(async () => (await cellsOf(user))[7]?.[0]).toBe(17_243);
    await user.shoot("summary-sheet");

    await user.choose("Demo user", "demo-county");
    await user.click("Home");
    await user.choose("Year", "2017");
    await user.choose("Program", "plc");
    await user.click("Start from last year");
    await user.see("1 row is carried over from 2016.");
    expect((await user.rows())[0]).toMatchObject({
      "Program year": 2017,
      "Base acres": 300,
      "Original approval date": null,
      Receipt: null,
    });
  });

  it("shows the selected row's worksheet in the pane, and puts it in a sheet that calculates", async () => {
    const user = await open((await paneServer()).url);
    await user.page.getByRole("button", { name: "Samples" }).click();
    await user.page.getByRole("button", { name: "ARC-IC sample", exact: true }).click();
    await user.see("Benchmark revenue of each farm and crop");
    await user.audit();
    await user.pane.locator(".worksheet").scrollIntoViewIfNeeded();
    await user.shoot("row-worksheet");
    await user.click("Worksheet in a sheet");
    const check = async () => (await cellsOf(user)).map(([text]) => /^[✓✕]/.exec(text)?.[0]).find(Boolean);
    await eventually(check).toBe("✓");
    await goToCell(user.page, "A1");
    await user.shoot("sheet-worksheet");
    await typeInCell(user.page, `G${1 + (await cellsOf(user)).findIndex((cells) => cells[6] === 36_000)}`, "90000");
    await eventually(check).toBe("✕");
  });
});
