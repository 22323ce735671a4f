import pg from "pg";
import { batchFor, confirm, refusalOf } from "../../support/server.js";
import { describePostgres, describeStores } from "../../support/stores.js";
import { AWAY, manual, paper, SAMPLE, wheat } from "../../system/release/make/office.js";
import { dmc, hogs, IN_ERROR, openCounties, refusal, unlessRefused, ZERO } from "../two-counties.js";

const APPROVED = { decision_date: "2023-01-06" };
const UNNUMBERED = { operation_number: "" };

describeStores("a right to be paid", (start) => {
  it("pays a dairy operation once, whatever tract, county or producer it is confirmed under", async () => {
    const office = await openCounties(start, "2023");
    const { receipt } = await office.record("dmc", [dmc(1, 21, 7)]);
    await office.pay();
    const words = await refusal(office.record("dmc", [dmc(1, 21, 8)]));
    for (const part of ["Producer 1", "tract 7", receipt, "set it to zero"]) expect(words).toContain(part);
    for (const again of [
      dmc(1, 21, 7, AWAY),
      dmc(2, 21, 8),
      dmc(2, 21, 8, AWAY),
      dmc(1, "0021", 8),
      dmc(1, 21, 8, UNNUMBERED),
      dmc(1, 22, 8),
      dmc(1, 22, 8, AWAY),
      dmc(1, 21, 8, { ...AWAY, production_history_lb: "3400000" }),
    ])
      expect(await refusal(office.record("dmc", [again]))).toContain(receipt);
    await office.payAll();
    expect(await office.cash()).toBe(87_976.2);
  });

  it("tells another county the receipt and whom to ask, but not who was paid or where", async () => {
    const office = await openCounties(start, "2023");
    const { receipt } = await office.record("dmc", [dmc(1, 21, 7654)], "home");
    const again = [dmc(2, 21, 8, AWAY)];
    const { problems } = await office.preview("dmc", again, "away");
    for (const words of [await refusal(office.record("dmc", again, "away")), JSON.stringify(problems)]) {
      for (const part of [receipt, "Coahoma", "ask that county"]) expect(words).toContain(part);
      expect(words).not.toMatch(/Producer 1|000000001|7654|87,?976/);
    }
  });

  it("pays a dairy's partners, a producer's second dairy, and another county's dairy of the same number", async () => {
    const office = await openCounties(start, "2023");
    const half = { share_percent: "50%" };
    await office.record("dmc", [dmc(1, 21, 7, half)]);
    await office.record("dmc", [dmc(2, 21, 7, half)]);
    await office.record("dmc", [dmc(1, 22, 8, { production_history_lb: "2000000" })]);
    await office.record("dmc", [dmc(3, 21, 7, { ...AWAY, production_history_lb: "1000000" })]);
    await office.pay();
    expect(await office.payments("signed")).toHaveLength(4);
  });

  it("pays a dairy once when its tract is corrected and a contract is approved on the right one", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.pay();
    await office.change("dairy-operations", { operation_number: 21 }, { tract_number: "8" });
    await office.act("dairy-operations", {}, "enroll", { enrollment_date: "2023-01-05" });
    await office.act("dairy-operations", {}, "approve", APPROVED);
    const terms = dmc(1, 21, 8, { production_history_lb: undefined, producer_name: undefined });
    await office.save("dairy-contracts", [{ ...terms, ...paper(2023) }]);
    await office.act("dairy-contracts", { tract_number: 8 }, "approve", APPROVED);
    await office.payAll();
    expect(await office.cash()).toBe(87_976.2);

    await office.act("dairy-contracts", { tract_number: 7 }, "cancel", IN_ERROR);
    await office.payAll();
    expect([await office.cash(), await office.owed()]).toEqual([87_976.2, 0]);
    const standing = (await office.all("GET /accounts")).filter(({ status }) => status.startsWith("Signed"));
    expect(standing).toMatchObject([{ unit: "8" }]);
  });

  it("pays a dairy once when a sheet paid it on one tract and its contract is approved on another", async () => {
    const office = await openCounties(start, "2023");
    await office.record("dmc", [dmc(1, 21, 7), dmc(2, 22, 17, UNNUMBERED)]);
    await office.pay();
    for (const [customer, tract] of [
      [1, 8],
      [2, 18],
    ])
      await office.dairy(customer, 20 + customer, customer, tract, 3_500_000);
    await office.payAll();
    expect([await office.cash(1), await office.cash(2)]).toEqual([87_976.2, 87_976.2]);
  });

  it("refuses the same customer, farm and history under a second operation number", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.pay();
    expect(await refusal(office.dairy(1, 22, 5, 8, 3_500_000))).toMatch(/Operation 21 .*2-MPP 21 D/);
    await office.payAll();
    expect(await office.cash()).toBe(87_976.2);
  });

  it("refuses a sheet that goes round a history on file under a second operation number", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.act("dairy-contracts", {}, "cancel", IN_ERROR);
    expect(await refusal(office.record("dmc", [dmc(1, 22, 8)]))).toContain("has a record under");
  });

  it("pays a producer's two dairies of the same history once each is on file with its own farm", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.dairy(1, 22, 6, 8, 3_500_000);
    await office.pay();
    expect(await office.cash()).toBe(2 * 87_976.2);
  });

  it("refuses a producer's same MILC-X milk under a second contract number, and pays another dairy's", async () => {
    const office = await openCounties(start);
    const milk = (contract, pounds, more = {}) => ({
      ...{ program_year: "2006", state_code: "28", county_code: "027", contract_number: String(contract) },
      ...{ customer_number: "000000001", share_percent: "100%", start_month: "June", jun_lb: pounds, ...more },
    });
    const { receipt } = await office.record("milc", [milk(31, "70000")]);
    for (const again of [milk(32, "70000"), milk(32, "70000", AWAY)])
      expect(await refusal(office.record("milc", [again]))).toContain(receipt);
    expect(await office.record("milc", [milk(32, "75000")])).toMatchObject({ recorded: 1 });
  });

  describe("on an ARC-IC farm", () => {
    const corn = (customer, more = {}) => ({
      ...{ ...wheat(customer, 1), plc_yield: undefined, crop: "Corn", planted_acres: "240", production: "20000" },
      ...{ t_yield: "150", yield_1: "162", yield_2: "148", yield_3: "171", yield_4: "155", yield_5: "168", ...more },
    });
    const oats = (customer, more = {}) => manual(customer, 1, 5000, { crop: "Oats", ...more });

    it("refuses another producer under another crop once the whole farm is paid, in either order", async () => {
      const office = await openCounties(start);
      const { receipt } = await office.record("arc-ic", [corn(1)]);
      for (const again of [oats(2), oats(2, { share_percent: "100%" }), corn(2, { crop: "Soybeans", production: "1" })])
        expect(await refusal(office.record("arc-ic", [again]))).toContain(receipt);
      const first = await office.record("arc-ic", [oats(3, { farm_number: "2" })]);
      const both = [corn(1), corn(1, { farm_number: "2" })];
      expect(await refusal(office.record("arc-ic", both))).toContain(first.receipt);
    });

    it("pays the same producer's other crop, and a partner for whom a share is left", async () => {
      const office = await openCounties(start);
      const wheatToo = { crop: "Wheat", production: "1", share_percent: "60%" };
      await office.record("arc-ic", [corn(1, { share_percent: "60%" }), corn(1, wheatToo)]);
      expect(await office.record("arc-ic", [oats(2)])).toMatchObject({ recorded: 1 });
    });
  });

  it("pays a dairy once when its history is cancelled and entered again under another number and tract", async () => {
    const office = await openCounties(start, "2023");
    await office.dairy(1, 21, 5, 7, 3_500_000);
    await office.pay();
    await office.act("dairy-operations", { operation_number: 21 }, "cancel", IN_ERROR);
    await unlessRefused(office.dairy(1, 22, 5, 8, 3_500_000));
    await office.payAll();
    expect(await office.cash()).toBe(87_976.2);
  });

  it("refuses a second producer on a crop that is paid at 100%, however the row is written", async () => {
    const office = await openCounties(start);
    const { receipt } = await office.record("plc", [wheat(1, 1)]);
    await office.pay();
    for (const again of [
      manual(2, 1, 17_243),
      manual(2, 1, 17_243, { share_percent: "0%" }),
      manual(2, 1, 17_243, { share_percent: "50%" }),
      manual(2, "0001", 17_243, { crop: "WHEAT" }),
      wheat(2, 1),
    ])
      expect(await refusal(office.record("plc", [again]))).toContain(receipt);
    await office.payAll();
    expect(await office.cash()).toBe(16_070);
  });

  it("refuses the same pair in the other order, and in one sheet", async () => {
    const office = await openCounties(start);
    const { receipt } = await office.record("plc", [manual(2, 1, 17_243)]);
    expect(await refusal(office.record("plc", [wheat(1, 1)]))).toContain(receipt);
    expect(await refusal(office.record("plc", [wheat(1, 2), manual(2, 2, 17_243)]))).toMatch(/row \d/i);
  });

  it("pays partners' manual amounts, with or without shares, together or apart", async () => {
    const office = await openCounties(start);
    await office.record("plc", [manual(1, 1, 6000), manual(2, 1, 4000)]);
    await office.record("plc", [manual(3, 1, 1000)]);
    await office.record("plc", [manual(1, 2, 6000, { share_percent: "60%" })]);
    await office.record("plc", [manual(2, 2, 4000, { share_percent: "40%" })]);
    await office.record("plc", [manual(1, 3, 6000, { share_percent: "60%" })]);
    await office.record("plc", [manual(2, 3, 4000)]);
    await office.pay();
    // $18,000, $12,000 and $1,000, each less 6.8%.
    expect([await office.cash(1), await office.cash(2), await office.cash(3)]).toEqual([16_776, 11_184, 932]);
  });

  it("refuses Pilot ARC-CO or ARC-CO on a PLC crop, and ARC-IC on a PLC farm, in either order", async () => {
    const office = await openCounties(start);
    const row = (farm, crop) => manual(1, farm, 5000, { share_percent: "100%", crop });
    const { receipt } = await office.record("plc", [wheat(1, 1)]);
    for (const [program, crop, farm] of [
      ["pilot-arc-co", "Wheat", 2],
      ["arc-co", "Wheat", 3],
      ["arc-ic", "Corn", 4],
    ]) {
      expect(await refusal(office.record(program, [row(1, crop)]))).toContain(receipt);
      const first = await office.record(program, [row(farm, crop)]);
      expect(await refusal(office.record("plc", [wheat(1, farm)]))).toContain(first.receipt);
    }
  });

  it("pays ARC-CO and its Pilot on another crop of a PLC farm, and on a crop once PLC is set to zero", async () => {
    const office = await openCounties(start);
    const row = (crop) => manual(1, 1, 1000, { ...SAMPLE, share_percent: "100%", crop });
    await office.record("plc", [wheat(1, 1, SAMPLE)]);
    await office.record("arc-co", [row("Corn")]);
    await office.record("pilot-arc-co", [row("Corn")]);
    await office.record("plc", [wheat(1, 1, { ...SAMPLE, ...ZERO })]);
    await office.record("arc-co", [row("Wheat")]);
    await office.pay();
    expect(await office.cash()).toBe(3 * 932);
  });

  it("pays a producer's one SMHPP application once, by sheet or by application, in any county", async () => {
    const office = await openCounties(start, "2020");
    const { receipt } = await office.record("smhpp", [hogs(1, 1)]);
    await office.pay();
    for (const again of [hogs(1, 2), hogs(1, 1, AWAY), hogs(2, 1)])
      expect(await refusal(office.record("smhpp", [again]))).toContain(receipt);
    await office.application(1, 2);
    await office.payAll();
    expect(await office.cash()).toBe(54_000);
  });

  it("gives a refused batch the same refusal when it is sent again with its key", async () => {
    const office = await openCounties(start);
    await office.record("plc", [wheat(1, 1)]);
    const send = () => refusalOf(confirm(office.county, batchFor("plc", [wheat(2, 1)]), "refused-batch-1"));
    const first = await send();
    await office.record("plc", [wheat(1, 1, ZERO), manual(2, 1, 1000)]);
    const again = await send();
    expect({ ...again, message: again.message }).toEqual({ ...first, message: first.message });
    expect(await office.amounts("to-certify")).toEqual([932]);
  });

  it("accepts older rules that give the same amounts, and otherwise shows both amounts", async () => {
    const office = await openCounties(start);
    const old = { ...batchFor("plc", [wheat(1, 1)]), rulesVersion: "0" };
    const differing = { ...old, amounts: old.amounts.map((one) => ({ ...one, gross: "17000.00" })) };
    expect(await refusal(confirm(office.county, differing))).toMatch(/older rules give \$17,000.*\$17,243/);
    expect(await confirm(office.county, old)).toMatchObject({ recorded: 1, total: "17243.00" });
  });
});

