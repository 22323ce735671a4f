// Sheets whose results are formulas, on Microsoft's object model.
import fc from "fast-check";
import { currentSheet, openProgramSheet, saveAsValues } from "../../src/addin/sheets/actions.js";
import { programSheet, sheetRows } from "../../src/addin/sheets/layout.js";
import { WORKBOOK_FUNCTIONS } from "../../src/addin/sheets/sheet-functions.js";
import { invoke } from "../../src/core/calculation/functions.js";
import { calculateReport } from "../../src/core/reports/intake.js";
import { Figures } from "../../src/core/tables/figures.js";
import { finish } from "../../src/core/values/stepwise.js";
import { disagreements } from "../../src/addin/sheets/result-cells.js";
import { readStyledWorkbook } from "../../src/files/styled-workbook-read.js";
import { arcIc } from "../../src/programs/arc-ic/index.js";
import { PROGRAMS } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { plc } from "../../src/programs/plc/index.js";
import { openAddIn } from "./session.js";

// 85% of the acres x 40 bushels x $1.61 is $54.74 an acre.
const farm = (number, acres = 100) => ({
  ...plc.sample[0],
  ...{
    farm_number: String(number),
    customer_number: String(800_000_000 + number),
    base_acres: String(acres),
    plc_yield: "40",
  },
});
const farms = (count) => Array.from({ length: count }, (_, at) => farm(at + 1));

async function openSheet(program, rows, options?) {
  const addIn = await openAddIn(options);
  await openProgramSheet(
    addIn.runtime,
    programSheet(
      program,
      sheetRows(
        program,
        rows.map((values) => ({ values })),
      ),
      "Made up.",
    ),
  );
  const wrongCells = async () => {
    await addIn.host.calculated();
    const { sheet, rows: statuses } = await currentSheet(addIn.runtime);
    return disagreements(sheet, statuses).map(({ message }) => message);
  };
  return { ...addIn, sheet: addIn.host.book.active, wrongCells };
}

it.each(PROGRAMS.map((program) => [program.id, program]))(
  "shows in the cells of %s what the pane calculates",
  async (_, program) => {
    const { column, wrongCells, sheet } = await openSheet(program, program.sample);
    expect(await wrongCells()).toEqual([]);
    expect((await column("Status")).filter(Boolean)).toHaveLength(program.sample.length);
    // The payment is in view beside the pane, and so is the frozen name.
    const headers = sheet.getRange("A3:CZ3").values[0];
    const points = sheet.widths.slice(0, headers.indexOf("Result") + 1).filter((_, at) => !sheet.hiddenColumns.has(at));
    expect(points.reduce((sum, one) => sum + one) / 0.75).toBeLessThanOrEqual(940);
    expect(sheet.frozenColumns).toBe(headers.indexOf("Producer name") + 1);
  },
);

it("gives a new row its formulas, and lets it change the rows that depend on it", async () => {
  // Ten acres or less are not paid, until the farm has more.
  const { host, column, address } = await openSheet(plc, [farm(1, 10)]);
  expect(await column("Result")).toEqual([0]);
  const typed = {
    "Program year": "2016",
    "State code": "38",
    "County code": "998",
    "Farm number": "1",
    "Customer number": "800000001",
  };
  for (const [header, text] of Object.entries({
    ...typed,
    Share: "100",
    Crop: "Corn",
    "Base acres": "20",
    "PLC yield, bu/lb": "100",
  }))
    host.type(address(header, 5), text);
  // 8.5 x 40 x $1.61, and 17 x 100 x $0.34.
  expect(await column("Result")).toEqual([547, 578]);
});

