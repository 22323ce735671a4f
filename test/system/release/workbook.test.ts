import { batchOfSheet } from "../../../src/addin/sheets/actions.js";
import { programOf } from "../../../src/addin/sheets/layout.js";
import { cellsToWrite } from "../../../src/addin/sheets/result-cells.js";
import { rowStatuses } from "../../../src/addin/sheets/row-status.js";
import { calculateReport } from "../../../src/core/reports/intake.js";
import { readFigureFile } from "../../../src/core/tables/figure-files.js";
import { Figures } from "../../../src/core/tables/figures.js";
import { isError } from "../../../src/core/values/problems.js";
import { finish } from "../../../src/core/values/stepwise.js";
import { FIGURE_TABLES } from "../../../src/features/catalog.js";
import { readGrids } from "../../../src/files/read.js";
import { SAMPLE_FIGURES } from "../../../src/programs/crops/sample.js";
import { figureReaders } from "../../../src/programs/figure-readers.js";
import { usePane } from "../../addin/pane/driver.js";
import { describeBrowser } from "../../support/browser.js";
import { eventually } from "../../support/lifecycle.js";
import { confirm } from "../../support/server.js";
import { fixtureBytes, fixtureJson, fixturePath } from "./files.js";
import { checked, openReleased, RELEASE } from "./released.js";

const DCP = "DCP 2002";
const [PARCEL] = fixtureJson("outbox.json");
const sheetsOf = (kind) => RELEASE.sheets.filter((sheet) => sheet.kind === kind);
const savedGrids = async () =>
  new Map((await readGrids(fixtureBytes("workbook.xlsx"), "workbook.xlsx")).map((grid) => [grid.name, grid]));

function calculatedSheet(grid) {
  const { program, written } = programOf(grid);
  const intake = finish(calculateReport(program, grid, new Figures(SAMPLE_FIGURES), { keepSteps: true }));
  return { ...intake, written, formulas: new Map(), info: { id: grid.name, name: grid.name } };
}

/** The queued batch is the only one of its program. */
async function expectRecordedOnce(office) {
  const { program, amounts } = PARCEL.batch;
  expect((await office.table("batches")).filter((batch) => batch.program === program)).toHaveLength(1);
  const recorded = (await office.accounts()).filter((one) => one.program === program).flatMap((one) => one.amounts);
  expect(recorded.map(({ gross }) => gross).sort()).toEqual(amounts.map(({ gross }) => gross).sort());
}

describe("the sheets of release 1", () => {
  it("are each recognized, and calculate the results that they were saved with", async () => {
    const grids = await savedGrids();
    for (const { name, program } of sheetsOf("program")) {
      const sheet = calculatedSheet(grids.get(name));
      const results = [...sheet.written].filter(([header]) => header.startsWith("Result")).map(([, at]) => at);
      const changed = cellsToWrite(sheet, rowStatuses(sheet, new Map(), "")).filter(({ column }) =>
        results.includes(column),
      );
      expect([sheet.program.id, sheet.problems.filter(isError), changed], name).toEqual([program, [], []]);
      expect(sheet.amounts.length, name).toBeGreaterThan(0);
    }
  });

  it("record no money when they are confirmed again", async () => {
    const [office, grids] = [await openReleased("used"), await savedGrids()];
    for (const { name, confirmed } of sheetsOf("program")) {
      if (!confirmed || name === DCP) continue;
      const batch = batchOfSheet(calculatedSheet(grids.get(name)));
      const { recorded, total, accounts } = await confirm(office.county, batch);
      const shown = batch.rows.map(({ seen }) => seen);
      expect([recorded, total], name).toEqual([0, "0.00"]);
      expect(shown, name).toEqual(expect.arrayContaining(accounts.map(({ receipt }) => receipt)));
    }
    expect((await checked({ directory: office.folder })).digest).toBe(RELEASE.digests.used);
  });

  it("record the inputs of a DCP crop that earns nothing, which that release left out, and change no payment", async () => {
    const [office, grids] = [await openReleased("used"), await savedGrids()];
    const payments = async () => (await office.table("payments")).sort((one, other) => one.id - other.id);
    const before = await payments();
    const { recorded, total } = await confirm(office.county, batchOfSheet(calculatedSheet(grids.get(DCP))));
    await office.worker.drain();
    expect([recorded, total]).toEqual([1, "0.00"]);
    expect(before.length).toBeGreaterThan(0);
    expect(await payments()).toEqual(before);
  });

  it("include a figure sheet that can still be loaded", async () => {
    const [{ name, table }] = sheetsOf("figures");
    const file = finish(
      readFigureFile([(await savedGrids()).get(name)], figureReaders(FIGURE_TABLES), {
        fileName: name,
        figures: new Figures(),
      }),
    );
    expect(file.problems.filter(isError)).toEqual([]);
    expect([...new Set(file.rows.map((row) => row.table))]).toEqual([table]);
  });

  it("have a queued batch that is recorded once, however often it is sent", async () => {
    const office = await openReleased("used");
    const send = () => confirm(office.as(PARCEL.userId), PARCEL.batch, PARCEL.key);
    expect(await send()).toEqual(await send());
    await expectRecordedOnce(office);
  });
});

describeBrowser("a workbook of release 1", () => {
  const open = usePane();

  it("opens in the workbench, sends its queued batch, and works in every sheet", async () => {
    const office = await openReleased("used");
    const user = await open(office.url);
    await user.page.locator("#workbench-picker").setInputFiles(fixturePath("workbook.xlsx"));
    await user.see(/recorded as R-\d+/);
    await eventually(() => user.workbook.getSetting("fsa-payments.outbox")).toBeUndefined();
    await expectRecordedOnce(office);

    const sheets = await user.workbook.sheets();
    expect(sheets.map(({ name }) => name).sort()).toEqual(RELEASE.sheets.map(({ name }) => name).sort());
    const idOf = (name) => sheets.find((sheet) => sheet.name === name).id;
    const goTo = async (name) => {
      await user.workbook.select(idOf(name), { row: 0, column: 0 });
      await user.pane.getByRole("heading", { name, exact: true }).waitFor();
    };
    await user.click("Sheet");
    for (const { name, kind, gross } of RELEASE.sheets) {
      await goTo(name);
      const offered = (button) => user.pane.getByRole("button", { name: button, disabled: false }).count();
      const buttons = [await offered("Continue to confirm"), await offered("Preview changes")];
      expect(buttons, name).toEqual([Number(kind === "program"), Number(kind === "register")]);
      if (gross) expect(await user.pane.locator(".headline strong").first().innerText(), name).toBe(gross);
    }

    const [{ name: oldest, gross }] = sheetsOf("program");
    await goTo(oldest);
    const before = await user.workbook.read(idOf(oldest));
    await user.click("Upgrade to formulas");
    await user.see("Go on in this new sheet.");
    expect(await user.pane.locator(".headline strong").first().innerText()).toBe(gross);
    expect(await user.workbook.read(idOf(oldest))).toEqual(before);

    await goTo(sheetsOf("register")[0].name);
    await user.click("Preview changes");
    await user.see("The sheet matches what is saved.");

    // The file holds the formula's last value, so only a changed input shows that it still calculates.
    const formulas = idOf(sheetsOf("formula")[0].name);
    const firstRow = async () => (await user.workbook.read(formulas)).rows[0];
    await eventually(firstRow).toEqual([1, 2, 3, 10, 2.5]);
    await user.workbook.write(formulas, [{ row: 0, column: 1, value: 4 }]);
    await eventually(firstRow).toEqual([1, 4, 3, 10, 3.5]);
  });
});
