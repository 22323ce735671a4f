import * as XLSX from "@e965/xlsx";
import fc from "fast-check";
import { InputError } from "../../src/core/values/problems.js";
import { LIMITS, readGrids } from "../../src/files/read.js";
import { XmlScanner } from "../../src/files/reading/xml.js";
import { bytesOf, outcome, sheetJsFile, xlsxOf, xlsxParts, zipOf } from "./support.js";

const CELLS =
  '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="0"><f>1</f><v>12345</v></c><c t="inlineStr"><is><t>&amp;</t></is></c></row>';
const PARTS = xlsxParts(CELLS, { strings: "<si><t>a</t></si>", styles: '<cellXfs><xf numFmtId="9"/></cellXfs>' });
const TABLE = [
  ["name", "amount"],
  ["Doe, J", 12.5],
];

function compoundFile(streams) {
  const file = XLSX.CFB.utils.cfb_new();
  for (const name of streams) XLSX.CFB.utils.cfb_add(file, name, Buffer.alloc(64, 4));
  return XLSX.CFB.write(file, { type: "buffer" });
}

/** A workbook whose directory gives another size for its sheet. */
function declaring(size) {
  const zip = Buffer.from(xlsxOf("<row><c><v>1</v></c></row>".repeat(20_000)));
  zip.writeUInt32LE(size, zip.lastIndexOf("xl/Data.xml") - 46 + 24);
  return zip;
}

const replaced = (bytes, from, to) => Buffer.from(Buffer.from(bytes).toString("latin1").replace(from, to), "latin1");
const half = (bytes) => bytes.subarray(0, bytes.length / 2);
const wideRow = (_, row) => `<row><c r="ALL${row + 1}"><v>1</v></c></row>`;

describe("refusals", () => {
  it.each([
    ["no bytes", () => "", /empty/],
    ["blank lines", () => "\ufeff\r\n,,\n  \n", /empty/],
    ["a blank workbook", () => xlsxOf(""), /empty/],
    [
      "an error page",
      () => "<!DOCTYPE html><title>Page Not Found</title><h1>Sorry</h1>",
      /web page \("Page Not Found"\)/,
    ],
    [
      "an error page with a table",
      () => "<html><title>404</title><table><tr><td>a<td>b<tr><td>c<td>d</table>",
      /web page/,
    ],
    ["a server's XML error", () => '<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>', /not a workbook/],
    ["a protected .xlsx", () => compoundFile(["EncryptionInfo", "EncryptedPackage"]), /password/],
    // The record after BOF becomes FilePass.
    [
      "a protected .xls",
      () => replaced(sheetJsFile(TABLE, "biff8"), "\xe1\0\x02\0\xb0\x04", "\x2f\0\x02\0\0\0"),
      /password/,
    ],
    ["a PDF", () => "%PDF-1.7\n", /a PDF/],
    ["a picture", () => Buffer.from("\x89PNG\r\n", "latin1"), /a picture/],
    ["a program", () => Buffer.from("\x7fELF\x02\x01\x01\0\0abcdefgh", "latin1"), /not text/],
    ["a zip archive", () => zipOf({ "a.csv": "a,b" }), /zip archive/],
    ["an .ods file", () => sheetJsFile(TABLE, "ods"), /OpenDocument/],
    ["an .xlsb file", () => sheetJsFile(TABLE, "xlsb"), /xlsb/],
    ["half an .xlsx", () => half(zipOf(PARTS)), /damaged/],
    ["half an .xls", () => half(sheetJsFile(TABLE, "biff8")), /damaged/],
    ["most of an .xls", () => sheetJsFile(Array(500).fill(TABLE[1]), "biff8").slice(0, -3000), /damaged/],
    ["most of a SpreadsheetML file", () => replaced(sheetJsFile(TABLE, "xlml"), /<\/Table>[^]*/, ""), /damaged/],
    ["half an HTML table", () => "<table><tr><td>a<td>b<tr><td>1<td>2", /damaged/],
    ["a changed digit", () => replaced(zipOf(PARTS, 0), "12345", "92345"), /damaged/],
    ["a sheet cut short", () => zipOf({ ...PARTS, "xl/Data.xml": `<worksheet><sheetData>${CELLS}` }), /damaged/],
    ["a missing shared string", () => xlsxOf(CELLS), /damaged/],
    ["a sheet larger than it declares", () => declaring(100), /damaged/],
    ["a huge unpacked size", () => declaring(LIMITS.unpackedBytes + 1), /400 MB/],
    ["a huge file", () => new Uint8Array(LIMITS.bytes + 1), /50 MB/],
    ["a cell at XFD1048576", () => xlsxOf('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), /1,000,000 rows/],
    ["a cell at XFD1", () => xlsxOf('<row><c r="XFD1"><v>1</v></c></row>'), /1,000 columns/],
    ["a far column on every row", () => xlsxOf(Array.from({ length: 20_001 }, wideRow).join("")), /20,000,000 cells/],
    ["too many lines", () => `${"\n".repeat(LIMITS.rows)}1`, /1,000,000 rows/],
    ["an endless line", () => ",".repeat(2_000_000), /too long/],
  ])("refuses %s", async (_, content, message) => {
    const error = await outcome(content());
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.remedy).not.toBe("");
  });
});

describe("pacing", () => {
  it.each([
    ["text", () => "1,2,3\n".repeat(300_000)],
    ["an .xlsx", () => xlsxOf("<row><c><v>1</v></c></row>".repeat(300_000))],
    ["HTML", () => `<table>${"<tr><td>1<td>2".repeat(200_000)}</table>`],
  ])("reports progress through %s and stops when cancelled", async (_, content) => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = (fraction) => seen.push(fraction) === 2 && controller.abort();
    const reading = readGrids(bytesOf(content()), "file", { signal: controller.signal, onProgress });
    await expect(reading).rejects.toMatchObject({ name: "AbortError" });
    expect(seen).toHaveLength(2);
    expect(seen[0]).toBeLessThanOrEqual(seen[1]);
    expect(seen[1]).toBeLessThan(1);
  });
});

