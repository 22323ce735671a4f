import fc from "fast-check";
import { programById } from "../../src/programs/catalog.js";
import { call, calculated, callWith } from "../support/calculation.js";
import { batchFor, confirm, refusalOf, testServer } from "../support/server.js";
import { loaded, netLines } from "./pandemic-net.js";

const sampleOf = (id) => programById(id).sample;
const like = (id, values) => ({ ...sampleOf(id)[0], ...values });
const one = (id, values, figures) => calculated(id, [like(id, values)], figures);
const grossOf = (...args) => one(...args).amounts[0]?.gross.toNumber();
const factor = (key, percent, status) => loaded("payment_factors", key, { payment_factor_percent: percent }, status);
const SEEDED = { seed: 2020, numRuns: 100 };

describe("PATHH", () => {
  it("pays 80% of the fall over all of an application's lines", () => {
    // Producer 2: 125,000.50 less 70,100 and the committee's 33,000. Producer 3 fell by exactly 10%.
    expect(calculated("pathh", sampleOf("pathh")).paid).toEqual({
      ...{ "1 Timber revenue": "48000", "2 Timber revenue": "17520.4", "3 Timber revenue": "1440" },
    });
  });

  it("pays nothing a cent short of 10%, and says so", () => {
    expect(call("PATHH.PAYMENT", 18000, [[16200.01], [20000]]).flat()).toEqual([0, 0]);
    expect(one("pathh", { revenue_2020: "225000.01" }).problems[0].message).toContain("$24,999.99, which is under 10%");
  });

  it("pays up to $2,000 first, and the rest, within the limit, by the final factor", () => {
    const net = (gross, ...figures) =>
      netLines("pathh", 2020, [{ item: "Timber revenue", gross_payment: gross }], { figures })[0];
    expect(net(1440)).toEqual([0, 0, 1440, ""]);
    expect(net(48000)).toEqual([46000, 0, 2000, expect.stringContaining("final payment factor")]);
    expect(net(48000, factor("2020|pathh", "70%", "projected"))[2]).toBe(2000);
    expect(net(200000, factor("2020|pathh", "70%"))).toEqual([
      112500,
      0,
      87500,
      "Payment limit (PATHH); Payment factor of 70%",
    ]);
    expect(net(2500, factor("2020|pathh", "70%"))[2]).toBe(2000);
  });

  it("issues the rest of a signed payment when the final factor is approved", async () => {
    const { county, national, as, worker } = await testServer();
    const waiting = async () => {
      await worker.drain();
      return (await county("GET /payments", { query: { status: "to-certify" } })).items;
    };
    // A partnership of a person and a corporation: 80% of 400,000 is held to 125,000 for each.
    await confirm(county, batchFor("pathh", [like("pathh", { customer_number: "900000007", revenue_2019: "590000" })]));
    const [first] = await waiting();
    expect(first.amount).toBe("2000.00");
    await as("demo-certifier")("POST /payments/certify", { body: { ids: [first.id] } });
    await as("demo-signer")("POST /payments/sign", { body: { ids: [first.id] } });

    const body = new TextEncoder().encode("Program year,Program,Payment factor\n2020,PATHH,62.5%");
    const { id } = await as("demo-state")("POST /figure-loads", { query: { fileName: "factor.csv" }, body });
    await national("POST /figure-loads/:id/decision", { params: { id }, body: { decision: "approved" } });
    expect((await waiting()).map(({ amount }) => amount)).toEqual(["154250.00"]);
  });
});

