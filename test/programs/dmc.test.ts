import fc from "fast-check";
import { Figures } from "../../src/core/tables/figures.js";
import { inputColumns } from "../../src/core/calculation/program.js";
import { Row } from "../../src/core/tables/row.js";
import { dmc } from "../../src/programs/dmc/index.js";
import { HOME, openOffice } from "../server/office.js";
import { call, calculated, sharedLines } from "../support/calculation.js";
import { batchFor } from "../support/server.js";
import { describeShared } from "../support/shared.js";
import { describeStores } from "../support/stores.js";

const row = (changes = {}) => ({
  ...{ program_year: "2022", ...HOME, tract_number: "1", customer_number: "1", share_percent: "100%" },
  ...{
    production_history_lb: "3500000",
    coverage_percent: "95%",
    coverage_level: "9.50",
    tier2_coverage_level: "4.00",
  },
  ...changes,
});
const table = (path) =>
  sharedLines(path)
    .slice(1)
    .map((line) => line.split(","));

describeShared("the published dairy figures", () => {
  it("give all 92 DMC margins, and each feed cost whose prices are known", () => {
    const months = table("figures/dmc-months.csv");
    expect(months).toHaveLength(92);
    for (const [month, corn, meal, alfalfa, , feed, margin] of months) {
      expect(call("DMC.MARGIN", ...month.split("-").map(Number))).toBe(Number(margin));
      if (corn) expect(call("DMC.FEEDCOST", corn, meal, alfalfa)).toBe(Number(feed));
    }
  });

  it("give every premium rate and tier limit", () => {
    for (const [, first, last, limit, tier, level, rate] of table("figures/dairy-premiums.csv"))
      for (const year of [first, last])
        expect([
          call("PARAMETER", `tier${tier}_premium`, year, level),
          call("PARAMETER", "tier1_limit_lb", year),
        ]).toEqual([Number(rate), Number(limit)]);
  });
});

