import { describeBrowser } from "../../support/browser.js";
import { csvFile, paneServer, usePane, withReceipt } from "./driver.js";

const MILC =
  "Program year,State,County,Contract,Customer,Producer,Share,Start month,May,June\n2006,38,998,48,900000001,Sample Producer 1,100,December,60000,70000";
const DMC = [
  "Program year,State,County,Tract,Customer,Producer,Share,History,Coverage,Level,Tier 2 level,Locked in,Premium from payments",
  "2023,38,998,7,900000002,Sample Producer 2,100,3500000,95,9.50,4.00,Yes,Yes",
].join("\n");

describeBrowser("the dairy programs in the pane", () => {
  const open = usePane();

  it("corrects a MILC-X correction, charts DMC levels and shows a premium coming out of a payment", async () => {
    const user = await open((await paneServer()).url);
    await user.importFile(csvFile("milc.csv", MILC));
    await user.click("Add to workbook");
    await user.click("Continue to confirm");
    await user.click("Confirm 2 amounts");
    await user.expectColumn("Status", [withReceipt("To certify: $1,254.60 net")]);
    await user.work("demo-certifier", "Payments to certify", "Certify 1, $1,254.60");
    await user.work("demo-signer", "Payments to sign", "Sign 1, $1,254.60");
    await user.choose("Demo user", "demo-county");
    await user.click("Sheet");

    for (const [pounds, line, status] of [
      ["75000", "$699.72 $749.70 +$49.98", withReceipt("To certify: $49.98 net")],
      ["68000", "$749.70 $679.73 −$69.97", withReceipt("Overpaid: $19.99")],
    ]) {
      await user.type("Jun (lb)", 4, pounds);
      await user.expectColumn("Status", ["Changed, not confirmed"]);
      await user.click("Continue to confirm");
      await user.pane.getByRole("row", { name: `Period 06: changed ${line}` }).waitFor();
      await user.audit();
      await user.shoot(`milc-${pounds}`);
      await user.click("Confirm 1 amount");
      await user.expectColumn("Status", [status]);
      await user.click("Sheet");
    }

    await user.click("Home");
    await user.importFile(csvFile("dmc.csv", DMC));
    await user.click("Add to workbook");
    await user.click("Continue to confirm");
    await user.see("Outstanding premium $3,740.63, before deductions from payments");
    await user.audit();
    await user.shoot("dmc-confirm");
    await user.click("Confirm 12 amounts");
    await user.click("Sheet");
    await user.pane.locator("summary", { hasText: "what-if" }).click();
    await user.click("Premium against payments, by level");
    await user.pane.getByRole("img", { name: /DMC premium against payments, 2019 to 2025/ }).waitFor();
    expect((await user.rows()).at(-1)).toMatchObject({ "Coverage level": "$9.50", "Premium a year": 3740.63 });
    await user.audit();
    await user.shoot("dmc-chart");
    await user.click("Worklist");
    await user.see(/Withheld: Outstanding premium\s*\$3,740.63/);
    await user.shoot("dmc-worklist");
  });
});
