import type { Workbook } from "../../../src/addin/host/workbook.js";
import { SHEET_COLORS } from "../../../src/core/tables/sheet.js";
import { eventually } from "../../support/lifecycle.js";

/** A spreadsheet under test: the `Workbook`, and what a user could do or see beside it. */
export interface Subject {
  workbook: Workbook;
  type(address: string, text: string): Promise<unknown>;
  rename(sheetId: string, name: string): Promise<unknown>;
  remove(sheetId: string): Promise<unknown>;
  protect(sheetId: string): Promise<unknown>;
  use1904(): Promise<unknown>;
  /** Of the active sheet. */
  look(
    address: string,
  ): Promise<{ fill?: string; bold: boolean; format: string; pixels: number; frozenRows: number; choices?: string[] }>;
  /** Starts a call and cancels it at its first progress report; gives the name of the error. */
  cancel(method: "addSheet" | "read", argument: unknown): Promise<string>;
  /** The sheet ids of edits, and "select" for each change of selection, from now on. */
  listen(): Promise<{ heard(): Promise<string[]>; stop(): Promise<unknown> }>;
}

export const COUNTIES = Array.from({ length: 80 }, (_, index) => `County ${index + 1}, North`);

export const SPEC = {
  name: "Payments",
  title: "Made-up payments",
  note: "=Not a formula",
  columns: [
    { header: "County", width: 10, format: "@", role: "input", choices: ["065", "001"] },
    { header: "Share", width: 12, format: "0.00%", role: "input", choices: [0.25, 0.5] },
    { header: "Acres", width: 20, role: "input" },
    { header: "Approved", width: 12, role: "input" },
    { header: "Place", width: 18, role: "input", choices: COUNTIES },
    { header: "Payment", width: 14, format: "$#,##0.00", role: "result" },
  ],
  rows: [
    ["065", 0.5, 120.5, { date: "2016-03-01" }, COUNTIES[0], { formula: "=B4*C4", value: 0 }],
    ["001", 0.3333, 10, null, null, { value: 0.07, format: "0%" }],
    ["003", null, true],
  ],
  spareRows: 5,
};

const AWKWARD = ["01001", "=1+1", "+1", "-A1", "'quoted", "1e5", "TRUE", "50%", "3/4", " padded ", "<b>ñ</b>"];

export function large(height, width = 25) {
  const columns = Array.from({ length: width }, (_, index) => ({ header: `C${index}`, width: 10, role: "input" }));
  const rows = Array.from({ length: height }, (_, row) => columns.map((_, at) => (at % 2 ? row + at / 4 : `0${row}`)));
  return { ...SPEC, name: "Large", columns, rows, spareRows: 0 };
}

