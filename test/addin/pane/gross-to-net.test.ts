import { plc } from "../../../src/programs/plc/index.js";
import { describeBrowser, typeInCell } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { csvFile, paneServer, usePane, withReceipt } from "./driver.js";

// Sample Producer 7 is a partnership of producer 1 and a corporation, a quarter of which belongs to someone over the AGI limit.
const FARM = [
  "Program year,State,County,Farm,Customer,Producer,Share,Crop,Base acres,PLC yield,Approval date",
  "2016,38,998,1,900000007,Sample Producer 7,100,Wheat,1000,40,06/15/2016",
].join("\n");

describeBrowser("the payment process in the pane", () => {
  const open = usePane();

  it("goes from confirmation through signing to a correction and its overpayment", async () => {
    const user = await open((await paneServer()).url);
    await user.importFile(csvFile("farm.csv", FARM));
    await user.click("Add to workbook");
    await user.click("Continue to confirm");
    // 850 x 40 x 1.61 = 54,740; an eighth is lost, leaving 47,898 (47,897.50); 6.8% of that is 3,257.
    await user.pane.locator("summary", { hasText: "Expected net" }).click();
    for (const text of ["$54,740", "AGI: Not Met - Producer", "−$6,842.50", "−$3,257", "$44,641"]) await user.see(text);
    await user.audit();
    await user.shoot("expected-net");
    await user.click("Confirm 1 amount");
    await user.expectColumn("Status", [withReceipt("To certify: $44,641 net")]);

    await user.work("demo-certifier", "Payments to certify", "Certify 1, $44,641");
    await user.work("demo-signer", "Payments to sign", "Sign 1, $44,641");
    await user.choose("Demo user", "demo-county");
    await user.click("Sheet");
    await user.expectColumn("Status", [withReceipt("Signed: $44,641 net")]);

    // 800 acres: 43,792, then 38,318, less 2,606.
    await user.type("Base acres", 4, "800");
    await user.expectColumn("Status", ["Changed, not confirmed"]);
    await user.click("Continue to confirm");
    await user.click("Confirm 1 amount");
    await user.expectColumn("Status", [withReceipt("Overpaid: $8,929")]);
    await user.click("Home");
    await user.see("2016 money by status");
    await user.audit();
    await user.shoot("home-money");
    await user.work("demo-county", "Pending overpayments", "Send to receivables 1, $8,929");

    await user.click("Reports");
    await user.choose("Report", "history-detail");
    await user.click("Show in a sheet");
    await user.expectColumn("Net payment", [44641, null, null, null, null, -8929, null, null, null, null, 35712]);
    await user.audit();
    await user.shoot("report");
    expect((await user.download("PDF")).subarray(0, 4).toString()).toBe("%PDF");
    const file = (await user.download("Export")).toString();
    expect(file.split("\r\n").map((line) => line.slice(26, 40).trim())).toEqual(["44,641.00", "-8,929.00", ""]);

    await user.fill("Trace a payment by name, customer, farm, tract or receipt", "producer 7");
    await user.click(/^Sample Producer 7, 2016 PLC/);
    await user.click("Show every step");
    await user.see("850 × 40 × 100% × 1.61");
    await user.audit();
    await user.shoot("account");

    await user.click("Reports");
    await user.importFile(csvFile("theirs.txt", file.replace("44,641.00", "44,461.00")));
    await user.see("The file has $44,461, and the ledger $44,641.");
    await user.audit();
  });

  it("holds an unknown producer's payment until their records are saved from a sheet", async () => {
    const server = await paneServer();
    await confirm(
      server.county,
      batchFor("plc", [{ ...plc.sample[0], customer_number: "55", producer_name: "Sample Producer 55" }]),
    );
    const user = await open(server.url);
    await user.click("Payments held for missing records");
    await user.see("Producer 000000055 is not on file.");
    await user.audit();
    await user.click("Producers");
    await user.click("Add producers whose payments are held");
    await user.see("Fix 2 problems before saving.");
    await user.shoot("register-sheet");
    await typeInCell(user.page, "C4", "00");
    await typeInCell(user.page, "D4", "SSN");
    await user.save("Save 1 change");
    await user.expectColumn("Version", [1]);
    await typeInCell(user.page, "A4", "56");
    await user.click("Preview changes");
    await user.see("Row 4 came from a saved record, and now makes a new one.");

    await user.click("Home");
    await user.importFile(
      csvFile(
        "eligibility.csv",
        "Program year,Customer,Actively engaged,AD-1026,AGI,Cash-rent tenant,Conservation compliance,Controlled substance\n2016,55,Exempt,Certified,Exempt,Exempt,In Compliance,No Violation",
      ),
    );
    await user.click("Add to workbook");
    await user.save("Save 1 change");
    await user.expectColumn("Name on file", ["Sample Producer 55"]);
    await user.click("Worklist");
    // 255 x 42 x 1.61 = 17,243, less 1,173.
    await user.see("$16,070");

    const second = server.as("demo-county-2");
    const values = { program_year: "2016", customer_number: "55", agi: "Not Filed" };
    await second("POST /:register", {
      params: { register: "eligibility" },
      body: { columns: ["agi"], rows: [{ row: 1, values, version: 1 }] },
    });
    await user.click("Sheet");
    await user.click("Preview changes");
    await user.see("Not Filed → Exempt");
    await user.audit();
    await user.shoot("register-conflict");
    await user.click("Replace with mine");
    await user.click("Save 1 change");
    await user.click("Records");
    await user.click("Eligibility");
    await user.fill("Search", "producer 55");
    await eventually(() => user.pane.getByText("Details and history").count()).toBe(1);
    await user.click("Details and history");
    await user.see("History (3)");
    await user.audit();
    await user.shoot("register");
  });
});
