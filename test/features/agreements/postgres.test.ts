import { queueNightly } from "../../../src/server/ledger/queue.js";
import { number } from "../../payments/records.js";
import { amount, HOME } from "../../server/office.js";
import { describePostgres } from "../../support/stores.js";
import { contractsOffice, PAPER, refusal } from "../farm-contracts/contracts-office.js";

const DECIDED = { decision_date: "2023-07-03" };

describePostgres("contracts and applications", (start) => {
  async function open() {
    const office = await contractsOffice(start);
    office.setDate("2023-08-01");
    const list = async (register, query = {}) =>
      (await office.county("GET /:register", { params: { register }, query })).items;
    /** On every record of the status. */
    const act = async (register, status, action, inputs, user = "demo-county") => {
      const body = { action, inputs, records: await list(register, { status }) };
      await office.as(user)("POST /:register/actions", { params: { register }, body });
      await office.worker.drain();
    };
    const gross = async () => (await office.table("accounts")).map((one) => one.gross / 100);
    return { ...office, list, act, gross };
  }

  it("pays a contract, reports it, and turns it into an overpayment when its farm changes", async () => {
    const office = await open();
    const farm = await office.farm();
    expect(await office.county("GET /:register/drafts", { params: { register: "contracts" }, query: {} })).toHaveLength(
      2,
    );
    await farm.enroll();
    await farm.act("approve");
    // 850 acres x 40 x 1.61 = 54,740.
    expect(await office.gross()).toEqual([32844, 21896]);
    expect(await refusal(office.record([amount(3, 1, 5)]))).toContain("paid by an approved record");
    expect(await office.list("contracts", { view: "sharing" })).toHaveLength(2);
    expect(await office.county("GET /:register/progress", { params: { register: "contracts" }, query: {} })).toEqual([
      { place: "28027", status: "Approved", count: 1 },
    ]);
    await office.pay();
    await farm.person(3, { producer_type: "OW" });
    expect(await office.statuses()).toEqual(Array(2).fill(expect.stringMatching(/^Overpaid/)));
  });

  it("pays a dairy contract and its merger, follows a corrected margin, and bills both on September 1", async () => {
    const office = await open();
    const site = { ...HOME, tract_number: "7", customer_number: number(1), ...PAPER };
    const history = { ...site, first_year: "2023", farm_number: "1" };
    await office.save("dairy-operations", [
      { ...history, operation_number: "1", history_method: "Carried over", stated_history_lb: "2400000" },
      { ...history, operation_number: "2", history_method: "Merger", stated_history_lb: "4800000" },
    ]);
    await office.act("dairy-operations", "Enrolled", "approve", DECIDED);
    const enroll = async (operation_number) => {
      const terms = { program_year: "2023", share_percent: "100", coverage_percent: "95", coverage_level: "9.50" };
      await office.save("dairy-contracts", [{ ...site, ...terms, operation_number }]);
      await office.act("dairy-contracts", "Enrolled", "approve", DECIDED);
    };
    const correctDecember = async (margin) => {
      const body = new TextEncoder().encode(`month,margin_usd_cwt\n2023-12,${margin}\n`);
      const { id } = await office.county("POST /figure-loads", { query: { fileName: "made-up.csv" }, body });
      await office.national("POST /figure-loads/:id/decision", { params: { id }, body: { decision: "approved" } });
      await office.worker.drain();
    };
    await enroll("1");
    // 1,900 cwt a month, on shortfalls of 22.47 to June and 11.20 after it; December's 1.06 then becomes 2.06.
    expect(await office.gross()).toEqual([63_973]);
    await correctDecember("7.44");
    expect(await office.gross()).toEqual([65_873]);

    const merger = { operation_number: "1", change: "Merger", effective_date: "2023-06-10", merged_into: "2" };
    await office.save("dairy-changes", [{ ...merger, ...HOME }]);
    await office.act("dairy-changes", "Initiated", "sign", { signature_date: "2023-07-03" });
    await office.act("dairy-changes", "Certified", "recommend", DECIDED);
    await office.act("dairy-changes", "Committee approved", "approve", { state_decision_date: "2023-07-03" }, "state");
    await enroll("2");
    expect(await office.gross()).toEqual([42_693 + 46_360]);

    await correctDecember("8.44");
    office.setDate("2023-09-01");
    await queueNightly(office.services.store, office.clock);
    await office.worker.drain();
    expect(await office.gross()).toEqual([42_693 + 42_560]);
    // Each fee, with half a year's premium at $0.15 on 22,800 and on 45,600 cwt.
    const debts = await office.list("receivables");
    expect(debts.map(({ values }) => Number(values.balance_due)).sort()).toEqual([1810, 3520]);
  });

  it("obligates an application once it has funds", async () => {
    const office = await open();
    await office.determine(1, { program_year: "2020" });
    const filing = { program: "SMHPP", program_year: "2020", ...HOME, application_number: "1" };
    const hogs = { customer_number: number(1), head: "1200", citizenship: "Yes", excluded_applicant: "No" };
    await office.save("applications", [{ ...filing, ...hogs, signature_type: "Mailed", signature_date: "2022-04-01" }]);
    await office.act("applications", "Enrolled", "approve", DECIDED);
    expect(await office.list("applications", { view: "failed-obligation" })).toHaveLength(1);
    await office.allot(100_000, { program: "smhpp", program_year: "2020" });
    // 1,200 head at $54.
    expect(await office.list("applications", { view: "approved-obligation" })).toMatchObject([
      { values: { obligated_amount: "64800" } },
    ]);
    await office.act("applications", "Approved", "cancel", { cancel_reason: "Entered in error" });
    expect(await office.gross()).toEqual([0]);
  });
});
