import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { plc } from "../../../src/programs/plc/index.js";
import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { batchFor, confirm } from "../../support/server.js";
import { paneServer, usePane } from "./driver.js";

const DAY = "2026-03-02";
const farm = (farm_number, stated_amount) => ({
  ...plc.sample[0],
  ...{ farm_number, stated_amount, share_percent: "100%", manual_reason: "Worked by hand" },
});

describeBrowser("a debt in the pane", () => {
  const open = usePane();

  it("goes from an overpayment through a demand letter, a collection and an offset to its balance", async () => {
    const server = await paneServer({ clock: () => new Date(`${DAY}T15:00:00Z`) });
    const record = async (row) => {
      await confirm(server.county, batchFor("plc", [row]));
      await server.worker.drain();
    };
    const pass = async (step, status, who) => {
      const { items } = await server.county("GET /payments", { query: { status } });
      await server.as(who)(`POST /payments/${step}`, { body: { ids: items.map(({ id }) => id) } });
    };
    await record(farm("1", "10000"));
    await pass("certify", "to-certify", "demo-certifier");
    await pass("sign", "to-sign", "demo-signer");
    await record(farm("1", "5000"));

    const user = await open(server.url);
    const receivables = async () => {
      await user.click("Records");
      await user.click("Receivables");
      await user.fill("Search", "OP-");
      await user.pane.getByText("Select all 1").waitFor();
    };
    const act = async (label, inputs) => {
      await user.tick(/^Select all/);
      await user.click(`${label}…`);
      for (const [name, value] of Object.entries(inputs)) await user.fill(name, value);
      if (label === "Issue demand letter") await user.click("Show the effect");
      await user.audit();
      await user.shoot(label);
      await user.click(`${label} (1)`);
      await user.see(`${label}: done`);
    };
    const download = async (name) => {
      const pdf = await user.pdfOf(name);
      expect(pdf.subarray(0, 4).toString()).toBe("%PDF");
      if (process.env.SCREENSHOTS) writeFileSync(resolve(process.env.SCREENSHOTS, `${name}.pdf`), pdf);
    };
    // $5,000 less 6.8%.
    await user.work("demo-county", "Pending overpayments", "Send to receivables 1, $4,660");
    await receivables();
    await act("Issue demand letter", { "Demand letter date": DAY });
    await act("Record collection", {
      "Date received or incurred": DAY,
      Amount: "660",
      "Check or receipt number": "1041",
    });
    await user.audit();
    await user.tick(/^Select all/);
    await user.click("Reverse collection…");
    await user.fill("Check or receipt number", "1041");
    await user.fill("Reason", "Wrong debt");
    await user.click("Show the effect");
    await user.see("$660 → $0");
    await user.shoot("reverse-collection");
    await user.click("Close");

    await record(farm("2", "3000"));
    await pass("certify", "to-certify", "demo-certifier");
    await user.choose("Demo user", "demo-signer");
    await user.click("Home");
    await user.click("Payments to sign");
    await user.see(/Withheld: Receivable OP-2\s*\$2,796/);
    await user.work("demo-signer", "Payments to sign", "Sign 1, $2,796");

    await user.choose("Demo user", "demo-county");
    await receivables();
    await user.click("Details and history");
    await download("Demand letter");
    // Late from March 30: 1,204 x (4% x 90 + 3% x 90 + 7% x 2) / 365 = 11.88 + 8.91 + 0.46.
    await user.fill("Balance as of", "2026-06-30");
    await download("Balance");
    await user.document("Balance", "Show in a sheet");
    const balances = async () => (await user.rows()).flatMap(({ Balance }) => Balance ?? []);
    await eventually(balances).toEqual([4660, 4660, 4000, 1204, 1215.88, 1224.79, 1225.25]);
    await user.audit();
    await user.shoot("balance");

    await user.tick(/^Select all/);
    await user.click("Correct an entry…");
    await user.fill("Late interest rate", "2");
    await user.fill("Reason for the correction", "Wrong quarter");
    await user.click("Show the effect");
    await user.see("4% → 2%");
    await user.shoot("correction");
    await user.click("Save correction (1)");
    await user.choose("Demo user", "demo-state");
    await user.click("Home");
    await user.click("Receivables: corrections to approve");
    await user.tick(/^Select all/);
    await user.click("Approve correction…");
    await user.click("Approve correction (1)");
    await user.see("Approve correction: done");

    await receivables();
    await user.tick(/^Select all/);
    await user.click("Approve offset…");
    await user.fill("Date on the office's copy of the letter", DAY);
    await user.click("Show the effect");
    await user.see("Offset approved by");
    await user.shoot("offset");
    await user.click("Approve offset (1)");
    await user.see("Approve offset: done");

    await user.click("Records");
    await user.click("Producers");
    await user.click("Details and history");
    await user.document("Statement", "Show here");
    // The $1,204 that is left of the overpayment, and the sample county's $13 DCP transition receivable.
    await user.see("The producer owes $1,217.");
    await user.audit();
    await user.pane.getByText("The producer owes").scrollIntoViewIfNeeded();
    await user.shoot("statement");
    await download("Statement");
  });
});
