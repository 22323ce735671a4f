// Follows docs/tutorial.md. `npm run pictures` runs this to make the manual's pictures.
import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { paneServer, usePane } from "./driver.js";

describeBrowser("the tutorial", () => {
  const open = usePane();

  it("goes from the first-run page to a signed payment", async () => {
    const user = await open((await paneServer()).url, { width: 1366, height: 768 }, null, { firstRun: true });
    await user.see("Welcome to FSA Payments");
    await user.audit();
    await user.shoot("welcome", user.pane);
    await user.click("Try a sample report");
    await user.see("Add to workbook");
    await user.shoot("import", user.pane);
    await user.click("Add to workbook");
    await user.see("Continue to confirm");
    await user.audit();
    await user.shoot("sheet");
    await user.click("Continue to confirm");
    await user.see(/^Confirm \d+ amounts/);
    await user.shoot("confirm", user.pane);
    await user.click(/^Confirm \d+ amounts/);
    await user.see("R-000001");
    for (const step of ["certify", "sign"]) {
      await user.choose("Demo user", step === "sign" ? "Demo signer" : "Demo certifier");
      await user.click("Worklist");
      await user.tick(/^Select all/);
      await user.audit();
      if (step === "sign") await user.shoot("sign", user.pane);
      await user.click(new RegExp(`^${step} \\d`, "i"));
    }
    await user.click("Sheet");
    // 6,635 less 6.8%.
    await eventually(async () => (await user.rows())[0].Status).toMatch(/^Signed: \$6,184 net/);

    const [help] = await Promise.all([
      user.page.context().waitForEvent("page"),
      user.pane.getByRole("link", { name: "Help" }).click(),
    ]);
    await help.getByRole("heading", { name: "Check a sheet" }).waitFor();
  });
});
