import { describeBrowser } from "../../support/browser.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const OPERATION = `Operation,First year,State,County,Farm,Tract,Customer,History method,Stated history (lb),Signature type,Signature date
71,2019,38,998,7,701,900000002,Carried over,2400000,Paper,12/01/2022`;
const CONTRACT = `Operation,Program year,State,County,Tract,Customer,Share,Coverage,Level,Premium from payments,Signature type,Signature date
71,2023,38,998,701,900000002,100,95,9.50,Yes,Paper,12/05/2022`;

describeBrowser("a dairy contract", () => {
  const open = usePane();

  it("goes from a production history to a signed payment, then is cancelled to an overpayment", async () => {
    const user = await open((await paneServer()).url);
    await user.choose("Year", "2023");
    for (const [file, title] of [
      [OPERATION, "Dairy operations"],
      [CONTRACT, "Dairy contracts"],
    ]) {
      await user.click("Home");
      await user.importFile(csvFile("dairy.csv", file));
      await user.click("Add to workbook");
      await user.save("Save 1 change");
      await user.expectColumn("Status", ["Enrolled"]);
      await user.shoot(title);
      await user.work("demo-county", `${title} to approve`, "Approve…");
      await user.click("Approve (1)");
      await user.see("Approve: done");
    }
    // 1,900 cwt a month x $33.67 of shortfalls is $63,973; the premium is 22,800 cwt x $0.15.
    await user.click("Worklist");
    await user.see(/Withheld: Outstanding premium\s*\$3,420/);
    await user.work("demo-certifier", "Payments to certify", /^Certify/);
    await user.work("demo-signer", "Payments to sign", /^Sign/);

    await user.choose("Demo user", "demo-county");
    await user.click("Records");
    await user.click("Dairy contracts");
    await user.click("Edit in a sheet");
    await user.expectColumn("Producer's total", [63973]);
    await user.expectColumn("Contract balance", [100]);
    await user.click("Records");
    await user.click("Dairy contracts");
    await user.click("Details and history");
    await user.audit();
    await user.shoot("dairy-details");
    expect((await user.pdfOf("Statement")).subarray(0, 4).toString()).toBe("%PDF");

    await user.tick(/^Select all/);
    await user.click("Cancel…");
    await user.choose("Reason for cancelling", "Not eligible");
    await user.click("Cancel (1)");
    await user.see("Cancel: done");
    await user.click("Home");
    await user.see("Overpaid");
    await user.shoot("dairy-overpaid");
  }, 180_000);
});
