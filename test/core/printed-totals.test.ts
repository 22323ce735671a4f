import { Figures } from "../../src/core/tables/figures.js";
import { calculateReport } from "../../src/core/reports/intake.js";
import { finish } from "../../src/core/values/stepwise.js";
import { mpp } from "../../src/programs/mpp/index.js";

/** A number is a producer's amount, and text a printed total. Gives each wrong total and what it should be. */
function wrongTotals(lines) {
  const rows = [
    ["Year", "State", "County", "Tract", "Customer", "Period 1"],
    ...lines.map((line, at) =>
      typeof line === "number" ? [2015, 55, 65, at + 1, at + 1, line] : ["Total", null, null, null, null, line],
    ),
  ];
  const { problems } = finish(
    calculateReport(mpp, { name: "Report", rows }, new Figures(), { fileName: "report.csv" }),
  );
  return problems.flatMap(({ difference }) => (difference ? [[difference.stated, difference.recalculated]] : []));
}

it("takes subtotals, totals of several subtotals and a grand total", () =>
  expect(wrongTotals([10, 15, "25", "25", 7, "7", 1, 2, "3", "10", "35"])).toEqual([]));

it("compares a wrong subtotal with its own rows, and a wrong grand total with all of them", () =>
  expect(wrongTotals([10, 15, "25", 7, "8", "33"])).toEqual([
    ["8", "7"],
    ["33", "32"],
  ]));

it("checks a report with a subtotal under each of 5,000 rows", () =>
  expect(wrongTotals([...Array(5000).fill([3, "3"]).flat(), "15001"])).toEqual([["15001", "15000"]]));
