// The built pane and functions on Microsoft's own office.js, in Chromium.
import { setTimeout as delay } from "node:timers/promises";
import { cellAddress } from "../../../src/core/tables/grid.js";
import { describeBrowser, launchBrowser } from "../../support/browser.js";
import { afterTest, eventually } from "../../support/lifecycle.js";
import { csvFile, paneOf, paneServer } from "../pane/driver.js";
import { bootPane } from "./boot.js";
import { ExcelHost } from "./host.js";

// 2016 wheat pays $1.61 a bushel on 85% of the base: 100 acres at 40 bushels give $5,474.
const FARMS = `program_year,state_code,county_code,farm_number,customer_number,producer_name,share_percent,crop,base_acres,plc_yield,original_approval_date
2016,38,998,1,900000001,Sample Producer 1,100,Wheat,100,40,06/15/2016
2016,38,998,2,900000002,Sample Producer 2,100,Wheat,200,40,06/15/2016`;

describeBrowser("the pane on office.js", () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  async function openSheet(platform) {
    const [server, host] = [await paneServer(), new ExcelHost()];
    const join = async () => {
      const { page, frame, faults, close } = await bootPane(browser, server.url, host, platform);
      afterTest(async () => (await close(), expect(faults).toEqual([])));
      return paneOf(page, frame);
    };
    const user = await join();
    await user.importFile(csvFile("PLC.csv", FARMS));
    await user.click("Add to workbook");
    const sheet = host.book.active;
    const at = (header) => sheet.getRange("A3:BZ3").values[0].indexOf(header);
    const column = (header) => sheet.getRangeByIndexes(3, at(header), sheet.ownTables[0].lastRow - 2, 1).values.flat();
    /** The requests that follow an act of the user's, until the add-in falls silent. */
    const requestsAfter = async (act) => {
      await delay(1000);
      host.requests.length = 0;
      act();
      await delay(1500);
      return [...host.requests];
    };
    await eventually(() => column("Result")).toEqual([5474, 10948]);
    return {
      server,
      host,
      user,
      join,
      sheet,
      at,
      column,
      requestsAfter,
      address: (header, row) => cellAddress(row - 1, at(header)),
    };
  }

  describe.each(["Windows", "web"])("as Excel on %s", (platform) => {
    it("takes a report to a signed payment, with results that are formulas", async () => {
      const { host, user, sheet, at, column, address, requestsAfter } = await openSheet(platform);
      expect(sheet.cell(3, at("Result")).formula).toMatch(/^=FSA\.RESULT\("plc","Result",\[@Row\],Payments\[/);

      const requests = await requestsAfter(() => {
        host.type(address("Base acres", 4), "150");
        sheet.getRange(address("Base acres", 5)).select();
      });
      expect(requests).not.toContain("write");
      expect(requests.length).toBeLessThanOrEqual(3);
      expect(column("Result")).toEqual([8211, 10948]);
      await user.see("$19,159");

      await user.click("Continue to confirm");
      await user.click("Confirm 2 amounts");
      await eventually(() => column("Receipt")).toEqual(["R-000001", "R-000001"]);
      await user.work("demo-certifier", /Payments to certify/, /^Certify/);
      await user.work("demo-signer", /Payments to sign/, /^Sign/);
      await user.click("Sheet");
      // Less 6.8% sequestration.
      await eventually(() => column("Status")).toEqual([
        "Signed: $7,653 net (R-000001)",
        "Signed: $10,204 net (R-000001)",
      ]);
    });
  });

  it("lets two co-authors fall silent, follows a formula input, and hardly looks at another sheet", async () => {
    const { host, user, join, sheet, address, column, requestsAfter } = await openSheet("Windows");
    const other = await join();
    await other.click("Sheet");
    const requests = await requestsAfter(() => host.type(address("Base acres", 4), "150"));
    expect(requests).not.toContain("write");
    await other.see("$19,159");
    expect(await requestsAfter(() => {})).toEqual([]);

    // A formula's value changes with no onChanged.
    host.type("BA1", "10");
    host.type(address("Base acres", 4), "=BA1*BA1");
    await user.see("$16,422");
    sheet.enter(0, 52, 20);
    host.book.recalculate(sheet);
    await user.see("$32,844");
    expect(column("Result")).toEqual([21896, 10948]);

    await other.page.close();
    host.sheet("Sheet1").activate();
    const elsewhere = await requestsAfter(() => {
      host.type("A1", "Mine");
      host.book.active.getRange("A2").select();
    });
    expect(elsewhere).toEqual(["read"]);
  });
});
