import { expect, it } from "vitest";
import { describeBrowser } from "../support/browser.js";
import { testServer } from "../support/server.js";
import { csvFile, usePane } from "./driver.js";

const DAIRY =
  "Year,State,County,Tract,Customer,Producer,Share,History,Coverage,Level\n2016,38,998,1,900000001,Sample Producer 1,100,6000000,90,6.50\n";

describeBrowser("the pane at 320 pixels", () => {
  const open = usePane();

  it("goes from import to receipt by keyboard alone", async () => {
    const user = await open((await testServer()).url, { width: 320, height: 640 });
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
});
