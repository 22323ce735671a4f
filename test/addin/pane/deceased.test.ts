import { strFromU8, unzipSync } from "fflate";
import { actionsOn } from "../../server/office.js";
import { describeBrowser } from "../../support/browser.js";
import { csvFile, paneServer, usePane } from "./driver.js";

// Made up, under the headings of 1-CM 1006 E.
const REPORT = [
  "DMF Review Report",
  "State Code,State,County Code,County,Last 4 of Tax ID,(SCIMS) Name,Death Master File Name,Date Of Death,Payee Name,Last 4 of Payee Tax ID,Payee Tax Id Type,Program Code,Program Name,Payment Date,FY Quarter,Program Year,Payment Amount,Date State Review,Date County Review,Reason Code,Overpayment Amount,Date Overpayment Est.,Collected Amount,Explanation",
  '38,North Dakota,998,Sample,7391,SAMPLE PRODUCER 1,SAMPLE PRODUCER 1,4/3/2017,SAMPLE PRODUCER 7,8264,E,9999,PLC,10/12/2017,1,16,"$8,155.00",,,,,,,',
].join("\n");
const AMOUNT = {
  ...{ program_year: "2016", state_code: "38", county_code: "998", farm_number: "1", crop: "Wheat" },
  ...{ customer_number: "900000007", producer_name: "Sample Producer 7", original_approval_date: "2016-06-15" },
  ...{ stated_amount: "10000", manual_reason: "Worked by hand" },
};

describeBrowser("payments to the deceased in the pane", () => {
  const open = usePane();

  it("go from the quarterly report through both reviews to a receivable", async () => {
    const server = await paneServer({ clock: () => new Date("2017-10-12T15:00:00Z") });
    const office = actionsOn({ ...server, as: (who) => server.as(`demo-${who}`) });
    await office.record([AMOUNT]);
    await office.pay();
    const user = await open(server.url);
    await user.importFile(csvFile("DMF_Report.csv", REPORT));
    await user.shoot("deceased-import");
    await user.click("Add to workbook");
    await user.save("Save 1 change");
    // An eighth of the $10,000 is lost, and 6.8% of the rest. Sample Producer 1's half is $5,000, less 6.8%.
    await user.expectColumn("Deceased's part", [4660]);
    await user.shoot("deceased-sheet");
    expect(JSON.stringify(await user.rows())).not.toMatch(/7391|8264/);

    await user.work("demo-county", /^Deceased reviews/, "Complete county review…");
    await user.choose("Reason code", "28 Improper: other reason");
    await user.click("Complete county review (1)");
    await user.see("Reason code 28 needs an explanation.");
    await user.fill("Explanation", "The partnership did not report the death.");
    await user.shoot("deceased-county");
    await user.click("Complete county review (1)");
    await user.work("demo-state", /^Deceased reviews/, "Complete State review (1)");

    await user.click("Records");
    await user.click("Deceased reviews");
    await user.click("Progress by county");
    // The improper payment has opened a review of the death itself.
    await user.expectColumn("Total required", [2, 2]);
    await user.expectColumn("Completed: State", [1, 1]);
    await user.shoot("deceased-progress");
    await user.choose("Report", "report");
    const parts = Object.values(unzipSync(await user.download("Excel file")));
    const text = parts.map((part) => strFromU8(part)).join();
    expect(text).toContain("The partnership did not report the death.");
    expect(text).not.toMatch(/Last 4|>(7391|8264)</);

    await user.click("Records");
    await user.click("Receivables");
    await user.see(/DMF-\d+ · Sample Producer 7 · Payment to the deceased · \$?4,660/);
    await user.shoot("deceased-receivable");
  });
});
