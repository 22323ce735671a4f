// The add-in's own logic on Microsoft's object model, with sheets of values that their user has rearranged.
import { batchOfSheet, currentSheet, markReviewed, openProgramSheet } from "../../src/addin/sheets/actions.js";
import { programSheet, sheetRows } from "../../src/addin/sheets/layout.js";
import { arcCo } from "../../src/programs/arc-co/index.js";
import { plc } from "../../src/programs/plc/index.js";
import { openAddIn } from "./session.js";

// 85% of the acres x 40 bushels x $1.61.
const FARMS = [100, 200, 300].map((acres, at) => ({
  ...plc.sample[0],
  ...{ farm_number: String(at + 1), customer_number: `90000000${at + 1}`, base_acres: String(acres), plc_yield: "40" },
}));
const PAID = { 900000001: "5474.00", 900000002: "10948.00", 900000003: "16422.00" };

async function openSheet(program = plc) {
  const { host, workbook, server, runtime, column: shown } = await openAddIn({ functions: false });
  await openProgramSheet(
    runtime,
    programSheet(
      program,
      sheetRows(
        program,
        FARMS.map((values) => ({ values })),
      ),
      "Made up.",
    ),
  );
  const { id } = (await workbook.selection()).sheet;
  const column = async (header) => {
    await runtime.live.update();
    return shown(header);
  };
  const confirm = async () => {
    await runtime.outbox.post("Test", batchOfSheet((await currentSheet(runtime)).sheet));
    const { items } = await server.county("GET /accounts", { query: {} });
    return Object.fromEntries(items.map(({ customer, amounts }) => [customer, amounts[0].gross]));
  };
  return { runtime, sheet: host.sheet(id), column, confirm };
}

const insertColumn = (sheet, at, header, value) =>
  sheet.cells.forEach((cells, row) =>
    cells.splice(at, 0, {
      ...cells[0],
      format: "General",
      value: row === 2 ? header : row > 2 && row < 6 ? value : "",
    }),
  );

describe("a sheet that has been rearranged", () => {
  it("submits the right amounts after sorting, filtering, renaming and adding rows and columns", async () => {
    const { runtime, sheet, column, confirm } = await openSheet();
    await markReviewed(runtime, true);
    sheet.name = "Mine";
    insertColumn(sheet, 3, "Phone", "555-0100");
    sheet.cells.splice(3, 3, sheet.cells[5], [], sheet.cells[3], sheet.cells[4]);
    sheet.cells.unshift([{ format: "General", value: "Checked against the ARC-CO list" }]);
    sheet.filteredOut = new Set([6]);

    expect(await confirm()).toEqual(PAID);
    expect(await column("Result")).toEqual([16422, null, 5474, 10948]);
    expect(await column("Receipt")).toEqual(["R-000001", null, "R-000001", "R-000001"]);
    expect((await column("Reviewed")).map(Boolean)).toEqual([false, false, true, false]);
    expect(await column("Phone")).toEqual(["555-0100", null, "555-0100", "555-0100"]);
  });

  it("is refused where a sort has put a row above the header", async () => {
    const { sheet, confirm } = await openSheet();
    sheet.cells.splice(2, 2, sheet.cells[3], sheet.cells[2]);
    await expect(confirm()).rejects.toMatchObject({ message: "The row is above the header.", place: { row: 3 } });
  });

  it("ignores a result that was typed over", async () => {
    const { sheet, column, confirm } = await openSheet();
    sheet.enter(
      3,
      sheet.cells[2].findIndex((cell) => cell?.value === "Result"),
      99999,
    );
    expect(await confirm()).toEqual(PAID);
    expect(await column("Result")).toEqual([5474, 10948, 16422]);
  });

  it("leaves alone a user's column that has one of the add-in's headers", async () => {
    const { runtime, sheet, column } = await openSheet();
    insertColumn(sheet, 0, "Notes", "Call back");
    await expect(currentSheet(runtime)).rejects.toThrow("Two columns are headed Notes");
    expect(await column("Notes")).toEqual(Array(3).fill("Call back"));
  });

  it("does not guess between ARC-CO and PLC once the title is gone", async () => {
    const { runtime, sheet } = await openSheet(arcCo);
    sheet.cells[0] = [];
    await expect(currentSheet(runtime)).rejects.toThrow("its columns fit more than one program");
  });
});
