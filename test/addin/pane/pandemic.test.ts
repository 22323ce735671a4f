import { describeBrowser, goToCell } from "../../support/browser.js";
import { csvFile, paneServer, usePane, withReceipt } from "./driver.js";

const CAP = "Program year,Category,OTECP payment cap,Source\n2021,Soil testing,90,Made up";

describeBrowser("a pandemic program in the pane", () => {
  const open = usePane();

  it("names a missing cap, and pays once a national user has approved it", async () => {
    const user = await open((await paneServer()).url);
    await user.choose("Year", "2021");
    await user.choose("Program", "otecp");
    await user.click("Insert template");
    await user.expectColumn("Status", ["Example"]);
    const typed = {
      Category: "Soil testing",
      "Application number": "12",
      "Customer number": "900000001",
      "Producer name": "Sample Producer 1",
    };
    for (const [header, text] of Object.entries({ ...typed, Expenses: "1400" })) await user.type(header, 4, text);
    await user.see("OTECP payment cap (2021 Soil testing) is not loaded.");
    await user.audit();
    await user.shoot("missing-cap");

    await user.choose("Demo user", "demo-state");
    await user.click("Home");
    await user.importFile(csvFile("cap.csv", CAP));
    await user.click("Propose for approval");
    await user.choose("Demo user", "demo-national");
    await user.shoot("cap-load");
    await user.click("Approve");

    await user.choose("Demo user", "demo-county");
    await user.click("Sheet");
    // 75% of $1,400 is over the cap; 75% of the committee's $100.30 is $75.225.
    await user.expectColumn("Result", [90]);
    await user.type("COC adjusted expenses", 4, "100.30");
    await user.expectColumn("Result", [75.23]);
    await goToCell(user.page, "A4");
    await user.see("in place of the producer's $1,400");
    await user.shoot("adjusted");
    await user.giveReason("The committee allowed one test only");
    await user.click("Continue to confirm");
    await user.audit();
    await user.shoot("confirm-application");
    await user.click("Confirm 1 amount");
    await user.expectColumn("Status", [withReceipt("To certify: $75.23 net")]);
  });
});