describePostgres("two counties that claim one right at once", (start) => {
  /** A server on a database whose default an administrator has changed. */
  const startAt = (level) => async (options) => {
    const { databaseUrl, close } = await start({ samples: false });
    await close();
    const admin = new pg.Client(databaseUrl);
    await admin.connect();
    await admin
      .query(`alter database ${admin.database} set default_transaction_isolation = '${level}'`)
      .finally(() => admin.end());
    return start({ ...options, databaseUrl });
  };

  it.each(["read committed", "repeatable read", "serializable"])(
    "record exactly one claim, and stay within the limit, where the database's default is %s",
    async (level) => {
      const office = await openCounties(startAt(level), "2023");
      await office.enrol([4]);
      const race = (program, home, away) =>
        Promise.allSettled([office.record(program, [home], "home"), office.record(program, [away], "away")]);
      for (const one of [1, 2, 3]) {
        const outcomes = await race("dmc", dmc(one, one, one), dmc(one, one, one, AWAY));
        expect(outcomes.map(({ reason }) => reason?.status ?? 200).sort()).toEqual([200, 422]);
      }
      const both = await race("plc", manual(4, 1, 100_000), manual(4, 1, 100_000, AWAY));
      expect(both.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled"]);
      await office.pay();
      // The $125,000 limit, less 6.8%.
      expect(await Promise.all([1, 2, 3, 4].map(office.cash))).toEqual([87_976.2, 87_976.2, 87_976.2, 116_500]);
    },
  );
});
