import { describeBrowser, typeInCell } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const FARMS = `Program year,State,County,Farm,Tract,Crop,Base acres,PLC yield,Election,Cropland reported
2015,38,998,81,1,Wheat,600,40,ARC-IC,Yes
2015,38,998,81,1,Generic,100,700,,Yes`;
const PEOPLE = `Program year,State,County,Farm,Customer,Producer type
2015,38,998,81,900000001,OP
2015,38,998,81,900000002,OW`;
const DAIRY = [
  "Operation,First year,State,County,Farm,Tract,Customer,History method,Stated history (lb),Signature type,Signature date\n71,2019,38,998,7,701,900000002,Carried over,2400000,Paper,12/01/2022",
  "Operation,Program year,State,County,Tract,Customer,Share,Coverage,Level,Signature type,Signature date\n71,2023,38,998,701,900000002,100,95,9.50,Paper,12/05/2022",
  "Operation,Program year,State,County,Tract,Remittance type,Check or item number,Date received,Remittance amount,Amount applied\n71,2023,38,998,701,Personal check,101,12/05/2022,520,520",
];

describeBrowser("the rarer screens", () => {
  const open = usePane();
  const saved = async (user, text) => {
    await user.click("Home");
    await user.importFile(csvFile("made-up.csv", text));
    await user.click("Add to workbook");
    await user.save(/^Save \d change/);
  };

  it("confirm PLIP, FSCSC and Supplemental DMC, and give the DMC collection table", async () => {
    const user = await open((await paneServer()).url, undefined, null);
    for (const name of ["PLIP", "FSCSC", "Supplemental DMC", "DMC"]) {
      await user.page.getByRole("button", { name: "Samples" }).click();
      await user.page.getByRole("button", { name: `${name} sample`, exact: true }).click();
      await user.see(`${name} sample`);
      await user.see("Continue to confirm");
      await user.shoot(name);
      if (name === "FSCSC") await user.see("This worksheet is for the whole payment");
      // 75% of the 1,500,000 lb by which 2019's marketings passed the history.
      if (name === "Supplemental DMC") await user.pane.locator(".worksheet").getByText("1,125,000").first().waitFor();
      if (name === "DMC") break;
      await user.click("Continue to confirm");
      await user.see(/^Confirm \d+ amounts?$/);
      await user.audit();
    }
    await user.pane.locator("summary", { hasText: "what-if" }).click();
    await user.click(/collection/i);
    await eventually(async () => Object.values((await user.rows())[0] ?? {})).toContain(100);
    await user.see("This sheet is for reading and printing.");
    await user.shoot("collection");

    // With no chart to draw, an edit makes the pane read only the first rows, to tell what the sheet is.
    await user.page.evaluate(`{
      const { workbook } = workbench, read = workbook.read.bind(workbook);
      window.reads = [];
      workbook.read = (id, reading) => (reads.push(reading?.headOnly ? "head" : "all"), read(id, reading));
    }`);
    await typeInCell(user.page, "A4", "1");
    await eventually(() => user.page.evaluate("reads")).toEqual(["head"]);
  });

  it("start a CCC-862 and a CCC-957, offer the State its override, and take a dairy remittance", async () => {
    const user = await open((await paneServer()).url, undefined, "2015");
    for (const text of [FARMS, PEOPLE]) await saved(user, text);
    await user.click("Records");
    await user.click("Contracts");
    await user.click("Start from farm records");
    await eventually(async () => JSON.stringify(await user.rows())).toMatch(/CCC-862.*CCC-957|CCC-957.*CCC-862/);
    await user.save(/^Save \d changes/);
    await user.shoot("contracts");
    await user.choose("Demo user", "demo-state");
    await user.click("Records");
    await user.click("Contracts");
    await user.tick(/Farm 81 · CCC-957/);
    await user.click("Enroll by State override…");
    await user.audit();
    await user.shoot("override");
    await user.click("Close");

    await user.click("Home");
    await user.choose("Year", "2023");
    await saved(user, DAIRY[0]);
    await user.work("demo-county", "Dairy operations to approve", "Approve…");
    await user.click("Approve (1)");
    for (const text of DAIRY.slice(1)) await saved(user, text);
    await user.expectColumn("Status", ["Recorded"]);
    await user.audit();
    await user.shoot("remittance");

    await user.click("Records");
    await user.click("Dairy remittances");
    await user.tick(/Personal check/);
    await user.click("Correct an entry…");
    await user.fill("Amount applied", "250");
    await user.fill("Reason for the correction", "Two digits were swapped");
    await user.click("Show the effect");
    await user.see(/\$520(\.00)? → \$250/);
    await user.audit();
    await user.shoot("remittance-correction");
    await user.click("Close");
    await user.click("Cancel remittance…");
    await user.fill("Reason for cancelling", "Wrong operation");
    await user.click("Show the effect");
    await user.see("$520 → $0");
    await user.shoot("remittance-cancel");
    await user.click("Cancel remittance (1)");
    await user.see("Cancel remittance: done");
    await user.tick(/Personal check/);
    await user.click("Undo cancellation…");
    await user.see("$0 → $520");
    await user.shoot("remittance-restore");
  });
});
