import { execFileSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import excel from "exceljs";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { readGrids } from "../../src/files/read.js";
import { csvLines, sheetToCsv } from "../../src/files/write-csv.js";
import { writePdf } from "../../src/files/write-pdf.js";
import { writeWorkbook } from "../../src/files/write-workbook.js";
import { describeWith, resaved, rowsOf } from "./support.js";

const CROPS = Array.from({ length: 60 }, (_, index) => `Made-up crop ${index}`);
const SPEC = {
  name: "Payments",
  title: "Sample payments",
  note: "Made up.",
  spareRows: 10,
  columns: [
    { header: "Code", width: 8, format: "@", role: "input", choices: ["Yes", "No"] },
    { header: "Name", width: 20, role: "input", choices: CROPS },
    { header: "Share", width: 8, format: "0.00%", role: "input", choices: [0.25, 0.5] },
    { header: "Approved", width: 11, role: "input" },
    { header: "Amount", width: 12, format: "$#,##0.00", role: "result" },
  ],
  rows: [
    ["007", "=1+1", 0.5, { date: "2016-09-28" }, { formula: "=C4*2469", value: 1234.5 }],
    ["010", "Nguyễn 农 _x0041_", 0.07, null, { formula: "C5*0", value: 0 }],
    ["011", "Doe, J", null, null, { value: -1200, format: "$#,##0" }],
  ],
};

describe("CSV", () => {
  it("quotes as RFC 4180 says", () => {
    expect(
      csvLines([
        ["a,b", 'say "x"', "1\n2", null, true],
        [1e-7, 0.1 + 0.2],
      ]),
    ).toBe('"a,b","say ""x""","1\n2",,TRUE\n0.0000001,0.3\n');
  });

  it.each(["=1+1", "+A1", "-1+1", "@SUM(A1)", "\t=1", " =1"])("neutralises %j", (text) => {
    expect(csvLines([[text]])).toBe(`'${text}\n`);
  });

  it.each(["-12.50", "+3", "-5%", "007", "a=b"])("leaves %j alone", (text) =>
    expect(csvLines([[text]])).toBe(`${text}\n`),
  );

  it("writes a sheet's header and values", () => {
    expect(sheetToCsv(SPEC).split("\n")).toEqual([
      "Code,Name,Share,Approved,Amount",
      "007,'=1+1,50%,09/28/2016,1234.50",
      "010,Nguyễn 农 _x0041_,7%,,0.00",
      '011,"Doe, J",,,-1200',
      "",
    ]);
  });

  it("writes every amount to the cent", () => {
    fc.assert(
      fc.property(fc.nat(999_999_999), fc.nat(99), (dollars, cents) => {
        const amount = `${dollars}.${String(cents).padStart(2, "0")}`;
        expect(sheetToCsv({ ...SPEC, columns: [SPEC.columns[4]], rows: [[Number(amount)]] })).toBe(
          `Amount\n${amount}\n`,
        );
      }),
    );
  });

  it("changes no text but for the apostrophe", () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'a1,"\r\n=- ') }), (text) => {
        const [[, read]] = parse(csvLines([["x", text]]));
        expect(read.replace(/^'/, "")).toBe(text);
        expect(read).not.toMatch(/^\s*=/);
      }),
    );
  });
});

const WORKBOOK_ROWS = [
  ["Sample payments"],
  ["Made up."],
  ["Code", "Name", "Share", "Approved", "Amount"],
  ["007", "=1+1", "50%", "2016-09-28", 1234.5],
  ["010", "Nguyễn 农 _x0041_", "7%", null, 0],
  ["011", "Doe, J", null, null, -1200],
];

describe("workbooks", () => {
  it("holds text as text and formulas with their values", async () => {
    expect(await rowsOf(await writeWorkbook([SPEC]))).toEqual(WORKBOOK_ROWS);
  });

  it("is laid out for use and for print", async () => {
    const book = await new excel.Workbook().xlsx.load(await writeWorkbook([SPEC]));
    const sheet = book.getWorksheet("Payments");
    expect(sheet.views[0]).toMatchObject({ state: "frozen", ySplit: 3 });
    expect(sheet.pageSetup).toMatchObject({
      orientation: "landscape",
      fitToPage: true,
      fitToHeight: 0,
      printTitlesRow: "3:3",
    });
    expect(sheet.getCell("E4").formula).toBe("C4*2469");
    expect(sheet.getCell("E16").style).toMatchObject({ numFmt: "$#,##0.00", fill: { fgColor: { argb: "FFEEF4EE" } } });
    expect(["A16", "B16", "C4", "A17"].map((address) => sheet.getCell(address).dataValidation?.formulae[0])).toEqual([
      '"Yes,No"',
      "'FSA Lists'!$A$1:$A$60",
      "'FSA Lists'!$B$1:$B$2",
      undefined,
    ]);
    expect(book.getWorksheet("FSA Lists").state).toBe("hidden");
    expect(book.getWorksheet("FSA Lists").getColumn(1).values.slice(1)).toEqual(CROPS);
  });

  it("gives sheets legal, different names", async () => {
    const names = ["'ARC/PLC: [2016]?'", "x".repeat(40), "X".repeat(40), "", "History", "FSA Lists", "Clerk's"];
    const bytes = await writeWorkbook(names.map((name) => ({ ...SPEC, name })));
    expect((await readGrids(bytes, "book")).map(({ name }) => name)).toEqual([
      "ARC PLC 2016",
      "x".repeat(31),
      `${"X".repeat(27)} (2)`,
      "Sheet",
      "History (2)",
      "FSA Lists (2)",
      "Clerk’s",
    ]);
    expect(strFromU8(unzipSync(bytes)["xl/workbook.xml"])).toContain("Clerk’s&apos;!$3:$3");
  });
});

describeWith("soffice", "--version")("workbooks in LibreOffice", () => {
  it("open with the same values", async () => {
    expect(await rowsOf(resaved(await writeWorkbook([SPEC]), "xlsx"))).toEqual(WORKBOOK_ROWS);
  });
});

describeWith("pdftotext", "-v")("PDF reports", () => {
  const pagesOf = async (spec) =>
    execFileSync("pdftotext", ["-layout", "-", "-"], { input: await writePdf(spec, "Printed for review") })
      .toString()
      .replace(/ +/g, " ")
      .split("\f")
      .slice(0, -1);

  it("prints formatted values, and the nearest characters that the font has", async () => {
    const [page] = await pagesOf(SPEC);
    for (const text of ["Sample payments", "Made up.", "007 =1+1 50% 09/28/2016 $1,234.50", "Nguyen ?", "-$1,200"]) {
      expect(page).toContain(text);
    }
  });

  it("repeats the header and numbers the pages, losing no row", async () => {
    const pages = await pagesOf({ ...SPEC, rows: Array.from({ length: 100 }, (_, index) => [`row${index}`]) });
    expect(pages.length).toBeGreaterThan(2);
    pages.forEach((page, index) => {
      expect(page).toContain("Code Name Share Approved Amount");
      expect(page).toContain(`Printed for review Page ${index + 1} of ${pages.length}`);
    });
    expect(new Set(pages.join().match(/row\d+/g)).size).toBe(100);
  });

  it("says when there are no rows", async () => {
    expect(await pagesOf({ ...SPEC, rows: [] })).toEqual([expect.stringContaining("This report is empty")]);
  });
});
