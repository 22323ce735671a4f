import { mpp } from "../../../src/programs/mpp/index.js";
import { plc } from "../../../src/programs/plc/index.js";
import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { csvFile, paneServer, usePane, withReceipt } from "./driver.js";

const FARMS = [
  "Program year,State,County,Farm,Customer,Producer,Share,Crop,Base acres,PLC yield,Approval date",
  "2016,38,998,1,900000001,Sample Producer 1,0.5,Wheat,300,42,06/15/2016",
  "2016,38,998,1,900000002,Sample Producer 2,0.5,Wheat,300,42,06/15/2016",
  "2016,38,998,2,900000003,Sample Producer 3,100,Wheat,300,42,06/15/2014",
].join("\n");

/** Fills the active sheet's blank cells under these headers, as typing and filling down would. */
async function fillDown(user, values) {
  const { id } = (await user.workbook.selection()).sheet;
  const { rows } = await user.workbook.read(id);
  const cells = rows
    .slice(3)
    .flatMap((own, at) =>
      Object.entries(values).flatMap(([header, value]) =>
        own[0] ? { row: at + 3, column: rows[2].indexOf(header), value } : [],
      ),
    );
  await user.workbook.write(id, cells);
}

describeBrowser("cautions, returns and reviews in the pane", () => {
  const open = usePane();

  it("points out a blank approval date in the sheet, and returns a payment from its own page", async () => {
    const user = await open((await paneServer()).url);
    const [header] = FARMS.split("\n");
    const rows = ["Wheat,300,42,06/15/2016", "Oats,100,50,"].map(
      (own) => `2016,38,998,1,900000001,Sample Producer 1,100,${own}`,
    );
    await user.importFile(
      csvFile("farms.csv", [header, ...rows, "2016,38,998,2,900000002,Sample Producer 2,100,Wheat,300,42,"].join("\n")),
    );
    await user.click("Add to workbook");
    await user.expectColumn("Status", ["Ready to confirm", "Ready to confirm", "Needs an approval date"]);
    await user.see("Enter the original approval date in 1 row before confirming.");
    await user.audit();
    await user.shoot("undated");
    await user.type("Original approval date", 6, "06/15/2016");
    await user.expectColumn("Status", Array(3).fill("Ready to confirm"));
    await user.click("Continue to confirm");
    await user.click(/^Confirm \d amounts/);
    await user.see("Recorded. Receipt");

    await user.choose("Demo user", "demo-certifier");
    await user.click("Worklist");
    await user.click("2016 PLC · Farm 2");
    await user.click("Return…");
    await user.fill("What to check or correct", "Check the yield.");
    await user.click("Return it");
    await user.see(/^Returned by Demo certifier on .*: Check the yield/);
  });

  it("follows a caution from its cell to the certifier, and a return back again", async () => {
    const user = await open((await paneServer()).url);
    await user.importFile(csvFile("farms.csv", FARMS));
    await user.see("It is read as 0.5%, and the shares total 1%.");
    await user.click("Add to workbook");
    await user.expectColumn("Status", Array(3).fill("Caution: see Notes"));
    await user.see("3 cautions to answer");
    await user.audit();
    await user.shoot("caution-cells");
    await user.click("Use 50%");
    await user.expectColumn("Result", [8622, 8622, 17243]);

    await user.click("Continue to confirm");
    await user.see("1 caution to answer");
    expect(await user.pane.getByRole("button", { name: /^Confirm/ }).count()).toBe(0);
    await user.shoot("caution-confirm");
    await user.giveReason("Signed at the 2014 election");
    await user.click("Confirm 3 amounts");
    await user.see("Certify 3 payments");

    await user.choose("Demo user", "demo-certifier");
    await user.click("Worklist");
    await user.see("Reason given: Signed at the 2014 election");
    await user.see("Entered by Demo county user. Not reviewed.");
    const order = async () =>
      (await user.pane.locator(".check-label .line .line > :first-child").allInnerTexts())
        .map((name) => name.at(-1))
        .join("");
    expect(await order()).toBe("312");
    await user.tick("Select all 2 ordinary");
    for (const [by, producers] of [
      ["Producer", "123"],
      ["Producer", "321"],
      ["Amount", "312"],
      ["Amount", "123"],
    ]) {
      await user.press(by);
      await eventually(order).toBe(producers);
    }
    await user.audit();
    await user.shoot("worklist-caution");
    // $8,622 less 6.8% is $8,036.
    await user.click("Certify 2, $16,072");
    await user.click("Show every step");
    await user.see("255 × 42 × 100% × 1.61");
    await user.click("Return…");
    await user.fill("What to check or correct", "A 2016 contract cannot date from 2014.");
    await user.audit();
    await user.shoot("worklist-return");
    await user.click("Return it");
    await user.see("Payment 3 is returned to Demo county user.");

    await user.choose("Demo user", "demo-state");
    await user.click("Home");
    await user.click(/^Sample Producer 3, 2016 PLC/);
    await user.click("Correct the approval date…");
    await user.fill("First approved on", "2016-06-15");
    await user.fill("Reason", "The year was mistyped");
    await user.audit();
    await user.shoot("approval-date");
    await user.click("Correct the date");
    await user.see("Approval date corrected from 06/15/2014 to 06/15/2016: The year was mistyped");

    await user.choose("Demo user", "demo-county");
    await user.click("Sheet");
    const returned = expect.stringMatching(/^Returned by Demo certifier on .*: A 2016 contract cannot date from 2014/);
    await user.expectColumn("Status", [
      withReceipt("To sign: $8,036 net"),
      withReceipt("To sign: $8,036 net"),
      returned,
    ]);
    await user.click("Home");
    await user.see("Returned to you");
    await user.audit();
    await user.shoot("home-returned");
    await user.click("It is right…");
    await user.fill("Your answer", "The State office corrected the date");
    await user.click("Send it back to be certified");

    await user.choose("Demo user", "demo-certifier");
    await user.click("Payments to certify");
    await user.see("Answered: The State office corrected the date");
    await user.shoot("worklist-answered");
  });

  it("keeps a review on the server, for the certifier and for another workbook", async () => {
    const server = await paneServer();
    const [row] = plc.sample;
    const manual = { ...row, farm_number: "9", stated_amount: "29999", manual_reason: "Appeal decision" };
    await confirm(server.county, batchFor("plc", [row, manual]));
    const user = await open(server.url);
    await user.choose("Demo user", "demo-reviewer");
    await user.click("Payments to review");
    await user.see("Manual amount");
    await user.audit();
    await user.shoot("to-review");
    await user.click("Review it in a sheet");
    await user.see("Row 5:");
    await user.click("Mark reviewed");
    await user.see("1 reviewed");

    const other = await open(server.url);
    await other.choose("Program", "plc");
    await other.click("Modify recorded payments");
    await other.expectColumn("Reviewed", [null, expect.stringMatching(/^Demo reviewer, /)]);
    await other.choose("Demo user", "demo-certifier");
    await other.click("Worklist");
    await other.see("Wheat is entered as $29,999, but the inputs give $17,243.");
    await other.see("Reviewed by Demo reviewer on");
    await other.shoot("worklist-manual");
  });

  it("copies the other user's inputs with Keep theirs", async () => {
    const server = await paneServer();
    const [row] = mpp.sample;
    await confirm(server.county, batchFor("mpp", [row]));
    const user = await open(server.url);
    await user.click("Modify recorded payments");
    await user.expectColumn("Receipt", ["R-000001"]);
    await confirm(server.as("demo-county-2"), batchFor("mpp", [{ ...row, share_percent: "50%", seen: "R-000001" }]));
    await user.type("Production history (lb)", 4, "2000000");
    await user.expectColumn("Result 03", [2212]);
    await user.click("Continue to confirm");
    await user.click("Keep theirs");
    await user.see("Every amount in this sheet is recorded already.");
    await user.expectColumn("Result 03", [3318]);
    expect((await user.rows())[0]).toMatchObject({
      "Production history (lb)": 6000000,
      Receipt: "R-000002",
      Action: null,
    });
  });

  describeShared("the main job", () => {
    it("takes a report for new producers to a receipt in 5 clicks, and to the payment file in 15", async () => {
      const user = await open((await paneServer()).url);
      // Choosing the file is the first click.
      await user.importFile(sharedPath("cases/mpp-gross-payment-report.csv"));
      await user.page.evaluate(() => {
        Object.assign(window, { clicks: 1 });
        document.querySelector(".pane").addEventListener(
          "click",
          ({ isTrusted, target }: any) => {
            // Changing the demo user stands for another person, and a check box's label passes its click on.
            const isCounted = isTrusted && !target.closest("header, [role=listbox], input");
            (window as any).clicks += Number(isCounted);
          },
          true,
        );
      });
      const clicks = () => user.page.evaluate(() => (window as any).clicks);
      for (const button of ["Add to workbook", "Make all 2 fixes below", "Continue to confirm", "Confirm 56 amounts"])
        await user.click(button);
      await user.see("R-000001");
      expect(await clicks()).toBe(5);
      await user.see("Add 14 producers");
      await user.audit();
      await user.shoot("checklist");

      await user.click("Add 14 producers");
      await user.shoot("checklist-producers");
      await fillDown(user, { "Business type": "00", "ID type": "SSN" });
      await user.click("Save and go on");
      await user.see("Producers: 14 records saved.");
      await fillDown(user, {
        "AD-1026": "Certified",
        "Conservation compliance": "In Compliance",
        "Controlled substance": "No Violation",
        Fraud: "Compliant",
        "Foreign person": "Not Applicable",
      });
      await user.click("Save and go on");
      await user.see("for a user with the national role");
      await user.shoot("checklist-funds");

      await user.choose("Demo user", "demo-national");
      await user.click(/^Allot up to/);
      await fillDown(user, { Allotment: 200000 });
      await user.click("Save and go on");
      await user.choose("Demo user", "demo-certifier");
      await user.click("Certify 14 payments");
      await user.shoot("worklist-receipt");
      await user.click(/^Certify 14, /);
      await user.choose("Demo user", "demo-signer");
      await user.click(/^Sign 14, /);
      await user.see("14 payments signed");
      expect(await clicks()).toBe(13);

      await user.click("Reports");
      const lines = (await user.download("Export")).toString().trim().split("\r\n");
      expect(lines).toHaveLength(56);
      // Producer 40's corrected $1,155, less fiscal 2015's 7.3%.
      expect(lines.map((line) => line.slice(26, 40).trim())).toContain("1,071.00");
      await user.fill("Trace a payment by name, customer, farm, tract or receipt", "000000040");
      await user.click(/^SAMPLE PRODUCER 40, 2015 MPP/);
      await user.see("Period 02 recorded, R-000001; the report stated $1,245");
    });
  });
});
