import fc from "fast-check";
import { column } from "../../src/core/tables/columns.js";
import { headerKey } from "../../src/core/tables/headers.js";
import { choice, code, date, freeText, money, percent } from "../../src/core/tables/kinds.js";
import { attempt, InputError } from "../../src/core/values/problems.js";
import { locate, readTable } from "../../src/core/tables/table.js";
import { gridOf, sheetJsFile } from "../files/support.js";

const COLUMNS = [
  column("county_code", "County code", code(3), "", { need: "key" }),
  column("farm_number", "Farm number", code(7, "bare"), "", { need: "key" }),
  column("name", "Producer name", freeText(), ""),
  column("crop", "Crop", choice(["Grain Sorghum", "Corn"], { "Grain Sorghum": ["sorghum, grain"] }), ""),
  column("share_percent", "Share", percent(), ""),
  column("amount", "Amount", money(2, "any"), ""),
  column("approved", "Approved", date, ""),
];
const HEADER = COLUMNS.map(({ name }) => name);
const FIRST = ["005", "12", "Peña’s", "Grain Sorghum", "50", "1234", "2011-07-05"];
const SECOND = ["101", "7", "Total Dairy", "Corn", "33.33", "-12.5", "2016-09-28"];
const CLEAN = [HEADER, FIRST, SECOND];
const EXPECTED = [FIRST.with(4, "50%"), SECOND.with(4, "33.33%")];

const csv = (rows, delimiter = ",") =>
  rows
    .map((cells) => cells.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter))
    .join("\r\n");
const withColumn = (index, first, second) => [HEADER, FIRST.with(index, first), SECOND.with(index, second)];
const formatted = (v, z) => ({ t: "n", v, z });
const in1904 = (book) => (book.Workbook = { WBProps: { date1904: true } });
const tableOf = async (content, options = {}) => readTable(await gridOf(content), COLUMNS, options);
const valuesOf = (table) => table.rows.map((row) => Object.values(row.toValues(COLUMNS)));

describe("every form of a file gives the clean file's rows", () => {
  it.each([
    ["UTF-8", csv(CLEAN)],
    ["UTF-8 with a mark", `\ufeff${csv(CLEAN)}`],
    ["UTF-16 with tabs", Buffer.from(`\ufeff${csv(CLEAN, "\t")}`, "utf16le")],
    ["Windows-1252", Buffer.from(csv(CLEAN).replace("’", "\x92"), "latin1")],
    ["semicolons", csv(CLEAN, ";")],
    ["semicolons and decimal commas", csv(withColumn(5, "1.234", "-12,5"), ";").replace("33.33", "33,33")],
    [".xlsx", sheetJsFile(CLEAN, "xlsx")],
    [".xls", sheetJsFile(CLEAN, "biff8")],
    ["SpreadsheetML", sheetJsFile(CLEAN, "xlml")],
    ["HTML", sheetJsFile(CLEAN, "html")],
    [
      "title and blank rows",
      csv([["Payments, by crop"], ["Crop", "all"], [], HEADER, [], FIRST, ["", ""], SECOND, []]),
    ],
    ["footnotes", csv([...CLEAN, ["1/ Made up."], ["Source: FSA", ""], ["-----"]])],
    ["footnotes cut by their commas", `${csv(CLEAN)}\nSource: FSA, Dane County, Wisconsin`],
    ["page and count lines", csv([...CLEAN, ["Printed 09/28/2016", "", "", "", "", "", "Page 1 of 1"], ["(2 rows)"]])],
    [
      "total rows",
      csv([HEADER, FIRST, ["005", "Subtotal", "", "", "", "1234"], SECOND, ["Grand total", "", "", "", "", "1221.5"]]),
    ],
    ["a repeated header", csv([HEADER, FIRST, HEADER, SECOND])],
    ["reordered columns", csv(CLEAN.map((cells) => cells.toReversed()))],
    ["extra columns", csv(CLEAN.map((cells, row) => ["", row ? "x" : "Notes", ...cells]))],
    [
      "other case and spacing",
      csv([
        [" COUNTY  CODE", "Farm No.", "ProducerName", "CROP", "Share (%)", "Amount ($)", "approved "],
        FIRST,
        SECOND,
      ]),
    ],
    ["lost leading zeros", sheetJsFile(withColumn(0, 5, 101), "xlsx")],
    ["$1,234 and (12.50)", csv(withColumn(5, "$1,234", "(12.50)"))],
    ["50%", csv(withColumn(4, "50%", "33.33%"))],
    ["percent formats", sheetJsFile(withColumn(4, formatted(0.5, "0%"), formatted(0.3333, "0%")), "xlsx")],
    ["the handbooks' dates", csv(withColumn(6, "07052011", "September 28, 2016"))],
    ["1900 dates", sheetJsFile(withColumn(6, formatted(40729, "m/d/yy"), 42641), "xlsx")],
    ["1904 dates", sheetJsFile(withColumn(6, formatted(39267, "m/d/yy"), 41179), "xlsx", in1904)],
    ["1904 dates in .xls", sheetJsFile(withColumn(6, formatted(39267, "m/d/yy"), 41179), "biff8", in1904)],
    ["other spellings of a crop", csv(withColumn(3, "Sorghum, Grain", "CORN"))],
  ])("%s", async (_, content) => {
    const table = await tableOf(content);
    expect([...table.problems, ...table.rows.flatMap((row) => row.problems)]).toEqual([]);
    expect(valuesOf(table)).toEqual(EXPECTED);
  });
});