describe("PLIP", () => {
  const rate = loaded("plip_rates", "2020|Made-up hogs and rate", { plip_rate: "55.25" });

  it("takes the application's reductions once from all its lines", () => {
    // 295 x 50 + 12,000 x 1.25 - 1,500 - 2,200.
    const [first, hogs, hens] = sampleOf("plip");
    const paid = { "1 Depopulation": "41000", "2 Depopulation": "26050" };
    expect(calculated("plip", [first, hogs, hens]).paid).toEqual(paid);
    expect(calculated("plip", [first, hogs, { ...hens, disposal_payments: "1500" }]).paid).toEqual(paid);
    expect(calculated("plip", [hogs, { ...hens, disposal_payments: "9" }]).errors[1]).toContain("Row 1 gives $1,500");
  });

  it("lets the committee's total replace every reduction, and never goes below zero", () => {
    expect(grossOf("plip", { cfap_payments: "700", coc_total_reduction: "0" })).toBe(45000);
    expect(call("PLIP.PAYMENT", 10, 50, 400, 200)).toBe(0);
  });

  it("asks for the rate by name, and prefers a loaded one to the row's", () => {
    expect(one("plip", { rate_per_head: "" }).errors[0]).toContain(
      "PLIP rate (2020 Made-up hogs and rate) is not loaded.",
    );
    expect([grossOf("plip", { rate_per_head: "" }, [rate]), grossOf("plip", {}, [rate])]).toEqual([45725, 45725]);
  });

  it("refuses one kind under two spellings", () => {
    const rows = [like("plip"), like("plip", { livestock: "made up HOGS and rate" })];
    expect(calculated("plip", rows).errors).toContain("2 livestock: Row 1 is for the same animals.");
  });

  it("has no limit, but tests AGI", () => {
    const amounts = [{ item: "Depopulation", gross_payment: 900000.25 }];
    expect(netLines("plip", 2020, amounts)[0][2]).toBe(900000.25);
    expect(netLines("plip", 2020, amounts, { producer: { agi: "Not Filed" } })[0][2]).toBe(0);
  });
});

describe("SMHPP", () => {
  it("pays $54 a head on up to 10,000", () => {
    expect(call("SMHPP.PAYMENT", [[1], [10000], [10001]]).flat()).toEqual([54, 540000, 540000]);
  });

  it("tells the committee's blank from its zero", () => {
    expect(["", "0", "815"].map((coc_head) => grossOf("smhpp", { coc_head }))).toEqual([64800, 0, 44010]);
    expect([call("SMHPP.PAYMENT", 1200, 0).error, call("SMHPP.PAYMENT", 1200, "0")]).toEqual(["#VALUE!", 0]);
  });
});

describe("PARP", () => {
  it("pays 80% or 90% of the fall, less other programs' payments", () => {
    // 120,000 x 80% - 15,000; 32,250.75 x 90% = 29,025.675; 340,000 x 80% - 42,000.
    expect(Object.values(calculated("parp", sampleOf("parp")).paid)).toEqual(["81000", "29025.68", "230000"]);
    expect(grossOf("parp", { plip_payments: "1", smhpp_payments: "20", erp_payments: "300" })).toBe(80679);
    expect(call("PARP.PAYMENT", 100000, [[85000], [85000.01]]).flat()).toEqual([12000, 0]);
    expect(call("PARP.PAYMENT", 100000, 85000, "Yes", 14000)).toBe(0);
  });

  it("takes 2018 or 2019, never both", () => {
    expect(one("parp", { revenue_2018: "0" }).errors).toEqual(["1 revenue_2019: Both 2018 and 2019 have a revenue."]);
    expect(one("parp", { coc_revenue_2018: "5" }).errors).toHaveLength(1);
    expect(one("parp", { revenue_2019: "" }).errors[0]).toContain("Neither");
  });

  const net = (gross) => netLines("parp", 2020, [{ item: "Farm revenue", gross_payment: gross }])[0];

  it("applies the limit and then 9.5%", () => {
    expect(net(230000)).toEqual([218125, 0, 11875, "Payment limit (PARP); Payment factor of 9.5%"]);
    // 9.595, and 0.475, which is too small to pay.
    expect([net(101)[2], net(5)[2]]).toEqual([9.6, 0]);
  });

  it("accounts for every cent", () => {
    fc.assert(
      fc.property(fc.integer({ min: 527, max: 30_000_000 }), (cents) => {
        const [reduction, , paid] = net(cents / 100).map((dollars) => Math.round(dollars * 100));
        expect(paid).toBe(Math.floor((Math.min(cents, 12_500_000) * 95 + 500) / 1000));
        expect(reduction + paid).toBe(cents);
      }),
      SEEDED,
    );
  });
});

describe("OTECP", () => {
  it("pays the lesser of a share and a cap, for each scope and category", () => {
    expect(Object.values(calculated("otecp", sampleOf("otecp")).paid)).toEqual(["250", "162.63", "90", "540"]);
    expect(call("OTECP.PAYMENT", 2020, [["Transition"], ["Educational events"]], 5000).flat()).toEqual([750, 200]);
  });

  it.each([
    ["Soil testing", 75],
    ["State organic program fees", 25],
  ])("asks for the cap of %s", (category, ofHundred) => {
    expect(call("OTECP.PAYMENT", 2021, category, 100).message).toContain(
      `OTECP payment cap (2021 ${category}) is not loaded.`,
    );
    const cap = [loaded("otecp_rates", `2021|${category}`, { otecp_cap: "80" })];
    expect(callWith(cap, "OTECP.PAYMENT", 2021, category, [[100], [1000]]).flat()).toEqual([ofHundred, 80]);
  });
});

