import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { csvFile, paneServer, usePane } from "./driver.js";

const APPLICATION = `State,County,Fiscal year,Loan number,Customer,Date received,Facility,Net cost,Requested amount,Term in years
38,998,2010,7,900000002,01/04/2010,Hay barn,25000,20000,7`;
const CHECKS = `State,County,Fiscal year,Loan number,Check request,Check request amount,Alternate payee
38,998,2010,7,1,5000,
38,998,2010,7,2,15000,Sample Builder`;

describeBrowser("a storage facility loan in the pane", () => {
  const open = usePane();

  it("goes from application to a payment, its payoff, and a correction that a second person approves", async () => {
    const user = await open((await paneServer()).url);
    const enter = async (name, text, button) => {
      await user.click("Home");
      await user.importFile(csvFile(name, text));
      await user.click("Add to workbook");
      await user.save(button);
    };
    const showLoans = async () => {
      await user.click("Records");
      await user.click("Storage facility loans");
      await user.fill("Search", "hay barn");
      await user.see("Select all 1");
    };
    const act = async (label, fields = {}, choices = {}) => {
      await user.tick(/Hay barn/);
      if (label !== "Obligate") await user.click(`${label}…`);
      for (const [field, text] of Object.entries(fields)) await user.fill(field, text);
      for (const [field, option] of Object.entries(choices)) await user.choose(field, option);
      await user.shoot(label);
      await user.click(`${label} (1)`);
      await user.see(`${label}: done`);
    };

    await enter("application.csv", APPLICATION, "Save 1 change");
    await user.shoot("application");
    await user.choose("Demo user", "demo-state");
    await showLoans();
    await act(
      "Record credit decision",
      { "Credit decision date": "2010-02-01" },
      { "Credit decision": "Recommend approve" },
    );
    await act("Approve", { "Committee decision date": "2010-03-01", "Interest rate": "3.25" });
    await act("Obligate");
    await user.choose("Demo user", "demo-county");
    await enter("checks.csv", CHECKS, "Save 2 changes");
    await showLoans();
    await act("Request checks", { "Lien search date": "2010-06-01" });
    await user.work("demo-certifier", "Loan check requests to certify", "Certify (2)");
    await user.work("demo-signer", "Loan check requests to sign", "Sign (2)");
    await user.choose("Demo user", "demo-county");
    await showLoans();
    await act("Close loan", { "Closing date": "2010-06-07" });
    const payment = { "Payment date": "2011-06-07", "Payment amount": "3,240.44", "Remittance number": "1234" };
    await act("Record payment", payment, { "Remittance type": "Check" });

    await user.click("Details and history");
    await user.see("$17,409.56");
    await user.audit();
    await user.shoot("loan");
    await user.fill("Payoff as of", "2011-08-19");
    expect((await user.pdfOf("Payoff")).subarray(0, 4).toString()).toBe("%PDF");
    await user.document("Payoff", "Show in a sheet");
    // 73 days are a fifth of a year: 17,409.56 x 3.25% / 5 = 113.16.
    await eventually(async () => (await user.rows()).flatMap(({ Amount }) => Amount ?? [])).toEqual([
      20000, 3240.44, 17409.56, 113.16, 17522.72,
    ]);
    await user.shoot("payoff");

    await user.click("Records");
    await user.click("Loan transactions");
    await user.tick(/1234/);
    await user.click("Reverse…");
    await user.fill("Reason", "Wrong loan");
    await user.click("Show the effect");
    await user.see("Nothing is saved yet.");
    await user.shoot("loan-reversal");
    await user.click("Close");
    await user.click("Correct an entry…");
    await user.see("It is now $3,240.44.");
    await user.shoot("loan-correction-form");
    await user.fill("Payment amount", "3,420.44");
    await user.fill("Reason for the correction", "Two digits were swapped");
    await user.click("Show the effect");
    await user.see("$3,240.44 → $3,420.44");
    await user.audit();
    await user.shoot("loan-correction");
    await user.click("Save correction (1)");
    await user.see("It counts once a second person approves it.");
    await user.work("demo-state", "Loan transactions: corrections to approve", "Approve correction…");
    await user.see("Nothing is saved yet.");
    await user.see("Reason given: Two digits were swapped");
    await user.shoot("loan-approval");
    await user.click("Approve correction (1)");
    await user.see("Approve correction: done");
    await showLoans();
    await user.click("Details and history");
    // The $180 more all goes to principal.
    await user.see("$17,229.56");

    const preview = async (action, inputs) => {
      await user.click("Records");
      await user.click("Loan transactions");
      await user.tick(/1234/);
      await user.click(`${action}…`);
      for (const [label, value] of Object.entries(inputs)) await user.fill(label, value);
      await user.click("Show the effect");
    };
    await preview("Reverse", { Reason: "Wrong day" });
    await user.click("Reverse (1)");
    await user.see("Reverse: done");
    await user.click("Home");
    await preview("Reapply", { "Payment date": "2011-06-07", "Schedule of deposit": "456" });
    await user.see("$0 → $3,420.44");
    await user.shoot("loan-reapply");
  });
});
