import { describeBrowser, typeInCell } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const OATS =
  "ARC-CO\nProgram year,State,County,Farm,Customer,Share,Crop,Base acres,PLC yield,Approval date\n2016,38,998,1,900000001,100,Oats,100,60,06/15/2016";
// As a final county table has it where NASS and RMA have no yield.
const NO_YIELD = {
  ...{ table: "county_figures", key: "2016|38998||Oats|All", source: "Made up", status: "projected" },
  values: { benchmark_yield: "70", benchmark_price: "3.48", national_price: "2.06" },
};

describeBrowser("a State specialist in the pane", () => {
  const open = usePane();

  it("enters a yield, which a second person approves, which locks it and lets the county calculate", async () => {
    const user = await open((await paneServer({ figures: [{ title: "County", fileName: "", rows: [NO_YIELD] }] })).url);
    await user.choose("Demo user", "demo-state");
    await user.importFile(csvFile("yields.csv", "Program year,State,County,Crop,Actual yield\n2016,38,998,oats,95"));
    await user.click("Add to workbook");
    await user.save("Save 1 change");
    await user.expectColumn("Status", ["Pending"]);
    await user.click("Records");
    await user.click("State yields");
    await user.tick("Select all 1");
    await user.see("You entered it yourself.");
    await user.work("demo-state-2", "State yields to approve", "Approve (1)");
    await user.expectColumn("Status", ["Approved"]);
    expect((await user.download("CSV")).toString().trim().split("\n")[1]).toBe("2016,38,998,Oats,,,95,0016,Approved");

    await user.click("Edit in a sheet");
    await typeInCell(user.page, "H4", "90");
    await user.click("Preview changes");
    await user.see("The record is Approved, and cannot be changed.");

    await user.choose("Demo user", "demo-county");
    await user.click("Home");
    await user.importFile(csvFile("oats.csv", OATS));
    await user.click("Add to workbook");
    // 243.60 x 86% = 209.50, less 95 x 2.06 = 195.70, on 85 acres.
    await user.expectColumn("Result", [1173]);
    await user.pane.getByText("Estimated payment report and what-if").click();
    expect((await user.download("Report as PDF")).subarray(0, 4).toString()).toBe("%PDF");
    await user.click("What if: ARC-CO or PLC");
    await user.see("ARC-CO at yield 1");
    const plcLine = () => user.pane.locator(".chart polyline").first().getAttribute("points");
    const before = await plcLine();
    await user.type("Value", 4 + (await user.rows()).findIndex(({ Input }) => /^PLC yield/.test(Input)), "30");
    // At half of $3.48 the loan rate of $1.39 is not reached: (2.40 - 1.74) x 85 acres x 30 bushels.
    await eventually(async () => (await user.rows())[0].PLC).toBe(1683);
    await eventually(async () => (await plcLine()) === before).toBe(false);
    await user.audit();
    await user.shoot("what-if");
  });
});