describe("FSCSC", () => {
  it("reproduces the report of 2-PDAP 96 D, once training's share is loaded", () => {
    const rows = programById("fscsc").item.kind.choices.map((category, index) =>
      like("fscsc", { category, expenses: "1000", other_reimbursement: index === 0 ? "200" : "" }),
    );
    expect(calculated("fscsc", rows).errors).toEqual([
      "8 program_year: FSCSC payment percentage (2022 Training Standard) is not loaded.",
    ]);
    const { amounts } = calculated("fscsc", rows, [
      loaded("fscsc_rates", "2022|Training|Standard", { fscsc_percent: "100%" }),
    ]);
    expect(amounts.map(({ gross }) => gross.toNumber())).toEqual([500, 500, 250, 250, 500, 500, 500, 200]);
    const lines = netLines(
      "fscsc",
      2022,
      amounts.map(({ item, gross }) => ({ item, gross_payment: gross.toNumber(), unit_number: 1 })),
    );
    expect(lines.reduce((sum, line) => sum + line[2], 0)).toBe(3200);
  });

  it("caps certification at $2,000, and with reimbursements never passes the expenses", () => {
    expect(call("FSCSC.PAYMENT", 2022, "Food safety certification", 9000)).toBe(2000);
    expect(call("FSCSC.PAYMENT", 2022, "Testing - water", 1000, [[500], [500.01], [1200]]).flat()).toEqual([
      500, 499.99, 0,
    ]);
    expect(grossOf("fscsc", { expenses: "1000", other_reimbursement: "900", coc_other_reimbursement: "0" })).toBe(500);
  });

  it("asks for underserved rates, and factors after the cap", () => {
    const key = "2022|Food safety certification|Underserved";
    const rates = (values) => [
      loaded("fscsc_rates", key, { fscsc_percent: "80%", fscsc_factor_percent: "90%", ...values }),
    ];
    expect(one("fscsc", { underserved: "Yes" }).errors[0]).toContain("Underserved) is not loaded");
    expect(one("fscsc", { underserved: "Yes" }, rates()).errors[0]).toContain("FSCSC payment cap");
    expect(grossOf("fscsc", { underserved: "Yes" }, rates({ fscsc_cap: "2050" }))).toBe(1845);
  });

  it("holds a later year until its factor is loaded", () => {
    const net = (...figures) => netLines("fscsc", 2023, [{ item: "Training", gross_payment: 200 }], { figures })[0];
    expect(net()).toContain("Payment factor (2023 fscsc) is not loaded.");
    expect(net(factor("2023|fscsc", "50%"))[2]).toBe(100);
  });
});

describe("paying an application once", () => {
  it.each(["pathh", "plip", "fscsc", "otecp", "parp", "smhpp"])("%s refuses a second one in the same sheet", (id) => {
    for (const second of [
      { application_number: "9" },
      { state_code: "28", county_code: "027" },
      { customer_number: "900000006" },
    ]) {
      const { paid, errors } = calculated(id, [like(id), like(id, second)]);
      expect([paid, errors.length]).toEqual([{}, 2]);
    }
  });

  it("refuses the second of two that are confirmed apart, until the first is set to zero", async () => {
    const { county, worker } = await testServer();
    const record = async (...rows) => {
      await confirm(county, batchFor("smhpp", rows));
      await worker.drain();
      const { items } = await county("GET /payments", { query: { status: "to-certify" } });
      return items.map(({ unit, amount }) => [unit, amount]);
    };
    const second = like("smhpp", { application_number: "9", head: "1000" });
    expect(await record(like("smhpp"))).toEqual([["601", "64800.00"]]);
    const { problems } = await refusalOf(record(second));
    expect(problems[0].message).toContain("one SMHPP application (2-PDAP 162 C) is already recorded");
    expect(await record(like("smhpp", { action: "Set to zero" }), second)).toEqual([["9", "54000.00"]]);
  });
});
