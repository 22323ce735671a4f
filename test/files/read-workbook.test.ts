import { readdirSync, readFileSync } from "node:fs";
import * as XLSX from "@e965/xlsx";
import excel from "exceljs";
import { asShown, formatKind } from "../../src/core/tables/grid.js";
import { readGrids } from "../../src/files/read.js";
import { describeShared, sharedPath } from "../support/shared.js";
import { describeWith, gridOf, resaved, rowsOf, sheetJsFile, xlsxOf, xlsxParts, zipOf } from "./support.js";

/** Every filled cell of every visible sheet, as a line of text. */
const listed = (sheets) =>
  sheets.flatMap(({ name, rows }) =>
    rows.flatMap((cells, row) =>
      cells.flatMap((cell, column) =>
        cell === null || cell === "" ? [] : `${name} ${row} ${column} ${JSON.stringify(cell)}`,
      ),
    ),
  );

async function expectSameAsSheetJs(bytes) {
  const book = XLSX.read(bytes, { dense: true, cellNF: true });
  const shown = (cell) =>
    cell.t === "e"
      ? cell.w
      : cell.t === "n"
        ? asShown(cell.v, formatKind(cell.z ?? ""), book.Workbook.WBProps.date1904)
        : (cell.v ?? null);
  const sheets = book.SheetNames.filter((_, index) => !book.Workbook.Sheets[index].Hidden).map((name) => ({
    name,
    rows: (book.Sheets[name]["!data"] ?? []).map((cells) => cells.map(shown)),
  }));
  const [ours, theirs] = [listed(await readGrids(bytes, "book")), listed(sheets)];
  expect(ours.length).toBe(theirs.length);
  expect(ours.flatMap((line, index) => (line === theirs[index] ? [] : [[line, theirs[index]]])).slice(0, 5)).toEqual(
    [],
  );
}

async function excelJsFile(date1904, useSharedStrings = true, result = "007x") {
  const book = new excel.Workbook();
  book.properties.date1904 = date1904;
  const sheet = book.addWorksheet("Data");
  book.addWorksheet("Hidden", { state: "hidden" }).addRow(["secret"]);
  sheet.addRow([
    "007",
    { richText: [{ text: "A <&> " }, { text: "é𝄞", font: { bold: true } }] },
    true,
    { formula: "NA()", result: { error: "#N/A" } },
  ]);
  sheet.getRow(3).values = [
    null,
    0.3333,
    new Date("2016-09-28"),
    { formula: "B3*2", result: 0.6666 },
    -1e-7,
    { formula: 'A1&"x"', result },
  ];
  sheet.getCell("B3").numFmt = "0.0%";
  return new Uint8Array(await book.xlsx.writeBuffer({ useSharedStrings }));
}
const WRITTEN = [["007", "A <&> é𝄞", true, "#N/A"], [], [null, "33.33%", "2016-09-28", 0.6666, -1e-7, "007x"]];

