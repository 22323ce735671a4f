import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { calculate } from "../../src/core/calculation/calculate.js";
import { share } from "../../src/core/calculation/program.js";
import { calculateReport } from "../../src/core/reports/intake.js";
import { Figures } from "../../src/core/tables/figures.js";
import { columnIndex } from "../../src/core/tables/grid.js";
import { total } from "../../src/core/values/decimal.js";
import { finish } from "../../src/core/values/stepwise.js";
import { paymentsIn, worksheetsOf } from "../../src/core/worksheets/worksheet.js";
import { WorksheetCells } from "../../src/files/worksheet-cells.js";
import { writeWorkbook } from "../../src/files/write-workbook.js";
import { programById } from "../../src/programs/catalog.js";
import { fsaPay, scratchFolder, sharedFigures, sharedGrids, sharedLines } from "../support/calculation.js";
import { describeLibreOffice, recalculated } from "../support/libreoffice.js";
import { describeShared, sharedPath } from "../support/shared.js";
import { CASES } from "./cases.js";

describeLibreOffice("review workbooks", () => {
  describeShared("of the expected cases", () => {
    it("recalculate to the expected payments, with built-in formulas only", async () => {
      const files = CASES.map(([id, county]) => {
        const out = join(scratchFolder(), "review.xlsx");
        fsaPay(
          "calc",
          id,
          sharedPath(`cases/${id}.csv`),
          "--out",
          out,
          ...(county ? ["--county-data", sharedPath(county)] : []),
        );
        return readFileSync(out);
      });
      for (const [index, { Summary, Payments, Worksheets }] of (await recalculated(files)).entries()) {
        const expected = sharedLines(`cases/${CASES[index][0]}.expected.csv`)
          .slice(1)
          .map((line) => Number(line.split(",")[6]));
        expect(Payments.map((cells) => cells[7]).filter(Boolean)).toEqual(expected);
        expect(new Set(Worksheets.map(([text]) => /^[✓✕]/.exec(text)?.[0]).filter(Boolean))).toEqual(new Set(["✓"]));
        expect(Summary[2].slice(0, 2)).toEqual(["Amounts that differ", 0]);
        const used = Object.values(unzipSync(files[index])).flatMap((part) =>
          [...strFromU8(part).matchAll(/<f>([^<]*)/g)].flatMap(([, formula]) => formula.match(/[A-Z.]+(?=\()/g) ?? []),
        );
        expect(["ROUND", "MIN", "MAX", "SUM", "SUMPRODUCT", "IF", "INT", "MATCH", "HYPERLINK"]).toEqual(
          expect.arrayContaining([...new Set(used)]),
        );
      }
    });

    it("give what the add-in gives after every share is halved, for every row", async () => {
      const made = [];
      for (const [id, county] of CASES) {
        const [program, [grid]] = [programById(id), await sharedGrids(`cases/${id}.csv`)];
        const figures = new Figures(county ? (await sharedFigures(county)).rows : []);
        const intake = finish(calculateReport(program, grid, figures, { keepSteps: true }));
        const halve = (row) => row.set(share, row.get(share).div(2));
        const cells = new WorksheetCells();
        const placed = worksheetsOf(program, intake, figures).map((worksheet) => ({
          worksheet,
          ...cells.add(worksheet),
        }));
        for (const [identity, address] of placed.flatMap(({ addresses }) => [...addresses])) {
          const [, letter, row] = /(\D)(\d+)/.exec(address);
          if (String(identity).endsWith("|share_percent")) cells.rows[row - 1][columnIndex(letter)].value /= 2;
        }
        intake.table.rows.forEach(halve);
        const after = paymentsIn(program, calculate(program, intake.table.rows, figures).amounts);
        made.push({
          id,
          placed,
          bytes: await writeWorkbook([cells.sheet("All")]),
          wanted: after.map((own) => total(own.map(({ gross }) => gross)).toFixed(2)),
        });
      }
      const books = await recalculated(
        made.map(({ bytes }) => bytes),
        0,
      );
      made.forEach(({ id, placed, wanted }, at) => {
        expect(
          placed.map(({ top }) => books[at].All[top][7].toFixed(2)),
          id,
        ).toEqual(wanted);
        expect(wanted, id).not.toEqual(placed.map(({ worksheet }) => worksheet.gross.toFixed(2)));
      });
    });
  });
});
