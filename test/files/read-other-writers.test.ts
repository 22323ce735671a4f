import { strFromU8, unzipSync } from "fflate";
import { rowsOf, sheetJsFile, zipOf } from "./support.js";

const TABLE = [
  ["Farm", "Acres"],
  ["A", 12.5],
];
const [BOOK, LINKS, SHEET] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml"];

function changed(change) {
  const parts = Object.fromEntries(
    Object.entries(unzipSync(new Uint8Array(sheetJsFile(TABLE, "xlsx")))).map(([path, bytes]) => [
      path,
      strFromU8(bytes),
    ]),
  );
  change(parts);
  return zipOf(parts);
}
const swap = (path, from, to) => (parts) => void (parts[path] = parts[path].replace(from, to));

it.each([
  ["a sheet's state as show", swap(BOOK, "<sheet ", '<sheet state="show" ')],
  [
    "a link to shared strings that it does not have",
    swap(LINKS, "</Rel", '<Relationship Id="x" Type="a/sharedStrings" Target="none.xml"/></Rel'),
  ],
  ["no links for the package", (parts) => void delete parts["_rels/.rels"]],
  ["padding after the sheet", swap(SHEET, /$/, "\0\0")],
  ["a very long comment", swap(SHEET, "<sheetData>", `<!--${" ".repeat(2 ** 21)}--><sheetData>`)],
  ["sheet links that do not match", swap(BOOK, 'r:id="rId1"', 'r:id="other"')],
])("reads a workbook with %s", async (_, change) => expect(await rowsOf(changed(change))).toEqual(TABLE));

it("still refuses a sheet that stops short, and never takes an uncalculated formula for a blank", async () => {
  await expect(rowsOf(changed(swap(SHEET, /<row r="2"[^]*/, "")))).rejects.toThrow("damaged");
  const formula = swap(SHEET, /<v>12.5<\/v>([^]*)/, "<f>1+1</f>$1\0");
  expect((await rowsOf(changed(formula)))[1]).toEqual(["A", "#FORMULA NOT CALCULATED"]);
});
