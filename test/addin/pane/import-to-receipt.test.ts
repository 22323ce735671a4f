import { readFileSync } from "node:fs";
import { mpp } from "../../../src/programs/mpp/index.js";
import { actionsOn, signIn } from "../../server/office.js";
import { describeBrowser, goToCell } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const expectedTotal = (name) =>
  readFileSync(sharedPath(`cases/${name}.expected.csv`), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .reduce((sum, line) => sum + Number(line.split(",")[6]), 0)
    .toLocaleString("en-US");

async function typeOverExample(user) {
  const typed = {
    "Tract number": "5",
    "Customer number": "77",
    "Producer name": "Sample Producer 77",
    "Production history (lb)": "6000000",
  };
  for (const [header, text] of Object.entries(typed)) await user.type(header, 4, text);
}

describeBrowser("the pane", () => {
  const open = usePane();

  describeShared("from import to receipt", () => {
    it("finds both faults of the Gross Payment Report, and records it once", async () => {
      const user = await open((await paneServer()).url);
      await user.shoot("home");
      await user.importFile(sharedPath("cases/mpp-gross-payment-report.csv"));
      await user.see("$1,245 is stated, but the inputs give $1,155.");
      await user.see("This row repeats row 5.");
      await user.see("Match the rows as printed");
      await user.shoot("import");
      await user.click("Add to workbook");
      await user.see("Fix 2 problems before confirming.");
      await user.shoot("problems");
      await user.click("Use $1,155");
      await user.click("Delete row 21");
      await user.click("Continue to confirm");
      // The printed totals, less the repeated row's $23,687 and the $90 mistyped.
      await user.see("$114,367");
      await user.shoot("confirm");
      await user.click("Confirm 56 amounts");
      await user.see("R-000001");
      await eventually(async () => (await user.rows()).filter((row) => row.Receipt === "R-000001").length).toBe(14);
      await user.shoot("receipt");

      await user.click("Home");
      await user.importFile(sharedPath("cases/mpp-gross-payment-report.csv"));
      await user.click("Add to workbook");
      await user.click("Use $1,155");
      await user.click("Delete row 21");
      await user.click("Continue to confirm");
      await user.see("Every amount in this sheet is recorded already.");
    });

    it("records ARC-IC, and explains a row down to its cells", async () => {
      const user = await open((await paneServer()).url);
      await user.importFile(sharedPath("cases/arc-ic.csv"));
      await user.click("Add to workbook");
      await user.goTo("Result", 4);
      await user.pane.getByText("Every step").click();
      await user.see("Gross payment, farm 1001 Soybeans");
      await user.see("4,867");
      await user.pane.getByText("Producer's revenue, farm 1001 Wheat", { exact: true }).click();
      await user.shoot("explain");
      await user.click("Go to M6");
      await eventually(() => user.workbook.selection()).toMatchObject({ row: 5, column: 12 });
      await user.see("Row 4: Sample Producer 1");
      await user.click("Continue to confirm");
      await user.click("Confirm 25 amounts");
      await user.see("R-000001");
      await user.see(`$${expectedTotal("arc-ic")}`);
    });

    it("records Pilot ARC-CO once the county file is loaded and approved", async () => {
      const user = await open((await paneServer()).url);
      await user.importFile(sharedPath("cases/pilot-arc-co.csv"));
      await user.see("No county figures are loaded for 2016 Wheat in Cass, North Dakota.");
      await user.click("Add to workbook");
      await user.click("Home");
      await user.importFile(sharedPath("fsa-published/county/arc-co-2016.csv"));
      await user.see("15,716");
      await user.shoot("county-file");
      await user.click("Propose for approval");
      await user.see("A second person must approve");
      await user.choose("Demo user", "demo-state");
      await user.shoot("load");
      await user.click("Approve");
      await user.choose("Demo user", "demo-county");
      await user.click("Sheet");
      await user.click("Continue to confirm");
      // The cases' alternate yields are far from the county's on purpose.
      await user.click("Back");
      while ((await user.pane.getByRole("button", { name: "Give a reason…" }).count()) > 0)
        await user.giveReason("Checked with the committee");
      await user.click("Continue to confirm");
      await user.click("Confirm 10 amounts");
      await user.see("R-000001");
      await user.see(`$${expectedTotal("pilot-arc-co")}`);
    });
  });

  it("shows an edit's result, and the old one again after Undo", async () => {
    const user = await open((await paneServer()).url);
    const header =
      "program_year,state_code,county_code,farm_number,customer_number,share_percent,crop,base_acres,plc_yield";
    await user.importFile(
      csvFile(
        "plc.csv",
        `PLC\n${header}\n2016,38,998,2,900000002,100,Wheat,100,40\n2016,38,998,1,900000001,100,Wheat,300,40`,
      ),
    );
    await user.click("Add to workbook");
    // 85% of the acres x 40 bushels x $1.61.
    await user.expectColumn("Result", [5474, 16422]);
    await user.type("Base acres", 4, "200");
    await user.expectColumn("Result", [10948, 16422]);
    await user.see("$27,370");
    await user.page.keyboard.press("Control+z");
    await user.expectColumn("Result", [5474, 16422]);
    await user.see("$21,896");

    await user.goTo("Farm number", 4);
    await user.page.evaluate(`workbench.univerAPI.executeCommand("sheet.command.sort-range-asc-ext")`);
    await user.expectColumn("Farm number", ["1", "2"]);
    await user.expectColumn("Result", [16422, 5474]);
  });

  it("calculates a template live, marks bad cells and clears review marks", async () => {
    const user = await open((await paneServer()).url);
    await user.click("Insert template");
    await user.expectColumn("Status", ["Example"]);
    await user.audit();
    await user.type("Customer number", 4, "77");
    await user.see("This cell still holds the example's made-up value.");
    await user.type("Tract number", 4, "5");
    await user.type("Producer name", 4, "Sample Producer 77");
    await user.see("Production history (lb) still holds what the example row made up.");
    await user.expectColumn("Status", ["Caution: see Notes"]);
    await user.type("Production history (lb)", 4, "6000000");
    // (6.50 - 5.76277) x 54,000 cwt / 6 = 6,635.07
    await user.expectColumn("Result 03", [6635]);
    await user.expectColumn("Status", ["Ready to confirm"]);
    await goToCell(user.page, "A4");
    await user.click("Mark reviewed");
    await user.see("1 reviewed");
    await user.type("Production history (lb)", 4, "3000000");
    await user.expectColumn("Result 03", [3318]);
    await user.expectColumn("Reviewed", [null]);
    await user.type("Share", 4, "120");
    await user.see("120% is over 100%.");
    await user.expectColumn("Result", [null]);
    expect(await user.pane.getByRole("button", { name: "Continue to confirm" }).isDisabled()).toBe(true);
    await user.shoot("template");
  });

  it("recalculates the workbook before it reads what to confirm", async () => {
    const user = await open((await paneServer()).url);
    await user.click("Insert template");
    await typeOverExample(user);
    await user.expectColumn("Result 03", [6635]);
    // The production history is stale until a recalculation, as Excel can leave a function's cell.
    await user.page.evaluate(() => {
      const { workbook, univerAPI } = (window as any).workbench;
      workbook.recalculate = async () =>
        void univerAPI.getActiveWorkbook().getActiveSheet().getRange("I4").setValue(3_000_000);
    });
    await user.click("Continue to confirm");
    await user.see("$3,318");
  });

  it("records a report of bare amounts as manual, after an unknown header is matched", async () => {
    const user = await open((await paneServer()).url);
    const report = "Tract,Cust Ref,Producer,Payment Period 01,Outstanding Premium\n7,42,=A1,$18620,$250\n";
    await user.importFile(csvFile("june.csv", report));
    await user.choose("Column B: Cust Ref", "customer_number");
    await user.see("1 row has no inputs, so the file's name is given as the reason.");
    await user.click("Add to workbook");
    await user.expectColumn("Reason for manual amount", ["Gross Payment Report june.csv"]);
    await user.expectColumn("Producer name", ["=A1"]);
    await user.click("Continue to confirm");
    await user.see("Period 01: new, manual");
    await user.see("Outstanding premium $250");
    await user.click("Confirm 1 amount");
    await user.see("R-000001");

    await user.click("Home");
    await user.importFile(csvFile("july.csv", report));
    await user.see("Columns matched as you chose");
  });

  it("shows someone else's change as a conflict, then modifies, zeroes and deletes", async () => {
    const server = await paneServer();
    const [row] = mpp.sample;
    await confirm(server.county, batchFor("mpp", [row]));
    const user = await open(server.url);
    await user.click("Modify recorded payments");
    await user.expectColumn("Receipt", ["R-000001"]);
    await confirm(server.as("demo-county-2"), batchFor("mpp", [{ ...row, share_percent: "50%", seen: "R-000001" }]));
    await user.type("Production history (lb)", 4, "3000010");
    await user.type("Production history (lb)", 4, "2000000");
    await user.expectColumn("Result 03", [2212]);
    await user.click("Continue to confirm");
    await user.see("theirs $3,318, yours $2,212");
    await user.shoot("conflict");
    await user.click("Replace with mine");
    await user.pane.getByRole("row", { name: "Period 03: changed $3,318 $2,212 −$1,106" }).waitFor();
    await user.click("Confirm 1 amount");
    await user.expectColumn("Receipt", ["R-000003"]);

    for (const [button, change, status] of [
      ["Set to zero", "set to zero", /zero/],
      ["Delete payment", "deleted", /^Deleted/],
    ]) {
      await user.click("Back to the sheet");
      await goToCell(user.page, "A4");
      if (button !== "Set to zero") await user.click("Clear action");
      await user.click(button);
      await user.click("Continue to confirm");
      await user.see(`Period 03: ${change}`);
      await user.click("Confirm 1 amount");
      await user.expectColumn("Status", [expect.stringMatching(status)]);
    }
  });

  it("warns of another name on file, of a sheet that replaces another and of an overpayment", async () => {
    const server = await paneServer({ signIn });
    const office = actionsOn(server);
    await office.record([mpp.sample[0]], "mpp");
    await office.pay();
    const user = await open(server.url);
    const lower = { ...mpp.sample[0], producer_name: "Somebody Else", production_history_lb: "3000000" };
    const report = { ...lower, stated_02: "1", stated_03: "6635" };
    await user.importFile(csvFile("old.csv", [Object.keys(report), Object.values(report)].join("\n")));
    await user.click("Add to workbook");
    await user.click("Use all 2 calculated amounts");
    await user.click("Continue to confirm");
    await user.see("The row says Somebody Else, but customer 900000001 is Sample Producer 1, who would be paid.");
    await user.giveReason("Trading name");
    await user.see("This sheet replaces 1 amount recorded from another one, under R-000001.");
    // Less 6.8%, $6,635 was signed as $6,184, and $3,318 leaves $3,092.
    await user.see("$3,092 that is already signed will become an overpayment.");
    await user.audit();
    await user.shoot("cautions");
    await user.type("Customer number", 5, "2");
    await user.see("The sheet has changed since this page was opened.");
    await user.click("Back");
    await user.click("Copy year, State and county down");
    await user.expectColumn("County code", ["998", "998"]);
    await user.shoot("copied");
  });

  it("offers to zero a recorded payment whose row was typed over", async () => {
    const server = await paneServer();
    await confirm(server.county, batchFor("mpp", [mpp.sample[0]]));
    const user = await open(server.url);
    await user.click("Modify recorded payments");
    await user.expectColumn("Receipt", ["R-000001"]);
    await user.type("Tract number", 4, "2109");
    await user.click("Sheet");
    await user.click("Update the sheet");
    await user.expectColumn("Status", ["New, not confirmed"]);
    await user.click("Continue to confirm");
    await user.see("Sample Producer 1 · 2016 MPP-Dairy · Tract 2101 · $6,635");
    await user.shoot("typed-over");
    await user.click("Add rows that set them to zero");
    await user.click("Confirm 2 amounts");
    await user.expectColumn("Receipt", ["R-000002", "R-000002"]);
    const { items } = await server.county("GET /accounts", { query: {} });
    expect(items.map(({ unit, amounts }) => `${unit} ${amounts[0].gross}`)).toEqual(["2101 0.00", "2109 6635.00"]);
  });

  it("keeps a batch whose reply was lost through a closed pane, and records it once", async () => {
    const server = await paneServer();
    const user = await open(server.url);
    await user.click("Insert template");
    await typeOverExample(user);
    await user.expectColumn("Status", ["Ready to confirm"]);
    await user.page.route("**/api/v1/batches", async (route) => {
      await route.fetch();
      await route.abort();
    });
    await user.click("Continue to confirm");
    await user.click("Confirm 1 amount");
    await user.see("Waiting to send:");
    await user.shoot("outbox");
    await user.page.unrouteAll({ behavior: "ignoreErrors" });
    user.page.on("dialog", (dialog) => dialog.accept());
    await user.page.reload();
    await user.see("recorded as R-000001");
    expect(await server.services.store.db.selectFrom("batches").select("id").execute()).toHaveLength(1);
  });
});
