import { associateFunctions } from "../../../src/addin/excel/functions.js";
import { InputError } from "../../../src/core/values/problems.js";
import { afterTest, eventually, setGlobal } from "../../support/lifecycle.js";
import { large, SPEC, workbookContract } from "./contract.js";
import { openExcel } from "./host.js";
import { HostError } from "./model.js";

function look(host, address) {
  const sheet = host.book.active;
  const { rowIndex: row, columnIndex: column } = sheet.getRange(address);
  const { fill, bold = false, format } = sheet.cell(row, column);
  const list = sheet.validations.find(
    ({ range }) => range.columnIndex === column && row >= range.rowIndex && row < range.rowIndex + range.rowCount,
  );
  const [, name, cells] = /^='(.+)'!(.+)$/.exec(list?.source.replaceAll("$", "")) ?? [];
  const source = list && host.sheet(name).getRange(cells);
  const choices = source?.values.map(([value]) =>
    source.numberFormat[0][0].includes("%") ? `${value * 100}%` : value,
  );
  return { fill, bold, format, choices, pixels: sheet.widths[column] / 0.75, frozenRows: sheet.frozenRows };
}

describe("the Workbook contract, under Microsoft's object model", () => {
  workbookContract(async () => {
    const { host, workbook } = await openExcel();
    return {
      workbook,
      type: async (address, text) => host.type(address, text),
      rename: async (id, name) => (host.sheet(id).name = name),
      remove: async (id) => host.sheet(id).delete(),
      protect: async (id) => (host.sheet(id).protection.protected = true),
      use1904: async () => (host.book.date1904 = true),
      look: async (address) => look(host, address),
      cancel(method, argument) {
        const stop = new AbortController();
        return workbook[method](argument, { signal: stop.signal, onProgress: () => stop.abort() }).catch(
          ({ name }) => name,
        );
      },
      async listen() {
        const heard = [];
        const stops = [
          workbook.onEdit((id, cause) => cause === "edit" && heard.push(id)),
          workbook.onSelect(() => heard.push("select")),
        ];
        return { heard: async () => [...heard], stop: async () => stops.forEach((stop) => stop()) };
      },
    };
  });
});

