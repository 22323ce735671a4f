import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { fsaPay, scratchFolder, sharedLines } from "../support/calculation.js";
import { describeLibreOffice, recalculated } from "../support/libreoffice.js";
import { CASES } from "./cases.js";
import { describeShared, sharedPath } from "../support/shared.js";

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
      for (const [index, { Payments, Steps }] of (await recalculated(files)).entries()) {
        const expected = sharedLines(`cases/${CASES[index][0]}.expected.csv`)
          .slice(1)
          .map((line) => Number(line.split(",")[6]));
        expect(
          Payments.slice(0, -2)
            .map((cells) => cells[7])
            .filter(Boolean),
        ).toEqual(expected);
        expect(Steps.length).toBeGreaterThan(expected.length);
        expect(Steps.filter((cells) => cells[5] !== 0)).toEqual([]);
        expect(Payments.at(-1)[9]).toBe(0);
        const used = Object.values(unzipSync(files[index])).flatMap((part) =>
          [...strFromU8(part).matchAll(/<f>([^<]*)/g)].flatMap(([, formula]) => formula.match(/[A-Z.]+(?=\()/g) ?? []),
        );
        expect(["ROUND", "MIN", "MAX", "SUM", "SUMPRODUCT", "IF", "INT"]).toEqual(
          expect.arrayContaining([...new Set(used)]),
        );
      }
    });
  });
});