describe("tables", () => {
  it("takes a missing column from a title line before a default", async () => {
    const rows = [["County code: Sample (5)"], HEADER.slice(1), FIRST.slice(1)];
    expect(valuesOf(await tableOf(csv(rows), { defaults: { county_code: "999" } }))).toEqual([EXPECTED[0]]);
  });

  it("names an unknown header, and uses what the user says it means", async () => {
    const file = csv([HEADER.with(1, "FSN"), FIRST, SECOND]);
    await expect(tableOf(file)).rejects.toMatchObject({
      message: expect.stringContaining("farm_number"),
      remedy: expect.stringContaining('"FSN"'),
    });
    expect(valuesOf(await tableOf(file, { matching: { [headerKey("FSN")]: "farm_number" } }))).toEqual(EXPECTED);
  });

  it("refuses two columns with one meaning", async () => {
    await expect(tableOf(csv([[...HEADER, "Share"], FIRST]))).rejects.toThrow("Columns E and H both mean Share.");
  });

  it("points at an ambiguous number", async () => {
    const table = await tableOf(csv([HEADER, FIRST.with(5, "1,234")], ";"));
    expect(table.rows[0].problems.map((problem) => locate(problem, table))).toEqual(["row 2, column F (amount)"]);
  });

  it.each([
    ["", HEADER],
    [" under a header with a trailing comma", [...HEADER, ""]],
  ])("sets aside a row that a stray comma has shifted%s", async (_, header) => {
    const table = await tableOf(csv([header, FIRST, SECOND]).replace("1234", "1,234"));
    expect(table.problems).toMatchObject([{ row: 2 }]);
    expect(valuesOf(table)).toEqual([EXPECTED[1]]);
  });

  it.each([
    ["blank keys", ["", "", ...FIRST.slice(2)]],
    ["mistyped keys", ["five", "twelve", ...FIRST.slice(2)]],
    ["a note for its keys", ["Note: ask", "", ...FIRST.slice(2)]],
  ])("keeps a row with %s, so that it is reported", async (_, cells) => {
    expect((await tableOf(csv([HEADER, cells]))).rows).toHaveLength(1);
  });

  it("accounts for every filled row of any grid, or refuses the grid", () => {
    const cell = fc.oneof(fc.constantFrom(null, "", "Total", ...CLEAN.flat()), fc.string(), fc.double(), fc.boolean());
    const rows = fc.array(fc.oneof(fc.constantFrom(...CLEAN), fc.array(cell, { maxLength: 9 })), { maxLength: 8 });
    fc.assert(
      fc.property(rows, fc.boolean(), (given, delimited) => {
        const table = attempt(() => readTable({ name: "fuzz", rows: given, delimited }, COLUMNS));
        if (table instanceof InputError) return;
        const seen = [...table.rows, ...table.totals]
          .map((row) => row.number)
          .concat(
            table.skipped,
            table.problems.map(({ row }) => row),
          );
        const filled = given.flatMap((cells, index) =>
          index > table.header.row && cells.join("").trim() ? index + 1 : [],
        );
        expect(seen.sort()).toEqual(filled);
      }),
      { numRuns: 2000 },
    );
  });
});
