import { REGISTERS } from "../../../src/features/catalog.js";
import { plc } from "../../../src/programs/plc/index.js";
import { describeBrowser } from "../../support/browser.js";
import { batchFor, confirm } from "../../support/server.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const DAIRY =
  "Year,State,County,Tract,Customer,Producer,Share,History,Coverage,Level\n2016,38,998,1,900000001,Sample Producer 1,100,6000000,90,6.50\n";

describeBrowser("the pane at 320 pixels", () => {
  const open = usePane();

  it("keeps a drop-down open when the grid reaches for the focus, as it does on starting", async () => {
    const user = await open((await paneServer()).url, undefined, null);
    const editor = user.page.locator("[contenteditable=true]").first();
    await editor.waitFor({ state: "attached" });
    const year = user.pane.getByRole("combobox", { name: "Year" });
    await year.click();
    await user.page.waitForFunction(() => document.activeElement.role === "option");
    await editor.focus();
    await user.pane.getByRole("option", { name: "2016", exact: true }).click();
    await user.see("2016 money by status");
  });

  it("goes from import to receipt by keyboard alone", async () => {
    const user = await open((await paneServer()).url, { width: 320, height: 640 });
    await user.audit();
    const chooser = user.page.waitForEvent("filechooser");
    await user.press("Import a file");
    await (await chooser).setFiles(csvFile("dairy.csv", DAIRY));
    for (const button of ["Add to workbook", "Continue to confirm", "Confirm 1 amount"]) {
      await user.see(button);
      await user.audit();
      await user.shoot(`narrow ${button}`);
      await user.press(button);
    }
    await user.see("R-000001");
    await user.audit();
    expect(await user.page.evaluate(() => document.activeElement.textContent)).toBe("Receipt");
  });

  // 320 pixels is also what a 640-pixel pane has at 200% zoom.
  it("has nothing for axe-core to find on any page, in ordinary or high contrast", async () => {
    const server = await paneServer();
    await confirm(server.county, batchFor("plc", plc.sample));
    const user = await open(server.url, { width: 320, height: 640 });
    const settled = () => user.pane.getByRole("progressbar").first().waitFor({ state: "detached" });
    for (const forcedColors of ["none", "active"] as const) {
      await user.page.emulateMedia({ forcedColors });
      for (const tab of ["Sheet", "Worklist", "Reports", "Records", "Figures", "Home"]) {
        await user.click(tab);
        await settled();
        await user.audit();
        await user.shoot(`contrast ${forcedColors} ${tab}`);
      }
    }
    await user.page.emulateMedia({ forcedColors: "none" });
    await user.click("Figures");
    await user.click("Sample County (made up)");
    await settled();
    await user.audit();
    for (const { title } of REGISTERS) {
      await user.click("Records");
      await user.click(title);
      await settled();
      await user.audit();
    }
  });
});