it("marks cells by conditional formats, and gives help, without painting or writing", async () => {
  const { host, sheet, column, address } = await openSheet(plc, farms(1));
  host.requests.length = 0;
  host.type(address("Base acres", 4), "many");
  expect(await column("Notes")).toEqual([expect.stringMatching(/^✕ Base acres: "many" is not a number/)]);
  const [notes, first] = [address("Notes", 4), address("Program year", 3)];
  expect(sheet.rules.map(({ custom }) => custom.rule.formula)).toEqual(
    ["✕", "⚠"].map((mark) => `=ISNUMBER(FIND("${mark} "&${first.replace("3", "$3")}&":",$${notes}))`),
  );
  expect(sheet.prompts).toContainEqual({ title: "Share", message: "The producer's share, such as 50%." });
  expect(host.requests).not.toContain("write");
});

it("says so when a formula was typed over, and confirms the right amount", async () => {
  const { host, runtime, address, wrongCells } = await openSheet(plc, farms(2));
  host.type(address("Result", 5), "99999");
  expect(await wrongCells()).toEqual([expect.stringMatching(/was typed over.* shows 99999, but the inputs give 5474/)]);
  expect((await currentSheet(runtime)).sheet.amounts.map(({ gross }) => gross.toNumber())).toEqual([5474, 5474]);
});

it("makes at most two calls for a large sheet, and says when its spill is blocked", async () => {
  const { host, calls, column, address, wrongCells } = await openSheet(plc, farms(400));
  host.type(address("Base acres", 203), "200");
  expect((await column("Result")).slice(198, 201)).toEqual([5474, 10948, 5474]);
  expect(Math.max(...calls)).toBeLessThanOrEqual(2);
  expect(await wrongCells()).toEqual([]);
  host.type(address("Result", 9), "1");
  expect(await wrongCells()).toEqual([expect.stringContaining("#SPILL!")]);
});

it("heads yields with their years, and refuses a row of another year under them", async () => {
  const { host, column, address } = await openSheet(arcIc, arcIc.sample.slice(0, 1));
  expect([await column("Yield 2011, bu/lb"), await column("Yield 2015, bu/lb")]).toEqual([[162], [168]]);
  host.type(address("Program year", 4), "2017");
  expect((await column("Notes"))[0]).toContain(
    "2017 uses the years 2012 to 2016, but the columns are headed 2011 to 2015.",
  );
});

it("saves values for someone without the add-in", async () => {
  const { host, runtime } = await openSheet(plc, farms(2));
  await saveAsValues(runtime);
  const {
    sheets: [{ rows }],
  } = await readStyledWorkbook(Buffer.from(host.book.opened[0], "base64"), "values.xlsx");
  const at = rows[2].findIndex((cell) => cell?.value === "Result");
  expect([1, 3, 4].map((row) => rows[row][at].value)).toEqual([10948, 5474, 5474]);
  expect(rows.flat().filter((cell) => cell?.formula?.includes("FSA"))).toEqual([]);
});

it("gives the same answers for an edited sheet as for one calculated afresh", () => {
  const header = [
    "Program year",
    "State code",
    "County code",
    "Farm number",
    "Customer number",
    "Share",
    "Crop",
    "Base acres",
    "PLC yield",
  ];
  const some = (...values) => fc.constantFrom(...values);
  const row = fc.tuple(
    some("2016"),
    some("38"),
    some("998"),
    some("1001", "01001", "1,001", "2", "3"),
    some("1", "000000001", "2", "3", ""),
    some("1", "0.5"),
    some("Wheat", "Corn"),
    some("4", "9", "100", "x"),
    some("40"),
  );
  const [spec, kept] = [WORKBOOK_FUNCTIONS.find(({ id }) => id === "RESULTS"), new Figures(SAMPLE_FIGURES)];
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 6 }), (rows) => {
      const [, ...answers] = invoke(spec, [[["plc"]], [["Result"]], [header, ...rows], [[1]]], { figures: kept });
      const whole = finish(
        calculateReport(plc, { name: "", fractions: true, rows: [header, ...rows] }, new Figures(SAMPLE_FIGURES)),
      );
      const grossOf = (at) => whole.amounts.find((amount) => amount.row.number === at + 2)?.gross.toNumber() ?? "";
      expect(answers.flat()).toEqual(rows.map((_, at) => grossOf(at)));
    }),
    { numRuns: 300 },
  );
});
