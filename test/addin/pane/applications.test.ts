import axe from "axe-core";
import { describeBrowser, typeInCell } from "../../support/browser.js";
import { csvFile, paneOf, paneServer, usePane } from "./driver.js";

const FILE = `Program,Program year,State,County,Application,Customer,Head,Citizenship certified,"Contract grower, government or packer"
SMHPP,2020,38,998,601,900000001,1200,Yes,No
SMHPP,2020,38,998,602,900000002,860,Yes,No`;

/** By keyboard, on a phone. */
async function signOnline(page, url) {
  await page.setViewportSize({ width: 320, height: 800 });
  await page.goto(`${url}/producer.html`);
  const audit = async () => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => (window as any).axe.run());
    expect(violations.map(({ id }) => id)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
  };
  await page.getByText("Waiting for your signature: 2.").waitFor();
  expect(await page.locator("main").innerText()).not.toMatch(/602|860/);
  await audit();
  await paneOf(page).shoot("producer-reads");
  for (const key of ["Tab", "Space", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.getByText("You have signed").waitFor();
  await audit();
  await paneOf(page).shoot("producer-signed");
  await page.keyboard.press("Tab");
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(download.suggestedFilename()).toMatch(/^pandemic-applications-.*601-smhpp\.pdf$/);
  await page.close();
}

describeBrowser("a pandemic application", () => {
  const open = usePane();

  it("is signed online, adjusted, approved and paid, then cancelled to an overpayment", async () => {
    const { url } = await paneServer();
    const user = await open(url);
    expect(await user.pane.getByLabel("Demo user").innerText()).not.toContain("Producer");
    await user.choose("Year", "2020");
    await user.importFile(csvFile("applications.csv", FILE));
    await user.click("Add to workbook");
    await user.save("Save 2 changes");
    expect(Object.keys((await user.rows())[0])).not.toContain("Expenses");
    await user.shoot("applications-sheet");

    await signOnline(await user.page.context().newPage(), url);
    await user.click("Home");
    await user.see("signed online by Sample Producer 1.");
    await user.audit();
    await user.shoot("notification");
    await user.click("Dismiss");
    await user.see("1 notification dismissed.");

    await user.click("Pandemic applications to approve");
    await user.choose("Report", "smhpp");
    await user.click("Edit in a sheet");
    await user.expectColumn("Status", ["Enrolled", "Initiated"]);
    await typeInCell(user.page, "J4", "1000");
    await user.expectColumn("COC adjusted head", [1000, null]);
    await user.save("Save 1 change");
    await user.expectColumn("Signature type", ["Electronic", null]);

    await user.work("demo-county", "Pandemic applications to approve", "Approve…");
    await user.click("Approve (1)");
    await user.see("Approve: done");
    // 1,000 head at $54.
    await user.work("demo-certifier", "Payments to certify", /^Certify/);
    await user.work("demo-signer", "Payments to sign", /^Sign/);
    await user.click("Home");
    await user.see("$54,000");

    await user.choose("Demo user", "demo-county");
    await user.click("Records");
    await user.click("Pandemic applications");
    await user.tick(/601/);
    await user.click("Cancel…");
    await user.choose("Reason for cancelling", "Entered in error");
    await user.click("Cancel (1)");
    await user.see("Cancel: done");
    await user.shoot("application-cancelled");
    await user.click("Home");
    await user.see("Overpaid");
    await user.shoot("application-overpaid");
  }, 180_000);
});
