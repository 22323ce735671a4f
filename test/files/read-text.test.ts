import fc from "fast-check";
import { readGrids } from "../../src/files/read.js";
import { bytesOf, gridOf, outcome, rowsOf } from "./support.js";

describe("text files", () => {
  const text = "name,amount\nPeña’s – €,1\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");

  it.each([
    ["UTF-8", text],
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["UTF-16LE", utf16(text)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(text).swap16()],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["Windows-1252", Buffer.from("name,amount\nPe\xf1a\x92s \x96 \x80,1\n", "latin1")],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["doubled CR", text.replaceAll("\n", "\r\r\n")],
    ["no last line ending", text.trimEnd()],
    ["Ctrl-Z at the end", `${text}\x1a`],
    ["tabs", text.replaceAll(",", "\t")],
    ["semicolons", text.replaceAll(",", ";")],
    ["a sep= line", `sep=|\n${text.replaceAll(",", "|")}`],
    ["spaces around quoted values", 'name , "amount"\n "Peña’s – €" , 1\n'],
  ])("reads %s", async (_, content) => {
    expect(await rowsOf(content)).toEqual([
      ["name", "amount"],
      ["Peña’s – €", "1"],
    ]);
  });

  it("names the grid after the file and numbers rows as a spreadsheet does", async () => {
    expect(await readGrids(bytesOf('Title\n\na,b\n"x\ny",2\n,3\n'), "C:\\reports\\may.csv")).toEqual([
      { name: "may.csv", delimited: true, rows: [["Title"], [], ["a", "b"], ["x\ny", "2"], [null, "3"]] },
    ]);
  });

  it.each([
    ["commas in titles", "Report, Dane, Wisconsin\nMay 1, 2015\nBy Doe, J\na;b\n1;2", ["1", "2"]],
    ["semicolons in titles", "Draft; not final; do not pay\na,b\n1,2", ["1", "2"]],
    ["thousands in a tab file", "a\tb\n19,499,312\t1,000,000", ["19,499,312", "1,000,000"]],
    ["decimal commas", "a;b\n1,5;2,5", ["1,5", "2,5"]],
    ["quoted semicolons", 'a,b\n"x;y;z;w",2', ["x;y;z;w", "2"]],
    ["blank fields between tabs", 'a\tb\tc\n\t\t"x"\t\ty', [null, null, "x", null, "y"]],
    ["quotation marks in a name", 'a,b\nRobert "Bob" Doe,"1,5"', ['Robert "Bob" Doe', "1,5"]],
    ["codes protected for Excel", 'a,b\n="01001",2', ["01001", "2"]],
  ])("is not fooled by %s", async (_, content, last) => {
    expect((await rowsOf(content)).at(-1)).toEqual(last);
  });

  it.each([
    ["a;b\n1,5;1.234", ","],
    ["a\tb\n$1.234,50\t2", ","],
    ["a;b\n33,33 %;2", ","],
    ["a;b\n1.234.567;2", ","],
    ["a;b\n0,125;2", ","],
    ["a;b\n1,234;28.09.2016", "unknown"],
    ["a;b\n1,5;2.5", "unknown"],
    ["a;b\n1,234;2.5", undefined],
    ["a\tb\n1,234\t2", undefined],
    ['a,b\n"1,5",2', undefined],
  ])("finds the decimal mark of %j", async (content, mark) => {
    expect((await gridOf(content)).decimalMark).toBe(mark);
  });

  it("keeps quoted line breaks in a long file", async () => {
    const rows = Array.from({ length: 3000 }, (_, index) => [String(index), "line\n".repeat(8) + "end"]);
    expect(await rowsOf(rows.map(([number, note]) => `${number},"${note}"`).join("\n"))).toEqual(rows);
  });

  it.each([
    ["at the end", 'a,b\n1,2\n"3,4\n5,6\n', 3],
    ["before a quoted value", 'a,b\n"1,2\n3,"4"\n5,6\n', 2],
    ["deep in a long file", `${"1,2\n".repeat(20_000)}"3,4\n${"5,6\n".repeat(200_000)}`, 20_001],
  ])("refuses an unclosed quote %s", async (_, content, row) => {
    expect(await outcome(content)).toMatchObject({ message: expect.stringContaining("never closed"), place: { row } });
  });

  it.each([
    ["a NUL", "a,b\n1,2\nDoe\0,3\n", /control character/],
    ["a stray byte in UTF-8", Buffer.concat([Buffer.from("a,b\nPeña,Núñez\n"), Buffer.of(0xe9, 10)]), /cannot be read/],
  ])("names the line that holds %s", async (_, content, message) => {
    expect(await outcome(content)).toMatchObject({ message: expect.stringMatching(message), place: { row: 3 } });
  });

  it("reads back any quoted table", async () => {
    const field = fc.string({ unit: fc.constantFrom(...'ab1 ,;\t"\né'), minLength: 1 });
    const table = fc.array(fc.array(field, { minLength: 2, maxLength: 5 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(table, fc.constantFrom(",", ";", "\t"), async (rows, delimiter) => {
        const lines = rows.map((row) => row.map((one) => `"${one.replaceAll('"', '""')}"`).join(delimiter));
        expect(await rowsOf(lines.join("\r\n"))).toEqual(rows);
      }),
      { numRuns: 500 },
    );
  });
});

describe("HTML saved as .xls", () => {
  it("keeps titles, leading zeros and entities, with or without end tags", async () => {
    const page = `<html><head><title>Report</title><style>td{}</style></head><body><h1>Payments</h1>Year: 2015
      <TABLE><tr><th>Code<th>Name<tr><td>007<td>O&#39;Pe&ntilde;a<br>&amp; <b>Sons</b><!-- <td>x --></TABLE><p>Note`;
    expect(await rowsOf(page)).toEqual([
      ["Payments"],
      ["Year: 2015"],
      ["Code", "Name"],
      ["007", "O'Peña & Sons"],
      ["Note"],
    ]);
  });

  it("places cells after spans, and inside a layout table", async () => {
    const table = "<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>&nbsp;<td>d</table>";
    expect(await rowsOf(`<table><tr><td>${table}</table>`)).toEqual([[], ["a", "b", null, "c"], [null, null, "d"]]);
  });

  it("takes the unrounded number from Excel's own pages", async () => {
    const page = '<table><tr><td>a<td>b<tr><td x:num="1234.56">$1,235<td x:num="0.3333">33%<td x:num>7</table>';
    expect((await rowsOf(page))[1]).toEqual([1234.56, "33.33%", "7"]);
  });
});