describe("DMC", () => {
  it("reproduces the collection table of 2-DMC 302", () => {
    expect(call("DMC.SUPPLEMENTALHISTORY", 3_500_000, 5_000_000)).toBe(1_125_000);
    expect(call("DMC.PREMIUM", 2022, 3_500_000, 0.95, 9.5, null, "Yes")).toBe(3740.63);
    expect(call("DMC.SUPPLEMENTALPREMIUM", 2022, 3_500_000, 5_000_000, 0.95, 9.5)).toBe(1603.13);
    expect(call("DMC.COLLECTION", 2022, 3_500_000, 0.95, 9.5, null, "Yes", 5_000_000, "Yes", 5000).slice(1)).toEqual([
      ["Administrative fee", 100, 100, 0, 0, 0, 0, 0],
      ["Premium", 3740.63, 0, 3740.63, 0, 0, 0, 0],
      ["Supplemental premium", 1603.13, 0, 1259.37, 0, 343.76, 0, 343.76],
      ["Totals", 5443.76, 100, 5000, 0, 343.76, 0, 343.76],
      ["Remaining premium credit", 0, "", "", "", "", "", ""],
    ]);
  });

  it("never pays the fee from a credit", () => {
    const lines = call("DMC.COLLECTION", 2022, 3_500_000, 0.95, 9.5, null, "Yes", null, "No", 5000, 30, 20);
    expect([lines[1], lines[5][1]]).toEqual([["Administrative fee", 100, 0, 0, 30, 70, 20, 50], 1259.37]);
  });

  it("holds all history to 5 million pounds, and discounts the supplement from 2024", () => {
    expect([9e6, 3e6].map((marketed) => call("DMC.SUPPLEMENTALHISTORY", 4_000_000, marketed))).toEqual([1_000_000, 0]);
    // 46,250 cwt x 95% x 0.15 x 75% = 4,942.969
    expect(
      call("DMC.COLLECTION", 2024, 3_500_000, 0.95, 9.5, null, "Yes", 5_000_000)
        .slice(2, 4)
        .map((line) => line[1]),
    ).toEqual([4942.97, 0]);
    // 1.42 and 0.88 x 10,687.5 cwt / 12
    expect(calculated("dmc-supplemental", [row({ marketings_2019_lb: "5000000" })]).paid).toEqual({
      "1 08": "1264.69",
      "1 09": "783.75",
    });
  });

  it("pays both tiers and the catastrophic top-up", () => {
    // (5.98 x 50,000 + 1.48 x 10,000 + 0.48 x 54,000) / 12
    expect(call("DMC.PAYMENT", 2023, 7, 12_000_000, 0.5, 9.5, 5)).toBe(28_310);
    // From 2026 all 60,000 cwt are in tier 1: 1.69 x 60,000 / 12
    expect(call("DMC.PAYMENT", 2026, 1, 12_000_000, 0.5, 9.5, 5)).toBe(8450);
    expect(call("DMC.HISTORY", 5_800_000, null, 5_950_000)).toBe(5_950_000);
  });

  it("equals the same payment in exact fractions", () => {
    const inputs = fc.tuple(fc.bigInt(1n, 90_000_000n), fc.bigInt(1n, 19n), fc.bigInt(8n, 16n), fc.bigInt(1n, 10_000n));
    fc.assert(
      fc.property(inputs, ([history, fives, halves, share]) => {
        const covered = history * fives;
        const first = covered < 100_000_000n ? covered : 100_000_000n;
        const sum = 598n * first + (halves * 50n - 352n) * (covered - first) + 48n * history * (19n - fives);
        const denominator = 20n * 100n * 12n * 10_000n;
        const cents = (2n * sum * share + denominator) / (2n * denominator);
        expect(
          call(
            "DMC.PAYMENT",
            2023,
            7,
            Number(history),
            Number(fives) / 20,
            9.5,
            Number(halves) / 2,
            Number(share) / 10_000,
          ),
        ).toBe(Number(cents) / 100);
      }),
    );
  });

  it("refuses elections that are not offered, and rows that could pay twice", () => {
    const errors = (...rows) => calculated("dmc", rows.map(row)).errors;
    expect(errors({ coverage_level: "7.00" })).toEqual([
      "1 tier2_coverage_level: A level of $8.00 or less holds for both tiers.",
    ]);
    expect(errors({ program_year: "2026", marketings_2019_lb: "5000000" })).toEqual([
      "1 marketings_2019_lb: 2026 has no supplemental history.",
    ]);
    expect(errors({}, { customer_number: "2", period: "8" })).toEqual(["2 period: Row 1 covers every period."]);
    expect(errors({ share_percent: "50%", mpp_credit: "10" }, { share_percent: "50%", customer_number: "2" })).toEqual([
      expect.stringMatching(/^2 mpp_credit: It is blank/),
    ]);
    expect(call("DMC.PAYMENT", 2023, 7, 12_000_000, 0.5, 9.5).message).toMatch(/^tier2_coverage_level/);
    expect(call("DMC.MARGIN", 2018, 1).message).toMatch(/does not cover 2018/);
  });

  it("sets each level's premium against its payments", () => {
    const { rows, columns } = dmc.studies[0].build(
      Row.of(inputColumns(dmc), row({ production_history_lb: "2400000", coverage_percent: "50%" })),
      { figures: new Figures() },
    );
    expect(columns.at(-1).header).toBe("Payments in 2025");
    // 1,000 cwt a month. At $5.00 only 2023 pays: 0.17 + 1.35 + 1.48, and 0.35 + 0.48 on 900 cwt. The premium is 12,000 x 0.005.
    expect(rows[2]).toEqual(["$5.00", 60, 535.29, 475.29, 0, 0, 0, 0, 3747, 0, 0]);
  });
});

it("needs no tier 2 level where it cannot matter", () => {
  const june = {
    program_year: "2023",
    period: "06",
    tier2_coverage_level: "",
    coverage_percent: "95%",
    coverage_level: "9.50",
  };
  // (9.50 - 3.65) x 9,500 cwt / 12
  expect(calculated("dmc", [row({ ...june, production_history_lb: "1000000" })]).paid).toEqual({ "1 06": "4631.25" });
  expect(calculated("dmc", [row({ ...june, production_history_lb: "9000000" })]).errors).toEqual([
    "1 tier2_coverage_level: It is blank.",
  ]);
});

