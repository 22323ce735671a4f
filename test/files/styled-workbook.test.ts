import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { InputError } from "../../src/core/values/problems.js";
import { readGrids } from "../../src/files/read.js";
import { savedFormula, typedFormula } from "../../src/files/styled-workbook-formulas.js";
import { readStyledWorkbook } from "../../src/files/styled-workbook-read.js";
import { writeStyledWorkbook } from "../../src/files/styled-workbook-write.js";
import { writeWorkbook } from "../../src/files/write-workbook.js";
import { COUNTIES, SPEC } from "../addin/excel/contract.js";

const area = (startRow, startColumn, endRow, endColumn) => ({ startRow, startColumn, endRow, endColumn });
const roundTrip = async (book) => readStyledWorkbook(await writeStyledWorkbook(book), "a.xlsx");
const valuesOf = ({ rows }) => rows.map((row) => row.map(({ value }) => value));

describe("an .xlsx file with its formulas and formats", () => {
  it.each([false, true])("loses nothing in a round trip (1904: %s)", async (date1904) => {
    const heading = {
      fill: "#1B4F72",
      color: "#FFFFFF",
      bold: true,
      italic: true,
      size: 14,
      wrap: true,
      align: "center",
    };
    const sheet = {
      name: "Bo's <sheet>",
      rows: [
        [{ value: "Heading", style: heading }],
        [{ value: 42430, style: { format: "mm/dd/yyyy" } }, { value: "065", style: { format: "@" } }, { value: false }],
        [
          { value: 0, formula: "=A2-A2" },
          { value: "#N/A", formula: "=NA()" },
          { value: 42431, formula: "=A2+1", style: { format: "d-mmm" } },
        ],
        [
          { value: 2, formula: "=FSA.OLYMPIC(A5:C6)", spill: area(3, 0, 3, 1) },
          { value: 5 },
          { value: false, formula: "=1>2" },
        ],
      ],
      columns: [{ width: 22.5 }, { width: 12, hidden: true }, { width: 10, style: { format: "0%" } }],
      heights: [30],
      merges: [area(0, 0, 0, 2)],
      frozenRows: 1,
      frozenColumns: 2,
      dropDowns: [
        { area: area(1, 0, 9, 0), source: COUNTIES },
        { area: area(1, 1, 9, 1), source: ["065", 0.5] },
        { area: area(1, 2, 9, 2), source: "=$A$1:$A$3" },
      ],
    };
    const book = { date1904, names: { Rate: "Other!$A$1" }, settings: { a: '<&">\n$&' } };
    const other = { name: "Other", hidden: true, rows: [[{ value: 1 }]] };
    const { sheets, ...rest } = await roundTrip({ ...book, sheets: [sheet, { ...other, columns: [] }] });
    expect(rest).toEqual(book);
    expect(sheets).toMatchObject([{ ...sheet, rows: [[sheet.rows[0][0], {}, {}], ...sheet.rows.slice(1)] }, other]);
  });

  it("keeps any text as text, in cells and settings", async () => {
    const text = fc.oneof(
      fc.string({ unit: "grapheme", minLength: 1 }),
      fc.constantFrom("=1+1", "007", " a ", "_x0041_", "a\nb"),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(text, { minLength: 1 }), async (texts) => {
        const settings = { all: texts.join("\u0001") };
        const read = await roundTrip({
          settings,
          sheets: [{ name: "S", columns: [], rows: [texts.map((value) => ({ value }))] }],
        });
        expect([valuesOf(read.sheets[0]), read.settings]).toEqual([[texts], settings]);
      }),
      { numRuns: 20 },
    );
  });

  it.each([
    ['=ROUND(FSA.MPP.PAYMENT(A1,"FSA.X("),2)', 'ROUND(_xldudf_FSA_MPP_PAYMENT(A1,"FSA.X("),2)'],
    ["=XLOOKUP(1,'IFS(1)'!A:A,SORT(B:B))", "_xlfn.XLOOKUP(1,'IFS(1)'!A:A,_xlfn._xlws.SORT(B:B))"],
    ["=_xldudf_OTHER_ADD(1)", "_xldudf_OTHER_ADD(1)"],
  ])("spells %s as Excel saves it", (typed, saved) => {
    expect([savedFormula(typed, new Set()), typedFormula(saved)]).toEqual([saved, typed]);
  });

  it("gives an importer the cached value of a custom function", async () => {
    const rows = [[{ value: 2.5, formula: "=FSA.OLYMPIC(B1:E1)" }]];
    const bytes = await writeStyledWorkbook({ settings: {}, sheets: [{ name: "S", columns: [], rows }] });
    expect((await readGrids(bytes, "a.xlsx"))[0].rows).toEqual([[2.5]]);
  });

  it("opens the add-in's own files, and a list where Excel would have moved it", async () => {
    const parts = unzipSync(await writeWorkbook([SPEC]));
    const moved = `<extLst><ext xmlns:x14="x" xmlns:xm="m"><x14:dataValidations><x14:dataValidation type="list">
      <x14:formula1><xm:f>Payments!$A$4:$A$5</xm:f></x14:formula1><xm:sqref>H1:H2 J1</xm:sqref>
      </x14:dataValidation></x14:dataValidations></ext></extLst></worksheet>`;
    const path = "xl/worksheets/sheet1.xml";
    parts[path] = strToU8(strFromU8(parts[path]).replace("</worksheet>", () => moved));
    const [sheet] = (await readStyledWorkbook(zipSync(parts), "a.xlsx")).sheets;
    const reference = "=Payments!$A$4:$A$5";
    expect(sheet.dropDowns.map(({ source }) => source)).toEqual([
      ["065", "001"],
      [0.25, 0.5],
      COUNTIES,
      reference,
      reference,
    ]);
    expect(sheet.rows[3][5].formula).toBe("=B4*C4");
  });
});

describe("other files", () => {
  it("opens a CSV file with its numbers as numbers and its identifiers as text", async () => {
    const { sheets } = await readStyledWorkbook(
      strToU8("a,b,c,d\n065,12.50,=1+1,12345678901234567\n"),
      "My [report].csv",
    );
    expect([sheets[0].name, valuesOf(sheets[0])[1]]).toEqual(["My report", ["065", 12.5, "=1+1", "12345678901234567"]]);
  });

  it.each([
    ["a decimal comma", strToU8("a;b\n1,234;2,5\n")],
    ["a PDF", strToU8("%PDF-1.4")],
    ["a plain zip archive", zipSync({ "a.txt": strToU8("a") })],
    ["a cut-off workbook", zipSync({ "a.txt": strToU8("a") }).slice(0, 40)],
  ])("refuses %s with a remedy", async (_, bytes) => {
    await expect(readStyledWorkbook(bytes, "a.xlsx")).rejects.toBeInstanceOf(InputError);
  });
});
