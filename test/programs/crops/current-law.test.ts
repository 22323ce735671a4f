import { explain } from "../../../src/core/calculation/explain.js";
import { findCautions } from "../../../src/core/cautions/program.js";
import { figureGaps } from "../../../src/core/reports/outlook.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { yearBeingPaid } from "../../../src/core/values/dates.js";
import { finish } from "../../../src/core/values/stepwise.js";
import { FIGURE_TABLES } from "../../../src/features/catalog.js";
import { programById } from "../../../src/programs/catalog.js";
import { CROPS } from "../../../src/programs/crops/crops.js";
import {
  benchmarkPrice,
  cropPrices,
  derivedPrice,
  referencePrice,
  statutoryPrice,
} from "../../../src/programs/crops/figures.js";
import { SAMPLE_FIGURES } from "../../../src/programs/crops/sample.js";
import { calculated, call, sharedFigures, sharedLines } from "../../support/calculation.js";
import { describeShared } from "../../support/shared.js";
import { differences, file, plcTable, read } from "./tables.js";

const FARM = { state_code: "38", county_code: "998", farm_number: "1", customer_number: "1", share_percent: "100%" };
const corn = (year, more = {}) => ({
  ...FARM,
  program_year: String(year),
  crop: "Corn",
  base_acres: "100",
  plc_yield: "150",
  ...more,
});
const own = (table, key, values) => ({ table, key, values, source: "Made up", status: "final" });
const MYA_2026 = own("crop_prices", "2026|Corn", { mya_price: "4.20" });

describe("prices", () => {
  it.each([
    [2025, "Corn", "reference", 4.42],
    [2025, "Soybeans", "reference", 10.71],
    [2025, "Wheat", "reference", 6.35],
    [2025, "Corn", "benchmark", 5.03],
    [2025, "Soybeans", "benchmark", 12.17],
    [2025, "Corn", "loan", 2.2],
    [2026, "Corn", "loan", 2.42],
  ])("%i %s %s is %f", (year, crop, name, price) => expect(call("PRICE", year, crop, name)).toBe(price));

  it("give the PLC rates of 2024 and 2025 as final, and 2026's as an estimate", () => {
    const rates = [
      [2024, "Peanuts"],
      [2025, "Corn"],
      [2025, "Soybeans"],
      [2025, "Wheat"],
      [2025, "Peanuts"],
    ];
    expect(rates.map((key) => call("PLC.RATE", ...key))).toEqual([0.0065, 0.26, 0.21, 1.29, 0.08]);
    for (const key of [
      [2026, "Corn"],
      [2025, "Rice (temperate japonica)"],
    ])
      expect(call("PLC.RATE", ...key).message).toMatch(/^Estimate only/);
  });

  it("need only a new year's MYA price, and show the reference price as a step", () => {
    // 85 acres x 150 bushels x (4.42 - 4.20).
    const { paid, errors, amounts } = calculated("plc", [corn(2026)], [MYA_2026]);
    expect([paid, errors]).toEqual([{ "1 Corn": "2805" }, []]);
    expect(explain(amounts[0].term)[1]).toMatchObject({
      label: "Effective reference price, Corn",
      rule: "7 U.S.C. 9011(8)",
    });
    expect(call("PRICE", 2029, "Corn", "reference").message).toMatch(/^MYA price \(2027 Corn\) is not loaded/);
  });

  it("raise 2031's statutory price by half a percent", () =>
    expect(call("PRICE", 2031, "Corn", "statutory_reference_price")).toBe(4.1205));

  describeShared("that are derived", () => {
    it("are FSA's for 2026, and the second-hand ones for 2027", () => {
      const [header, ...lines] = sharedLines("recent/crop-prices-2024-2027.csv").map((line) => line.split(","));
      const asked = [
        [2026, "reference", "erp_2026"],
        [2026, "benchmark", "benchmark_2026"],
        [2027, "reference", "erp_2027_calculated"],
        [2027, "benchmark", "benchmark_2027_calculated"],
      ];
      for (const line of lines)
        for (const [year, name, published] of asked.filter(([, , one]) => line[header.indexOf(one)]))
          expect(call("PRICE", year, line[0], name), `${year} ${line[0]} ${name}`).toBe(
            Number(line[header.indexOf(published)]),
          );
    });

    it("are FSA's for 2020 to 2024", () => {
      const published = new Figures();
      for (const crop of Object.keys(CROPS).filter((one) => !/japonica|Cotton/.test(one)))
        for (const year of [2020, 2021, 2022, 2023, 2024]) {
          const statutory = published.get(cropPrices, statutoryPrice, 2018, crop).value.toString();
          const figures = new Figures([
            own("crop_prices", `${year}|${crop}`, { statutory_reference_price: statutory }),
          ]);
          for (const price of [referencePrice, benchmarkPrice])
            expect(derivedPrice(figures, price, year, crop).value.toString(), `${year} ${crop}`).toBe(
              published.get(cropPrices, price, year, crop).value.toString(),
            );
        }
    });

    it("leave the earlier law's table unpaid from, and FSA's present county headers read", async () => {
      const { rows } = await sharedFigures("recent/ERP_2025-earlier-law.xlsx");
      expect(new Figures(rows).get(cropPrices, referencePrice, 2025, "Corn").value.toString()).toBe("4.42");
      const [final, ahead] = await Promise.all(
        ["2025-nebraska-fsa-headers", "2026-nebraska-extract"].map((name) =>
          sharedFigures(`recent/arc-co-${name}.csv`),
        ),
      );
      expect([...differences(final), ...differences(ahead)]).toEqual([]);
      const cass = { state_code: "31", county_code: "025", irrigated_percent: "0%" };
      // ARC-CO pays 85 x 121.53, which is above PLC's 85 x 150 x 0.26.
      expect(calculated("plc", [corn(2025, cass)], final.rows)).toMatchObject({
        paid: { "1 Corn": "10330" },
        errors: [],
      });
      const { amounts, errors } = calculated("arc-co", [corn(2026, { ...cass, county_code: "001" })], ahead.rows);
      expect([amounts[0].estimate, errors.join()]).toEqual([true, expect.stringMatching(/takes the benchmark yield/)]);
    });
  });
});

