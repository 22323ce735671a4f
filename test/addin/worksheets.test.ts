import { openProgramSheet } from "../../src/addin/sheets/actions.js";
import { addChartedSheet } from "../../src/addin/sheets/charted-sheets.js";
import { countySummarySheet, refreshCountySummary } from "../../src/addin/sheets/county-summary.js";
import { programSheet, sheetRows } from "../../src/addin/sheets/layout.js";
import { addWorksheet } from "../../src/addin/sheets/row-worksheet.js";
import { Figures } from "../../src/core/tables/figures.js";
import { WORKSHEET_COLORS } from "../../src/core/tables/sheet.js";
import { programById } from "../../src/programs/catalog.js";
import { TWO_FARMS } from "../programs/two-farms.js";
import { batchFor, confirm } from "../support/server.js";
import { openAddIn } from "./session.js";

const arcIc = programById("arc-ic");

it("writes a row's worksheet into Excel as an upright page of plain formulas", async () => {
  const { runtime, host } = await openAddIn();
  await openProgramSheet(
    runtime,
    programSheet(
      arcIc,
      sheetRows(
        arcIc,
        TWO_FARMS.map((values) => ({ values })),
      ),
      "Made up.",
    ),
  );
  await addWorksheet(runtime, 6);
  const sheet = host.book.active;
  const formulas = sheet.cells.flat().flatMap((cell) => cell?.formula ?? []);
  expect([
    sheet.name,
    sheet.pageLayout.orientation,
    sheet.gridlines,
    sheet.rules[0].custom.format.font.strikethrough,
  ]).toEqual(["Worksheet 2417", "Portrait", false, true]);
  expect(formulas.length).toBeGreaterThan(60);
  expect(formulas.filter((one) => one.includes("FSA"))).toEqual([]);
  expect(sheet.cells.flat().find((cell) => cell?.value === 44_250).color).toBe(WORKSHEET_COLORS.input);
});

it("answers many FSA.RECORDED cells with one request", async () => {
  const { host, server, runtime } = await openAddIn();
  await confirm(server.county, batchFor("arc-ic", TWO_FARMS));
  const api = jest.spyOn(runtime.session, "api");
  const cell = (...args) => ({ id: "RECORDED", args: args.map((arg) => (arg === null ? null : [[arg]])) });
  const answers = await host.callFunctions([
    ...[
      cell("arc-ic", 2016, 38017),
      cell("ARC-IC", 2016, 38, 3088),
      cell("arc-ic", 2016, "38017", 2417, 900000001, "gross"),
    ],
    ...[cell("arc-ic", 2016, 38017, null, null, "signed"), cell("arc-ic", 2017, 38017), cell("arc-ic", 2016, 380)],
  ]);
  expect(answers.map(([[one]]) => one.code ?? one)).toEqual([19_166, 2780, 9591 + 6795, 0, 0, "#VALUE!"]);
  expect(api.mock.calls.filter(([route]) => route === "POST /accounts/totals")).toHaveLength(1);
});

it("puts the summary by county in a table, which Refresh extends", async () => {
  const { host, server, runtime } = await openAddIn();
  const query = { year: 2016, place: "38" };
  await confirm(server.county, batchFor("arc-ic", TWO_FARMS));
  await addChartedSheet(
    runtime,
    countySummarySheet(await server.county("GET /summary/counties", { query }), 2016, "38", new Figures()),
    query,
  );
  const sheet = host.book.active;
  await confirm(server.county, batchFor("plc", programById("plc").sample.slice(0, 1)));
  await refreshCountySummary(runtime, sheet.id, query);
  const [table] = sheet.ownTables;
  // 255 acres x 42 bushels x $1.61.
  expect(table.getRange().values.map((cells) => [cells[2], cells[4], cells[6]])).toEqual([
    ["County code", "Program", "Confirmed"],
    ["38017", "ARC-IC", 19_166],
    ["38998", "PLC", 17_243],
  ]);
  expect([table.name, sheet.drawn[0].type]).toEqual(["Summary", "ColumnStacked"]);
});