describe("fuzzing", () => {
  const edits = fc.array(
    fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom(...'<>"&/:,;\n9').map(bytesOf)),
    ),
    {
      minLength: 1,
      maxLength: 4,
    },
  );
  function edited(content, changes, keepLength = false) {
    const bytes = [...bytesOf(content)];
    for (const [at, cut, added] of changes) bytes.splice(at % bytes.length, keepLength ? added.length : cut, ...added);
    return Uint8Array.from(bytes);
  }
  async function expectGridsOrRefusal(bytes) {
    const result = await outcome(bytes);
    const cells = result instanceof InputError ? [] : result.flatMap(({ rows }) => rows.flat());
    expect(cells.filter((cell) => cell === undefined || (typeof cell === "number" && !Number.isFinite(cell)))).toEqual(
      [],
    );
    return result;
  }
  const numRuns = Number(process.env.RUNS ?? 400);

  it.each(["csv", "txt", "html", "xlml", "biff8"])(
    "gives grids or a refusal for a damaged %s file",
    async (bookType) => {
      const file = sheetJsFile(TABLE, bookType);
      const check = async (changes) => void (await expectGridsOrRefusal(edited(file, changes, bookType === "biff8")));
      await fc.assert(fc.asyncProperty(edits, check), { numRuns });
    },
  );

  it("gives grids or a refusal for damaged XML in a sound archive", async () => {
    const check = async (path, changes) =>
      void (await expectGridsOrRefusal(zipOf({ ...PARTS, [path]: edited(PARTS[path], changes) })));
    await fc.assert(fc.asyncProperty(fc.constantFrom(...Object.keys(PARTS)), edits, check), { numRuns });
  });

  it("does not hang on an .xls whose text record has become a formula's", async () => {
    const file = replaced(sheetJsFile([["a", 1.5]], "biff8"), "\x04\x02\x0b\0", "\x21\x02\x0b\0");
    expect((await outcome(file))[0].rows).toEqual([[null, 1.5]]);
  });

  it("never takes other values from a damaged archive", async () => {
    const check = async (changes) => {
      const result = await expectGridsOrRefusal(edited(zipOf(PARTS), changes, true));
      if (!(result instanceof InputError)) expect(result[0].rows).toEqual([["a", "1234500%", "&"]]);
    };
    await fc.assert(fc.asyncProperty(edits, check), { numRuns });
  });

  it("scans XML alike wherever its pieces are cut", () => {
    const xml = `<?xml version="1.0"?><x:a b='>' x:c="&lt;"><!-- <no> --><d/>one&amp;<![CDATA[<two>]]></x:a>`;
    fc.assert(
      fc.property(fc.array(fc.nat(xml.length)), (cuts) => {
        const seen = [];
        const scanner = new XmlScanner({
          open: (name, attributes) => seen.push([name, attributes.get("b"), attributes.get("c")].join()),
          close: (name, text) => seen.push(`/${name} ${text}`),
        });
        [0, ...cuts.sort((a, b) => a - b)].forEach((cut, index, all) => scanner.write(xml.slice(cut, all[index + 1])));
        scanner.end();
        expect(seen).toEqual(["a,>,<", "d,,", "/d ", "/a one&<two>"]);
      }),
    );
  });
});
