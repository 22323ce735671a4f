import { BARLEY_PRICE, manual, wheat } from "../../system/release/make/office.js";
import { batchFor, confirm } from "../../support/server.js";
import { describeStores } from "../../support/stores.js";
import { openCounties, ZERO } from "../two-counties.js";

// The wheat row is 255 acres x 42 x (5.50 - 3.89) = $17,243 gross, and $16,070 after 6.8%.
// At this price it is 255 x 42 x 1.50 = $16,065 gross, and $14,973 net.
const WHEAT_PRICE = ["program_year,crop,mya_price,source", "2016,Wheat,4.00,Made-up correction"];

describeStores("a replaced row", (start) => {
  /** Confirms the wheat row together with another producer's. */
  async function open() {
    const office = await openCounties(start);
    await office.record("plc", [wheat(1, 1), wheat(2, 2)]);
    return office;
  }

  it("does not come back with an unrelated figure load", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1, { irrigated_percent: "0%" })]);
    await office.pay();
    await office.loadFigures("barley.csv", BARLEY_PRICE);
    await office.payAll();
    expect([await office.cash(1), await office.cash(2), await office.owed()]).toEqual([16_070, 16_070, 0]);
  });

  it("is not set to zero again by a load, once the zero was undone", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1, ZERO), wheat(3, 3)]);
    await office.record("plc", [wheat(1, 1)]);
    await office.pay();
    await office.loadFigures("barley.csv", BARLEY_PRICE);
    expect([await office.cash(1), await office.owed()]).toEqual([16_070, 0]);
  });

  it("is recalculated from its newest inputs when its own price is corrected", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1, { base_acres: "100" })]);
    await office.loadFigures("wheat.csv", WHEAT_PRICE);
    await office.pay();
    // 85 x 42 x 1.50 = 5,355, less 6.8%.
    expect([await office.cash(1), await office.cash(2)]).toEqual([4991, 14_973]);
  });

  it("stays at zero, or at its manual amount, when its own price is corrected", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1, ZERO), manual(2, 2, 1000)]);
    await office.loadFigures("wheat.csv", WHEAT_PRICE);
    await office.pay();
    expect([await office.cash(1), await office.cash(2)]).toEqual([0, 932]);
  });

  it("does not come back for a producer whose share went to another", async () => {
    const office = await open();
    await office.record("plc", [wheat(1, 1, { share_percent: "0%" }), wheat(3, 1)]);
    await office.loadFigures("wheat.csv", WHEAT_PRICE);
    await office.pay();
    expect([await office.cash(1), await office.cash(3)]).toEqual([0, 14_973]);
  });

  it("does not come back under a contract that replaced it", async () => {
    const office = await open();
    await office.contract(3, 1, "PLC");
    await office.decide(1, "approve");
    await office.loadFigures("wheat.csv", WHEAT_PRICE);
    await office.pay();
    expect([await office.cash(1), await office.cash(3)]).toEqual([0, 14_973]);
  });

  it("does not come back where it had been computed to zero", async () => {
    const office = await openCounties(start);
    // At $5.60 wheat pays nothing, so neither of these changes an amount.
    await office.loadFigures("high.csv", [WHEAT_PRICE[0], "2016,Wheat,5.60,Made-up correction"]);
    for (const rows of [
      [wheat(1, 1), wheat(2, 2), wheat(3, 3)],
      [wheat(1, 1, { base_acres: "100" }), wheat(2, 2, ZERO)],
    ])
      await confirm(office.county, { ...batchFor("plc", rows), amounts: [] });
    await office.loadFigures("wheat.csv", WHEAT_PRICE);
    await office.pay();
    expect([await office.cash(1), await office.cash(2), await office.cash(3)]).toEqual([4991, 0, 14_973]);
  });
});
