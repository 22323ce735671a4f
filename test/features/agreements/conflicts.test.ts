import { YIELDS } from "../farm-contracts/contracts-office.js";
import { number } from "../../payments/records.js";
import { AWAY, HOME, manual, paper, SAMPLE, wheat } from "../../system/release/make/office.js";
import { describeStores } from "../../support/stores.js";
import { dmc, hogs, IN_ERROR, openCounties, refusal, unlessRefused } from "../../server/two-counties.js";

/** 765 acres x 42 x 1.61 is $51,729 gross, and $48,211 net. */
const STRANGER = wheat(2, 1, { base_acres: "900" });

describeStores("a payment under a contract", (start) => {
  it("is held once its dairy's history is cancelled, although it was certified", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.step("certify");
    const certified = await office.payments("to-sign");
    expect(certified).toMatchObject([{ amount: "87976.20" }]);
    await office.act("dairy-operations", { operation_number: 21 }, "cancel", IN_ERROR);
    expect((await office.take("sign", certified, "signer")).done).toEqual([]);
    expect(await office.all("GET /accounts")).toMatchObject([{ status: expect.stringContaining("Review required") }]);
    expect(await refusal(office.record("dmc", [dmc(1, 21, 8)]))).toContain("has a record under");
    await office.payAll();
    expect(await office.cash()).toBe(0);
  });

  it("is owed back, or shown on Home, when its dairy's history is cancelled after signing", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.pay();
    await office.act("dairy-operations", { operation_number: 21 }, "cancel", IN_ERROR);
    const { waiting } = await office.call("home", "GET /summary", { query: { year: 2023 } });
    expect((await office.owed()) + waiting.length).toBeGreaterThan(0);
  });

  it("is not made by a sheet on a farm whose CCC-861 was disapproved, under any program", async () => {
    const office = await openCounties(start);
    await office.contract(1, 1, "PLC");
    await office.decide(1, "disapprove");
    expect(await refusal(office.record("plc", [STRANGER]))).toContain("Disapproved");
    for (const program of ["plc", "arc-co", "pilot-arc-co", "arc-ic"]) {
      const row = manual(1, 1, 5000, { share_percent: "100%", crop: "Corn" });
      expect(await refusal(office.record(program, [row]))).toContain("Disapproved");
    }
  });

  it.each([
    ["cancelled", (office, register) => office.act(register, {}, "cancel", IN_ERROR)],
    ["deleted", (office, register) => office.change(register, {}, { action: "Delete" })],
  ])("is not made by a sheet after what was disapproved is reopened and %s", async (_, remove) => {
    const office = await openCounties(start);
    await office.enrol([4], "2020");
    await office.contract(1, 1, "PLC");
    await office.decide(1, "disapprove");
    await office.application(4, 1, "disapprove");
    for (const register of ["contracts", "applications"]) {
      await office.act(register, {}, "reopen");
      await unlessRefused(remove(office, register));
    }
    await unlessRefused(office.record("plc", [STRANGER]));
    await unlessRefused(office.record("smhpp", [hogs(4, 1)]));
    await office.payAll();
    expect([await office.cash(2), await office.cash(4)]).toEqual([0, 0]);
  });

  it("is not signed from a sheet that came first, while the contract waits or once it is disapproved", async () => {
    const office = await openCounties(start);
    await office.record("plc", [STRANGER]);
    await office.step("certify");
    expect(await office.amounts("to-sign")).toEqual([48_211]);
    await office.contract(1, 1, "PLC");
    await office.payAll();
    await office.decide(1, "disapprove");
    await office.payAll();
    expect(await office.cash()).toBe(0);
  });

  it("is not made by a sheet for a dairy that is on file with no contract", async () => {
    const office = await openCounties(start, "2023");
    await office.history(1, 21, 5, 7, 3_500_000);
    for (const row of [dmc(1, 21, 7), dmc(1, 21, 8), dmc(2, 21, 7), dmc(1, 22, 7), dmc(1, 21, 7, AWAY), dmc(1, "", 8)])
      expect(await refusal(office.record("dmc", [row]))).toContain("has a record under");
  });

  it("is taken back with an ARC-CO contract, and so is the Pilot's", async () => {
    const office = await openCounties(start);
    await office.contract(1, 1, "ARC-CO", SAMPLE);
    await office.decide(1, "approve");
    const pilot = manual(1, 1, 5000, { ...SAMPLE, share_percent: "100%" });
    expect(await refusal(office.record("pilot-arc-co", [{ ...pilot, customer_number: number(2) }]))).toContain(
      "pays this producer no ARC-CO",
    );
    await office.record("pilot-arc-co", [pilot]);
    await office.pay();
    await office.act("contracts", {}, "cancel", IN_ERROR);
    // ARC-CO is 255 acres x 19.84 = $5,059, and the Pilot $5,000, each less 6.8%.
    expect((await office.amounts("pending")).sort()).toEqual([-4660, -4715]);
    expect(await refusal(office.record("pilot-arc-co", [pilot]))).toContain("Cancelled");
  });

  it("is made once a corrected margin makes a contract due that came to nothing", async () => {
    const office = await openCounties(start);
    const may = (margin) => ["month,margin_usd_cwt", `2016-05,${margin}`];
    await office.allot([["mpp", "2016"]]);
    await office.loadFigures("high.csv", may("7.60"));
    const key = { operation_number: "21", ...HOME, tract_number: "7", customer_number: number(1), ...paper(2016) };
    const history = { first_year: "2016", history_method: "Carried over", stated_history_lb: "2400000" };
    const election = { share_percent: "100%", coverage_percent: "90%", coverage_level: "6.50" };
    for (const [register, values] of [
      ["dairy-operations", { farm_number: "5", ...history }],
      ["dairy-contracts", { program_year: "2016", ...election }],
    ]) {
      await office.save(register, [{ ...key, ...values }]);
      await office.act(register, {}, "approve", { decision_date: "2016-06-15" });
    }
    expect(await office.all("GET /accounts")).toEqual([]);

    const file = { query: { fileName: "low.csv" }, body: Buffer.from(`${may("6.50").join("\n")}\n`) };
    const { id } = await office.call("state", "POST /figure-loads", file);
    // With June's 5.7535145, the margin is 6.12676. (6.50 - 6.12676) x 24,000 cwt x 90% / 6 is $1,344, less 6.8%.
    const { affected } = await office.call("state", "GET /figure-loads/:id", { params: { id } });
    expect(affected).toMatchObject([{ unit: "7", item: "03", recorded: "0.00", recalculated: "1344.00" }]);
    await office.loadFigures("low.csv", may("6.50"));
    await office.pay();
    expect(await office.cash()).toBe(1253);
  });

  it("keeps its original approval date until a State user approves the correction", async () => {
    const office = await openCounties(start);
    await office.contract(1, 1, "PLC");
    await office.decide(1, "approve");
    const inputs = { decision_date: "2016-10-03", correction_reason: "See the minutes" };
    await office.act("contracts", {}, "correct", inputs);
    expect(await refusal(office.act("contracts", {}, "approve-correction", {}, "home-2"))).toContain("266 C");
    expect(await office.amounts("to-certify")).toEqual([16_070]);
    await office.act("contracts", {}, "approve-correction", {}, "state");
    // Fiscal 2017 takes 6.9% of $17,243, which is $1,190.
    expect(await office.amounts("to-certify")).toEqual([16_053]);
  });

  it("is not left payable after a misrepresentation finding, while a second ARC-IC farm waits for plantings", async () => {
    const office = await openCounties(start);
    const own = await office.contract(1, 1, "ARC-IC");
    await office.decide(1, "approve");
    const report = { crop: "Wheat", planted_acres: "100", share_percent: "100%", production: "7000", t_yield: "50" };
    await office.save("plantings", [{ ...own, ...report, ...YIELDS }]);
    await office.step("certify");
    // 195 acres x (288.10 - 272.30) = $3,081, less 6.8%.
    expect(await office.amounts("to-sign")).toEqual([2871]);
    await office.contract(1, 2, "ARC-IC");
    await office.decide(2, "approve");
    await office.change("contracts", { farm_number: 1 }, { violation: "Misrepresentation/Scheme and Device" });
    await office.payAll();
    expect(await office.cash()).toBe(0);
  });

  it("puts nobody in debt through another producer's application under the same number", async () => {
    const office = await openCounties(start, "2020");
    const { receipt } = await office.record("smhpp", [hogs(1, 1)]);
    await office.pay();
    expect(await refusal(office.application(2, 1))).toContain(receipt);
    await office.application(2, 2);
    await office.pay();
    expect([await office.cash(1), await office.cash(2), await office.owed()]).toEqual([54_000, 54_000, 0]);
  });

  it("is not made by a sheet for a producer whose application was disapproved, under any number", async () => {
    const office = await openCounties(start, "2020");
    await office.application(1, 1, "disapprove");
    for (const row of [hogs(1, 1), hogs(1, 2), hogs(1, 1, AWAY)])
      expect(await refusal(office.record("smhpp", [row]))).toContain("Disapproved");
  });

  it("leaves sheets to pay the farms, dairies and applications that have no record on file", async () => {
    const office = await openCounties(start);
    await office.enrol([4, 5], "2023");
    await office.enrol([6, 7], "2020");
    await office.contract(1, 1, "PLC");
    await office.decide(1, "disapprove");
    await office.history(4, 21, 5, 7, 2_000_000);
    await office.application(6, 1, "disapprove");
    await office.record("plc", [wheat(1, 2), wheat(2, 1, AWAY)]);
    await office.record("dmc", [dmc(5, 22, 8)]);
    await office.record("smhpp", [hogs(7, 2)]);
    await office.pay();
    expect(await Promise.all([1, 2, 5, 7].map(office.cash))).toEqual([16_070, 16_070, 87_976.2, 54_000]);
  });
});