/** What the pane relies on in any `Workbook`. */
export function workbookContract(open: () => Promise<Subject>) {
  let subject: Subject;
  let workbook: Workbook;
  beforeEach(async () => void ({ workbook } = subject = await open()));
  const data = async (id) => (await workbook.read(id)).rows.slice(3);
  const names = async () => (await workbook.sheets()).map(({ name }) => name);

  it("starts with one empty sheet", async () => {
    const { sheet, ...area } = await workbook.selection();
    expect(await workbook.sheets()).toEqual([sheet]);
    expect(area).toEqual({ row: 0, column: 0, rowCount: 1 });
    expect(await workbook.read(sheet.id)).toMatchObject({ name: "Sheet1", rows: [], date1904: false });
  });

  it("adds and activates a finished sheet, and reads it as it shows", async () => {
    const sheet = await workbook.addSheet(SPEC);
    expect((await workbook.selection()).sheet).toEqual(sheet);
    expect(await names()).toEqual(["Sheet1", "Payments"]);
    expect((await workbook.read(sheet.id)).rows).toEqual([
      ["Made-up payments"],
      ["=Not a formula"],
      ["County", "Share", "Acres", "Approved", "Place", "Payment"],
      ["065", "50%", 120.5, "2016-03-01", "County 1, North", 60.25],
      ["001", "33.33%", 10, null, null, "7%"],
      ["003", null, true],
    ]);
    expect(await subject.look("C3")).toMatchObject({
      bold: true,
      fill: SHEET_COLORS.inputHeader,
      pixels: 145,
      frozenRows: 3,
    });
    expect(await subject.look("F11")).toMatchObject({ fill: SHEET_COLORS.result, format: "$#,##0.00" });
    expect((await subject.look("A11")).choices).toEqual(["065", "001"]);
    expect((await subject.look("B4")).choices).toEqual(["25%", "50%"]);
    expect((await subject.look("E11")).choices).toEqual(COUNTIES);
    expect((await subject.look("E12")).choices).toBeUndefined();
  });

  it("finds a free, legal name and touches no other sheet", async () => {
    const first = await workbook.addSheet(SPEC);
    for (const name of ["PAYMENTS", "a/b: [c]?", "x".repeat(40), "x".repeat(40)])
      await workbook.addSheet({ ...SPEC, name, rows: [] });
    expect((await names()).slice(2)).toEqual(["PAYMENTS (2)", "a b c", "x".repeat(31), `${"x".repeat(27)} (2)`]);
    expect(await data(first.id)).toHaveLength(3);
  });

  it("writes text as text, in any format", async () => {
    const { id } = await workbook.addSheet({ ...SPEC, rows: AWKWARD.map((text) => [text, text, text]) });
    await workbook.write(
      id,
      AWKWARD.map((value, index) => ({ row: 3 + index, column: 3, value })),
    );
    expect(await data(id)).toEqual(AWKWARD.map((text) => [text, text, text, text]));
  });

  it("writes only the cells given, and null clears", async () => {
    const { id } = await workbook.addSheet(SPEC);
    const at = (row, column, value) => ({ row, column, value });
    await workbook.write(id, [at(3, 2, 10), at(5, 2, null), at(3, 4, null), at(4, 5, false), at(2000, 40, "far")]);
    const rows = await data(id);
    expect(rows.slice(0, 4)).toEqual([
      ["065", "50%", 10, "2016-03-01", null, 5],
      ["001", "33.33%", 10, null, null, false],
      ["003"],
      [],
    ]);
    expect(rows[1997][40]).toBe("far");
    await workbook.write(id, [at(3, 5, 9)]);
    expect((await data(id))[0][5]).toBe(9);
  });

  it("takes typed digits as the column's format says, in spare rows too", async () => {
    const { id } = await workbook.addSheet(SPEC);
    await subject.type("A8", "065");
    await subject.type("B8", "50");
    await subject.type("C8", "7.5");
    expect((await data(id))[4]).toEqual(["065", "50%", 7.5]);
  });

  it("deletes rows given in any order", async () => {
    const { id } = await workbook.addSheet({ ...SPEC, rows: [..."abcdef"].map((letter) => [letter]) });
    await workbook.write(id, [], [4, 8, 5, 4]);
    expect(await data(id)).toEqual([["a"], ["d"], ["e"]]);
  });

  it("selects a cell on another sheet, whose id outlives a rename", async () => {
    const { id } = await workbook.addSheet(SPEC);
    await workbook.addSheet(SPEC);
    await subject.rename(id, "Mine");
    await workbook.select(id, { row: 400, column: 2 });
    expect(await workbook.selection()).toEqual({ sheet: { id, name: "Mine" }, row: 400, column: 2, rowCount: 1 });
  });

  it("tells listeners of edits and selections until they stop", async () => {
    const { id } = await workbook.addSheet(SPEC);
    const listener = await subject.listen();

    await workbook.select(id, { row: 4, column: 1 });
    await eventually(listener.heard).toContain("select");
    expect(await listener.heard()).not.toContain(id);
    await subject.type("C4", "3");
    await eventually(listener.heard).toContain(id);
    await listener.stop();
    const [before, other] = [await listener.heard(), await subject.listen()];
    await subject.type("C4", "4");
    await eventually(other.heard).toContain(id);
    expect(await listener.heard()).toEqual(before);
  });

  it("keeps settings", async () => {
    expect(await workbook.getSetting("a")).toBeUndefined();
    for (const value of ['{"x":"<&>"}', "", "007", undefined, undefined]) {
      await workbook.setSetting("a", value);
      expect(await workbook.getSetting("a")).toBe(value);
    }
  });

  it("keeps calendar dates in the 1904 system", async () => {
    expect(await workbook.usesDate1904()).toBe(false);
    await subject.use1904();
    const { id } = await workbook.addSheet({
      ...SPEC,
      rows: [[null, null, { value: 366, format: "m/d/yyyy" }, { date: "2016-03-01" }]],
    });
    expect(await workbook.usesDate1904()).toBe(true);
    expect(await workbook.read(id)).toMatchObject({ date1904: true });
    expect(await data(id)).toEqual([[null, null, "1905-01-01", "2016-03-01"]]);
  });

  it("says what to do about a deleted or protected sheet, and changes nothing", async () => {
    const [gone, locked] = [await workbook.addSheet(SPEC), await workbook.addSheet(SPEC)];
    await subject.remove(gone.id);
    await subject.protect(locked.id);
    const before = await data(locked.id);
    const cell = { row: 3, column: 0, value: "x" };
    for (const [method, argument] of [
      ["write", [cell]],

      ["select", cell],
      ["read", {}],
    ]) {
      await expect(workbook[method](gone.id, argument)).rejects.toMatchObject({
        remedy: expect.stringContaining("Choose another"),
      });
      if (!Array.isArray(argument)) continue;
      await expect(workbook[method](locked.id, argument)).rejects.toMatchObject({
        remedy: expect.stringContaining("Unprotect"),
      });
    }
    expect(await data(locked.id)).toEqual(before);
  });

  it("writes and reads 20,000 rows of 25 columns, and can be cancelled at either", async () => {
    const spec = large(20_000);
    expect(await subject.cancel("addSheet", spec)).toBe("AbortError");
    expect(await names()).toEqual(["Sheet1"]);
    const { id } = await workbook.addSheet(spec);
    expect(JSON.stringify(await data(id)) === JSON.stringify(spec.rows)).toBe(true);
    expect(await subject.cancel("read", id)).toBe("AbortError");
  });
}
