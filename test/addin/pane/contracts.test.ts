import { Row } from "../../../src/core/tables/row.js";
import { REGISTERS } from "../../../src/features/catalog.js";
import { describeBrowser, typeInCell } from "../../support/browser.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const FARM = [
  "Program year,State,County,Farm,Tract,Crop,Base acres,PLC yield,Election,Cropland reported",
  "2016,38,998,71,1,Wheat,600,40,PLC,Yes",
  "2016,38,998,71,2,Wheat,400,40,PLC,Yes",
];
const PEOPLE = [
  "Program year,State,County,Farm,Customer,Producer type",
  "2016,38,998,71,900000001,OP",
  "2016,38,998,71,900000002,OW",
];

describeBrowser("contracts in the pane", () => {
  const open = usePane();

  it("goes from a farm record to a signed payment, then from a cancellation to an overpayment", async () => {
    const { url, county } = await paneServer();
    // Without the sample farm, the sheet holds this test's rows alone.
    for (const register of ["contracts", "farm-producers", "farms"]) {
      const { columns } = REGISTERS.find(({ id }) => id === register);
      const { items } = await county("GET /:register", { params: { register }, query: {} });
      const rows = items.map(({ values, version }, at) => ({
        row: at + 1,
        version,
        values: { ...Row.of(columns, values).toValues(columns), action: "Delete" },
      }));
      await county("POST /:register", { params: { register }, body: { rows } });
    }
    const user = await open(url);
    for (const lines of [FARM, PEOPLE]) {
      await user.click("Home");
      await user.importFile(csvFile("farm.csv", lines.join("\n")));
      await user.click("Add to workbook");
      await user.save("Save 2 changes");
    }
    await user.click("Records");
    await user.click("Contracts");
    await user.pane.locator("summary", { hasText: /^\d{4}, / }).click();
    await user.choose("Year", "2016");
    await user.pane.locator("summary", { hasText: "Serve another" }).click();
    await user.audit();
    await user.shoot("contracts-page");
    await user.click("Start from farm records");
    await user.expectColumn("Producer type", ["Operator", "Owner"]);
    await typeInCell(user.page, "K5", "Cash Lease");
    await typeInCell(user.page, "J4", "100%");
    await user.save("Save 2 changes");
    await user.expectColumn("Status", ["Initiated", "Initiated"]);

    // Acting on one row brings the other up to date, and the signature lands in the sheet.
    await user.workbook.select((await user.workbook.selection()).sheet.id, { row: 3, column: 9 });
    await user.click("Record signature…");
    await user.choose("Signature type", "Paper");
    await user.fill("Signature date", "2016-03-01");
    await user.click("Record signature (1)");
    await user.expectColumn("Signature type", ["Paper", "Cash Lease"]);
    await user.expectColumn("Status", ["Enrolled", "Enrolled"]);
    await user.shoot("contracts-enrolled");
    await user.click("Approve…");
    await user.fill("Committee date", "2016-06-15");
    await user.click("Approve (1)");
    await user.expectColumn("Status", ["Approved", "Approved"]);

    // 850 x 40 x 1.61 = 54,740, less 6.8%.
    await user.work("demo-certifier", "Payments to certify", "Certify 1, $51,018");
    await user.work("demo-signer", "Payments to sign", "Sign 1, $51,018");
    await user.choose("Demo user", "demo-county");
    await user.click("Sheet");
    await user.click("Preview changes");
    await user.see("The sheet matches what is saved.");
    expect((await user.rows()).map((row) => row["Producer's total"])).toEqual([54740, 0]);
    await user.click("Sheet");
    await user.click("Cancel…");
    await user.choose("Reason for cancelling", "Producer Withdrew Contract");
    await user.see("This removes an approval.");
    await user.click("Cancel (1)");
    await user.expectColumn("Status", ["Cancelled", "Cancelled"]);
    await user.work("demo-county", "Pending overpayments", "Send to receivables 1, $51,018");
  });
});
