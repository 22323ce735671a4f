// What every program gets from the catalog, tried on its own sample.
import { programSheet, sheetRows, templateSheet } from "../../src/addin/sheets/layout.js";
import { SAMPLE_COUNTY } from "../../src/core/calculation/sample.js";
import { calculateReport, recognise } from "../../src/core/reports/intake.js";
import { Figures } from "../../src/core/tables/figures.js";
import { finish } from "../../src/core/values/stepwise.js";
import { FIGURE_TABLES, FUNCTIONS } from "../../src/features/catalog.js";
import { readGrids } from "../../src/files/read.js";
import { reviewSheets } from "../../src/files/review-workbook.js";
import { writeWorkbook } from "../../src/files/write-workbook.js";
import { PROGRAMS } from "../../src/programs/catalog.js";
import { SAMPLE_FIGURES } from "../../src/programs/crops/sample.js";
import { calculated, call } from "../support/calculation.js";
import { describeLibreOffice, recalculated } from "../support/libreoffice.js";
import { batchFor, confirm, testServer } from "../support/server.js";

const EACH = PROGRAMS.map((program) => [program.id, program]);
const figures = new Figures(SAMPLE_FIGURES);
const cents = (dollars) => Math.round(Number(dollars) * 100);
const sum = (amounts) => amounts.reduce((all, one) => all + cents(one), 0);

const saved = async (sheet) => (await readGrids(await writeWorkbook([sheet]), "saved.xlsx"))[0];
const sampleGrid = (program) =>
  saved(
    programSheet(
      program,
      sheetRows(
        program,
        program.sample.map((values) => ({ values })),
      ),
      "Made up.",
    ),
  );
const intakeOf = (program, grid) => finish(calculateReport(program, grid, figures, { keepSteps: true }));
const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === "error");

describe.each(EACH)("%s", (id, program) => {
  it("has a template and a sample that calculate, and are taken for no other program", async () => {
    const year = Number(program.sample[0].program_year);
    for (const grid of [
      await saved(templateSheet(program, year, SAMPLE_COUNTY.state, SAMPLE_COUNTY.county)),
      await sampleGrid(program),
    ]) {
      const { found, sure } = recognise([grid], PROGRAMS);
      expect([found.id, sure]).toEqual([id, true]);
      expect(errorsOf(intakeOf(program, grid))).toEqual([]);
    }
  });
});

describeLibreOffice("every sample", () => {
  it("recalculates in its review workbook, and reaches a net payment of the same gross", async () => {
    const intakes = await Promise.all(PROGRAMS.map(async (program) => intakeOf(program, await sampleGrid(program))));
    const books = await recalculated(
      await Promise.all(intakes.map((intake) => writeWorkbook(reviewSheets(intake, figures)))),
    );
    const { county, worker } = await testServer();
    for (const [index, { id, sample }] of PROGRAMS.entries()) {
      const [byFormulas, , differing] = books[index].Summary.map((cells) => cells[1]);
      expect(differing, id).toBe(0);
      const batch = batchFor(id, sample);
      const { expected } = await county("POST /batches/preview", { body: batch });
      expect(
        expected.flatMap(({ settlement }) => settlement.hold ?? []),
        id,
      ).toEqual([]);
      const items = expected.flatMap(({ settlement }) => settlement.items);
      expect(sum(items.flatMap(({ net, reduction, sequestration }) => [net, reduction, sequestration])), id).toBe(
        cents(byFormulas),
      );

      await confirm(county, batch);
      await worker.drain();
      const payments = (await county("GET /payments", { query: { status: "to-certify", program: id } })).items;
      expect(payments.length, id).toBeGreaterThan(0);
      expect(sum(payments.map(({ amount }) => amount)), id).toBe(sum(items.map(({ net }) => net)));
    }
  }, 180_000);
});

it.each([
  ["mpp", [["Program Year: 2015"], ["State", "County", "Tract", "Customer", "Period 1"], [55, 65, 1, 1, 10]]],
  [
    "mpp",
    [
      ["Year", "State", "County", "Tract", "Customer", "Period 1"],
      ["2018", 55, 65, 1, 1, 10],
    ],
  ],
  [
    "dmc",
    [
      ["Year", "State", "County", "Tract", "Customer", "Period 1"],
      [2019, 55, 65, 1, 1, 10],
    ],
  ],
])("takes an untitled report of amounts for %s by its year", (id, rows) =>
  expect(recognise([{ name: "Report", rows }], PROGRAMS)).toMatchObject({ found: { id }, sure: true }),
);

it("tells CTAP from PLC by the crop, and leaves a true tie undecided", () => {
  const header = ["Year", "State", "County", "Farm", "Customer", "Share", "Crop", "Base acres", "Payment yield"];
  const cotton = [header, [2014, 28, 27, 1, 1, 100, "Upland Cotton", 100, 400]];
  expect(recognise([{ name: "", rows: cotton }], PROGRAMS)).toMatchObject({ found: { id: "ctap" }, tied: false });
  const amounts = [
    ["Year", "State", "County", "Farm", "Customer", "Crop", "Amount"],
    [2016, 28, 27, 1, 1, "Wheat", 100],
  ];
  expect(recognise([{ name: "", rows: amounts }], PROGRAMS).tied).toBe(true);
});

it("lets nothing in an example row hold up a sheet", () => {
  const example = { ...PROGRAMS[0].sample[0], customer_number: "0", tract_number: "0", coverage_level: "3" };
  const { errors, problems } = calculated("mpp", [example]);
  expect([errors, problems[0].column]).toEqual([[], "coverage_level"]);
});

/** The arguments of a formula, as Excel would pass them. */
function argumentsOf(example) {
  return [...example.matchAll(/"[^"]*"|\{[^}]*\}|DATE\([^)]*\)|[^,\s]+|(?<=,)\s*(?=,)/g)].map(([text]) => {
    if (text.trim() === "") return null;
    if (text.startsWith('"')) return text.slice(1, -1);
    if (text.startsWith("{")) return text.slice(1, -1).split(";").map(argumentsOf);
    if (/^(TRUE|FALSE)$/.test(text)) return text === "TRUE";
    if (!text.startsWith("DATE")) return text.endsWith("%") ? parseFloat(text) / 100 : Number(text);
    const [year, month, day] = argumentsOf(text.slice(5, -1));
    return Date.UTC(year, month - 1, day) / 86_400_000 + 25_569;
  });
}

it.each(FUNCTIONS.filter(({ example }) => !/[A-Z]\d+:[A-Z]/.test(example)))(
  "the example of FSA.$id evaluates",
  ({ id, example }) => {
    const answers = [call(id, ...argumentsOf(example))].flat(2);
    expect(answers.length).toBeGreaterThan(0);
    expect(answers.filter((answer) => typeof answer === "object")).toEqual([]);
  },
);

it("gives each program, function and table its own id", () => {
  for (const all of [PROGRAMS, FUNCTIONS, FIGURE_TABLES])
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
});