describe("what Excel does", () => {
  it("has a host that refuses what Excel would, and any API beyond the manifest's", async () => {
    const { host } = await openExcel();
    const onSheet = (work) => Excel.run(async (context) => work(context.workbook.worksheets.getActiveWorksheet()));
    await onSheet((sheet) => (sheet.getRange("A1:B1").values = [["01001", "=A1+A1"]]));
    expect(host.book.active.getRange("A1:B1").values).toEqual([[1001, 2002]]);
    await expect(onSheet((sheet) => sheet.name)).rejects.toMatchObject({ code: "PropertyNotLoaded" });
    await expect(onSheet((sheet) => sheet.getRange("A1").getSpillParent())).rejects.toMatchObject({
      code: "ApiNotFound",
    });
    const tooMuch = onSheet((sheet) => (sheet.getRange("A1").values = [["x".repeat(6e6)]]));
    await expect(tooMuch).rejects.toMatchObject({ code: "RequestPayloadSizeLimitExceeded" });
    const finish = host.startEditing();
    await expect(onSheet((sheet) => sheet.activate())).rejects.toMatchObject({
      code: "InvalidOperationInCellEditMode",
    });
    finish();
  });

  it("limits a request, so large work is chunked, with no sync for each row", async () => {
    const { host, workbook } = await openExcel();
    const progress = [];
    const { id } = await workbook.addSheet(large(10_000, 10), { onProgress: (done) => progress.push(done) });
    const everyOther = Array.from({ length: 5_000 }, (_, index) => ({
      row: 3 + 2 * index,
      column: 1,
      value: "x",
    }));
    await workbook.write(id, everyOther);
    await workbook.write(
      id,
      Array.from({ length: 10_000 }, (_, index) => ({ row: 3 + index, column: 2, value: index })),
    );
    await workbook.write(
      id,
      [],
      everyOther.map(({ row }) => row),
    );
    const { rows } = await workbook.read(id);
    expect([rows.length, rows[3].slice(0, 3)]).toEqual([5_003, ["01", 1.25, 1]]);
    expect(progress.length).toBeGreaterThan(2);
    expect(progress.at(-1)).toBe(1);
    expect(host.syncs).toBeLessThan(80);
    expect(host.book.runtime.enableEvents).toBe(true);
  });

  it("limits bytes and not cells, so long text goes in smaller chunks", async () => {
    const { workbook } = await openExcel();
    const text = "é".repeat(30_000);
    const { id } = await workbook.addSheet({ ...SPEC, rows: Array(200).fill([text]) });
    await workbook.write(
      id,
      Array.from({ length: 200 }, (_, index) => ({ row: 3 + index, column: 1, value: text })),
    );
    expect((await workbook.read(id)).rows.flat().filter((cell) => cell === text)).toHaveLength(400);
  });

  it("counts a stray cell as used, so a vast sheet is refused with its address", async () => {
    const { host, workbook } = await openExcel();
    host.type("ZZ900000", "x");
    await expect(workbook.read(host.book.active.id)).rejects.toThrow("ZZ900000");
  });

  it("fails calls during a cell edit and beyond 50 queued, so they wait their turn", async () => {
    const { host, workbook } = await openExcel();
    const finish = host.startEditing();
    const calls = Array.from({ length: 80 }, (_, index) => workbook.setSetting("last", String(index)));
    await new Promise((resume) => setTimeout(resume, 20));
    expect(host.book.kept.size).toBe(0);
    finish();
    await Promise.all(calls);
    expect(await workbook.getSetting("last")).toBe("79");
  });

  it("rolls nothing back, so a sheet that fails halfway is removed", async () => {
    const { host, workbook } = await openExcel();
    let writes = 0;
    host.beforeAction = ({ Name }) => {
      if (Name === "Formulas" && ++writes === 2) throw new HostError("GeneralException");
    };
    await expect(workbook.addSheet(large(3_000))).rejects.toBeInstanceOf(InputError);
    expect(host.book.all.map(({ name }) => name)).toEqual(["Sheet1"]);
    expect(host.book.runtime.enableEvents).toBe(true);
  });

  it("refuses a new sheet in a protected workbook", async () => {
    const { host, workbook } = await openExcel();
    host.book.structureProtected = true;
    await expect(workbook.addSheet(SPEC)).rejects.toThrow("The workbook is protected");
  });

  it("makes text of a formula or number in a text cell, so those get another format", async () => {
    const { workbook } = await openExcel();
    const { id } = await workbook.addSheet({ ...SPEC, rows: [[{ formula: "C4+C4", value: 0 }, null, 2], [7]] });
    expect((await workbook.read(id)).rows.slice(3)).toEqual([[4, null, 2], [7]]);
  });

  it("may pass over filtered-out rows of a range, so each is reached alone", async () => {
    const { host, workbook } = await openExcel();
    const { id } = await workbook.addSheet({ ...SPEC, rows: [..."abcde"].map((letter) => [letter]) });
    host.sheet(id).filteredOut = new Set([4, 6]);
    await workbook.write(
      id,
      [3, 4, 5].map((row) => ({ row, column: 2, value: row })),
    );
    await workbook.write(id, [], [6, 7]);
    expect((await workbook.read(id)).rows.slice(3)).toEqual([
      ["a", null, 3],
      ["b", null, 4],
      ["c", null, 5],
    ]);
  });

  it("refuses to activate or freeze while another workbook has the focus, which fails no import", async () => {
    const { host, workbook } = await openExcel();
    host.book.hasFocus = false;
    const { id } = await workbook.addSheet(SPEC);
    await workbook.select(id, { row: 3, column: 0 });
    expect((await workbook.read(id)).rows).toHaveLength(6);
  });

  it("counts some reading as writing, so none of that is used to read", async () => {
    const { host, workbook } = await openExcel();
    const { id } = await workbook.addSheet(SPEC);
    host.requests.length = 0;
    await Promise.all([
      workbook.read(id),
      workbook.selection(),
      workbook.sheets(),
      workbook.usesDate1904(),
      workbook.getSetting("a"),
    ]);
    expect(new Set(host.requests)).toEqual(new Set(["read"]));
  });

  it("merges a command's requests into one step to undo, where it can", async () => {
    const { workbook } = await openExcel();
    const [{ id }, run] = [await workbook.addSheet(SPEC), jest.spyOn(Excel, "run")];
    const supported = jest.spyOn(Office.context.requirements, "isSetSupported").mockReturnValue(true);
    afterTest(() => [run, supported].forEach((spy) => spy.mockRestore()));
    await workbook.write(id, [{ row: 3, column: 2, value: 1 }], [4]);
    expect(run.mock.calls).toEqual([[{ delayForCellEdit: true, mergeUndoGroup: true }, expect.any(Function)]]);
  });

  it("keeps only so much in settings, so more is refused before it is tried", async () => {
    const { host, workbook } = await openExcel();
    await expect(workbook.setSetting("batch", "x".repeat(600_000))).rejects.toThrow("too large");
    expect(host.book.kept.size).toBe(0);
  });

  it("reports a sort apart from other edits", async () => {
    const { host, workbook } = await openExcel();
    const heard = [];
    workbook.onEdit((id, cause) => cause === "edit" && heard.push(id));
    host.book.raise("rowSorted", host.book.active);
    await eventually(() => heard).toEqual([host.book.active.id]);
  });

  it("lets several areas or a chart be selected", async () => {
    const { host, workbook } = await openExcel();
    host.book.selected = ["B4:C9", "A1"].map((address) => host.book.active.getRange(address));
    expect(await workbook.selection()).toMatchObject({ row: 3, column: 1, rowCount: 6 });
    host.book.selected = [];
    expect(await workbook.selection()).toMatchObject({ sheet: { name: "Sheet1" }, row: 0, column: 0 });
  });

  it("can keep an old value, so a sheet is recalculated in full, with no other workbook, to the end", async () => {
    const { host, workbook } = await openExcel();
    host.book.application.calculationState = "Calculating";
    setTimeout(() => (host.book.application.calculationState = "Done"), 300);
    await workbook.recalculate();
    expect([host.book.calculations, host.book.application.calculationState]).toEqual([["Sheet1"], "Done"]);
  });

  it("can say it is done before functions answer, so recalculating waits until the calls stop", async () => {
    const { host, workbook } = await openExcel();
    let call;
    setGlobal("CustomFunctions", { associate: (_, run) => (call = run) });

    associateFunctions([{ id: "X", parameters: [] }], new Promise(() => {}));
    // One formula of a chain is called during each request that follows the recalculation.
    let [calledAt, waiting] = [0, 2];
    host.beforeAction = () => {
      if (waiting === 0 || host.book.calculations.length === 0 || host.syncs === calledAt) return;
      [calledAt, waiting] = [host.syncs, waiting - 1];
      void call();
    };
    await workbook.recalculate();
    expect(waiting).toBe(0);
  });

  it("prints the header on each page, draws charts and opens a file as a new workbook", async () => {
    const { host, workbook } = await openExcel();
    const chart = { title: "By county", type: "column", categories: 0, series: [2, 5], rowCount: 2 };
    const sheet = host.sheet((await workbook.addSheet({ ...SPEC, chart })).id);
    expect(sheet.pageLayout).toMatchObject({
      orientation: "Landscape",
      titleRows: "$3:$3",
      zoom: { horizontalFitToPages: 1 },
    });
    expect(sheet.filterRange).toMatchObject({ rowIndex: 2, rowCount: 9, columnCount: 6 });
    expect(sheet.drawn).toMatchObject([{ type: "ColumnStacked", title: { text: "By county" } }]);
    expect(
      sheet.drawn[0].plotted.map(({ name, values, categories }) => [
        name,
        values.values.flat(),
        categories.values.flat(),
      ]),
    ).toEqual([
      ["Acres", [120.5, 10], ["065", "001"]],
      ["Payment", [60.25, 0.07], ["065", "001"]],
    ]);
    const bytes = Uint8Array.from({ length: 300_000 }, (_, index) => index % 251);
    await workbook.offerWorkbook("review.xlsx", bytes);
    expect(host.book.opened).toEqual([Buffer.from(bytes).toString("base64")]);
  });
});
