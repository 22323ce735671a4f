import { sharedFigures } from "../../support/calculation.js";
import { describeShared } from "../../support/shared.js";
import { differences, readRows } from "./tables.js";

/** The rows that the warnings of one kind count. */
const counted = ({ problems }, pattern) =>
  problems
    .filter(({ severity, message }) => severity === "warning" && pattern.test(message))
    .reduce((sum, { message }) => sum + Number(/^[\d,]+/.exec(message)[0].replaceAll(",", "")), 0);

const many = (count, pattern) => Array(count).fill(expect.stringMatching(pattern));

describeShared("FSA's county tables", () => {
  // The rows without a rate add up to 570, and those without one of the five yields to five.
  it.each([
    ["2014.csv", [], { noRate: 116 }],
    [
      "2015.csv",
      [
        "05149 Yell Corn Irrigated benchmark_yield",
        "17151 Pope Soybeans All actual_revenue",
        "56023 Lincoln Wheat All actual_revenue",
      ],
      { noRate: 115, rates: 1 },
    ],
    ["2016.csv", [], { noRate: 113 }],
    ["2017.csv", [], { noRate: 113, noYield: 1, stale: 1191 }],
    [
      "2018.csv",
      [
        ...many(6, /Barley All benchmark_yield$/),
        ...many(34, /(Sunflower Seed|Safflower) (Nonirrigated|Irrigated) actual_revenue$/),
      ],
      { noRate: 113, noYield: 4, rates: 32 + 2 },
    ],
    ["2019.xlsx", [], {}],
    ["2020.xlsx", many(14, /japonica\) All actual_revenue$/), { stale: 25 }],
    ["2023.xlsx", [], {}],
    ["2024-benchmarks-only.xlsx", [], { noPrice: 16, pays: false }],
    ["2025-february-edition.xlsx", [], { earlierLaw: 1, pays: false }],
    ["2025-nebraska-extract.csv", [], {}],
  ])(
    "%s has its known faults and no others",
    async (name, faults, counts) => {
      const file = await sharedFigures(`fsa-published/county/arc-co-${name}`);
      const errors = file.problems.filter(({ severity }) => severity === "error");
      const firsts = errors.filter(({ row }, index) => row !== errors[index - 1]?.row);
      expect(firsts.map(({ row, column }) => `${file.describe(row)} ${column}`)).toEqual(faults);
      expect({
        rates: errors.filter(({ column }) => column === "payment_rate").length,
        noRate: counted(file, /Payment rate is blank/),
        noYield: counted(file, /five yields is blank/),
        noPrice: counted(file, /Benchmark price is blank/),
        stale: counted(file, /stale/),
        earlierLaw: file.problems.filter(({ message }) => /earlier law/.test(message)).length,
        pays: file.rows.some(({ table, status }) => table === "county_figures" && status !== "projected"),
      }).toEqual({ rates: 0, noRate: 0, noYield: 0, noPrice: 0, stale: 0, earlierLaw: 0, pays: true, ...counts });
      // 2020's faults are in rounding, and change no payment rate.
      expect(file.rows.filter(({ status }) => status === "disputed")).toHaveLength(
        (faults.length === 14 ? 0 : faults.length) + (counts.noRate ?? 0),
      );
    },
    60_000,
  );
});

describe("a county table in other words", () => {
  // Made up: 150 x 3.70 = 555.00, and 130 x 3.56 = 462.80.
  const cells = "38998|Sample|Corn|All|100|140|150|160|200|150|3.7|555|477.3|55.5|130|3.56|462.8|14.5|14.5".split("|");
  const years = (wording) => [2013, 2014, 2015, 2016, 2017].map((year) => wording.replace("#", year)).join("|");

  it.each([
    `ST_Cty|County Name|Crop Name|Yield Type|${years("# Yield (or 70% of T-Yield)")}|2019 Bench Mark (5 yr olympic avg)|2019 Bench Mark Price|2019 Benchmark Revenue|2019 Guarantee Revenue|2019 Maximum Payment Rate|2019 Actual Yield|2019 National Price|2019 Actual Revenue|2019 Formula Payment Rate|2019 Payment Rate`,
    `ST_CTY|County|Commodity|Practice|${years("Trend Adjusted Yield #")}|2019 ARC-CO Benchmark Yield|Final 2019 ARC-CO Benchmark Price 3/|2019 ARC-CO Benchmark Revenue|2019 ARC-CO Revenue Guarantee|Maximum ARC-CO Payment Rate|Final 2019 Actual County Yield|2019/20 MYA Price|2019 Actual County Revenue|Formula Pmt Rate|Final 2019 ARC-CO Payment Rate`,
    `St Cty|County Name|Crop|ARC-CO Yield Designation|${years("#")}|County Benchmark Yield|National Benchmark Price|Benchmark Revenue 2019|Guarantee (86% of Benchmark)|Max Payment Rate (10%)|County Actual Yield|Actual ARC-CO Price|Actual Crop Revenue|Formula Payment Rate|ARCCO Payment Rate`,
  ])("loads and verifies with its columns reversed (%#)", (header) => {
    const reversed = (row) =>
      readRows([
        ["2019 T-Yield", ...header.split("|").reverse()],
        ["90", ...row.toReversed()],
      ]);
    const file = reversed(cells);
    expect(file.problems).toEqual([]);
    expect(file.rows[0]).toMatchObject({
      key: "2019|38998||Corn|All",
      status: "final",
      values: { benchmark_yield: "150", benchmark_price: "3.7", actual_yield: "130", national_price: "3.56" },
    });
    expect(differences(reversed(cells.with(6, "153")))[0]).toMatch(/benchmark_yield 150 151$/);
  });
});