describe("a slip in a published table", () => {
  const HEADER =
    "program_year|st_cty|crop|yield_designation|benchmark_yield|benchmark_price|benchmark_revenue|guarantee|max_payment_rate|actual_yield|national_price|actual_revenue|formula_payment_rate|payment_rate";
  const RIGHT = "2016|38998|Soybeans|All|27|11.87|320.49|275.62|32.05|27|9.47|255.69|19.93|19.93".split("|");
  const withSlip = (name) =>
    RIGHT.map((cell, at) => (HEADER.split("|")[at] === name ? Number(cell) + 1 : cell)).join("|");
  const paying = async (...lines) => {
    const table = await read(file(HEADER, ...lines));
    const [{ estimate, gross }] = calculated("arc-co", [corn(2016, { crop: "Soybeans" })], table.rows).amounts;
    return [differences(table).length > 0, estimate || gross.toString()];
  };

  it.each(["benchmark_revenue", "guarantee", "max_payment_rate", "actual_revenue", "formula_payment_rate"])(
    "under %s is a finding, and still pays",
    async (name) => expect(await paying(withSlip(name))).toEqual([true, "1694"]),
  );

  it.each(["benchmark_yield", "benchmark_price", "actual_yield", "national_price", "payment_rate"])(
    "under %s gives an estimate",
    async (name) => expect(await paying(withSlip(name))).toEqual([true, true]),
  );

  it("of national prices blocks only the payments that read what is in doubt", async () => {
    const errors = async (line) => calculated("plc", [corn(2026)], (await read(plcTable(2026, line))).rows).errors;
    expect(await errors("Corn|Bushel|4.42|4.20|F|2.42|4.02|0.22")).toEqual([]);
    for (const line of ["4.42|4.02|F|2.42|4.20|0.22", "4.52|4.20|F|2.42|4.20|0.32", "4.42|4.20|F|2.42|4.20|0.32"])
      expect(await errors(`Corn|Bushel|${line}`), line).toEqual([expect.stringMatching(/Estimate only: FSA's row/)]);
  });

  it("is never paid from where two rows conflict, in any layout or order", async () => {
    const short = HEADER.replace(/\|(\w+_revenue|guarantee|\w*payment_rate)/g, "");
    const tables = [
      [file(short, "2026|38998|Corn|All|150|5|100|4", "2026|38998|Corn|All|150|5|200|4"), "arc-co"],
      [file("program_year|crop|mya_price", "2026|Corn|4", "2026|Corn|4.1"), "plc"],
      [plcTable(2026, "Corn|Bushel|4.42|4.20|F|2.42|4.20|0.22", "Corn|Bushel|4.42|4.00|F|2.42|4.00|0.42"), "plc"],
    ];
    for (const [bytes, id] of tables) {
      const table = await read(bytes);
      expect(differences(table)).toHaveLength(1);
      expect(calculated(id, [corn(2026)], table.rows).errors).toEqual([
        expect.stringMatching(/give different figures/),
      ]);
    }
  });
});

describe("a whole farm", () => {
  const wheat = (more, year = 2019) => corn(year, { crop: "Wheat", plc_yield: "40", ...more });
  const paid = (...rows) => Object.values(calculated("plc", rows, [MYA_2026]).paid);

  it("in grass, idle or fallow earns nothing from 2019, whichever row says so", () => {
    expect(paid(wheat({ grass_idle_fallow: "Yes" }), corn(2019))).toEqual([]);
    // 85 x 40 x (5.50 - 5.16).
    expect(paid(wheat({ grass_idle_fallow: "Yes" }, 2018))).toEqual(["1156"]);
  });

  it("counts its unassigned base toward ten acres, and is not paid on it", () => {
    // 6.8 x 40 x (5.50 - 4.58).
    expect([paid(wheat({ base_acres: "8" })), paid(wheat({ base_acres: "8", unassigned_base_acres: "5" }))]).toEqual([
      [],
      ["250"],
    ]);
  });

  it("earns nothing for 2026 without a unanimous election", () => {
    expect([paid(corn(2026, { unanimous_election: "No" })), paid(corn(2026, { unanimous_election: "Yes" }))]).toEqual([
      [],
      ["2805"],
    ]);
  });

  it("in ARC-IC is paid for 2025, with a caution", () => {
    const yields = Object.fromEntries([1, 2, 3, 4, 5].map((year) => [`yield_${year}`, "100"]));
    const result = calculated("arc-ic", [
      corn(2025, { ...yields, t_yield: "100", planted_acres: "100", production: "10000" }),
    ]);
    // Benchmark (453 + 455 + 600) / 3 = 502.67, guarantee 452.40, revenue 416: 65 acres x 36.40.
    expect([result.paid, result.errors]).toEqual([{ "1 Corn": "2366" }, []]);
    const cautions = finish(findCautions(programById("arc-ic"), result.amounts[0].group, result, new Figures()));
    expect(cautions.map(({ message }) => message)).toEqual([expect.stringMatching(/makes no exception for ARC-IC/)]);
  });
});

describe("new base acres", () => {
  const CROPS_PLANTED = [
    [200, 220, 180, 200, 200],
    [125, 125, 125, 125, null],
  ];

  it("are split by each crop's part, with unassigned base converted first and uncut", () => {
    // 300 + the lesser of 60 and 80, less 250, is 110. Of that 10 convert, and 100 x 96.31% follow: 106.31.
    expect(call("NEWBASE", CROPS_PLANTED, 400, 250, [[80, 80, 80, 80, 80]], 10)).toEqual([[70.87], [35.44]]);
  });

  it("never take the base past the farm's acres, and need a covered crop", () => {
    // 300 + 48 - 250 = 98, or 94.38 after the cut, but only 70 acres are free.
    expect(call("NEWBASE", CROPS_PLANTED, 320, 250, [[80, 80, 80, 80, 80]])).toEqual([[46.67], [23.33]]);
    expect(call("NEWBASE", [[0, 0, 0, 0, 0]], 400, 0, [[80, 80, 80, 80, 80]], 10)).toBe(0);
    expect(call("NEWBASE", CROPS_PLANTED, 400, 350)).toEqual([[0], [0]]);
  });
});

it("says which figures are lacking in December 2026, and which run out next", () => {
  const gaps = figureGaps(FIGURE_TABLES, new Figures(SAMPLE_FIGURES), "2026-12-21", "38");
  expect(gaps.map(({ table, keys, from, isLacking }) => `${table.id} ${keys[0]} ${isLacking ? "now" : from}`)).toEqual(
    expect.arrayContaining([
      ...[
        "county_figures 2025 now",
        "crop_prices 2025 Rice (temperate japonica) now",
        "payment_limits 2026 ARC/PLC 2027-10-01",
      ],
      ...[
        "prompt_payment 2027-01-01 2027-01-01",
        "value_of_funds 2027-01-01 2027-01-01",
        "sequestration 2028 2027-10-01",
      ],
    ]),
  );
  expect([yearBeingPaid("2026-09-30"), yearBeingPaid("2026-10-01")]).toEqual([2024, 2025]);
});