describeStores("DMC payments", (start) => {
  async function office(year) {
    const opened = await openOffice(start, { bare: true });
    await opened.enrol([1, 2], {}, year);
    await opened.allot(1e6, { program: "dmc", program_year: year });
    const parts = async (status) =>
      (await opened.payments(status)).map(({ paidTo }) => paidTo.map(({ as, amount }) => `${as} ${amount}`));
    return { ...opened, parts };
  }

  it("pay a month when its margin is loaded, under the contract as last revised", async () => {
    const { record, county, national, worker, payments } = await office("2026");
    const contract = (level) =>
      row({
        program_year: "2026",
        production_history_lb: "2400000",
        coverage_percent: "50%",
        coverage_level: level,
        tier2_coverage_level: level,
      });
    await record([contract("6.00")], "dmc");
    const { lines } = await county("POST /batches/preview", { body: batchFor("dmc", [contract("7.00")]) });
    expect(lines.map(({ change }) => change)).toEqual(["revised", ...Array(7).fill("unchanged")]);
    await record([contract("7.00")], "dmc");
    expect(await payments("to-certify")).toEqual([]);

    const body = new TextEncoder().encode("month,margin_usd_cwt\n2026-09,6.50\n");
    const { id } = await county("POST /figure-loads", { query: { fileName: "made-up.csv" }, body });
    await national("POST /figure-loads/:id/decision", { params: { id }, body: { decision: "approved" } });
    await worker.drain();
    // 0.50 x 1,000 cwt, less 5.7%
    expect(await payments("to-certify")).toMatchObject([
      { amount: "471.50", lines: [{ item: "09", gross: "500.00" }] },
    ]);
  });

  it("take an elected premium before assignments, and never more than is owed", async () => {
    const { record, save, parts, pay, payments, accounts, county } = await office("2022");
    const month = (period, more) =>
      ["1", "2"].map((customer_number) =>
        row({ customer_number, period, share_percent: "50%", locked_in: "Yes", premium_from_payments: "Yes", ...more }),
      );
    await save("payees", [
      {
        program_year: "2022",
        customer_number: "1",
        payee_type: "Assignment",
        payee_name: "Bank",
        assigned_amount: "9000",
      },
    ]);
    await record(month("08", { premium_from_payments: "No" }), "dmc");
    // 1.42 x 33,250 cwt / 12 / 2 = 1,967.29, less 112.14. Each half of $3,740.63 is 1,870.315.
    expect(await parts("to-certify")).toEqual([["Assignment 1855.15"], ["Producer 1855.15"]]);
    expect((await payments("to-certify"))[0].owed).toEqual({ label: "Outstanding premium", amount: "1870.32" });
    await record(month("08"), "dmc");
    expect(await parts("to-certify")).toEqual([["Deduction 1855.15"], ["Deduction 1855.15"]]);
    await pay();
    // 0.88: 1,219.17, less 69.49
    await record(month("09"), "dmc");
    await pay();
    expect((await parts("signed")).slice(2)).toEqual([
      ["Deduction 15.17", "Assignment 1134.51"],
      ["Deduction 15.16", "Producer 1134.52"],
    ]);
    const { history } = await county("GET /accounts/:id", { params: { id: (await accounts())[0].id } });
    expect(history.at(-1).text).toBe("Payment 3 signed: $15.17 deducted for outstanding premium");
  });

  it("take no more than the operation owes when its producers' payments are signed at the same moment", async () => {
    const { record, certify, step, payments, parts } = await office("2022");
    const terms = { share_percent: "50%", locked_in: "Yes", premium_from_payments: "Yes" };
    const rows = ["08", "09"].flatMap((period) =>
      ["1", "2"].map((customer_number) => row({ customer_number, period, ...terms })),
    );
    await record(rows, "dmc");
    await certify();
    // Opens a connection for each signer, or the second would start after the first has ended.
    const [waiting] = await Promise.all([1, 2, 3, 4].map(() => payments("to-sign")));
    await Promise.all(waiting.map(({ id }) => step("sign", [id], "signer")));
    // Together, the premium of $3,740.63.
    expect((await parts("signed")).map(([first]) => first).sort()).toEqual(["Deduction 1870.31", "Deduction 1870.32"]);
  });
});
