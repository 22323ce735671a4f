import { CORPORATION, member, number } from "../../payments/records.js";
import { assignment, AWAY, manual, wheat } from "../../system/release/make/office.js";
import { describeStores } from "../../support/stores.js";
import { dmc, IN_ERROR, openCounties, ZERO } from "../two-counties.js";

// The $125,000 limit is $116,500 after 6.8%.
const WRONG = manual(1, 1, 125_000);
const RIGHT = manual(1, 2, 125_000);
const [ZEROED, ZERO_RIGHT] = [WRONG, RIGHT].map((row) => ({ ...row, ...ZERO }));

describeStores("a correction", (start) => {
  /** Signs a row that will turn out to be wrong. */
  async function signed(row = WRONG, program = "plc", year = "2016") {
    const office = await openCounties(start, year);
    await office.record(program, [row]);
    await office.pay();
    return office;
  }
  const settle = async (office) => {
    await office.payAll();
    return { cash: await office.cash(), owed: await office.owed() };
  };

  describe("under an allotment that is used up", () => {
    async function usedUp() {
      const office = await signed();
      await office.change("allotments", { program: "plc" }, { allotment: "116500" }, "demo-national");
      return office;
    }
    const committed = async (office) =>
      Number((await office.list("allotments")).find(({ values }) => values.program === "plc").values.committed);

    it.each([
      ["before", [ZEROED, RIGHT]],
      ["after", [RIGHT, ZEROED]],
    ])("needs no more funds, with the wrong farm set to zero %s the right one is entered", async (_, rows) => {
      const office = await usedUp();
      for (const row of rows) await office.record("plc", [row]);
      expect(await settle(office)).toEqual({ cash: 116_500, owed: 0 });
      await office.record("plc", [ZERO_RIGHT, manual(1, 3, 125_000)]);
      expect(await settle(office)).toEqual({ cash: 116_500, owed: 0 });
      expect(await committed(office)).toBe(116_500);
    });

    it("frees nothing for another producer, since the money has not come back", async () => {
      const office = await usedUp();
      await office.record("plc", [ZEROED, manual(2, 2, 1000)]);
      expect(await settle(office)).toEqual({ cash: 116_500, owed: 116_500 });
    });

    it("needs funds again once the overpayment is undone", async () => {
      const office = await signed(manual(1, 1, 10_000));
      await office.change("allotments", { program: "plc" }, { allotment: "9320" }, "demo-national");
      await office.record("plc", [manual(1, 1, 10_000, ZERO), manual(1, 2, 10_000)]);
      expect(await office.amounts("to-certify")).toEqual([9320]);
      await office.record("plc", [manual(1, 1, 10_000)]);
      expect(await settle(office)).toEqual({ cash: 9320, owed: 0 });
    });

    it("gives back what a payment drew before its overpayment was found", async () => {
      const office = await signed(manual(1, 1, 10_000));
      await office.record("plc", [manual(1, 2, 15_000)]);
      expect(await committed(office)).toBe(9320 + 13_980);
      await office.record("plc", [manual(1, 1, 10_000, ZERO)]);
      expect(await committed(office)).toBe(13_980);
    });
  });

  it("moves $125,000 to the right farm, as a transfer on the worklist and two lines in the payment file", async () => {
    const office = await signed();
    await office.record("plc", [ZEROED]);
    await office.record("plc", [RIGHT]);
    const [{ paidTo }] = await office.payments("to-certify");
    expect(paidTo).toEqual([
      { to: expect.stringMatching(/^Transfer .*farm 1$/), as: "Deduction", amount: "116500.00" },
    ]);
    expect(await settle(office)).toEqual({ cash: 116_500, owed: 0 });

    // In the Standard Payment File, the amount is in columns 27 to 40 and the farm in 53 to 59.
    const file = await (await office.county("GET /payment-file", { query: {} })).text();
    const lines = file.trimEnd().split("\r\n");
    expect(lines.map((line) => `${Number(line.slice(52, 59))}: ${line.slice(26, 40).trim()}`).sort()).toEqual([
      "1: -116,500.00",
      "1: 116,500.00",
      "2: 116,500.00",
    ]);
  });

  it.each([
    ["both rows are in one sheet", [["plc", ZEROED, RIGHT]]],
    [
      "the right farm is entered first",
      [
        ["plc", RIGHT],
        ["plc", ZEROED],
      ],
    ],
    [
      "the program was wrong",
      [
        ["plc", ZEROED],
        ["arc-co", WRONG],
      ],
    ],
    ["the county was wrong", [["plc", ZEROED, { ...WRONG, ...AWAY }]]],
    [
      "the right amount comes in two parts",
      [
        ["plc", ZEROED, manual(1, 2, 100_000)],
        ["plc", manual(1, 3, 25_000)],
      ],
    ],
    [
      "it is itself undone",
      [
        ["plc", ZEROED, RIGHT],
        ["plc", WRONG, { ...RIGHT, ...ZERO }],
      ],
    ],
  ])("pays nothing again when %s, and everything is signed as it comes", async (_, batches) => {
    const office = await signed();
    for (const [program, ...rows] of batches) {
      await office.record(program, rows);
      await office.payAll();
    }
    expect(await settle(office)).toEqual({ cash: 116_500, owed: 0 });
  });

  it("pays nothing again when the overpayment was sent to receivables first", async () => {
    const office = await signed();
    await office.record("plc", [ZEROED]);
    await office.step("send");
    await office.record("plc", [RIGHT]);
    expect(await settle(office)).toEqual({ cash: 116_500, owed: 0 });
  });

  it("sends back a payment that was certified before the wrong one was set to zero", async () => {
    const office = await signed(wheat(1, 1));
    await office.record("plc", [wheat(1, 2)]);
    await office.step("certify");
    await office.record("plc", [wheat(1, 1, ZERO)]);
    expect(await office.payments("to-sign")).toEqual([]);
    expect(await settle(office)).toEqual({ cash: 16_070, owed: 0 });
  });

  it("pays only the difference when the right amount is larger, and an assignee no more than that", async () => {
    const office = await signed(manual(1, 1, 10_000));
    await office.save("payees", [assignment(1, 50_000)]);
    await office.record("plc", [manual(1, 1, 10_000, ZERO), manual(1, 2, 15_000)]);
    expect(await settle(office)).toEqual({ cash: 13_980, owed: 0 });
  });

  it("leaves only the difference owed when the right amount is smaller", async () => {
    const office = await signed(manual(1, 1, 10_000));
    await office.record("plc", [manual(1, 1, 10_000, ZERO), manual(1, 2, 6000)]);
    expect(await settle(office)).toEqual({ cash: 9320, owed: 3728 });
  });

  it("pays nothing again for an SMHPP application that is cancelled and entered again", async () => {
    const office = await openCounties(start, "2020");
    await office.application(1, 1);
    await office.pay();
    await office.act("applications", { application_number: 1 }, "cancel", IN_ERROR);
    await office.application(1, 2);
    expect(await settle(office)).toEqual({ cash: 54_000, owed: 0 });
  });

  it("pays nothing again for a contract that is cancelled and approved on the right farm", async () => {
    const office = await openCounties(start);
    await office.contract(1, 1, "PLC");
    await office.decide(1, "approve");
    await office.pay();
    await office.act("contracts", { farm_number: 1 }, "cancel", IN_ERROR);
    await office.contract(1, 2, "PLC");
    await office.decide(2, "approve");
    expect(await settle(office)).toEqual({ cash: 16_070, owed: 0 });
  });

  it("moves a dairy to its right tract in one sheet", async () => {
    const office = await signed(dmc(1, 21, 7), "dmc", "2023");
    await office.record("dmc", [dmc(1, 21, 7, ZERO), dmc(1, 21, 8)]);
    expect(await settle(office)).toEqual({ cash: 87_976.2, owed: 0 });
  });

  it("does not sign a corporation's payment while its only owner's wrong one still fills their limit", async () => {
    const office = await signed();
    await office.enrol([4], "2016", CORPORATION);
    await office.save("members", [member(4, 1, 100)]);
    await office.record("plc", [ZEROED, { ...WRONG, customer_number: number(4) }]);
    await office.payAll();
    expect(await office.amounts("signed")).toEqual([116_500]);
  });
});
