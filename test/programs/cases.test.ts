import { batchOf } from "../../src/api/batch.js";
import { Figures } from "../../src/core/tables/figures.js";
import { calculateReport } from "../../src/core/reports/intake.js";
import { finish } from "../../src/core/values/stepwise.js";
import { programById } from "../../src/programs/catalog.js";
import { call, callWith, fsaPay, sharedFigures, sharedGrids, sharedLines } from "../support/calculation.js";
import { CASES } from "./cases.js";
import { confirm, testServer } from "../support/server.js";
import { describeShared, sharedPath } from "../support/shared.js";

const figureRows = async (file) => (file ? (await sharedFigures(file)).rows : []);
/** As Excel holds a CSV that it has opened: numerals have become numbers, and blanks are null. */
const asCells = (rows) =>
  rows.map((cells) =>
    cells.map((cell) => (cell === "" || cell === null ? null : Number.isNaN(Number(cell)) ? cell : Number(cell))),
  );
const numeric = (line) => line.replace(/[\d.]+$/, (amount) => String(Number(amount)));

/** jest would pass a callback for a missing county file. */
const PAIRS = CASES.map(([id, county]) => [id, county]);

describeShared("the expected cases", () => {
  it.each(PAIRS)("%s matches on the command line", (id, county) => {
    const { status, lines } = fsaPay(
      "calc",
      id,
      sharedPath(`cases/${id}.csv`),
      ...(county ? ["--county-data", sharedPath(county)] : []),
    );
    expect(lines.map((line) => line.split(",").slice(0, 7).join())).toEqual(sharedLines(`cases/${id}.expected.csv`));
    expect(status).toBe(0);
  });

  it.each(PAIRS)("%s matches through FSA.PAYMENTS", async (id, county) => {
    const [grid] = await sharedGrids(`cases/${id}.csv`);
    const spilled = callWith(await figureRows(county), "PAYMENTS", id, asCells(grid.rows));
    expect(spilled.map((cells) => cells.join())).toEqual(sharedLines(`cases/${id}.expected.csv`).map(numeric));
  });

  it.each(PAIRS)("%s is recorded by the server", async (id, county) => {
    const rows = await figureRows(county);
    const server = await testServer({ figures: county ? [{ title: "County", fileName: county, rows }] : [] });
    const program = programById(id);
    const intake = finish(calculateReport(program, (await sharedGrids(`cases/${id}.csv`))[0], new Figures(rows)));
    const { accounts: keys } = await confirm(server.county, batchOf(program, intake.table.rows, intake));
    const accounts = await server.county("POST /accounts/look-up", { body: { program: id, keys } });
    const recorded = accounts.flatMap(({ year, county, unit, customer, amounts }) =>
      amounts
        .filter(({ gross }) => Number(gross))
        .map(({ item, gross }) =>
          [year, county.slice(0, 2), county.slice(2), unit, customer, item, Number(gross)].join(),
        ),
    );
    expect(recorded.sort()).toEqual(sharedLines(`cases/${id}.expected.csv`).slice(1).map(numeric).sort());
  });

  const columnsOf = async (id) => {
    const [header, ...rows] = asCells((await sharedGrids(`cases/${id}.csv`))[0].rows);
    return {
      rows,
      column: (name, map = (cell) => cell) => rows.map((cells) => [map(cells[header.indexOf(name)], cells)]),
    };
  };
  const amountsOf = (id) =>
    sharedLines(`cases/${id}.expected.csv`)
      .slice(1)
      .map((line) => Number(line.split(",")[6]));
  const fraction = (percent) => percent / 100;

  it("mpp matches through FSA.MPP.PAYMENT on whole columns", async () => {
    const { column } = await columnsOf("mpp");
    const inputs = [
      column("production_history_lb"),
      column("coverage_percent", fraction),
      column("coverage_level"),
      column("share_percent", fraction),
    ];
    const byPeriod = call("MPP.PAYMENT", column("program_year"), [[1, 2, 3, 4, 5, 6]], ...inputs);
    expect(byPeriod.flat().filter(Boolean)).toEqual(amountsOf("mpp"));
  });

  it("pilot-arc-co matches through FSA.PILOT.SUPPLEMENT on whole columns", async () => {
    const { column } = await columnsOf("pilot-arc-co");
    const county = column("county_code", (code) => 38000 + code);
    const inputs = [
      column("crop"),
      column("alternate_yield"),
      column("base_acres"),
      column("share_percent", fraction),
      column("fav_acres"),
    ];
    const supplements = callWith(await figureRows(CASES[2][1]), "PILOT.SUPPLEMENT", 2016, county, ...inputs);
    expect(supplements.flat().filter(Boolean)).toEqual(amountsOf("pilot-arc-co"));
  });

  it("reproduces all 55 full MPP-Dairy months from their prices", () => {
    const months = sharedLines("figures/mpp-months.csv")
      .slice(1, 56)
      .map((line) => line.split(",").map(Number));
    expect(months).toHaveLength(55);
    for (const [, corn, meal, alfalfa, milk, feed, margin] of months) {
      expect([call("MPP.FEEDCOST", corn, meal, alfalfa), call("MPP.MONTHMARGIN", milk, corn, meal, alfalfa)]).toEqual([
        feed,
        margin,
      ]);
    }
  });

  it("finds both faults of the sample report", () => {
    const { status, lines, lastNote } = fsaPay("verify", sharedPath("cases/mpp-gross-payment-report.csv"));
    expect(lines.slice(1)).toEqual([
      expect.stringMatching(/^6,L6,stated_02,.*,1245,1155,/),
      expect.stringMatching(/^22,.*repeats row 5/),
    ]);
    expect([status, lastNote]).toEqual([1, "18 rows checked, 2 differ"]);
  });
});
