import { describeBrowser } from "../../support/browser.js";
import { paneServer, usePane } from "./driver.js";

describeBrowser("the pane's themes", () => {
  const open = usePane();

  it.each([
    ["dark", { colorScheme: "dark" }, "rgb(41, 41, 41)"],
    ["high-contrast", { colorScheme: "dark", forcedColors: "active" }, "rgb(0, 0, 0)"],
  ])("follows a %s one, and is typed through", async (name, settings, background) => {
    const user = await open((await paneServer()).url, undefined, null, settings);
    expect(await user.pane.evaluate((pane) => getComputedStyle(pane).backgroundColor)).toBe(background);
    await user.pane.getByRole("combobox", { name: "Year" }).pressSequentially("2016");
    await user.see(/2016 money by status/);
    await user.click("Try a sample report");
    await user.click("Add to workbook");
    await user.see("Continue to confirm");
    // axe-core reads the colours that a style sheet asks for, and not those that are forced.
    if (name === "dark") await user.audit();
    await user.shoot(name);
  });
});