describe(".xlsx", () => {
  it.each([
    [false, true],
    [true, false],
  ])("reads exceljs's visible sheets (1904: %s, shared strings: %s)", async (date1904, shared) => {
    const bytes = await excelJsFile(date1904, shared);
    expect(await readGrids(bytes, "book.csv")).toEqual([{ name: "Data", rows: WRITTEN, date1904 }]);
    await expectSameAsSheetJs(bytes);
  });

  it("places rows and cells that have no address", async () => {
    const cells =
      '<row><c><v>1</v></c><c/><c><v>3</v></c></row><row r="3"><c r="B3"><v>4</v></c><c><v>5</v></c></row><row><c><v>6</v></c></row>';
    expect(await rowsOf(xlsxOf(cells))).toEqual([[1, null, 3], [], [null, 4, 5], [6]]);
  });

  it("reads inline and rich text, entities, escapes and CDATA", async () => {
    const strings =
      '<si><t/></si><si><r><t xml:space="preserve">a </t></r><r><rPr><b/></rPr><t>b</t></r><rPh><t>x</t></rPh></si>';
    const inline = (xml) => `<c t="inlineStr"><is><t>${xml}</t></is></c>`;
    const cells = ["&#233;&#x1F404;&amp;lt;", "a_x000A_b_x005F_x0041_", "<![CDATA[<&amp;>]]>!<!-- > -->"].map(inline);
    expect(await rowsOf(xlsxOf(`<row><c t="s"><v>1</v></c>${cells.join("")}</row>`, { strings }))).toEqual([
      ["a b", "é🐄&lt;", "a\nb_x0041_", "<&amp;>!"],
    ]);
  });

  it("reads prefixed, loosely spaced, stored and UTF-16 parts", async () => {
    const parts = xlsxParts(`<row r = '2' >\n <c\n t = 's'  r="B2">\n <v>0</v >\n </c>\n</row>`, {
      strings: "<si><t>é</t></si>",
    });
    for (const path of ["xl/workbook.xml", "xl/Data.xml", "xl/text.xml"]) {
      parts[path] = parts[path].replace(/<(\/?)(?=\w)/g, "<$1x:").replace("xmlns=", "xmlns:x=");
    }
    const utf16 = Buffer.from(`\ufeff${parts["xl/text.xml"]}`, "utf16le");
    expect(await gridOf(zipOf({ ...parts, "xl/text.xml": utf16 }, 0))).toMatchObject({
      name: "R&D",
      rows: [[], [null, "é"]],
    });
  });

  it("takes formats from the cell styles alone, in the workbook's date system", async () => {
    const styles = `<numFmts><numFmt numFmtId="164" formatCode='[>1]0.0"%"'/></numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs>`;
    const cells = `<row>${[0, 1, 2, 3].map((style) => `<c s="${style}"><v>2</v></c>`).join("")}<c t="d"><v>2016-09-28T00:00:00</v></c></row>`;
    expect(await rowsOf(xlsxOf(cells, { styles, properties: '<workbookPr date1904="true"/>' }))).toEqual([
      [2, 2, "1904-01-03", "200%", "2016-09-28"],
    ]);
  });

  it("never reads a formula with no saved result as a blank", async () => {
    const cells =
      '<row><c><f>1+1</f></c><c><f>1+1</f><v/></c><c t="str"><f>""</f><v></v></c><c><f t="shared" si="0"/><v>0</v></c></row>';
    expect(await rowsOf(xlsxOf(cells))).toEqual([["#FORMULA NOT CALCULATED", "#FORMULA NOT CALCULATED", null, 0]]);
  });

  it("ignores formatted blanks, however far off", async () => {
    expect(await rowsOf(xlsxOf('<row><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576" s="1"/></row>'))).toEqual([
      [1],
    ]);
  });
});

describe.each(["biff8", "xlml"])("the %s format", (bookType) => {
  it("gives values as they are shown, from visible sheets", async () => {
    const row = [
      "007",
      { t: "n", v: 0.5, z: "0%" },
      { t: "n", v: 42641, z: "m/d/yy" },
      { t: "e", v: 0x2a },
      1.25,
      "Peña",
    ];
    const bytes = sheetJsFile([["Title"], [], row], bookType, (book) => {
      XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([["secret"]]), "Hidden");
      XLSX.utils.book_set_sheet_visibility(book, 1, 1);
    });
    expect(await readGrids(bytes, "book.xlsx")).toEqual([
      { name: "Data", date1904: false, rows: [["Title"], [], ["007", "50%", "2016-09-28", "#N/A", 1.25, "Peña"]] },
    ]);
  });
});

describe("SpreadsheetML 2003", () => {
  const book = (cells, head = "") => `<?xml version="1.0"?>
    <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">${head}
    <Worksheet ss:Name="Data"><Table><Row>${cells}</Row></Table></Worksheet></Workbook>`;
  const date = '<Cell><Data ss:Type="DateTime">2016-09-28T00:00:00.000</Data></Cell>';

  it("marks a formula with no saved result", async () => {
    const cells =
      '<Cell ss:Formula="=1+1"/><Cell ss:Formula="=1+1"></Cell><Cell><Data ss:Type="Number">1</Data></Cell>';
    expect(await rowsOf(book(cells))).toEqual([["#FORMULA NOT CALCULATED", "#FORMULA NOT CALCULATED", 1]]);
  });

  it.each(["", '<ExcelWorkbook xmlns="urn:schemas-microsoft-com:office:excel"><Date1904/></ExcelWorkbook>'])(
    "reads a date in either system",
    async (head) => expect(await rowsOf(book(date, head))).toEqual([["2016-09-28"]]),
  );
});

describeWith("soffice", "--version")("files that LibreOffice saved", () => {
  it.each(["xlsx", "xls"])("reads .%s", async (extension) => {
    // LibreOffice writes a text result to .xls only where it has calculated it.
    const bytes = resaved(await excelJsFile(true, true, null), extension);
    expect(await rowsOf(bytes)).toEqual(WRITTEN);
    await expectSameAsSheetJs(bytes);
  });
});

describeShared("FSA's published workbooks", () => {
  it("reads every cell as SheetJS does", async () => {
    // One county table stands for the rest, which take SheetJS half a minute and are recalculated in other tests.
    const files = readdirSync(sharedPath("fsa-published"), { recursive: true }).filter((file) =>
      /^national.*\.xlsx?$|arc-co-2023\.xlsx$/.test(file),
    );
    expect(files.length).toBeGreaterThan(10);
    for (const file of files) await expectSameAsSheetJs(readFileSync(sharedPath("fsa-published", file)));
  });
});
