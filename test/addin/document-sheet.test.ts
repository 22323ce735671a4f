import { documentSheet } from "../../src/addin/sheets/document-sheet.js";
import { openExcel } from "./excel/host.js";

const LETTER = {
  ...{ title: "Balance", note: "Made up.", rows: [["Principal", "120.50"]] },
  columns: [
    { header: "Item", width: 20 },
    { header: "Amount", width: 12, type: "money" as const },
  ],
  paragraphs: ["word ".repeat(30).trim(), "First line\nSecond line"],
};

it("runs a document's paragraphs across the page, under its table", () => {
  const { columns, merges, heights } = documentSheet(LETTER, "Balance", false);
  expect(columns.map(({ width }) => width)).toEqual([20, 12, 48]);
  expect(merges).toEqual([5, 7, 8].map((row) => ({ startRow: row, endRow: row, startColumn: 0, endColumn: 2 })));
  // 149 characters take two lines of 80.
  expect([heights[5], heights[7]]).toEqual([30, 15]);
});

it("writes it into Excel with its header in row 3", async () => {
  const { workbook } = await openExcel();
  const { id } = await workbook.addSheet(documentSheet(LETTER, "Balance", false));
  const { rows } = await workbook.read(id);
  expect([rows[2].slice(0, 2), rows[3].slice(0, 2), rows[8][0]]).toEqual([
    ["Item", "Amount"],
    ["Principal", 120.5],
    "Second line",
  ]);
});
