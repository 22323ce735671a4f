import { dayOf, yearBeingPaid } from "../../../src/core/values/dates.js";
import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const FARM =
  "ARC-CO\nProgram year,State,County,Farm,Customer,Share,Crop,Base acres,PLC yield,Irrigated,Approval date\n2025,31,001,1,900000001,100,Corn,100,150,0,04/10/2025";

describeBrowser("this year's work in the pane", () => {
  const open = usePane();

  describeShared("with FSA's Nebraska table", () => {
    it("opens on the year being paid, compares both programs for 2025, and signs the higher", async () => {
      const user = await open((await paneServer()).url, undefined, null);
      expect(await user.pane.getByRole("combobox", { name: "Year" }).innerText()).toBe(
        String(yearBeingPaid(dayOf(new Date()))),
      );
      await user.choose("Demo user", "demo-state");
      await user.pane.getByText(/needed later/).click();
      await user.see(/^Payment limits: 2026/);
      await user.audit();
      await user.shoot("outlook");
      await user.importFile(sharedPath("recent/arc-co-2025-nebraska-fsa-headers.csv"));
      await user.click("Propose for approval");
      await user.choose("Demo user", "demo-national");
      await user.click(/^Approve/);

      await user.choose("Demo user", "demo-county");
      await user.click("Home");
      await user.importFile(csvFile("farm.csv", FARM));
      await user.click("Add to workbook");
      // ARC-CO pays nothing in Adams, and PLC pays 85 acres x 150 bushels x $0.26.
      await user.expectColumn("Result", [3315]);
      for (const table of ["ARC-CO payment", "PLC payment", "The higher of ARC-CO and PLC"]) await user.see(table);
      await user.click("Continue to confirm");
      await user.click("Confirm 1 amount");
      await user.see("Recorded. Receipt");
      await user.work("demo-certifier", "Payments to certify", "Certify 1, $3,126");
      await user.work("demo-signer", "Payments to sign", "Sign 1, $3,126");
      await user.see("1 payment signed");

      await user.click("Home");
      await user.choose("Year", "2026");
      await user.click("Worksheet for new base acres");
      const { sheet } = await user.workbook.selection();
      const rowOf = async (label) => (await user.workbook.read(sheet.id)).rows.findIndex(([own]) => own === label);
      const [acres, crop] = [await rowOf("Farm's total acres"), await rowOf("Covered crop 1")];
      await user.workbook.write(sheet.id, [
        { row: acres, column: 1, value: 400 },
        { row: crop, column: 1, value: 500 },
      ]);
      // An average of 100 acres, less 3.69%.
      await eventually(async () => (await user.workbook.read(sheet.id)).rows[crop][7]).toBe(96.31);
      await user.shoot("new-base");
    });
  });
});
