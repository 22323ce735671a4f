import { readdirSync } from "node:fs";
import { Figures } from "../../../src/core/tables/figures.js";
import { cropPrices } from "../../../src/programs/crops/figures.js";
import { calculated, sharedFigures, sharedGrids, sharedLines } from "../../support/calculation.js";
import { describeShared, sharedPath } from "../../support/shared.js";
import { csv, differences, file, plcTable, read, readRows } from "./tables.js";

const FOLDER = "fsa-published/national";
const names = () => readdirSync(sharedPath(FOLDER));
const cellsOf = async (name) => (await sharedGrids(`${FOLDER}/${name}`))[0].rows.map((row) => [...row]);
const bare = ({ rows }) => rows.map(({ key, status, values }) => ({ key, status, values }));
const priceLines = () => sharedLines("figures/crop-prices.csv").map((line) => line.split(","));

describeShared("FSA's national tables", () => {
  it("verify untouched, and give the published prices", async () => {
    const [header, ...lines] = priceLines();
    const expected = new Map(lines.map((line) => [`${line[0]}|${line[1]}`, line]));
    expect(names()).toHaveLength(15);
    for (const name of names()) {
      const { title, table, rows, problems } = await sharedFigures(`${FOLDER}/${name}`);
      const year = /\d{4}/.exec(name)[0];
      expect([name, title.slice(-4), table.rows.length, problems]).toEqual([name, year, +year < 2018 ? 22 : 23, []]);
      for (const { key, values, status } of rows.filter(({ key }) => expected.has(key))) {
        expect(status).toBe(key.startsWith("2024") && values.mya_price ? "projected" : "final");
        if (status === "final")
          for (const column of header.filter((one) => one in values))
            expect([key, column, values[column]]).toEqual([key, column, expected.get(key)[header.indexOf(column)]]);
      }
    }
  });

  it("read the same as CSV, and with a column added and the loan rate moved to the front", async () => {
    for (const name of names()) {
      const cells = await cellsOf(name);
      const clean = bare(readRows(cells));
      expect(bare(await read(csv(cells)))).toEqual(clean);
      const loan = Math.max(...cells.map((row) => row.findIndex((cell) => /^\d{4} National +Loan/.test(cell))), 0);
      const moved = cells.map((row) =>
        row.filter(Boolean).length < 2 ? row : [row[loan], "x", ...row.slice(0, loan), ...row.slice(loan + 1)],
      );
      expect(bare(readRows(moved))).toEqual(clean);
    }
  });

  it.each([
    ["ARC_CO_2023.xlsx", 9, 6.01, "Corn annual_price_5 6.01 6"],
    ["ARC_CO_2023.xlsx", 10, 3.99, "Corn benchmark_price 3.99 3.98"],
    ["ARC_CO_2014.xls", 5, 3.55, "Corn annual_price_1 3.55 3.7"],
    ["ARC_IC_2016.xls", 12, 3.37, "Corn effective_price 3.37 3.36"],
    ["ERP_2024.xlsx", 4, 4.25, "Corn reference_price_cap 4.25 4.26"],
    ["ERP_2024.xlsx", 10, 4, "Corn share_of_average_price 4 4.01"],
    ["ERP_2024.xlsx", 11, 4.02, "Corn reference_price 4.02 4.01"],
    ["PLC_2019.xls", 10, 0.15, "Corn plc_rate 0.15 0.14"],
    ["PLC_2016.xls", 9, 1.76, "Corn max_plc_rate 1.76 1.75"],
  ])("find a changed cell in %s, column %i", async (name, position, value, finding) => {
    const cells = await cellsOf(name);
    cells.find(([crop]) => crop === "Corn")[position] = value;
    const changed = readRows(cells);
    expect(differences(changed)).toEqual([finding]);
    // No payment reads these columns, and the row's other columns bear out its prices.
    const isHarmless = /effective_price|reference_price_cap|share_of_average_price|max_plc_rate/.test(finding);
    expect(changed.rows.filter(({ status }) => status === "disputed")).toHaveLength(isHarmless ? 0 : 1);
  });

  it("say so wherever any one price of a row is changed", async () => {
    for (const name of names().filter((one) => !/2024|MYA_2016|ERP/.test(one))) {
      const cells = await cellsOf(name);
      const corn = cells.find(([crop]) => crop === "Corn");
      for (const position of readRows(cells).table.header.positions.values()) {
        if (typeof corn[position] !== "number") continue;
        const changed = cells.map((row) => (row === corn ? row.with(position, row[position] + 0.5) : row));
        expect(readRows(changed).problems, `${name} ${position}`).not.toEqual([]);
      }
    }
  });

  it("give each year of an MYA table, and no MYA price from a reference price table", async () => {
    const corn = async (name) =>
      Object.fromEntries(
        (await sharedFigures(`${FOLDER}/${name}`)).rows
          .filter(({ key }) => key.endsWith("Corn"))
          .map(({ key, values }) => [key.slice(0, 4), values.mya_price ?? values]),
      );
    expect(await corn("MYA_2016.xls")).toEqual({
      2011: "6.22",
      2012: "6.89",
      2013: "4.46",
      2014: "3.7",
      2015: "3.61",
      2016: "3.36",
    });
    expect(await corn("ERP_2024.xlsx")).toEqual({
      2024: { reference_price: "4.01", statutory_reference_price: "3.7" },
    });
  });

  it("are the built-in prices", () => {
    const [header, ...lines] = priceLines();
    const figures = new Figures();
    for (const line of lines) {
      for (const column of cropPrices.values.filter(({ name }) => header.includes(name))) {
        const { value, figure } = figures.get(cropPrices, column, line[0], line[1]);
        const status = column.name === "mya_price" ? line[header.indexOf("mya_status")] : "final";
        // A projection there has since been replaced by the final price.
        if (status === "projected") expect(figure.row.status).toBe("final");
        else expect([value.toString(), figure.row.status]).toEqual([line[header.indexOf(column.name)], status]);
      }
    }
    expect([...cropPrices.builtIn().keys()].filter((key) => key < "2025")).toHaveLength(lines.length);
  });

  it("verify for every year from 2014 to 2024, laid out from the published prices", () => {
    const lines = priceLines().slice(1);
    for (const year of new Set(lines.map(([one]) => one))) {
      const annual = [1, 2, 3, 4, 5].map((index) => `Annual Benchmark Price ${index}`);
      const header = ["Commodity", "Unit", "Reference Price", ...annual, `${year} Benchmark Price`];
      const rows = lines.filter(([one]) => one === year).map((line) => line.slice(1, 10));
      expect([year, differences(readRows([header, ...rows]))]).toEqual([year, []]);
    }
  });
});

describe("made-up national tables", () => {
  const farm = { state_code: "27", county_code: "111", farm_number: "1", customer_number: "1", share_percent: "100%" };
  const corn = (year) => ({ ...farm, program_year: year, crop: "Corn", base_acres: "100" });

  it("pay PLC for 2026, and for 2025 beside the county's figures", async () => {
    const prices = async (year) => (await read(plcTable(year, "Corn|Bushel|4.42|4.00|F|2.20|4.00|0.42"))).rows;
    const county = await read(
      file(
        "program_year|st_cty|crop|yield_designation|benchmark_yield|benchmark_price|actual_yield|national_price",
        "2025|27111|Corn|All|150|5.03|200|4",
      ),
    );
    // 85 acres x 150 bushels x 0.42; ARC-CO pays nothing on a revenue of 800.
    for (const year of [2025, 2026]) {
      const rows = [{ ...corn(String(year)), plc_yield: "150" }];
      expect(calculated("plc", rows, [...(await prices(year)), ...county.rows])).toMatchObject({
        paid: { "1 Corn": "5355" },
        errors: [],
      });
    }
  });

  it("pay ARC-IC for 2025", async () => {
    const { rows, problems } = await read(
      file(
        "2025 ARC-IC PRICES (MADE UP)",
        "Commodity 1/|Effective|Annual Benchmark Prices 2/|||||Final 2025/26|National",
        "|Reference Price|2023/24|2019/20|2020/21|2021/22|2022/23|MYA Price 3/|Loan Rate",
        "Corn 4/|$4.42|4.55|4.42|4.53|6.00|6.54|4.16|2.20",
      ),
    );
    const yields = Object.fromEntries([1, 2, 3, 4, 5].map((year) => [`yield_${year}`, "100"]));
    const row = { ...corn("2025"), ...yields, t_yield: "100", planted_acres: "100", production: "10000" };
    // Benchmark (453 + 455 + 600) / 3 = 502.67, guarantee 452.40, revenue 416: 65 acres x 36.40.
    expect(problems).toEqual([]);
    expect(calculated("arc-ic", [row], rows)).toMatchObject({ paid: { "1 Corn": "2366" }, errors: [] });
  });

  it("recalculate a 2025 effective reference price at 88%, and never pay from the earlier law's", async () => {
    const erp = (share, prices) =>
      read(
        file(
          `Commodity|${[19, 20, 21, 22, 23].map((year) => `20${year}/${year + 1} MYA Price`).join("|")}|` +
            `2025 Reference Price|${share}% of 5-year avg|2025 Effective Reference Price`,
          `Corn|3.56|4.53|6|6.54|4.55|${prices}`,
        ),
      );
    expect(await erp(88, "4.10|4.42|4.42")).toMatchObject({ problems: [], rows: [{ status: "final" }] });
    expect(await erp(85, "3.70|4.27|4.26")).toMatchObject({
      problems: [{ severity: "warning", message: expect.stringMatching(/earlier law/) }],
      rows: [{ status: "projected" }],
    });
  });

  it("turn prices a hundredweight or a ton into prices a pound", async () => {
    const table = await read(
      plcTable(2026, "Peanuts|$/ton|630|500|F|390|500|130", "Lentils*|Cwt.|27.31|20|F|14.30|20|7.31"),
    );
    expect(table.problems).toEqual([]);
    expect(table.rows.map(({ values }) => values)).toEqual([
      { reference_price: "0.315", mya_price: "0.25", loan_rate: "0.195" },
      { reference_price: "0.2731", mya_price: "0.2", loan_rate: "0.143" },
    ]);
  });

  it.each([
    ["4.00|P", "projected"],
    ["4.00 (P)|", "projected"],
    ["4.00|", "projected"],
    ["4.00 F|", "final"],
  ])("take an MYA price of %s as %s", async (mya, status) => {
    const { rows } = await read(plcTable(2026, `Corn|Bushel|4.42|${mya}|2.42|4.00|0.42`));
    expect(rows.find(({ values }) => values.mya_price).status).toBe(status);
    expect(rows.find(({ values }) => values.reference_price).status).toBe("final");
  });

  it("take the MYA price under a projected title as projected", async () => {
    const { rows } = await read(file("PROJECTED 2026 PLC RATES", "Crop|Reference Price|MYA Price", "Corn|4.42|4"));
    expect(rows.map(({ status, values }) => [status, values])).toEqual([
      ["final", { reference_price: "4.42" }],
      ["projected", { mya_price: "4" }],
    ]);
  });

  it("name what cannot be read", async () => {
    const line = "4.42|4.00|F|2.42|4.00|0.42";
    const table = await read(
      plcTable(2026, `Cron|Bushel|${line}`, `Oats|Ton|${line}`, `Corn|Bushel|${line}`, `Corn|Bushel|${line}`),
    );
    expect(table.problems.map(({ row, column }) => `${row} ${column}`)).toEqual(["3 crop", "4 unit", "6 crop"]);
    await expect(read(file("Commodity|MYA Price", "Corn|4"))).rejects.toThrow(/does not name its year/);
  });
});
